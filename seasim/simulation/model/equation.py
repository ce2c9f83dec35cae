"""The left of Cummins' equation, and what follows from its terms."""

import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, Band, symmetric_part
from seasim.hydro import HydroData
from seasim.hydro.excitation import with_mirror_images
from seasim.hydro.ogilvie import reference_added_mass
from seasim.hydro.symmetry import is_symmetric
from seasim.identification.free_motions import with_reactions
from seasim.radiation import RadiationModel
from seasim.radiation.system import LinearSystem, StateSpace
from seasim.simulation.bodies.constraints import Constraints
from seasim.simulation.elements.interface import Force
from seasim.simulation.model.equilibrium import static_equilibrium
from seasim.simulation.model.large_yaw import YAW, data_at, model_at, turn_of
from seasim.simulation.model.resting_heading import turned_equilibrium
from seasim.simulation.model.round_bodies import on_own_axes
from seasim.waves import Current

_ROUNDING = 1e-9
_WITHOUT_MEMORY = "_at_rest", "_linear_parts"


class Equation:
    """The terms, in SI units, which `Vessel` checks and sets. Matrices are (n, n)."""

    hydro: HydroData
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
    currents: tuple[Current, ...] = ()  # those of the sea, which the forces feel
    free: Array  # (n, free): the motions that the joints and locks allow
    steady_load: Array  # (n,): buoyancy less weight, as far as it acts
    course_stiffness: Array  # with `course_damping`, the soft hold under way; zero at rest
    course_damping: Array
    course_frequency: float  # rad/s, of that hold
    volume: Array  # (bodies,), as are the next two; zero where it is not known
    draught: Array
    freeboard: Array
    large_yaw: bool = False  # the mass, radiation and extra damping are then in its own axes
    _constraints: Constraints

    @property
    def n(self) -> int:
        return self.hydro.n

    @property
    def dofs(self) -> tuple[str, ...]:
        return self.hydro.dofs

    @property
    def band(self) -> Band | None:
        """The band of the radiation model, in rad/s."""
        return self.radiation.band

    @property
    def is_linear(self) -> bool:
        return not self.large_yaw and all(force.is_linear for force in self.forces)

    @cached_property
    def _at_rest(self) -> tuple[Array, Array]:
        restoring = (
            self.stiffness + self.extra_stiffness + self.speed_stiffness + self.course_stiffness
        )
        terms = self.hydro, self.forces, restoring, self.steady_load, self._constraints
        if self.large_yaw and self.free[YAW].any():
            moment = _ROUNDING * self.hydro.g * np.sqrt(self.mass[0, 0] * self.mass[YAW, YAW])
            position, preload = turned_equilibrium(*terms, self._unit_free, moment)
        else:
            position, preload = static_equilibrium(*terms, self._unit_free)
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

    @cached_property
    def _linear_parts(self) -> Array:
        parts = [force.linear_part(self.hydro, self.equilibrium) for force in self.forces]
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
        if self.large_yaw:
            return self._in_fixed_axes.linearised()
        if not self.forces and not self.steady_load.any():
            return self
        linear, zero = copy.copy(self), np.zeros(self.n)
        vars(linear).update(
            forces=(),
            steady_load=zero,
            stiffness=self.hydrostatics,
            buoyed=(),
            extra_damping=self.damping - self.speed_damping - self.course_damping,
            extra_stiffness=self.restoring
            - self.hydrostatics
            - self.speed_stiffness
            - self.course_stiffness,
            _at_rest=(zero, np.zeros_like(self.mass)),
        )
        vars(linear).pop("with_reactions", None)
        vars(linear).update(dict.fromkeys(("hydro", "wave_data"), self._with_linear_waves))
        return linear

    @cached_property
    def _in_fixed_axes(self) -> Self:
        """For small motions about the place and the heading at which it rests."""
        position, turn = self.equilibrium, turn_of(self.equilibrium[YAW])
        own = "mass", "extra_added_mass", "extra_damping"
        return self.changed(
            large_yaw=False,
            hydro=data_at(self.hydro, position),
            wave_data=data_at(self.wave_data, position),
            radiation=model_at(self.radiation, position[YAW]),
            free=turn @ self.free,
            _at_rest=self._at_rest,
            **{name: turn @ getattr(self, name) @ turn.T for name in own},
        )

    @cached_property
    def wave_data(self) -> HydroData:
        """The data, less the part of its wave forces that a force gives in full."""
        hydro = self.hydro
        if hydro.excitation is None or not self.buoyed:
            return hydro
        buoying, zero = [force for force in self.forces if force.buoys(hydro)], np.zeros(self.n)
        rest = hydro.excitation - sum(force.linear_wave_force(hydro, zero) for force in buoying)
        return replace(hydro, excitation=rest, raos=None, symmetric=is_symmetric(hydro))

    @cached_property
    def _with_linear_waves(self) -> HydroData:
        """The data, with what the forces add to its wave forces."""
        if self.hydro.excitation is None or not any(f.takes_waves for f in self.forces):
            return self.hydro
        hydro = with_mirror_images(self.wave_data)
        rest = self.equilibrium
        more = [on_own_axes(f, hydro, rest, f.linear_wave_force(hydro, rest)) for f in self.forces]
        return replace(hydro, excitation=sum(more, np.asarray(hydro.excitation)), raos=None)

    def changed(self, **terms: Any) -> Self:
        """A copy that works out anew all that follows from its terms."""
        other = copy.copy(self)
        for name, member in vars(Equation).items():
            if isinstance(member, cached_property):
                vars(other).pop(name, None)
        vars(other).update(terms)
        return other

    def with_radiation(self, model: RadiationModel) -> Self:
        """The same terms but for the fluid memory."""
        if model is self.radiation:
            return self
        kept = {name: vars(self)[name] for name in _WITHOUT_MEMORY if name in vars(self)}
        return self.changed(radiation=model, **kept)

    @cached_property
    def with_reactions(self) -> "Equation":
        """The same motion, with a memory that also gives its forces on the joints and locks."""
        return self.with_radiation(with_reactions(self.hydro, self.radiation))

    @cached_property
    def _unit_free(self) -> Array:
        return self.free / np.sqrt(np.diag(self.free.T @ self.mass @ self.free))

    def inverse(self, matrix: Array) -> Array:
        """The motion that a force causes through `matrix` (..., n, n), within the joints."""
        unit = self._unit_free
        return unit @ np.linalg.inv(unit.T @ matrix @ unit) @ unit.T

    @cached_property
    def per_inertia(self) -> Array:
        return self.inverse(self.inertia)

    @cached_property
    def inertia(self) -> Array:
        """M + A∞, with the A∞ of the radiation model and the forces' added mass: (n, n)."""
        own = self.radiation.added_mass_inf
        limit = reference_added_mass(self.hydro) if own is None else own
        return self.mass + self.extra_added_mass + limit

    @cached_property
    def system(self) -> tuple[Array, Array]:
        """A and B of ẋ = A x + B·force, with x = (position, velocity, radiation states)."""
        return self._system(self.restoring, self.damping)

    @property
    def without_memory(self) -> tuple[Array, Array]:
        """`system` for the position and the velocity alone."""
        n = self.n
        acceleration = -self.per_inertia @ np.hstack([self.restoring, self.damping])
        return np.vstack([np.eye(n, 2 * n, n), acceleration]), np.pad(
            self.per_inertia, ((n, 0), (0, 0))
        )

    def _system(self, restoring: Array, damping: Array) -> tuple[Array, Array]:
        n, model = self.n, self.radiation
        A = np.zeros((2 * n + model.states,) * 2)
        A[:n, n : 2 * n] = np.eye(n)
        A[n : 2 * n] = -self.per_inertia @ np.hstack([restoring, damping, model.C])
        A[2 * n :, n:] = np.hstack([model.B, model.A])
        B = np.zeros((len(A), n))
        B[n : 2 * n] = self.per_inertia
        return A, B

    def state_space(self) -> LinearSystem:
        """The linearised vessel for control design, from force (n,) to position and velocity (2n,).

        Its states are the free positions, their velocities and the radiation states.
        """
        if self.large_yaw:
            return self.linearised().state_space()
        A, B = self.system
        spread = block_diag(self.free, self.free, np.eye(self.radiation.states))
        gather = np.linalg.pinv(spread)
        return StateSpace(gather @ A @ spread, gather @ B, spread[: 2 * self.n])

    @cached_property
    def only_loses_energy(self) -> bool:
        """Whether the terms prove it stable, which spares a large model its eigenvalues."""
        unit = self._unit_free
        inertia, restoring, damping = (
            unit.T @ term @ unit for term in (self.inertia, self.restoring, self.damping)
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
        size = 1 / np.sqrt(np.diag(self.mass))
        ratio = self.per_inertia @ self.restoring * size / size[:, None]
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
