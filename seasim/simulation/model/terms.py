"""The terms of Cummins' equation, as they are for the bodies as drawn."""

import copy
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from seasim.arrays import Array, Band, assign
from seasim.hydro import HydroData
from seasim.hydro.ogilvie import reference_added_mass
from seasim.radiation import RadiationModel
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
    Physics,
)
from seasim.simulation.elements.interface import Force
from seasim.waves import Current
from seasim.waves.current import velocity_of


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Terms:
    """In SI units, as `Vessel` checks and sets them. Matrices are (n, n)."""

    assembly: Assembly
    context: Context  # what the forces are told
    hydro: HydroData  # with zeros for each `Body`
    solver_data: HydroData | None  # as it was given
    mass: Array
    radiation: RadiationModel
    extra_damping: Array
    extra_stiffness: Array
    stiffness: Array  # none for the bodies that are `buoyed` by a force
    hydrostatics: Array  # the same, with what those forces and the weights give at zero
    buoyed: tuple[str, ...]
    extra_added_mass: Array  # that of the forces
    speed_damping: Array  # with `speed_stiffness`, what forward speed adds; zero at rest
    speed_stiffness: Array
    forces: tuple[Force, ...]
    free: Array  # (n, free): the small motions that the joints and locks allow
    steady_load: Array  # (n,): buoyancy less weight, as far as it acts
    course_stiffness: Array  # with `course_damping`, the soft hold under way; zero at rest
    course_damping: Array
    volume: Array  # (bodies,), as are the next two; zero where it is not known
    draught: Array
    freeboard: Array
    course_frequency: float = 0.0  # rad/s, of that hold

    @property
    def n(self) -> int:
        return self.hydro.n

    @property
    def dofs(self) -> tuple[str, ...]:
        return self.hydro.dofs

    @property
    def currents(self) -> tuple[Current, ...]:
        """Those of the sea, which the forces feel."""
        return self.context.currents

    @cached_property
    def descriptions(self) -> dict[Force, Description]:
        return {force: force.describe(self.context) for force in self.forces}

    def covers(self, physics: Physics) -> bool:
        """Whether any of its forces does."""
        return any(physics in each.covers for each in self.descriptions.values())

    def omits(self, physics: Physics) -> bool:
        return any(physics in each.omits for each in self.descriptions.values())

    @property
    def steady_forces(self) -> list[Force]:
        """Those that take part in its equilibrium, which an opaque one does not."""
        return [force for force, each in self.descriptions.items() if not each.opaque]

    @property
    def is_opaque(self) -> bool:
        return len(self.steady_forces) < len(self.forces)

    @property
    def periods(self) -> dict[Force, float]:
        """s, of each sampled element."""
        return {force: each.period for force, each in self.descriptions.items() if each.period}

    @property
    def exact_only_near(self) -> bool:
        return any(each.exact_only_near for each in self.descriptions.values())

    @property
    def large_angles(self) -> bool:
        return self.assembly.large_angles

    @property
    def large_yaw(self) -> bool:
        return self.assembly.large_yaw

    @property
    def band(self) -> Band | None:
        """The band of the radiation model, in rad/s."""
        return self.radiation.band

    @property
    def is_linear(self) -> bool:
        return not self.assembly.exact and all(each.linear for each in self.descriptions.values())

    @property
    def current(self) -> Array:
        """(3,) m/s at the hull's pivot, if the solver's terms feel it."""
        if not (self.large_yaw and self.currents):
            return np.zeros(3)
        depth = self.hydro.water_depth or np.inf
        height = self.assembly.whole[0].pivot[2]
        return np.append(velocity_of(self.currents, height, depth), 0.0)

    def changed(self, **terms: Any) -> Self:
        """A copy that works out anew all that follows from its terms."""
        other = copy.copy(self)
        for name in vars(self):
            if isinstance(getattr(type(self), name, None), cached_property):
                object.__delattr__(other, name)
        assign(other, **terms)
        return other

    @cached_property
    def inertia(self) -> Array:
        """M + A∞, with the A∞ of the radiation model and the forces' added mass: (n, n)."""
        own = self.radiation.added_mass_inf
        limit = reference_added_mass(self.hydro) if own is None else own
        return self.mass + self.extra_added_mass + limit

    @cached_property
    def positive_mass(self) -> Array:
        """`mass`, by which to weigh the motions even if some have none."""
        return positive_mass(
            self.mass, self.extra_added_mass + self.hydro.added_mass[0], self.assembly
        )

    @cached_property
    def weights(self) -> Array:
        """(n,) √mass, by which metres and radians can be compared."""
        return np.sqrt(np.diag(self.positive_mass))

    @cached_property
    def unit_free(self) -> Array:
        """`free`, with a unit of inertia in each column."""
        return self.free / np.sqrt(np.diag(self.free.T @ self.positive_mass @ self.free))

    def inverse(self, matrix: Array) -> Array:
        """The motion that a force causes through `matrix` (..., n, n), within the joints."""
        unit = self.unit_free
        return unit @ np.linalg.inv(unit.T @ matrix @ unit) @ unit.T

    @cached_property
    def per_inertia(self) -> Array:
        return self.inverse(self.inertia)


def positive_mass(mass: Array, added: Array, assembly: Assembly) -> Array:
    """`mass`, but with the `added` mass or a token one in each motion that has none."""
    token = 1e-6 * assembly.lengths**2
    for frame in assembly.whole:
        token[frame.six] *= mass[frame.six[0], frame.six[0]]
    return mass + np.diag((np.diag(mass) <= 0) * np.maximum(np.abs(np.diag(added)), token))
