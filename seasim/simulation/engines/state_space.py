"""The state-space engine one step at a time, with the force linear over each."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled, inlined, loops_are_short
from seasim.memo import once_for_each
from seasim.simulation.compiled.algebra import (
    PANEL,
    PANELS,
    add_product,
    dot,
    in_panels,
    indices,
    indices_in,
    panels_of,
)
from seasim.simulation.compiled.records import ARRAY, matrix, record_at, vector
from seasim.simulation.elements.compiled.calls import TABLE, accept, evaluate, sample
from seasim.simulation.elements.context import Context
from seasim.simulation.engines.compiled.loops import (
    BAD_HELD_FORCE,
    ENGINE_FIELDS,
    RAN,
    keep_row,
    note_convergence,
    outcome,
)
from seasim.simulation.engines.compiled.memory_apart import exchange_with, states_at
from seasim.simulation.engines.large_memory import longest_step_apart
from seasim.simulation.engines.step_by_step import Corrected, substeps_for_forces
from seasim.simulation.engines.step_maps import StepMaps, maps_by_part
from seasim.simulation.model.equation import Equation
from seasim.simulation.model.vessel import Vessel

# The value and the slope of a line, from its two ends.
_LINEAR = np.array([[1.0, 0.0], [-1.0, 1.0]])
_ENGINE = np.dtype(
    [
        *ENGINE_FIELDS,
        ("position", ARRAY),
        ("velocity", ARRAY),
        ("held", ARRAY),  # a caller's force, held over the step
        ("known", ARRAY),  # the state, part after part, then the force at each end of the substep
        ("places", ARRAY),  # in the state, of the position and then the velocity
        ("advance", PANELS),  # from what is known to the predicted state
        ("predicted", ARRAY),
        ("zeros", ARRAY),
        ("correction", PANELS),  # from a change of the force at the end to that of the new state
        ("change", ARRAY),
        ("memory", ARRAY),  # from the state, or a large memory's own, to the output of the fluid
        ("large_memory", np.int64),  # its address, if it is stepped apart
    ]
)


class StateSpaceEngine(Corrected):
    """`context.step` is the run's, and is cut as finely as the forces and the waves need."""

    def __init__(
        self,
        vessel: Vessel,
        context: Context,
        every: int = 1,
        *,
        with_reactions: bool = False,
        live: bool = False,
    ) -> None:
        n, loading, dt = vessel.n, context.loading, context.step
        longest = min(longest_step_apart(vessel.radiation), loading.longest_step if loading else dt)
        substeps = substeps_for_forces(vessel, dt, math.ceil(dt / longest))
        context = replace(context, step=dt / substeps)
        terms = vessel.with_reactions if with_reactions else vessel
        fields, maps = _layout(terms, context.step)
        self.large_memory = memory = maps.new_memory()
        super().__init__(
            vessel,
            context,
            None if loading is None else loading.force((context.step, 1)).sample,
            substeps,
            every,
            _ENGINE,
            live,
            **fields,
            large_memory=memory.address if memory else 0,
        )
        record, self.inertia = self.record, terms.inertia
        self.position = record["position"]
        self.velocity = record["velocity"]
        state = record["known"][: -2 * n]
        self.position[:] = state[record["places"]["index"][:n]] = context.start
        self.velocity[:] = state[record["places"]["index"][n:]] = context.start_velocity
        self.changing = [state, self.position, self.velocity, record["remainder"]]
        self.changing += [
            *self.forces.changing,
            self.forces.record["outputs"],
            *([memory["states"]] if memory else []),
        ]

    def fill(self, motion: Array, outputs: Array, first: int, end: int) -> int:
        return _run(self.record.address, self.every, motion, outputs, first, end)

    def stepping(self, motion: Array, outputs: Array) -> Callable[[int, int], int]:
        return partial(_run, self.record.address, 1, motion, outputs)

    def write_row(self, motion: Array, outputs: Array, row: int) -> None:
        _run(self.record.address, 0, motion, outputs, row, row + 1)


