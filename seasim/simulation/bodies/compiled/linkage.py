"""All the bodies' poses together, and the motions that their joints allow there.

A twist, a displacement or a load of the whole is (n,), with each body's six about its pivot and in
the earth-fixed axes.
"""

from typing import Any

import numpy as np
from numba import types

from seasim.arrays import Array
from seasim.compiled.jit import ByAddress, call_at, inlined, loops_are_short
from seasim.simulation.bodies.compiled.measures import MEASURE, add_pair, measured, second_rate_of
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    find_coordinates,
    find_pose,
    move_pose,
    pivot_velocity,
    set_six,
    set_three,
    set_twist,
    sliding_of,
    spin_of,
    turning_of,
)
from seasim.simulation.compiled.algebra import dot, indices_in
from seasim.simulation.compiled.records import ARRAY, items, matrix, record_at, vector

LINKAGE = np.dtype(
    [
        *((name, ARRAY) for name in ("bodies", "partial")),  # with all six motions, and without
        ("others", ARRAY),  # the degrees of freedom that are none of those six
        ("locks", ARRAY),  # those of them that are locked
        *((name, ARRAY) for name in ("held", "strokes")),  # measures
        ("position", ARRAY),  # the coordinates, the poses, and the strokes
        ("before", ARRAY),  # the same, at the last accepted step
        *((name, ARRAY) for name in ("velocity", "twist")),
        ("rows", ARRAY),  # one for each of `held` and `locks`, and its three right-hand sides
        ("stroke_rows", ARRAY),  # likewise
        ("pushes", ARRAY),  # for each of `held`, the force and the moment of a unit reaction
        *((name, np.int64) for name in ("address", "measure")),  # of itself, and of that function
        *((name, ARRAY) for name in ("row_sizes", "lengths")),  # which make the rows comparable
        ("solved_for", ARRAY),  # the column of each row's pivot, or REDUNDANT
        ("rank", np.int64),
        ("failed", np.int64),  # the row that could not be solved, or held
    ]
)
# After a row's n columns: what it must make of an acceleration, a shift, and a change of twist.
ACCELERATION, GAP, RATE, SIDES = range(4)
HELD, STROKES = range(2)
REDUNDANT = -1
_SINGULAR = 1e-7


@inlined
def place_bodies(linkage: Any) -> None:
    """The poses and the twist, from the coordinates and their rates."""
    loops_are_short()
    position = vector(linkage.position)
    velocity = vector(linkage.velocity)
    twist = vector(linkage.twist)
    for k in indices_in(linkage.others):
        twist[k] = velocity[k]
    for body in items(linkage.partial, BODY):
        find_pose(body, position, velocity)
    for body in items(linkage.bodies, BODY):
        find_pose(body, position, velocity)
        set_six(body, twist, pivot_velocity(body, position), spin_of(body, position))


@inlined
def move_bodies(linkage: Any, displacement: Array) -> None:
    """The poses, by a `displacement` from those before. A body's turn is a rotation vector."""
    loops_are_short()
    position = vector(linkage.position)
    before = vector(linkage.before)
    for k in indices_in(linkage.others):
        position[k] = before[k] + displacement[k]
    for body in items(linkage.bodies, BODY):
        shift = sliding_of(body, displacement)
        turn = turning_of(body, displacement)
        move_pose(body, before, shift, turn, position)


@inlined
def follow_twist(linkage: Any) -> None:
    """The coordinates and their rates, from the poses and the twist."""
    loops_are_short()
    position = vector(linkage.position)
    velocity = vector(linkage.velocity)
    twist = vector(linkage.twist)
    for k in indices_in(linkage.others):
        velocity[k] = twist[k]
    for body in items(linkage.partial, BODY):
        find_pose(body, position, velocity)
    for body in items(linkage.bodies, BODY):
        set_twist(body, position, sliding_of(body, twist), turning_of(body, twist))
        find_coordinates(body, position, velocity)


@inlined
def accept_poses(linkage: Any) -> None:
    loops_are_short()
    position = vector(linkage.position)
    before = vector(linkage.before)
    if linkage.strokes.rows:
        call_at(linkage.measure, (linkage.address, STROKES))
    rows = matrix(linkage.stroke_rows)
    for i in range(len(rows)):
        position[position.size - len(rows) + i] = -rows[i, linkage.twist.rows + GAP]
    for k in range(position.size):
        before[k] = position[k]


