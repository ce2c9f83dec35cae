"""The balance of forces on bodies whose kinematics and inertia are exact."""

from enum import Enum, auto
from functools import cached_property

import numpy as np

from seasim.arrays import Array
from seasim.simulation.balance.balancer import Balance, Balancer, Forces
from seasim.simulation.elements.description import Physics
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.exact_equation import ExactRows, rigid_masses

_SOLVER_TERMS = "waves", "radiation", "damping", "course_keeping", "added_mass"


class _WorksOn(Enum):
    """The velocity whose product with a force is its power."""

    SOLVER_VELOCITY = auto()  # the twist in the solver's axes
    TWIST = auto()  # earth-fixed: the joints, and the elements that read the poses
    COORDINATES = auto()  # their rates: the springs, and loads with no point


class ExactBalancer(Balancer):
    """Until they are recorded, its vectors go from the pivots to the references by linear rule."""

    def _balance(self, chunk: Chunk, outputs: Array, given: Forces) -> Balance:
        rows, position, assembly = chunk.exact, chunk.position, self.vessel.assembly
        assert rows is not None
        solver_twist = assembly.solver_axes.from_earth(rows.twist, position)
        velocities = {
            _WorksOn.SOLVER_VELOCITY: solver_twist @ assembly.from_pivots.T,
            _WorksOn.TWIST: rows.twist @ assembly.from_pivots.T,
            _WorksOn.COORDINATES: chunk.velocity,
        }
        solver_velocity = velocities[_WorksOn.SOLVER_VELOCITY]
        acting = self._acting(chunk, rows, outputs, given, solver_velocity)
        powers = {name: _power(x, velocities[self._works_on(name)]) for name, x in acting.items()}
        powers["restoring"] = self._restoring_power(chunk, rows, acting["restoring"])
        forces = {name: self._recorded(name, force, position) for name, force in acting.items()}
        forces["restoring"] += self.table.turning(outputs)

        acceleration = chunk.acceleration
        if acceleration is None:
            acceleration = assembly.accelerations(
                position, chunk.velocity, rows.twist, rows.twist_rate
            )
        # What the exact inertia adds to M·q̈ is recorded as one more force, which does no work.
        total = acceleration @ self.vessel.mass.T
        total += assembly.on_coordinates(rows.unbalanced, position)
        name = self._name_of_remainder
        forces[name] = forces.get(name, 0.0) + total - np.sum(list(forces.values()), axis=0)
        powers.setdefault(name, np.zeros(len(position)))
        kinetic = [self._kinetic(position[k], rows.twist[k], solver_velocity[k]) for k in (0, -1)]
        return Balance(forces, powers, acceleration, np.array(kinetic), rows.reaction)

    def _works_on(self, name: str) -> _WorksOn:
        if name == "damping" and not self.vessel.assembly.moves_far:
            return _WorksOn.COORDINATES
        binding = self.table.binding_of(name)
        if name in _SOLVER_TERMS or binding.from_waves:
            return _WorksOn.SOLVER_VELOCITY
        if name == "joints" or binding.bodies:
            return _WorksOn.TWIST
        return _WorksOn.COORDINATES

    def _acting(
        self, chunk: Chunk, rows: ExactRows, outputs: Array, given: Forces, solver_velocity: Array
    ) -> Forces:
        """Each force, in the axes of the velocity that it works on."""
        vessel, position = self.vessel, chunk.position
        assembly = vessel.assembly
        axes, from_pivots = assembly.solver_axes, assembly.from_pivots

        displacement = assembly.pivot_positions(position) @ from_pivots.T
        forces = self._linear_terms(chunk, given, displacement, solver_velocity)
        if self._works_on("damping") is _WorksOn.COORDINATES:
            forces["damping"] = -chunk.velocity @ vessel.extra_damping.T
        elif vessel.current.any():
            current = np.zeros_like(position)
            current[:, :3] = vessel.current
            current = axes.from_earth(current, position) @ from_pivots.T
            forces["damping"] += current @ vessel.extra_damping.T
        if vessel.free.shape[1] < vessel.n:
            forces["joints"] = rows.reaction @ assembly.to_pivots
        rate = axes.rate_from_earth(rows.twist, rows.twist_rate, position, chunk.velocity)
        forces["added_mass"] = -rate @ from_pivots.T @ self._added_mass.T

        for name, load in self.table.loads(outputs).items():
            if self._works_on(name) is _WorksOn.SOLVER_VELOCITY:
                load = axes.from_earth(load @ from_pivots, position) @ assembly.to_pivots
            forces[name] = forces.get(name, 0.0) + load
        return forces

    def _recorded(self, name: str, force: Array, position: Array) -> Array:
        """As `Result.forces` has it."""
        assembly, works_on = self.vessel.assembly, self._works_on(name)
        if works_on is _WorksOn.SOLVER_VELOCITY:
            return assembly.solver_axes.with_earth_fixed_force(force, position)
        return assembly.about_references(force, position) if works_on is _WorksOn.TWIST else force

    def _restoring_power(self, chunk: Chunk, rows: ExactRows, restoring: Array) -> Array:
        """The springs work on the coordinates, but the hydrostatics on the pivots' motion."""
        assembly = self.vessel.assembly
        springs = -chunk.position @ self.vessel.extra_stiffness.T
        rates = assembly.pivot_rates(chunk.velocity, rows.twist) @ assembly.from_pivots.T
        return _power(springs, chunk.velocity) + _power(restoring - springs, rates)

    def _kinetic(self, position: Array, twist: Array, solver_velocity: Array) -> float:
        assembly, rigid = self.vessel.assembly, self._rigid_masses
        body_fixed = assembly.to_body_axes(position) @ twist
        constant = self.vessel.mass - assembly.to_pivots.T @ rigid @ assembly.to_pivots
        twice = body_fixed @ rigid @ body_fixed + solver_velocity @ constant @ solver_velocity
        return float(twice) / 2

    @cached_property
    def _name_of_remainder(self) -> str:
        """That of a force which asked for the exact inertia, if one did."""
        described = self.vessel.descriptions.items()
        return next(
            (f.name for f, its in described if Physics.LARGE_ANGLES in its.covers), "turning"
        )

    @cached_property
    def _rigid_masses(self) -> Array:
        return rigid_masses(self.vessel)


def _power(force: Array, velocity: Array) -> Array:
    return np.sum(force * velocity, axis=1)
