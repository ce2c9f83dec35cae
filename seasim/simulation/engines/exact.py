"""Either engine, for bodies whose kinematics and inertia are exact.

The linear equation about rest is stepped exactly, and all that the exact one adds is a remainder.
The state is the displacement from the last pose, so no angle is singular.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro.dofs import is_rotation
from seasim.memo import once_for_each
from seasim.simulation.bodies.linkage import Placement
from seasim.simulation.compiled.algebra import PANELS, in_panels, panels_of
from seasim.simulation.compiled.records import Record, structured
from seasim.simulation.elements.context import Context
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.engines.compiled import exact_step, loops
from seasim.simulation.engines.compiled.history import history_of
from seasim.simulation.engines.convolution import taps_and_inertia
from seasim.simulation.engines.krogstad import stage_maps
from seasim.simulation.engines.step_by_step import AT_THE_START, StepByStep, substeps_for_forces
from seasim.simulation.model.acting import waves_in_place
from seasim.simulation.model.compiled import stages
from seasim.simulation.model.equation import Equation
from seasim.simulation.model.exact_equation import ExactEquation
from seasim.simulation.model.vessel import Vessel

_UNRESOLVED = 1e3  # times the tolerance, at the finest cut
_SLOWEST = 0.02  # of √(g·size): a body's error is judged against at least this speed
_ADDRESS = np.dtype([("address", np.int64)])


class ExactEngine(StepByStep):
    """It starts at `placement`. Its memory is the model's, or else the convolution's."""

    def __init__(
        self,
        vessel: Vessel,
        context: Context,
        placement: Placement,
        every: int = 1,
        *,
        by_convolution: bool = False,
        memory: float | None = None,
        with_forces: bool = False,
    ) -> None:
        n = vessel.n
        loading = context.loading
        assembly = vessel.assembly
        fewest = math.ceil(context.step / loading.longest_step) if loading else 1
        substeps = substeps_for_forces(vessel, context.step, fewest)
        context = replace(context, step=context.step / substeps, near=vessel.equilibrium)
        terms = vessel.with_reactions if with_forces and not by_convolution else vessel
        step = context.step
        if by_convolution:
            taps, self.inertia = taps_and_inertia(vessel, step, memory)
            taps = assembly.about_pivots(taps)
            self._maps, fields = _layout(vessel, vessel, step, taps[0])
        else:
            self.inertia = terms.inertia
            self._maps, fields = _kept_layout(vessel, terms, step)
        self.equation = ExactEquation(vessel, vessel.forces, context, self.inertia)
        linkage = self.equation.linkage
        linkage.restore(placement, context.start_velocity)
        velocity = assembly.solver_axes.from_earth(linkage.record["twist"], linkage.position)
        waves = waves_in_place(context)
        self._waves = waves.force((step, 3)).sample if waves else None
        self._second_order = self.equation.forces.samplers(from_waves=True)
        super().__init__(
            vessel,
            context,
            self.equation.forces,
            self.equation.forces.samplers(from_waves=False, over_steps=True),
            substeps,
            every,
            exact_step.ENGINE,
            equation=self.equation.record.address,
            evaluate=stages.evaluate.address,
            close_joints=stages.close_joints.address if linkage.record["rank"] else 0,
            **fields,
            latest=np.zeros((exact_step.LATEST_ROWS, n)),
            **dict.fromkeys(("held", "slowest"), np.zeros(n)),
            past=np.tile(-taps[0] @ velocity if by_convolution else np.zeros(n), (2, 1)),
            history=history_of(taps, velocity) if by_convolution else {},
            turns=is_rotation(vessel.dofs),
            progress=np.zeros(exact_step.PROGRESS_SIZE),
        )
        record = self.record
        record["known"][:n] = velocity
        record["slowest"] = _slowest(vessel)
        self.position = linkage.position
        self.velocity = linkage.record["velocity"]
        self.changing = [record["known"][: -8 * n], record["latest"], record["progress"]]
        self.changing += [linkage.record[name] for name in ("position", "before", "velocity")]
        self.changing += self.forces.changing
        self.record["report"] = stages.report.address if with_forces else 0
        self._no_rows = np.empty((2, 1, n)), np.empty((1, 0)), 0, 0
        if status := exact_step.run(record.address, 0, *self._no_rows):
            raise self.failure(status, AT_THE_START)

    def refill(self) -> int:
        """The waves' force too, which is a cubic spline."""
        steps = super().refill()
        record = self.record
        equation = self.equation.record
        if self._waves:
            step = record["substep"]
            first = record["done"] - 1
            rows = len(record["forcing"]) + 2
            force = self._waves(step, first, rows)
            for sample in self._second_order:
                values = sample(step, first - 1, rows + 2)
                force += values[1:-1] - np.diff(values, 2, axis=0) / 6
            equation.renew("waves", force @ self.vessel.assembly.from_pivots)
            equation["waves_from"], equation["spacing"] = first * step, step
        return steps

    @property
    def unresolved(self) -> str | None:
        _, error, motion = self.record["progress"]
        return self.vessel.dofs[int(motion)] if error > _UNRESOLVED else None

    def fill(self, motion: Array, outputs: Array, first: int, end: int) -> int:
        substeps = self.every * self.substeps
        return int(exact_step.run(self.record.address, substeps, motion, outputs, first, end))

    def _first_row(self, motion: Array, outputs: Array) -> None:
        self.write_row(motion, outputs, 0)

    def stepping(self, motion: Array, outputs: Array) -> Callable[[int, int], int]:
        return partial(exact_step.run, self.record.address, self.substeps, motion, outputs)

    def write_row(self, motion: Array, outputs: Array, row: int) -> None:
        self.check(exact_step.run(self.record.address, 0, motion, outputs, row, row + 1))

    def take_up_inputs(self) -> None:
        self.check(exact_step.run(self.record.address, 0, *self._no_rows))

    def _width(self, with_forces: bool) -> int:
        return self.equation.width if with_forces else self.forces.width(False)

    def chunk_of(self, motion: Array, outputs: Array) -> Chunk:
        chunk = super().chunk_of(motion, outputs)
        if chunk.memory is None:
            return chunk
        outputs, exact = self.equation.split(outputs)
        memory = chunk.memory @ self.vessel.assembly.to_pivots
        return replace(chunk, memory=memory, outputs=outputs, exact=exact)

    def failure(self, status: int, when: str) -> InputError:
        if status == loops.LOCKED_UP:
            return self.equation.linkage.failure(when)
        return super().failure(status, when)


