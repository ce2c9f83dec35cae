"""Update each sampled element whose time has come, and pass on its commands."""

from typing import Any

import numpy as np
from numba import carray, types

from seasim.arrays import Array
from seasim.compiled.jit import ByAddress, call_at, inlined, loops_are_short
from seasim.simulation.compiled.force_calls import DONE, FAILED
from seasim.simulation.compiled.records import ARRAY, items, pointer, record_at, vector
from seasim.simulation.elements.compiled.calls import ENTRY, TABLE, evaluate

WIRE = np.dtype([("source", ARRAY), ("target", ARRAY)])  # for the first value of each
SAMPLED = np.dtype(
    [
        ("entry", np.int64),  # in the table
        ("update", np.int64),  # its address
        ("period", float),
        ("clock", ARRAY),  # the number of its next sample
        *((name, ARRAY) for name in ("reads", "writes")),
    ]
)
UPDATED = 2  # beside FAILED, and DONE if none was due
EARLY = 1e-6  # of a period, for rounding in the time


@inlined
def _pass_on(wires: Any) -> None:
    loops_are_short()
    for wire in items(wires, WIRE):
        vector(wire.target)[0] = vector(wire.source)[0]


@inlined
def _sample(table: Any, time: float, n: int, position: Any, velocity: Any) -> int:
    """The outputs must be those at this motion. No update sees another's of the same instant."""
    loops_are_short()
    status, outputs = DONE, vector(table.outputs)
    for each in items(table.sampled, SAMPLED):
        clock = vector(each.clock)
        if time >= (clock[0] - EARLY) * each.period:
            entry = items(table.entries, ENTRY)[each.entry]
            _pass_on(each.reads)
            load, signals = pointer(outputs, entry.load), pointer(outputs, entry.signals)
            given = entry.record, clock[0] * each.period, n, position, velocity, load, signals
            if call_at(each.update, given) != DONE:
                table.failed = each.entry
                return FAILED
            _pass_on(each.writes)
            clock[0] += 1
            status = UPDATED
    return status


@inlined
def sample_at_pose(table: Any, time: float, position: Array, velocity: Array) -> int:
    """With an exact inertia. The equation must be evaluated again if any was `UPDATED`."""
    if not table.sample:
        return DONE
    given = table.address, time, velocity.size, pointer(position, 0), pointer(velocity, 0)
    return call_at(table.sample, given)


def _sample_posed(address: int, time: float, n: int, position: Array, velocity: Array) -> int:
    return _sample(record_at(address, TABLE), time, n, position, velocity)


def _sample_linear(address: int, time: float, n: int, q: Array, v: Array, total: Array) -> int:
    """With a linear inertia. If any was `UPDATED`, `total` is found again as by `evaluate`."""
    table = record_at(address, TABLE)
    position = pointer(vector(table.position), 0) if table.bodies.rows else q
    status = _sample(table, time, n, position, v)
    if status == UPDATED and not evaluate(
        table, time, carray(q, n), carray(v, n), carray(total, n)
    ):
        return FAILED
    return status


# By address, so that only a vessel with a sampled element compiles one.
_WHOLE, _FLOATS = types.int64, types.CPointer(types.float64)
_MOTION = _WHOLE, types.float64, _WHOLE, _FLOATS, _FLOATS
sample_posed = ByAddress(_sample_posed, _WHOLE(*_MOTION), "the controllers")
sample_linear = ByAddress(_sample_linear, _WHOLE(*_MOTION, _FLOATS), "the controllers")