@once_for_each
def _layout(terms: Equation, step: float) -> tuple[dict[str, Any], StepMaps]:
    """The engine's own fields, and the first part. Each part's zeros are skipped by the panel."""
    n = terms.n
    parts = maps_by_part(terms, _LINEAR, step, 1, forced=True)
    firsts, size = [], 0
    for maps in parts:
        straddles = in_panels(size % PANEL + len(maps.last)) > in_panels(len(maps.last))
        firsts.append(in_panels(size) if straddles else size)
        size = firsts[-1] + len(maps.last)
    size, C = in_panels(size), terms.radiation.C
    advance = np.zeros((size, size + 2 * n))
    memory = np.zeros((n, size))
    places = np.zeros((2, n), dtype=int)
    for first, maps in zip(firsts, parts, strict=True):
        own = first + np.arange(len(maps.last))
        m = maps.dofs.size
        advance[np.ix_(own, np.r_[own, size + maps.dofs, size + n + maps.dofs])] = maps.last
        places[:, maps.dofs] = own[: 2 * m].reshape(2, m)
        memory[:, own[2 * m :][: maps.radiation_states.size]] = C[:, maps.radiation_states]
    fields = {
        **dict.fromkeys(("position", "velocity", "held", "change"), np.zeros(n)),
        **dict.fromkeys(("predicted", "zeros"), np.zeros(size)),
        "known": np.zeros(size + 2 * n),
        "places": indices(places),
        "advance": panels_of(advance),
        "correction": panels_of(advance[:, -n:]),
        "memory": C if parts[0].memory else memory,
    }
    return fields, parts[0]


@inlined
def _step(engine: Any) -> int:
    """One exact step of ẋ = Ax + Bf.

    The forces that depend on the motion are predicted as unchanged, and corrected once.
    """
    loops_are_short()
    q = vector(engine.position)
    v = vector(engine.velocity)
    held = vector(engine.held)
    known = vector(engine.known)
    predicted = vector(engine.predicted)
    remainder = vector(engine.remainder)
    change = vector(engine.change)
    trial = vector(engine.corrected_to)
    forcing = matrix(engine.forcing)
    forces = record_at(engine.forces, TABLE)
    n, size = held.size, predicted.size
    for i in range(n):
        if not math.isfinite(held[i]):
            return BAD_HELD_FORCE
    for _ in range(engine.substeps):
        row = engine.done - engine.forcing_from
        engine.done += 1
        time, ran = engine.done * engine.substep, True
        for i in range(n):
            known[size + i] = forcing[row, i] + remainder[i] + held[i]
            known[size + n + i] = forcing[row + 1, i] + remainder[i] + held[i]
        add_product(vector(engine.zeros), engine.advance, known, predicted)
        if engine.nonlinear:
            _read_motion(engine, predicted)
            ran = evaluate(forces, time, q, v, trial)
            for i in range(n if ran else 0):
                change[i] = trial[i] - remainder[i]
        add_product(predicted, engine.correction, change, known)
        _read_motion(engine, known)
        if engine.nonlinear and ran:
            ran = evaluate(forces, time, q, v, remainder) and accept(forces, time, q, v)
            note_convergence(engine, v)
            ran = ran and sample(forces, time, q, v, remainder)
        if engine.large_memory:
            exchange_with(engine.large_memory, known, 2 * n)
        status = outcome(v, ran)
        if status != RAN:
            return status
    return RAN


@inlined
def _read_motion(engine: Any, state: Array) -> None:
    loops_are_short()
    q = vector(engine.position)
    v = vector(engine.velocity)
    places = indices_in(engine.places)
    for i in range(q.size):
        q[i], v[i] = state[places[i]], state[places[np.uint64(q.size + i)]]


@compiled("the engine")
def _run(address: int, every: int, motion: Array, outputs: Array, first: int, end: int) -> int:
    loops_are_short()
    engine = record_at(address, _ENGINE)
    q = vector(engine.position)
    v = vector(engine.velocity)
    memory = matrix(engine.memory)
    states = states_at(engine.large_memory) if engine.large_memory else vector(engine.known)
    for row in range(first, end):
        for _ in range(every):
            status = _step(engine)
            if status != RAN:
                return status
        keep_row(record_at(engine.forces, TABLE), q, v, row, motion, outputs)
        for i in range(q.size if len(motion) > 2 else 0):
            motion[2, row, i] = dot(memory[i], states)
    return RAN
