"""Step exact bodies, and cut a step in halves wherever its error asks for that."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import call_at, compiled, inlined, loops_are_short
from seasim.simulation.bodies.compiled.linkage import LINKAGE, accept_poses
from seasim.simulation.compiled.algebra import PANELS, add_product, dot
from seasim.simulation.compiled.force_calls import FAILED
from seasim.simulation.compiled.records import ARRAY, items, matrix, pointer, record_at, vector
from seasim.simulation.elements.compiled.calls import TABLE, accept_elements
from seasim.simulation.elements.compiled.sampling import UPDATED, sample_at_pose
from seasim.simulation.engines.compiled.history import HISTORY, find_past_force, remember
from seasim.simulation.engines.compiled.loops import (
    BAD_HELD_FORCE,
    CLOCK_FIELDS,
    FORCE_FAILED,
    LOCKED_UP,
    RAN,
    outcome,
)
from seasim.simulation.model.compiled import stages
from seasim.simulation.model.compiled.stages import EQUATION

LEVELS = 9  # the finest cuts a step into 256
_TOLERANCE = 3e-7  # of each motion's greatest speed, on an estimate of third order
_LONGEST_TURN = 0.25  # rad
_WIDEST_GAP = 1e-6  # of the mechanism's size
ENGINE = np.dtype(
    [
        *CLOCK_FIELDS,
        *((address, np.int64) for address in ("equation", "evaluate", "close_joints", "report")),
        ("maps", ARRAY),  # the addresses of four PANELS for each level
        ("linear", ARRAY),  # (n, 3n): the acceleration that those hold, from what they give
        ("known", ARRAY),  # the velocity, the radiation states, and the four remainders
        *((name, ARRAY) for name in ("found", "zeros", "last_remainder")),
        ("latest", ARRAY),  # the rows below, at the last accepted step
        ("held", ARRAY),  # a caller's force, held over the step
        ("past", ARRAY),  # the convolution's force at each end of the substep
        ("history", HISTORY),
        *((name, ARRAY) for name in ("slowest", "turns")),  # a speed that matters; 1 for a turn
        ("progress", ARRAY),  # the values below
    ]
)
ACCELERATION, MODEL_MEMORY, HELD, FASTEST, LATEST_ROWS = range(5)
LEVEL, WORST_ERROR, WORST_MOTION, PROGRESS_SIZE = range(4)


@inlined
def _evaluate(engine: Any, share: float, state: Array, remainder: Array) -> int:
    """At that `share` of the substep, for a `state` as the maps give it."""
    loops_are_short()
    equation = record_at(engine.equation, EQUATION)
    past = matrix(engine.past)
    displacement = vector(equation.displacement)
    velocity = vector(equation.solver_velocity)
    forcing = matrix(engine.forcing)
    row = engine.done - engine.forcing_from
    n = velocity.size
    for i in range(n):
        displacement[i], velocity[i] = state[i], state[n + i]
    for i in range(n):
        memory = state[2 * n + i] + past[0, i] + share * (past[1, i] - past[0, i])
        if engine.history.present.rows:
            memory += dot(matrix(engine.history.present)[i], velocity)
        given = forcing[row, i] + share * (forcing[row + 1, i] - forcing[row, i])
        vector(equation.solver_force)[i] = -memory
        vector(equation.applied)[i] = given + vector(engine.held)[i]
    status = call_at(engine.evaluate, (engine.equation, (engine.done + share) * engine.substep))
    for i in range(n):
        remainder[i] = vector(equation.displacement_rate)[i] - velocity[i]
        linear = dot(matrix(engine.linear)[i], state)
        remainder[n + i] = vector(equation.solver_acceleration)[i] - linear
    if status == stages.SOLVED:
        return outcome(velocity, True)
    return LOCKED_UP if status == stages.LOCKED_UP else outcome(velocity, False)


@inlined
def _state_now(engine: Any) -> Array:
    """As the maps would give it, with no displacement."""
    loops_are_short()
    state, n = vector(engine.found), engine.held.rows
    for i in range(n):
        state[i] = 0.0
        state[n + i] = vector(engine.known)[i]
        state[2 * n + i] = matrix(engine.latest)[MODEL_MEMORY, i]
    return state


@inlined
def _try(engine: Any, level: int, begin: float, length: float) -> int:
    """One step over that share of the substep, which leaves the accepted state alone."""
    loops_are_short()
    equation = record_at(engine.equation, EQUATION)
    known = vector(engine.known)
    state, n = _state_now(engine), engine.held.rows
    first = known.size - 8 * n
    for i in range(n):
        linear = dot(matrix(engine.linear)[i], state)
        known[first + i] = 0.0
        known[first + n + i] = matrix(engine.latest)[ACCELERATION, i] - linear
    equation.gap = 0.0
    for stage in range(4):
        maps = record_at(items(engine.maps, np.int64)[4 * level + stage], PANELS)
        add_product(vector(engine.zeros), maps, known, state)
        if stage == 3 and record_at(equation.linkage, LINKAGE).rank and not _close(engine, state):
            return LOCKED_UP
        start = first + 2 * n * (stage + 1)
        remainder = known[start : start + 2 * n] if stage < 3 else vector(engine.last_remainder)
        status = _evaluate(engine, begin + (length / 2 if stage < 2 else length), state, remainder)
        if status != RAN:
            return status
    return RAN


@inlined
def _close(engine: Any, state: Array) -> bool:
    loops_are_short()
    equation = record_at(engine.equation, EQUATION)
    n = engine.held.rows
    displacement = vector(equation.displacement)
    velocity = vector(equation.solver_velocity)
    for i in range(n):
        displacement[i], velocity[i] = state[i], state[n + i]
    status = call_at(engine.close_joints, (engine.equation,))
    for i in range(n):
        state[i], state[n + i] = displacement[i], velocity[i]
    return status == stages.SOLVED


@inlined
def _error(engine: Any, seconds: float) -> tuple[float, int]:
    """Of the step just tried, over what is allowed; and the motion in which it is greatest.

    The last stage and the end are at the same time, so their remainders differ by that error.
    """
    loops_are_short()
    state = vector(engine.found)
    known = vector(engine.known)
    n = engine.held.rows
    worst = (record_at(engine.equation, EQUATION).gap / _WIDEST_GAP, 0)
    for i in range(n):
        change = vector(engine.last_remainder)[n + i] - known[known.size - n + i]
        speed = max(matrix(engine.latest)[FASTEST, i], abs(state[n + i]), vector(engine.slowest)[i])
        turn = (state[i] * vector(engine.turns)[i] / _LONGEST_TURN) ** 4
        error = max(seconds / 6 * abs(change) / (_TOLERANCE * speed), turn)
        worst = worst if error <= worst[0] else (error, i)
    return worst


@inlined
def _accept(engine: Any, share: float) -> bool:
    loops_are_short()
    equation = record_at(engine.equation, EQUATION)
    state = vector(engine.found)
    linkage = record_at(equation.linkage, LINKAGE)
    known = vector(engine.known)
    latest = matrix(engine.latest)
    n = engine.held.rows
    for i in range(n):
        known[i], latest[MODEL_MEMORY, i] = state[n + i], state[2 * n + i]
        latest[ACCELERATION, i] = vector(equation.solver_acceleration)[i]
        latest[FASTEST, i] = max(latest[FASTEST, i], abs(known[i]))
    for i in range(known.size - 9 * n):
        known[n + i] = state[3 * n + i]
    accept_poses(linkage)
    time = (engine.done + share) * engine.substep
    table = record_at(equation.table, TABLE)
    return accept_elements(table, time, vector(linkage.position), vector(linkage.velocity))


@inlined
def _find_acceleration(engine: Any, share: float) -> int:
    """Anew, at the last accepted step, which is at that `share` of the substep."""
    loops_are_short()
    status = _evaluate(engine, share, _state_now(engine), vector(engine.last_remainder))
    acceleration = vector(record_at(engine.equation, EQUATION).solver_acceleration)
    latest = matrix(engine.latest)
    for i in range(acceleration.size):
        latest[ACCELERATION, i] = acceleration[i]
    return status


@inlined
def _sample(engine: Any, share: float) -> int:
    """Update the elements that are due there. Their commands act from that instant."""
    equation = record_at(engine.equation, EQUATION)
    linkage, table = record_at(equation.linkage, LINKAGE), record_at(equation.table, TABLE)
    time = (engine.done + share) * engine.substep
    status = sample_at_pose(table, time, vector(linkage.position), vector(linkage.velocity))
    if status == UPDATED:
        return _find_acceleration(engine, share)
    return FORCE_FAILED if status == FAILED else RAN


@inlined
def _substep(engine: Any) -> int:
    loops_are_short()
    progress = vector(engine.progress)
    past = matrix(engine.past)
    n = engine.held.rows
    if engine.history.taps.rows:
        for i in range(n):
            past[0, i] = past[1, i]
        find_past_force(engine.history, engine.done, past[1])
    begin = 0.0
    while begin < 1:
        level = int(progress[LEVEL])
        length = 0.5**level
        status = _try(engine, level, begin, length)
        error, motion = _error(engine, length * engine.substep)
        if level < LEVELS - 1 and not (status == RAN and error <= 1):
            progress[LEVEL] += 1
            continue
        if status != RAN:
            return status
        if record_at(engine.equation, EQUATION).gap > 100 * _WIDEST_GAP and error > 1e4:
            return LOCKED_UP
        begin += length
        if not _accept(engine, begin):
            return FORCE_FAILED
        if error > progress[WORST_ERROR]:
            progress[WORST_ERROR], progress[WORST_MOTION] = error, motion
        if level and error < 1 / 24 and begin % (2 * length) == 0:
            progress[LEVEL] -= 1
    if engine.history.taps.rows:
        remember(engine.history, engine.done, vector(engine.known)[:n])
    status = _sample(engine, 1.0)
    engine.done += 1
    return status


@inlined
def _take_up_held_force(engine: Any, anew: bool) -> int:
    """Find the acceleration, if it is to be found `anew` or the caller's force has changed."""
    loops_are_short()
    held = vector(engine.held)
    latest = matrix(engine.latest)
    for i in range(held.size):
        if not math.isfinite(held[i]):
            return BAD_HELD_FORCE
        anew = anew or held[i] != latest[HELD, i]
        latest[HELD, i] = held[i]
    return _find_acceleration(engine, 0.0) if anew else RAN


@compiled("the engine")
def run(address: int, substeps: int, motion: Array, outputs: Array, first: int, end: int) -> int:
    """`StepByStep.fill`, with so many `substeps` to a row. With none, it begins the run."""
    loops_are_short()
    engine = record_at(address, ENGINE)
    equation = record_at(engine.equation, EQUATION)
    linkage = record_at(equation.linkage, LINKAGE)
    table = record_at(equation.table, TABLE)
    status = _take_up_held_force(engine, not substeps)
    if status == RAN and not substeps:
        status = _sample(engine, 0.0)
    for row in range(first, end):
        for _ in range(substeps):
            status = _substep(engine) if status == RAN else status
        if status != RAN:
            return status
        for i in range(motion.shape[2]):
            motion[0, row, i] = vector(linkage.position)[i]
            motion[1, row, i] = vector(linkage.velocity)[i]
            if len(motion) > 2:
                motion[2, row, i] = -vector(equation.solver_force)[i]
        if len(motion) > 2:
            rate = pointer(vector(equation.twist_rate), 0)
            call_at(engine.report, (engine.equation, rate, pointer(outputs[row], 0)))
        else:
            for i in range(outputs.shape[1]):
                outputs[row, i] = vector(table.outputs)[i]
    return status
