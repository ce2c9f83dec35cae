"""Lines at rest, and the free points that they balance. The energy is convex in those points."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import inner, minus, moved, plus
from seasim.simulation.bodies.compiled.poses import read, write
from seasim.simulation.compiled.algebra import solve_in_place
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import ARRAY, items, matrix, record_at
from seasim.simulation.forces.mooring.compiled.catenary import HANG, LINE, hang_between
from seasim.simulation.forces.mooring.compiled.points import (
    FAIRLEAD,
    POINT,
    follow_hulls,
    pull_hulls,
    steady_force,
)

_MOST_TRIES, _MOST_LEFT = 5000, 1e-6
_LEAST_SPAN = 1e-9  # of the length, so that an upright line has a direction
STILL = np.dtype(
    [
        ("fairleads", ARRAY),
        ("points", ARRAY),
        ("lines", ARRAY),
        ("hangs", ARRAY),
        ("system", ARRAY),  # the free points' stiffness, beside their force
        ("starts", ARRAY),  # where those points were before the move that is being tried
        ("tolerance", float),
        ("longest", float),
        ("failed", np.int64),  # the point that found no balance, or -1 less the line that failed
    ]
)


@force_function
def still_lines(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    mooring = record_at(address, STILL)
    fairleads = items(mooring.fairleads, FAIRLEAD)
    points = items(mooring.points, POINT)
    lines = items(mooring.lines, LINE)
    hangs = items(mooring.hangs, HANG)
    follow_hulls(fairleads, points, position)
    if not _balance(mooring, time):
        return FAILED
    pull_hulls(fairleads, points, position, load)
    count = len(lines)
    for k in range(count):
        hang = hangs[k]
        whole = 1.0 if time < lines[k].breaks_at else 0.0
        at_anchor = max(hang.horizontal - lines[k].friction * hang.on_seabed, 0.0)
        signals[k] = whole * math.sqrt(hang.horizontal**2 + hang.fairlead.down**2)
        signals[count + 3 * k] = whole * math.sqrt(at_anchor**2 + hang.anchor.down**2)
        signals[count + 3 * k + 1] = whole * max(-hang.anchor.down, 0.0)
        signals[count + 3 * k + 2] = whole * hang.on_seabed
    return DONE


@inlined
def _balance(mooring: Any, time: float) -> bool:
    """Newton's method, with a move halved while it goes well past the least energy on its way."""
    points = items(mooring.points, POINT)
    system = matrix(mooring.system)
    starts = matrix(mooring.starts)
    free, share, downhill = len(starts), 1.0, math.inf
    enough = 100 * mooring.tolerance**2  # of the largest pull; eased, since rounding may bar it
    for _ in range(_MOST_TRIES):
        largest = _pull_points(mooring, time)
        if not free or largest < 0:
            return largest >= 0
        if -_work_of_move(points, starts) > 0.3 * downhill and share > 1e-9:
            share /= 2
        else:
            left = _fill_system(mooring, time)
            if left <= enough * largest:
                return True
            solve_in_place(system)
            share, enough = 1.0, min(1.3 * enough, _MOST_LEFT)
            if _start_move(points, starts, system) <= 1e-14 * mooring.longest:
                return True
        downhill = _move(points, starts, system, share)
    return False


@inlined
def _pull_points(mooring: Any, time: float) -> float:
    """Solve each line, and sum the pulls. Returns the largest, or -1 if a line fails."""
    loops_are_short()
    points = items(mooring.points, POINT)
    lines = items(mooring.lines, LINE)
    largest = 0.0
    for point in points:
        write(point.pull, (0.0, 0.0, 0.0))
    for k in range(len(lines)):
        line, hang = lines[k], items(mooring.hangs, HANG)[k]
        if time >= line.breaks_at:
            continue
        a, b = points[line.anchor], points[line.fairlead]
        x, y = b.place.x - a.place.x, b.place.y - a.place.y
        span = max(math.sqrt(x * x + y * y), _LEAST_SPAN * line.length)
        if not hang_between(line, hang, span, a.place.z, b.place.z, mooring.tolerance):
            mooring.failed = -1 - k
            return -1.0
        x, y = x / span * hang.horizontal, y / span * hang.horizontal
        write(a.pull, plus(read(a.pull), (x, y, -hang.anchor.down)))
        write(b.pull, minus(read(b.pull), (x, y, hang.fairlead.down)))
        largest = max(largest, hang.horizontal + abs(hang.anchor.down) + abs(hang.fairlead.down))
    return largest


