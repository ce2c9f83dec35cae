"""What the compiled loops of the step-by-step engines share."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.simulation.compiled.records import ARRAY, vector

# Why a loop stopped.
RAN, TOO_FAST, FORCE_FAILED, BAD_HELD_FORCE, LOCKED_UP = range(5)
_RUNAWAY = 1e5  # m/s or rad/s

# Each engine's record begins with these. A step of the run is cut into equal substeps.
CLOCK_FIELDS: list[tuple[str, Any]] = [
    ("substep", np.float64),  # s
    ("substeps", np.int64),  # in a step
    ("done", np.int64),  # substeps so far
    ("forcing", ARRAY),  # the forces that depend on time alone, a row for each substep
    ("forcing_from", np.int64),  # the substep of its first row
]
# Those that predict and correct a step have these too.
ENGINE_FIELDS = [
    *CLOCK_FIELDS,
    ("forces", np.int64),  # the address of the table of the others
    ("nonlinear", np.int64),  # whether that table has more than a linear part
    ("remainder", ARRAY),  # what it gave last, beyond that part
    ("corrected_to", ARRAY),  # what it gave before that, with which the step was corrected
    ("most_left_over", ARRAY),  # the largest difference between those two so far
    ("fastest", ARRAY),  # the largest speeds so far
]


@inlined
def outcome(v: Array, forces_ran: bool) -> int:
    loops_are_short()
    for i in range(v.size):
        if not abs(v[i]) < _RUNAWAY:
            return TOO_FAST
    return RAN if forces_ran else FORCE_FAILED


@inlined
def note_convergence(engine: Any, v: Array) -> None:
    loops_are_short()
    last = vector(engine.remainder)
    used = vector(engine.corrected_to)
    left_over = vector(engine.most_left_over)
    fastest = vector(engine.fastest)
    for i in range(v.size):
        left_over[i] = max(left_over[i], abs(last[i] - used[i]))
        fastest[i] = max(fastest[i], abs(v[i]))


@inlined
def keep_row(table: Any, q: Array, v: Array, row: int, motion: Array, outputs: Array) -> None:
    """Write a row of the position, the velocity, and as many of the forces' outputs as fit."""
    loops_are_short()
    for i in range(q.size):
        motion[0, row, i], motion[1, row, i] = q[i], v[i]
    written = vector(table.outputs)
    for i in range(outputs.shape[1]):
        outputs[row, i] = written[i]
