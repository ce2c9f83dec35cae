"""The convolution engine: Cummins' equation as written. It never sees the fitted model."""

from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled, inlined
from seasim.hydro.ogilvie import retardation_kernel, trapezoid_weights
from seasim.simulation.compiled.algebra import dot
from seasim.simulation.compiled.records import ARRAY, matrix, record_at, vector
from seasim.simulation.elements.compiled.calls import TABLE, accept, evaluate, sample
from seasim.simulation.elements.context import Context
from seasim.simulation.engines.compiled.history import (
    HISTORY,
    find_past_force,
    history_of,
    remember,
)
from seasim.simulation.engines.compiled.loops import (
    ENGINE_FIELDS,
    RAN,
    keep_row,
    note_convergence,
    outcome,
)
from seasim.simulation.engines.step_by_step import Corrected, substeps_for_forces
from seasim.simulation.model.vessel import Vessel

_VECTORS = "position", "velocity", "acceleration", "memory", "load"
_ENGINE = np.dtype(
    [
        *ENGINE_FIELDS,
        *((name, ARRAY) for name in _VECTORS),
        ("history", HISTORY),
        ("per_mass", ARRAY),
        ("per_inertia", ARRAY),
        ("damping", ARRAY),
        ("stiffness", ARRAY),
    ]
)


def taps_and_inertia(vessel: Vessel, dt: float, memory: float | None) -> tuple[Array, Array]:
    """The weight (lags, n, n) of each past velocity, and the inertia that goes with them."""
    kernel = retardation_kernel(vessel.hydro, dt=dt, memory=memory)
    taps = kernel.values * (dt * trapezoid_weights(len(kernel.values)))[:, None, None]
    return taps, vessel.mass + vessel.extra_added_mass + kernel.added_mass_inf


class ConvolutionEngine(Corrected):
    """The trapezoidal rule in memory, and in time, where it is Newmark's average acceleration."""

    def __init__(self, vessel: Vessel, context: Context, every: int, memory: float | None) -> None:
        substeps = substeps_for_forces(vessel, context.step)
        dt, loading = context.step / substeps, context.loading
        taps, self.inertia = taps_and_inertia(vessel, dt, memory)
        # The present velocity's share of the memory is taken implicitly, as damping.
        damping = vessel.damping + taps[0]
        super().__init__(
            vessel,
            replace(context, step=dt),
            None if loading is None else loading.force().sample,
            substeps,
            every,
            _ENGINE,
            live=False,
            history=history_of(taps, context.start_velocity),
            per_mass=vessel.inverse(self.inertia + dt / 2 * damping + dt**2 / 4 * vessel.restoring),
            per_inertia=vessel.inverse(self.inertia),
            damping=damping,
            stiffness=vessel.restoring,
            **dict.fromkeys(_VECTORS, np.zeros(vessel.n)),
        )
        record = self.record
        self.position = record["position"]
        self.velocity = record["velocity"]
        self.position[:] = context.start
        self.velocity[:] = context.start_velocity
        load = record["forcing"][0] + record["remainder"] - vessel.restoring @ self.position
        load -= vessel.damping @ self.velocity
        record["acceleration"] = record["per_inertia"] @ load

    def fill(self, motion: Array, outputs: Array, first: int, end: int) -> int:
        return _run(self.record.address, self.every * self.substeps, motion, outputs, first, end)


@inlined
def _substep(engine: Any) -> int:
    q = vector(engine.position)
    v = vector(engine.velocity)
    a = vector(engine.acceleration)
    memory = vector(engine.memory)
    load = vector(engine.load)
    remainder = vector(engine.remainder)
    per_mass = matrix(engine.per_mass)
    forces = record_at(engine.forces, TABLE)
    n, dt = q.size, engine.substep
    find_past_force(engine.history, engine.done, memory)
    engine.done += 1
    for i in range(n):
        q[i] += dt * v[i] + dt * dt / 4 * a[i]
        v[i] += dt / 2 * a[i]
    for i in range(n):
        load[i] = matrix(engine.forcing)[engine.done - engine.forcing_from, i] - memory[i]
        load[i] -= dot(matrix(engine.damping)[i], v) + dot(matrix(engine.stiffness)[i], q)
        a[i] = 0.0
    ran = True
    # With forces that depend on the motion, the second pass corrects the first.
    for _ in range(2 if engine.nonlinear else 1):
        for i in range(n):
            change = dot(per_mass[i], load) + dot(per_mass[i], remainder) - a[i]
            a[i] += change
            v[i] += dt / 2 * change
            q[i] += dt * dt / 4 * change
        if engine.nonlinear and ran:
            for i in range(n):
                vector(engine.corrected_to)[i] = remainder[i]
            ran = evaluate(forces, engine.done * dt, q, v, remainder)
    if engine.nonlinear:
        note_convergence(engine, v)
    remember(engine.history, engine.done - 1, v)
    ran = ran and accept(forces, engine.done * dt, q, v)
    if ran and forces.sample:  # a new command acts from this instant, so the acceleration jumps
        for i in range(n):
            load[i] = remainder[i]
        ran = sample(forces, engine.done * dt, q, v, remainder)
        for i in range(n):
            per_inertia = matrix(engine.per_inertia)[i]
            a[i] += dot(per_inertia, remainder) - dot(per_inertia, load)
    return outcome(v, ran)


@compiled("the convolution")
def _run(address: int, substeps: int, motion: Array, outputs: Array, first: int, end: int) -> int:
    engine = record_at(address, _ENGINE)
    q = vector(engine.position)
    v = vector(engine.velocity)
    memory = vector(engine.memory)
    for row in range(first, end):
        for _ in range(substeps):
            status = _substep(engine)
            if status != RAN:
                return status
        keep_row(record_at(engine.forces, TABLE), q, v, row, motion, outputs)
        for i in range(q.size if len(motion) > 2 else 0):
            motion[2, row, i] = memory[i] + dot(matrix(engine.history.present)[i], v)
    return RAN