@inlined
def _net_force(point: Any) -> tuple[float, float, float]:
    return plus(read(point.pull), steady_force(point, point.place.z)[0])


@inlined
def _work_of_move(points: Array, starts: Array) -> float:
    """The present forces times the move so far."""
    work = 0.0
    for k in range(len(starts)):
        way = minus(read(points[k].place), (starts[k, 0], starts[k, 1], starts[k, 2]))
        work += inner(_net_force(points[k]), way)
    return work


@inlined
def _start_move(points: Array, starts: Array, system: Array) -> float:
    """Keep each free point's place and force. Returns the longest move, less its rounding."""
    longest = 0.0
    for k in range(len(starts)):
        place = read(points[k].place)
        force = _net_force(points[k])
        for i in range(3):
            starts[k, i], starts[k, 3 + i] = place[i], force[i]
            longest = max(longest, abs(system[3 * k + i, -1]) - 1e-15 * abs(place[i]))
    return longest


@inlined
def _move(points: Array, starts: Array, system: Array, share: float) -> float:
    """Go that share of the way, but not into the seabed. Returns the first forces times that."""
    work = 0.0
    for k in range(len(starts)):
        start = starts[k, 0], starts[k, 1], starts[k, 2]
        way = system[3 * k, -1], system[3 * k + 1, -1], system[3 * k + 2, -1]
        x, y, z = moved(start, share, way)
        place = x, y, max(z, points[k].seabed)
        write(points[k].place, place)
        work += inner((starts[k, 3], starts[k, 4], starts[k, 5]), minus(place, start))
    return work


@inlined
def _fill_system(mooring: Any, time: float) -> float:
    """Returns the largest force that is left on a free point."""
    loops_are_short()
    points = items(mooring.points, POINT)
    lines = items(mooring.lines, LINE)
    system, left = matrix(mooring.system), 0.0
    for i in range(len(system)):
        for j in range(len(system)):
            system[i, j] = 0.0
    for k in range(len(lines)):
        if time < lines[k].breaks_at:
            _add_stiffness(lines[k], items(mooring.hangs, HANG)[k], points, system)
    for k in range(len(system) // 3):
        point, up = points[k], 3 * k + 2
        x, y, z = _net_force(point)
        system[up, up] += steady_force(point, point.place.z)[1]
        if z <= 0 and point.place.z <= point.seabed:
            z, system[up, up] = 0.0, 1e100
        system[up - 2, -1], system[up - 1, -1], system[up, -1] = x, y, z
        force = math.sqrt(x * x + y * y + z * z)
        if force >= left:
            left, mooring.failed = force, k
    for i in range(len(system)):
        # Slack lines have no stiffness to bound the move.
        system[i, i] += left / mooring.longest + 1e-13 * system[i, i]
    return left


@inlined
def _add_stiffness(line: Any, hang: Any, points: Array, system: Array) -> None:
    loops_are_short()
    x, y, _ = minus(read(points[line.fairlead].place), read(points[line.anchor].place))
    x = x / hang.span
    y = y / hang.span
    ends = (line.anchor, line.fairlead)
    # How the horizontal pull grows with each coordinate of the anchor, and then of the fairlead.
    tightens = -x, -y, hang.anchor.by_horizontal, x, y, hang.fairlead.by_horizontal
    for i in range(6):
        for j in range(6):
            row, column = 3 * ends[i // 3] + i % 3, 3 * ends[j // 3] + j % 3
            if max(row, column) >= len(system):
                continue
            value = hang.by_span * tightens[i] * tightens[j]
            same = i // 3 == j // 3
            if i % 3 < 2 and j % 3 < 2:
                swings = (1.0 if same else -1.0) * (i % 3 == j % 3) - tightens[i] * tightens[j]
                value += swings * hang.horizontal / hang.span
            elif i == j:
                value += hang.anchor.by_height if i < 3 else hang.fairlead.by_height
            elif i % 3 == j % 3:
                value += hang.by_other_height
            system[row, column] += value
