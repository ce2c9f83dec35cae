"""The table of a run's elements, and the loops that call each by its address."""

from typing import Any

import numpy as np
from numba import types

from seasim.arrays import Array
from seasim.compiled.jit import ByAddress, call_at, inlined, loops_are_short
from seasim.compiled.lanes import at
from seasim.compiled.vectors import minus
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    about_euler_rate_axes,
    add_six,
    find_pose,
    moment_about_pivot,
)
from seasim.simulation.compiled.algebra import SPARSE, add_sparse_product
from seasim.simulation.compiled.force_calls import DONE, FAILED
from seasim.simulation.compiled.records import ARRAY, items, pointer, record_at, vector

ENTRY = np.dtype(
    [
        *((address, np.int64) for address in ("function", "accept", "record")),
        *((place, np.int64) for place in ("load", "signals")),  # in the table's outputs
        ("bodies", ARRAY),  # those on which its moments are earth-fixed
        ("inertia", ARRAY),  # what it adds to the first of them, if anything
    ]
)
TABLE = np.dtype(
    [
        ("entries", ARRAY),
        ("outputs", ARRAY),  # every signal, every load, and what turning their moments adds
        ("failed", np.int64),  # the entry that failed last
        ("sampled", ARRAY),  # see `sampling.py`
        ("sample", np.int64),  # the address of one of its functions, if there are any
        *((name, np.int64) for name in ("states", "advance")),  # see `states.py`, if there are any
        # The rest is for a vessel whose inertia is linear.
        ("stiffness", ARRAY),  # with the damping, the part that the engine holds already; sparse
        ("damping", ARRAY),
        ("bodies", ARRAY),  # those whose pose an element reads
        ("position", ARRAY),  # the coordinates, and then the poses
        *((name, np.int64) for name in ("address", "find_poses", "turn_moments")),
    ]
)


@inlined
def _call(function: int, entry: Any, outputs: Array, time: float, q: Array, v: Array) -> bool:
    load = pointer(outputs, entry.load)
    signals = pointer(outputs, entry.signals)
    given = entry.record, time, v.size, pointer(q, 0), pointer(v, 0), load, signals
    return call_at(function, given) == DONE


@inlined
def call_elements(table: Any, time: float, position: Array, velocity: Array) -> bool:
    """Fill the table's outputs. `position` has the poses too, if any element reads them."""
    loops_are_short()
    entries = items(table.entries, ENTRY)
    outputs = vector(table.outputs)
    for i in range(outputs.size - (len(entries) + 1) * velocity.size, outputs.size):
        outputs[np.uint64(i)] = 0.0
    if table.advance:
        call_at(table.advance, (table.states, time, 0))
    for k in range(len(entries)):
        if not _call(entries[k].function, entries[k], outputs, time, position, velocity):
            table.failed = k
            return False
    return True


@inlined
def accept_elements(table: Any, time: float, position: Array, velocity: Array) -> bool:
    """Tell each element with a state that the motion which it saw last is final."""
    loops_are_short()
    entries = items(table.entries, ENTRY)
    outputs = vector(table.outputs)
    if table.advance:
        call_at(table.advance, (table.states, time, 1))
    for k in range(len(entries)):
        entry = entries[k]
        if entry.accept and not _call(entry.accept, entry, outputs, time, position, velocity):
            table.failed = k
            return False
    return True


@inlined
def evaluate(table: Any, time: float, q: Array, v: Array, total: Array) -> bool:
    """With a linear inertia: fill the outputs, and `total` with what the engine does not hold."""
    loops_are_short()
    n = q.size
    outputs = vector(table.outputs)
    posed = table.bodies.rows > 0
    if posed:
        call_at(table.find_poses, (table.address, n, pointer(q, 0), pointer(v, 0)))
    if not call_elements(table, time, vector(table.position) if posed else q, v):
        return False
    if posed:
        call_at(table.turn_moments, (table.address, n))
    first = outputs.size - (table.entries.rows + 1) * n
    for i in range(n):
        summed, k = 0.0, first + i
        while k < outputs.size:
            summed, k = summed + at(outputs, k), k + n
        total[i] = summed
    add_sparse_product(items(table.stiffness, SPARSE), q, total)
    add_sparse_product(items(table.damping, SPARSE), v, total)
    return True


@inlined
def accept(table: Any, time: float, q: Array, v: Array) -> bool:
    """`accept_elements`, after `evaluate`."""
    return accept_elements(table, time, vector(table.position) if table.bodies.rows else q, v)


@inlined
def sample(table: Any, time: float, q: Array, v: Array, total: Array) -> bool:
    """After `accept`: update the elements that are due, and `total` with their commands."""
    if not table.sample:
        return True
    given = table.address, time, q.size, pointer(q, 0), pointer(v, 0), pointer(total, 0)
    return call_at(table.sample, given) != FAILED


@inlined
def add_turning(table: Any, position: Array, n: int) -> None:
    """Add what earth-fixed moments gain about the Euler-rate axes, at the end of the outputs.

    Without it, a yawed hull would heel under a moment that only trims it.
    """
    loops_are_short()
    outputs = vector(table.outputs)
    for entry in items(table.entries, ENTRY):
        for body in items(entry.bodies, BODY):
            moment = moment_about_pivot(body, pointer(outputs, entry.load))
            gained = minus(about_euler_rate_axes(body, position, moment), moment)
            add_six(body, pointer(outputs, outputs.size - n), (0.0, 0.0, 0.0), gained)


def _find_poses(address: int, n: int, q: Array, v: Array) -> int:
    table = record_at(address, TABLE)
    position = vector(table.position)
    for i in range(n):
        position[i] = q[i]
    for body in items(table.bodies, BODY):
        find_pose(body, position, v)
    return 0


def _turn_moments(address: int, n: int) -> int:
    table = record_at(address, TABLE)
    add_turning(table, vector(table.position), n)
    return 0


# By address, so that a vessel that needs no pose compiles neither.
_WHOLE, _FLOATS = types.int64, types.CPointer(types.float64)
find_poses = ByAddress(_find_poses, _WHOLE(_WHOLE, _WHOLE, _FLOATS, _FLOATS), "the forces")
turn_moments = ByAddress(_turn_moments, _WHOLE(_WHOLE, _WHOLE), "the forces")