def _measure(address: int, which: int) -> int:
    """Fill the rows of the `HELD` or the `STROKES`: each one's slope by the twist, and the
    right-hand sides that would keep it at zero."""
    loops_are_short()
    linkage = record_at(address, LINKAGE)
    position = vector(linkage.position)
    velocity = vector(linkage.velocity)
    measures = items(linkage.held if which == HELD else linkage.strokes, MEASURE)
    rows = matrix(linkage.rows if which == HELD else linkage.stroke_rows)
    twist = vector(linkage.twist)
    for i in range(len(rows)):
        row, n = rows[i], twist.size
        for k in range(row.size):
            row[k] = 0.0
        if i < len(measures):
            value, force, moment = measured(measures[i], position)
            add_pair(measures[i], position, force, moment, row)
            if which == HELD:
                row[n + ACCELERATION] = -second_rate_of(measures[i], position, velocity)
                set_three(matrix(linkage.pushes)[i], 0, force)
                set_three(matrix(linkage.pushes)[i], 3, moment)
        else:
            k = indices_in(linkage.locks)[i - len(measures)]
            value, row[k] = position[k], 1.0
        row[n + GAP], row[n + RATE] = -value, -dot(twist, row)
    return 0


# By address, so that it is compiled once, and only for a vessel with joints or locks.
measure = ByAddress(_measure, types.int64(types.int64, types.int64), "the joints")


@inlined
def find_constraints(linkage: Any) -> None:
    call_at(linkage.measure, (linkage.address, HELD))


@inlined
def solve_constraints(linkage: Any) -> bool:
    """Gauss-Jordan elimination with complete pivoting. It fails where the mechanism locks up.

    A closed loop has redundant rows, but only while it is exactly closed. So the rank is fixed.
    """
    loops_are_short()
    rows = matrix(linkage.rows)
    solved_for = vector(linkage.solved_for)
    for i in range(len(rows)):
        solved_for[i] = REDUNDANT
    for _ in range(linkage.rank):
        size, pivot, column = _largest(linkage)
        if not size > _SINGULAR:
            linkage.failed = pivot
            return False
        solved_for[pivot], per_pivot = column, 1 / rows[pivot, column]
        for k in range(rows.shape[1]):
            rows[pivot, k] *= per_pivot
        rows[pivot, column] = 1.0
        for i in range(len(rows)):
            share = rows[i, column]
            for k in range(rows.shape[1] if share and i != pivot else 0):
                rows[i, k] -= share * rows[pivot, k]
    return True


@inlined
def _largest(linkage: Any) -> tuple[float, int, int]:
    """Among the rows that are not yet solved: its size, its row and its column."""
    loops_are_short()
    rows = matrix(linkage.rows)
    lengths = vector(linkage.lengths)
    largest = (-1.0, 0, 0)
    for i in range(len(rows)):
        for k in range(lengths.size if vector(linkage.solved_for)[i] == REDUNDANT else 0):
            if rows[i, k]:
                size = abs(rows[i, k]) * vector(linkage.row_sizes)[i] / lengths[k]
                largest = (size, i, k) if size > largest[0] else largest
    return largest


@inlined
def add_solution(linkage: Any, side: int, values: Array) -> None:
    """Add a motion (n,) that meets one right-hand `side` of the solved rows."""
    loops_are_short()
    rows = matrix(linkage.rows)
    solved_for = vector(linkage.solved_for)
    for i in range(len(rows)):
        if solved_for[i] != REDUNDANT:
            values[int(solved_for[i])] += rows[i, values.size + side]


@inlined
def find_free_motions(linkage: Any, free: Array) -> None:
    """Fill the rows of `free` (n − rank, n) with twists that the solved rows allow."""
    loops_are_short()
    rows = matrix(linkage.rows)
    solved_for = vector(linkage.solved_for)
    count = 0
    for column in range(free.shape[1]):
        is_free = True
        for i in range(len(rows)):
            is_free = is_free and solved_for[i] != column
        if is_free:
            for k in range(free.shape[1]):
                free[count, k] = 1.0 if k == column else 0.0
            for i in range(len(rows)):
                if solved_for[i] != REDUNDANT:
                    free[count, int(solved_for[i])] = -rows[i, column]
            count += 1


@inlined
def widest_gap(linkage: Any) -> float:
    """Of the constraints before they are solved, over the mechanism's size. It notes which."""
    loops_are_short()
    rows, widest = matrix(linkage.rows), 0.0
    for i in range(len(rows)):
        gap = abs(rows[i, linkage.twist.rows + GAP]) * vector(linkage.row_sizes)[i]
        if gap > widest:
            widest, linkage.failed = gap, i
    return widest
