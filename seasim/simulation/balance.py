"""Each force on the bodies over some rows of a run, with its power and the acceleration."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from seasim.arrays import Array
from seasim.simulation.bodies.rotation import about_the_vertical, times
from seasim.simulation.elements.interface import Sampler
from seasim.simulation.elements.table import ForceTable
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.equilibrium import NoEquilibriumError
from seasim.simulation.model.exact_equation import rigid_masses, to_solver_axes
from seasim.simulation.model.finite_rotation import FiniteRotation
from seasim.simulation.model.vessel import Vessel

Forces = dict[str, Array]


@dataclass(frozen=True, eq=False)
class Balance:
    """Arrays are (rows, n), but for the powers, which are (rows,).

    Attributes
    ----------
    forces, powers : by name, as in `Result`.
    kinetic : J at the first row and at the last.
    reaction : of the joints and locks, about the pivots and earth-fixed.
    """

    forces: Forces
    powers: Forces
    acceleration: Array
    kinetic: Array
    reaction: Array


@dataclass(eq=False)
class Balancer:
    """For one run, whose engine has that M + A∞ as its `inertia`."""

    vessel: Vessel
    table: ForceTable
    inertia: Array
    _in_time: dict[str, Sampler | None] = field(init=False)

    def __post_init__(self) -> None:
        vessel, conditions = self.vessel, self.table.conditions
        in_place = conditions.loading is not None and not vessel.large_yaw
        waves = conditions.loading.force().sample if conditions.loading and in_place else None
        self._in_time = {"waves": waves} | {
            force.name: force.in_time(conditions) if in_place or not force.from_waves else None
            for force in vessel.forces
        }

    def of(
        self, chunk: Chunk, outputs: Array, sampled: Callable[[Sampler | None], Array]
    ) -> Balance:
        """`sampled` gives a force that depends on time alone, at its rows."""
        given = {name: sampled(sampler) for name, sampler in self._in_time.items()}
        return (self._exact if chunk.exact else self._linear)(chunk, outputs, given)

    def _applied(self, chunk: Chunk, given: Forces, position: Array, velocity: Array) -> Forces:
        """The linear terms at that small `position` and `velocity`, and then those `given`."""
        assert chunk.memory is not None
        vessel = self.vessel
        at_speed = velocity @ vessel.speed_damping.T + position @ vessel.speed_stiffness.T
        springs = chunk.position @ vessel.extra_stiffness.T
        forces = {
            "waves": given["waves"],
            "radiation": -chunk.memory - at_speed,
            "restoring": vessel.steady_load - position @ vessel.stiffness.T - springs,
            "damping": -velocity @ vessel.extra_damping.T,
        }
        if vessel.course_frequency:
            forces["course_keeping"] = (
                -position @ vessel.course_stiffness.T - velocity @ vessel.course_damping.T
            )
        return forces | given

    def _linear(self, chunk: Chunk, outputs: Array, given: Forces) -> Balance:
        vessel, velocity = self.vessel, chunk.velocity
        forces = self._applied(chunk, given, chunk.position, velocity)
        forces["restoring"] += self.table.turning(outputs)
        for name, load in self.table.loads(outputs).items():
            forces[name] += load
        joined = vessel.free.shape[1] < vessel.n
        total = np.sum(list(forces.values()), axis=0)
        preload = chunk.position @ self._preload_stiffness.T if joined else 0.0
        acceleration = (total - preload) @ vessel.inverse(self.inertia).T
        reaction = acceleration @ self.inertia.T - total
        if joined:
            forces["joints"] = reaction
        acceleration = acceleration if chunk.acceleration is None else chunk.acceleration
        for force in vessel.forces:
            forces[force.name] -= acceleration @ force.added_mass(vessel.hydro).T
        forces["added_mass"] = -acceleration @ self._added_mass.T
        powers = {name: np.sum(force * velocity, axis=1) for name, force in forces.items()}
        kinetic = np.einsum("ti,ij,tj->t", velocity[[0, -1]], vessel.mass, velocity[[0, -1]]) / 2
        # The linear joints turn their preload with the bodies, which its own pose would do again.
        reaction = (reaction + preload) @ vessel.assembly.from_pivots
        return Balance(forces, powers, acceleration, kinetic, reaction)

    def _exact(self, chunk: Chunk, outputs: Array, given: Forces) -> Balance:
        """Each force's moments are about the axes in which it acts, and so is its power."""
        assert chunk.exact is not None
        vessel = self.vessel
        rows = chunk.exact
        position = chunk.position
        assembly = self.vessel.assembly
        back = assembly.from_pivots
        pivots = assembly.pivot_positions(position)
        felt, gaining = self._in_solver_axes(chunk)
        current = (
            np.pad(vessel.current, (0, vessel.n - 3)) if vessel.large_yaw else np.zeros(vessel.n)
        )
        flow = to_solver_axes(vessel, np.tile(current, (len(position), 1)), position) @ back.T
        forces = self._applied(chunk, given, pivots @ back.T, felt)
        forces["damping"] += flow @ vessel.extra_damping.T
        if vessel.free.shape[1] < vessel.n:
            forces["joints"] = rows.reaction @ assembly.to_pivots
        forces["added_mass"] = -gaining @ self._added_mass.T

        of_solver = {"waves", "radiation", "damping", "course_keeping", "added_mass"}
        of_solver |= {force.name for force in vessel.forces if force.from_waves}
        loads, powers = self.table.loads(outputs), {}
        for name in of_solver & loads.keys():
            loads[name] = to_solver_axes(vessel, loads[name] @ back, position) @ assembly.to_pivots
        for name in forces | loads:
            forces[name] = forces.get(name, 0 * felt) + loads.get(name, 0.0)
            kernel = self.table.kernel_of(name)
            posed = name == "joints" or (kernel is not None and bool(kernel.bodies))
            velocity = (
                felt if name in of_solver else rows.twist @ back.T if posed else chunk.velocity
            )
            powers[name] = np.sum(forces[name] * velocity, axis=1)
            if name in of_solver and vessel.large_yaw:
                forces[name] = about_the_vertical(forces[name], position[:, 5])
            if posed and name not in of_solver:
                forces[name] = assembly.about_references(forces[name], position)
        # The hydrostatics work on the pivots' motion, and the springs on the coordinates.
        hydrostatic = forces["restoring"] + position @ vessel.extra_stiffness.T
        rates = assembly.pivot_rates(chunk.velocity, rows.twist) @ back.T
        powers["restoring"] += np.sum(hydrostatic * (rates - chunk.velocity), axis=1)
        forces["restoring"] += self.table.turning(outputs)

        acceleration = chunk.acceleration
        if acceleration is None:
            acceleration = assembly.accelerations(
                position, chunk.velocity, rows.twist, rows.twist_rate
            )
        whole = acceleration @ vessel.mass.T + assembly.on_coordinates(rows.unbalanced, position)
        name = next((f.name for f in vessel.forces if isinstance(f, FiniteRotation)), "turning")
        forces[name] = forces.get(name, 0.0) + whole - np.sum(list(forces.values()), axis=0)
        powers.setdefault(name, np.zeros(len(position)))
        kinetic = np.array([self._kinetic(position[k], rows.twist[k], felt[k]) for k in (0, -1)])
        return Balance(forces, powers, acceleration, kinetic, rows.reaction)

    def _in_solver_axes(self, chunk: Chunk) -> tuple[Array, Array]:
        """The velocity on which the solver's terms act, and its rate."""
        assert chunk.exact is not None
        vessel = self.vessel
        twist = chunk.exact.twist
        rate = np.array(chunk.exact.twist_rate)
        for k in (0, 3) if vessel.large_yaw else ():
            rate[:, k : k + 2] += chunk.velocity[:, [5]] * twist[:, [k + 1, k]] * [1, -1]
        felt, gaining = to_solver_axes(vessel, np.array([twist, rate]), chunk.position)
        return felt @ vessel.assembly.from_pivots.T, gaining @ vessel.assembly.from_pivots.T

    def _kinetic(self, position: Array, twist: Array, felt: Array) -> float:
        assembly = self.vessel.assembly
        rigid = rigid_masses(self.vessel)
        body_fixed = times(assembly.to_body_axes(position), twist)
        constant = self.vessel.mass - assembly.to_pivots.T @ rigid @ assembly.to_pivots
        return float(body_fixed @ rigid @ body_fixed + felt @ constant @ felt) / 2

    @cached_property
    def _added_mass(self) -> Array:
        return self.inertia - self.vessel.mass - self.vessel.extra_added_mass

    @cached_property
    def _preload_stiffness(self) -> Array:
        try:
            return self.vessel.preload_stiffness
        except NoEquilibriumError:  # an imposed motion needs none
            return np.zeros_like(self.vessel.mass)
