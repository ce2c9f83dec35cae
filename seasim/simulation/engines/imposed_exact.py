"""An imposed motion of bodies whose kinematics and inertia are exact."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import call_at, compiled, loops_are_short
from seasim.simulation.bodies.compiled.linkage import LINKAGE, accept_poses, place_bodies
from seasim.simulation.compiled.force_calls import FAILED
from seasim.simulation.compiled.records import pointer, record_at, vector
from seasim.simulation.elements.binding import Sampler
from seasim.simulation.elements.compiled.calls import TABLE, accept_elements
from seasim.simulation.elements.compiled.sampling import UPDATED, sample_at_pose
from seasim.simulation.elements.context import Context
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.engines.imposed import ImposedMotion
from seasim.simulation.model.acting import waves_in_place
from seasim.simulation.model.compiled import stages
from seasim.simulation.model.equilibrium import NoEquilibriumError
from seasim.simulation.model.exact_equation import ExactEquation


class ImposedExactly(ImposedMotion):
    """The solver's terms act on each body's twist, in the solver's axes."""

    def _velocity_spline(self) -> Any:
        assembly = self.vessel.assembly
        twist, _ = assembly.twists(self.position, *self.rates)
        solver_velocity = assembly.solver_axes.from_earth(twist, self.position)
        return self.spline_through(solver_velocity @ assembly.from_pivots.T)

    def _prepare(self, context: Context) -> None:
        vessel = self.vessel
        if vessel.bodies:  # whose members are cut where it rests, if it has a place of rest
            with suppress(NoEquilibriumError):
                context = replace(context, near=vessel.equilibrium)
        self.equation = ExactEquation(vessel, vessel.forces, context, self.inertia)
        self.forces = self.equation.forces
        self.equation.linkage.go_to(self.position[0])
        waves = waves_in_place(context)
        self._waves: list[Sampler] = [waves.force().sample] if waves else []
        self._waves += self.equation.forces.samplers(from_waves=True)
        self._given = self.forces.samplers(from_waves=False)

    def chunks(self) -> Iterator[Chunk]:
        for chunk in super().chunks():
            assert chunk.outputs is not None
            outputs, exact = self.equation.split(chunk.outputs)
            yield replace(chunk, outputs=outputs, exact=exact)

    def _along(self, time: Array, motion: list[Array], rows: Array, first: int) -> Array:
        vessel, count = self.vessel, int(rows.sum())
        twist, rate = vessel.assembly.twists(*motion)
        sampled = self.step, self.time[0] / self.step + first, count
        solver, applied = np.zeros((2, *twist.shape))
        waves = sum(sample(*sampled) for sample in self._waves) - self.memory[first : first + count]
        solver[rows] = waves @ vessel.assembly.from_pivots
        applied[rows] = sum(sample(*sampled) for sample in self._given)
        position, velocity, _ = motion
        solver_velocity = vessel.assembly.solver_axes.from_earth(twist, position)
        given = np.stack([position, velocity, solver_velocity, solver, applied, rate], axis=1)
        outputs = np.empty((time.size, self.equation.width))
        addresses = self.equation.record.address, stages.evaluate.address, stages.report.address
        done, status = _along(*addresses, time, np.ascontiguousarray(given), outputs)
        if done < time.size:
            raise self.equation.failure(status, f"at {time[done]:.6g} s")
        return outputs[rows]


@compiled("the forces")
def _along(
    address: int, evaluate: int, report: int, time: Array, given: Array, outputs: Array
) -> tuple[int, int]:
    """Returns the count of rows before any failure, and its kind."""
    loops_are_short()
    equation = record_at(address, stages.EQUATION)
    linkage = record_at(equation.linkage, LINKAGE)
    table = record_at(equation.table, TABLE)
    position = vector(linkage.position)
    velocity = vector(linkage.velocity)
    for row in range(time.size):
        for i in range(velocity.size):
            position[i], velocity[i] = given[row, 0, i], given[row, 1, i]
            vector(equation.solver_velocity)[i] = given[row, 2, i]
            vector(equation.solver_force)[i] = given[row, 3, i]
            vector(equation.applied)[i] = given[row, 4, i]
        place_bodies(linkage)
        accept_poses(linkage)
        status = call_at(evaluate, (address, time[row]))
        if status != stages.SOLVED:
            return row, status
        if not accept_elements(table, time[row], position, velocity):
            return row, stages.ELEMENT_FAILED
        sampled = sample_at_pose(table, time[row], position, velocity)
        if sampled == FAILED:
            return row, stages.ELEMENT_FAILED
        status = call_at(evaluate, (address, time[row])) if sampled == UPDATED else status
        if status != stages.SOLVED:
            return row, status
        call_at(report, (address, pointer(given[row, 5], 0), pointer(outputs[row], 0)))
    return time.size, stages.SOLVED
