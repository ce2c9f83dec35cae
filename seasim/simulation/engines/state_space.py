"""The state-space engine one step at a time, with the force linear over each."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled, inlined
from seasim.simulation.compiled.algebra import add_product, dot, for_products
from seasim.simulation.compiled.engine_loops import (
    BAD_HELD_FORCE,
    ENGINE_FIELDS,
    RAN,
    keep_row,
    note_convergence,
    outcome,
)
from seasim.simulation.compiled.force_calls import TABLE, accept, evaluate
from seasim.simulation.compiled.memory_apart import exchange, states_at
from seasim.simulation.compiled.records import ARRAY, matrix, record_at, vector
from seasim.simulation.engines.large_memory import longest_step_apart
from seasim.simulation.engines.step_by_step import StepByStep, substeps_for_forces
from seasim.simulation.engines.step_maps import whole_maps
from seasim.simulation.force_interface import Conditions
from seasim.simulation.vessel import Vessel

# The value and the slope of a line, from its two ends.
_LINEAR = np.array([[1.0, 0.0], [-1.0, 1.0]])
_ENGINE = np.dtype(
    [
        *ENGINE_FIELDS,
        ("state", ARRAY),  # position, velocity and radiation states
        ("held", ARRAY),  # a caller's force, held over the step
        ("inputs", ARRAY),  # the old state, then the force at each end of the substep
        ("advance", ARRAY),  # from the inputs to the new state
        ("correction", ARRAY),  # from a change of the force at the end to that of the new state
        ("change", ARRAY),
        ("memory", ARRAY),  # from the radiation states to the output of the fluid memory
        ("large_memory", np.int64),  # its address, if it is stepped apart
    ]
)


class StateSpaceEngine(StepByStep):
    """`conditions.step` is the run's, and is cut as finely as the forces and the waves need."""

    def __init__(
        self,
        vessel: Vessel,
        conditions: Conditions,
        every: int = 1,
        *,
        with_reactions: bool = False,
    ) -> None:
        n, loading, dt = vessel.n, conditions.loading, conditions.step
        substeps = substeps_for_forces(vessel, dt)
        substeps = max(substeps, math.ceil(dt / longest_step_apart(vessel.radiation)))
        if loading is not None:
            substeps = max(substeps, math.ceil(dt / loading.longest_step))
        conditions = replace(conditions, step=dt / substeps)
        terms = vessel.with_reactions if with_reactions else vessel
        self.maps = maps = whole_maps(terms, _LINEAR, conditions.step)
        advance = for_products(maps.last)
        super().__init__(
            vessel,
            conditions,
            None if loading is None else loading.force((conditions.step, 1)).sample,
            substeps,
            every,
            _ENGINE,
            state=np.zeros(advance.shape[1]),
            held=np.zeros(n),
            inputs=np.zeros(len(advance)),
            advance=advance,
            correction=advance[-n:],
            change=np.zeros(n),
            memory=terms.radiation.C,
            large_memory=maps.memory_address,
        )
        self.inertia, state = terms.inertia, self.record["state"]
        self.position, self.velocity = state[:n], state[n : 2 * n]
        self.position[:] = conditions.start
        self.changing = [state[: len(maps.last)], self.record["remainder"], *self.forces.states]
        self.changing += [maps.memory["states"]] if maps.memory else []

    def fill(self, motion: Array, outputs: Array) -> int:
        return _run(self.record.address, self.every, motion, outputs)


@inlined
def _step(engine: Any) -> int:
    """One exact step of ẋ = Ax + Bf.

    The forces that depend on the motion are predicted as unchanged, and corrected once.
    """
    x, inputs, held = vector(engine.state), vector(engine.inputs), vector(engine.held)
    remainder, change = vector(engine.remainder), vector(engine.change)
    trial = vector(engine.corrected_to)
    forcing, forces = matrix(engine.forcing), record_at(engine.forces, TABLE)
    n = held.size
    size, q, v = inputs.size - 2 * n, x[:n], x[n : 2 * n]
    for i in range(n):
        if not math.isfinite(held[i]):
            return BAD_HELD_FORCE
    for _ in range(engine.substeps):
        row = engine.done - engine.forcing_from
        engine.done += 1
        time = engine.done * engine.substep
        for i in range(size):
            inputs[i], x[i] = x[i], 0.0
        for i in range(n):
            inputs[size + i] = forcing[row, i] + remainder[i] + held[i]
            inputs[size + n + i] = forcing[row + 1, i] + remainder[i] + held[i]
        add_product(matrix(engine.advance), inputs, x)
        ran = not engine.nonlinear or evaluate(forces, time, q, v, trial)
        if engine.nonlinear and ran:
            for i in range(n):
                change[i] = trial[i] - remainder[i]
            add_product(matrix(engine.correction), change, x)
            ran = evaluate(forces, time, q, v, remainder) and accept(forces, time, q, v)
            note_convergence(engine, v)
        if engine.large_memory:
            exchange(engine.large_memory, x[2 * n : size])
        status = outcome(v, ran)
        if status != RAN:
            return status
    return RAN


@compiled
def step_once(address: int) -> int:
    return _step(record_at(address, _ENGINE))


@compiled
def _run(address: int, every: int, motion: Array, outputs: Array) -> int:
    engine = record_at(address, _ENGINE)
    x, memory, n = vector(engine.state), matrix(engine.memory), motion.shape[2]
    states = states_at(engine.large_memory) if engine.large_memory else x[2 * n :]
    for row in range(motion.shape[1]):
        for _ in range(every):
            status = _step(engine)
            if status != RAN:
                return status
        keep_row(record_at(engine.forces, TABLE), x[:n], x[n : 2 * n], row, motion, outputs)
        for i in range(n if len(motion) > 2 else 0):
            motion[2, row, i] = dot(memory[i], states)
    return RAN