def _slowest(vessel: Vessel) -> Array:
    """(n,) from each body's radius of gyration, or else the size of its joints."""
    assembly, g = vessel.assembly, vessel.hydro.g
    masses = np.diag(assembly.about_pivots(vessel.mass))
    speeds = np.ones(vessel.n)
    for frame in assembly.whole:
        gyration = np.sqrt(masses[frame.six[3:]].max() / masses[frame.six[0]])
        size = max(gyration, 0.1 * assembly.lengths[frame.six[3]])
        speeds[frame.six] = np.sqrt(g * size) / np.repeat([1, size], 3)
    return _SLOWEST * speeds


@once_for_each
def _kept_layout(
    vessel: Vessel, terms: Equation, step: float
) -> tuple[list[Record], dict[str, Any]]:
    return _layout(vessel, terms, step, None)


def _layout(
    vessel: Vessel, terms: Equation, step: float, present: Array | None
) -> tuple[list[Record], dict[str, Any]]:
    """The maps and the fields, for the model of `terms` or the convolution's `present` tap."""
    rest, n, model = vessel.exact_rest, vessel.n, terms.radiation
    turn = vessel.assembly.solver_axes.from_earth(np.eye(n), rest.placement.position).T
    free, inertia = turn @ rest.free, turn @ rest.inertia @ turn.T
    free = free / np.sqrt(np.diag(free.T @ inertia @ free))
    per_inertia = free @ np.linalg.solve(free.T @ inertia @ free, free.T)
    damping = turn @ rest.damping @ turn.T + (0.0 if present is None else present)
    linear = -per_inertia @ np.hstack([turn @ rest.stiffness @ turn.T, damping, np.eye(n)])
    states = model.states if present is None else 0
    back = vessel.assembly.from_pivots
    memory = back.T @ model.C[:, :states]
    A = np.zeros((2 * n + states,) * 2)
    A[:n, n : 2 * n] = np.eye(n)
    A[n : 2 * n] = np.hstack([linear[:, : 2 * n], linear[:, 2 * n :] @ memory])
    A[2 * n :, n:] = np.hstack([model.B[:states] @ back, model.A[:states, :states]])
    levels = stage_maps(A, memory, step, exact_step.LEVELS)
    maps = [Record(PANELS, **panels_of(each)) for level in levels for each in level]
    return maps, {
        "maps": structured(_ADDRESS, address=[each.address for each in maps]),
        "linear": linear,
        "known": np.zeros(9 * n + states),
        **dict.fromkeys(("found", "zeros"), np.zeros(in_panels(3 * n + states))),
        "last_remainder": np.zeros(2 * n),
    }
