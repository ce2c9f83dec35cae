"""The one signature of all forces, and the loop that calls each by its address."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types

from seasim.arrays import Array
from seasim.compiled.jit import ByAddress, call_at, inlined, loops_are_short
from seasim.compiled.lanes import at
from seasim.simulation.bodies.compiled.poses import BODY, add_turning
from seasim.simulation.compiled.algebra import SPARSE, add_sparse_product
from seasim.simulation.compiled.records import ARRAY, Record, items, pointer, vector

# The record's address, the time, n, and then the position, velocity, load and signals.
SIGNATURE = types.int64(
    types.int64, types.float64, types.int64, *[types.CPointer(types.float64)] * 4
)
C_SIGNATURE = ctypes.CFUNCTYPE(
    ctypes.c_int64,
    ctypes.c_int64,
    ctypes.c_double,
    ctypes.c_int64,
    *[ctypes.POINTER(ctypes.c_double)] * 4,
)
# A compiled function that raises returns zero.
FAILED, DONE = 0, 1

ENTRY = np.dtype(
    [
        *((address, np.int64) for address in ("function", "accept", "record")),
        *((place, np.int64) for place in ("load", "signals")),  # in the table's outputs
        ("bodies", ARRAY),  # those on which its moments are about the fixed axes
    ]
)
TABLE = np.dtype(
    [
        ("entries", ARRAY),
        ("outputs", ARRAY),  # every signal, every load, and what turning their moments adds
        ("stiffness", ARRAY),  # with the damping, the part that the engine holds already; sparse
        ("damping", ARRAY),
        ("failed", np.int64),  # the entry that failed last
    ]
)


def force_function(function: Callable[..., int]) -> ByAddress:
    """Mark ``function(record, time, n, position, velocity, load, signals)`` as a force's.

    It adds its force to `load` (n,), which starts at zero, writes each of its `signals`, and
    returns `DONE` or `FAILED`. It is compiled when a run first needs it.
    """
    return ByAddress(function, SIGNATURE, "the forces")


def call_once(
    function: Any, record: Record, position: Array, signals: int
) -> tuple[Array, Array] | None:
    """From Python, at time zero and with no velocity: the load and the signals, unless it fails."""
    arrays = np.array(position, float), *np.zeros((2, len(position))), np.zeros(signals)
    pointers = [array.ctypes.data_as(ctypes.POINTER(ctypes.c_double)) for array in arrays]
    status = C_SIGNATURE(function.address)(record.address, 0.0, len(position), *pointers)
    return (arrays[2], arrays[3]) if status == DONE else None


@inlined
def _call_entry(function: int, entry: Any, outputs: Array, time: float, q: Array, v: Array) -> bool:
    load, signals = pointer(outputs, entry.load), pointer(outputs, entry.signals)
    given = entry.record, time, q.size, pointer(q, 0), pointer(v, 0), load, signals
    return call_at(function, given) == DONE


@inlined
def evaluate(table: Any, time: float, q: Array, v: Array, total: Array) -> bool:
    """Fill the table's outputs, and `total` with what the linear system does not hold."""
    loops_are_short()
    n, entries, outputs = q.size, items(table.entries, ENTRY), vector(table.outputs)
    turning, first = pointer(outputs, outputs.size - n), outputs.size - (len(entries) + 1) * n
    for i in range(first, outputs.size):
        outputs[np.uint64(i)] = 0.0
    for k in range(len(entries)):
        if not _call_entry(entries[k].function, entries[k], outputs, time, q, v):
            table.failed = k
            return False
        for body in items(entries[k].bodies, BODY):
            add_turning(body, q, pointer(outputs, entries[k].load), turning)
    for i in range(n):
        summed, k = turning[i], first + i
        while k < outputs.size - n:
            summed, k = summed + at(outputs, k), k + n
        total[i] = summed
    add_sparse_product(items(table.stiffness, SPARSE), q, total)
    add_sparse_product(items(table.damping, SPARSE), v, total)
    return True


@inlined
def accept(table: Any, time: float, q: Array, v: Array) -> bool:
    """Tell each force with a state that the motion which it saw last is final."""
    loops_are_short()
    entries, outputs = items(table.entries, ENTRY), vector(table.outputs)
    for k in range(len(entries)):
        if entries[k].accept and not _call_entry(
            entries[k].accept, entries[k], outputs, time, q, v
        ):
            table.failed = k
            return False
    return True
