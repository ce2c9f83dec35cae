"""The one signature of all forces."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types

from seasim.arrays import Array
from seasim.compiled.jit import ByAddress
from seasim.simulation.compiled.records import Record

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


def force_function(function: Callable[..., int]) -> ByAddress:
    """Mark ``function(record, time, n, position, velocity, load, signals)`` as a force's.

    It adds its force to `load` (n,), which starts at zero, writes each of its `signals`, and
    returns `DONE` or `FAILED`. If its kernel names `bodies`, their poses follow the coordinates in
    `position`. It is compiled when a run first needs it.
    """
    return ByAddress(function, SIGNATURE, "the forces")


def call_once(
    function: Any, record: Record, position: Array, n: int, signals: int
) -> tuple[Array, Array] | None:
    """From Python, at time zero and with no velocity: the load and the signals, unless it fails."""
    arrays = np.array(position, float), *np.zeros((2, n)), np.zeros(signals)
    pointers = [array.ctypes.data_as(ctypes.POINTER(ctypes.c_double)) for array in arrays]
    status = C_SIGNATURE(function.address)(record.address, 0.0, n, *pointers)
    return (arrays[2], arrays[3]) if status == DONE else None
