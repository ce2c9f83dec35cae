"""What follows from a vessel's terms: where it rests, and its linear equation about that."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, symmetric_part
from seasim.hydro import HydroData
from seasim.hydro.excitation import with_mirror_images
from seasim.hydro.symmetry import is_symmetric
from seasim.identification.free_motions import with_reactions
from seasim.radiation import RadiationModel
from seasim.radiation.system import LinearSystem, StateSpace
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.elements.context import OperatingPoint
from seasim.simulation.elements.description import (
    Physics,
)
from seasim.simulation.elements.interface import Force, LinearPart
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.model.about_rest import terms_about
from seasim.simulation.model.equilibrium import static_equilibrium
from seasim.simulation.model.exact_rest import Rest, exact_rest
from seasim.simulation.model.terms import Terms

_ROUNDING = 1e-9
_WITHOUT_MEMORY = "_at_rest", "_linear_parts"


class Equation(Terms):
    """Its linear terms are for small changes of the coordinates from the equilibrium."""

    @cached_property
    def exact_rest(self) -> Rest:
        """For a vessel whose inertia is exact."""
        return exact_rest(self)

    def _from_rest(self, matrix: Array) -> Array:
        twists = self.assembly.invertible_twist_map(self.exact_rest.placement.position)
        return twists.T @ matrix @ twists

    @cached_property
    def _at_rest(self) -> tuple[Array, Array]:
        if self.assembly.exact:
            rest = self.exact_rest
            position = rest.placement.position
            preload = self._from_rest(rest.preload)
        else:
            position, preload = static_equilibrium(self, self._springs)
        position.flags.writeable = False
        return position, preload

    @property
    def equilibrium(self) -> Array:
        """(n,) the position at rest under the weight, the mooring, the current and the loads."""
        return self._at_rest[0]

    @property
    def preload_stiffness(self) -> Array:
        """(n, n) what the steady reactions of the joints and locks add as the bodies turn."""
        return self._at_rest[1]

    @property
    def acceleration_at_rest(self) -> Array:
        """(n,) of the pivots at the equilibrium, under steady loads that nothing restores."""
        if self.assembly.exact:
            return self.exact_rest.acceleration
        position = self.equilibrium
        table = ElementTable(self.steady_forces, replace(self.context, near=position))
        (load,) = table.at_rest(position[None])
        load += self.steady_load - (self._springs + self.preload_stiffness) @ position
        return self.assembly.to_pivots @ self.per_inertia @ load

    @property
    def _springs(self) -> Array:
        return self.stiffness + self.extra_stiffness + self.speed_stiffness + self.course_stiffness

    @cached_property
    def parts_of_forces(self) -> dict[Force, LinearPart]:
        """Each force's linear part at the equilibrium."""
        point = OperatingPoint(self.context, self.equilibrium)
        return {force: force.linearise(point) for force in self.forces}

    @cached_property
    def _linear_parts(self) -> Array:
        if self.assembly.exact:
            return self._from_rest(np.array([self.exact_rest.stiffness, self.exact_rest.damping]))
        parts = [(part.stiffness, part.damping) for part in self.parts_of_forces.values()]
        return np.sum(
            [
                (self.stiffness + self.extra_stiffness, self.extra_damping),
                (self.speed_stiffness, self.speed_damping),
                (self.course_stiffness + self.preload_stiffness, self.course_damping),
                *parts,
            ],
            axis=0,
        )

    @property
    def restoring(self) -> Array:
        """C + C_extra, with the stiffness of the forces and joints at equilibrium: (n, n)."""
        return self._linear_parts[0]

    @property
    def damping(self) -> Array:
        """B_extra, with the linear damping of the forces: (n, n)."""
        return self._linear_parts[1]

    def linearised(self) -> Self:
        """The vessel for small motions about its equilibrium. Drag drops out but for a current."""
        if self.assembly.exact:
            return self.about_rest.linearised()
        if not self.forces and not self.steady_load.any():
            return self
        zero = np.zeros(self.n)
        hydro = self._with_linear_waves
        at_speed = self.speed_stiffness + self.course_stiffness
        return self.changed(
            assembly=self._bare,
            hydro=hydro,
            wave_data=hydro,
            forces=(),
            steady_load=zero,
            stiffness=self.hydrostatics,
            buoyed=(),
            extra_damping=self.damping - self.speed_damping - self.course_damping,
            extra_stiffness=self.restoring - self.hydrostatics - at_speed,
            _at_rest=(zero, np.zeros_like(self.mass)),
            _linear_parts=self._linear_parts,
        )

    @property
    def _bare(self) -> Assembly:
        """For motions from the equilibrium, which would put joints and points in wrong places."""
        return Assembly(self.hydro, bodies=self.assembly.bodies)

    @property
    def about_rest(self) -> Self:
        """With the inertia, the joints and the solver's terms as they are at the equilibrium."""
        return self._turned if self.assembly.exact else self

    @cached_property
    def _turned(self) -> Self:
        terms = {"wave_data": self.wave_data} | terms_about(self, self.exact_rest, self.wave_data)
        kept = {name: getattr(self, name) for name in _WITHOUT_MEMORY}
        return self.changed(assembly=self._bare, **terms, **kept)

    @cached_property
    def wave_data(self) -> HydroData:
        """The data, less the part of its wave forces that a force gives in full."""
        hydro = self.hydro
        if hydro.excitation is None or not self.buoyed:
            return hydro
        buoying = [
            force
            for force, each in self.descriptions.items()
            if each.buoys and self.assembly.has_coefficients(each.buoys)
        ]
        rest = hydro.excitation - self._wave_force(buoying, hydro, np.zeros(self.n))
        return replace(hydro, excitation=rest, raos=None, symmetric=is_symmetric(hydro))

    @cached_property
    def _with_linear_waves(self) -> HydroData:
        """The data, with what the forces add to its wave forces."""
        if self.hydro.excitation is None or not self.covers(Physics.WAVE_FORCE):
            return self.hydro
        hydro = with_mirror_images(self.wave_data)
        taking = [f for f, each in self.descriptions.items() if Physics.WAVE_FORCE in each.covers]
        more = self._wave_force(taking, hydro, self.equilibrium)
        return replace(hydro, excitation=hydro.excitation + more, raos=None)

    def _wave_force(self, forces: Sequence[Force], waves: HydroData, position: Array) -> Array:
        """(nf, nh, n): what those `forces` take from a metre of each of the data's small waves."""
        point = OperatingPoint(self.context, position, waves)
        found = [force.linearise(point).wave_force for force in forces]
        return sum((each for each in found if each is not None), np.zeros((1, 1, self.n)))

    def with_radiation(self, model: RadiationModel) -> Self:
        """The same terms but for the fluid memory."""
        if model is self.radiation:
            return self
        names = *_WITHOUT_MEMORY, "descriptions", "parts_of_forces"
        kept = {name: vars(self)[name] for name in names if name in vars(self)}
        return self.changed(radiation=model, **kept)

    @cached_property
    def with_reactions(self) -> "Equation":
        """The same motion, with a memory that also gives its forces on the joints and locks."""
        return self.with_radiation(with_reactions(self.hydro, self.radiation))

    @cached_property
    def system(self) -> tuple[Array, Array]:
        """A and B of ẋ = A x + B·force, with x = (position, velocity, radiation states)."""
        return self.about_rest.system_with(self.restoring, self.damping)

    @property
    def without_memory(self) -> tuple[Array, Array]:
        """`system` for the position and the velocity alone."""
        n = self.n
        acceleration = -self.per_inertia @ np.hstack([self.restoring, self.damping])
        return np.vstack([np.eye(n, 2 * n, n), acceleration]), np.pad(
            self.per_inertia, ((n, 0), (0, 0))
        )

    def system_with(self, restoring: Array, damping: Array) -> tuple[Array, Array]:
        """`system`, for that stiffness and damping."""
        n, model = self.n, self.radiation
        A = np.zeros((2 * n + model.states,) * 2)
        A[:n, n : 2 * n] = np.eye(n)
        A[n : 2 * n] = -self.per_inertia @ np.hstack([restoring, damping, model.C])
        A[2 * n :, n:] = np.hstack([model.B, model.A])
        B = np.zeros((len(A), n))
        B[n : 2 * n] = self.per_inertia
        return A, B

    def _from_force(self) -> LinearSystem:
        """From force (n,) to position and velocity (2n,), with the free motions as its states."""
        (A, B), free = self.system, self.about_rest.free
        spread = block_diag(free, free, np.eye(self.radiation.states))
        gather = np.linalg.pinv(spread)
        return StateSpace(gather @ A @ spread, gather @ B, spread[: 2 * self.n])

    @cached_property
    def only_loses_energy(self) -> bool:
        """Whether the terms prove it stable, which spares a large model its eigenvalues."""
        linear, unit = self.about_rest, self.about_rest.unit_free
        inertia, restoring, damping = (
            unit.T @ term @ unit for term in (linear.inertia, self.restoring, self.damping)
        )
        stores = all(
            np.abs(term - term.T).max() <= _ROUNDING * np.abs(term).max() and _semidefinite(term)
            for term in (inertia, restoring)
        )
        return (
            stores
            and _semidefinite(damping)
            and not self.hydro.speed
            and self.radiation.certificate.passive
        )

    @property
    def grows(self) -> bool:
        """Whether some small motion does. Rounding splits the double zero of a free one by √ε."""
        if self.only_loses_energy:
            return False
        return bool(self.eigen[0].real.max() > 1e-6 * np.abs(self.eigen[0]).max())

    @cached_property
    def eigen(self) -> tuple[Array, Array]:
        """The eigenvalues (rad/s) and eigenvectors of `system`."""
        values, vectors = np.linalg.eig(self.system[0])
        return values.astype(complex), vectors

    @cached_property
    def static_modes(self) -> tuple[Array, Array]:
        """The squared natural frequencies with A∞, and their shapes, weighted by inertia."""
        size = 1 / self.weights
        ratio = self.about_rest.per_inertia @ self.restoring * size / size[:, None]
        values, vectors = np.linalg.eig(ratio)
        return values.real, vectors

    @property
    def fastest_mode(self) -> float:
        """The highest natural frequency with A∞, in rad/s."""
        return float(np.sqrt(max(self.static_modes[0].max(), 0.0)))

    @cached_property
    def fastest_hydrostatic(self) -> float:
        """The highest natural frequency in rad/s with no springs, however stiff those are."""
        squares = np.linalg.eigvals(self.per_inertia @ self.hydrostatics).real
        return float(np.sqrt(max(squares.max(), 0.0)))


def _semidefinite(matrix: Array) -> bool:
    values = np.linalg.eigvalsh(symmetric_part(matrix))
    return bool(values[0] >= -_ROUNDING * abs(values[-1]))
