"""Everything on the left of Cummins' equation."""

import copy
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, Band, square_matrix
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.frames import per_body
from seasim.hydro.ogilvie import reference_added_mass
from seasim.hydro.rigid_body import checked_mass
from seasim.radiation import RadiationModel
from seasim.radiation.system import LinearSystem, StateSpace
from seasim.simulation.constraints import Constraints
from seasim.simulation.course_keeping import course_keeping
from seasim.simulation.equilibrium import static_equilibrium
from seasim.simulation.fluid_memory import at_rest, under_way
from seasim.simulation.force_interface import Force
from seasim.simulation.hydrostatics import hydrostatic_stiffness
from seasim.simulation.imbalance import Imbalance, without_steady_moments
from seasim.simulation.joints import Joint, constraints_of, free_motions

# The names under which a result holds the forces that every vessel has.
_RECORDED = "waves radiation added_mass restoring damping course_keeping joints inertia".split()  # noqa: SIM905


class Vessel:
    """One or more floating bodies, in SI units.

        (M + A∞) q̈ + ∫ K(t − τ) q̇(τ) dτ + B_extra q̇ + (C + C_extra) q = F

    Parameters
    ----------
    hydro : the coefficients. Those of a forward speed give a ship under way.
    mass : (n, n) about the coefficients' reference point; see `mass_matrix`. By default the
        files' mass, along with any external damping and stiffness that they give with it.
    radiation : the model of K; by default `fit` makes one.
    extra_damping, extra_stiffness : (n, n), such as viscous damping and mooring.
    stiffness : (n, n) hydrostatic restoring, instead of the files'.
    add_weight : add the restoring moments of the weight, for files that leave them out.
    forces : such as `QuadraticDrag`, `Mooring` and `PowerTakeOff`.
    joints : each a `Joint`.
    locked : the degrees of freedom that are held at zero, such as ``"sway"``.
    volume : m³ displaced at rest, one for each body. Any difference between its buoyancy and the
        weight then acts as a steady load. See `docs/platforms.md` for what happens without it.
    draught, freeboard : m, one for each body; a run warns if the heave passes them.

    Each matrix may be given as its diagonal (n,). A vessel cannot be changed once it is made.
    """

    hydro: HydroData
    mass: Array
    radiation: RadiationModel
    extra_damping: Array
    extra_stiffness: Array
    stiffness: Array
    extra_added_mass: Array  # that of the forces
    speed_damping: Array  # with `speed_stiffness`, what forward speed adds; zero at rest
    speed_stiffness: Array
    forces: tuple[Force, ...]
    free: Array  # (n, free): the motions that the joints and locks allow
    steady_load: Array  # (n,): buoyancy less weight, as far as it acts
    course_stiffness: Array  # with `course_damping`, the soft hold under way; zero at rest
    course_damping: Array
    course_frequency: float  # rad/s, of that hold
    volume: Array  # (bodies,), as are the next two; zero where it is not known
    draught: Array
    freeboard: Array
    _constraints: Constraints

    def __init__(
        self,
        hydro: HydroData,
        mass: Any = None,
        *,
        radiation: RadiationModel | None = None,
        extra_damping: Any = None,
        extra_stiffness: Any = None,
        stiffness: Any = None,
        add_weight: bool = False,
        forces: Sequence[Force] = (),
        joints: Sequence[Joint] = (),
        locked: Sequence[str] = (),
        volume: Any = None,
        draught: Any = None,
        freeboard: Any = None,
    ) -> None:
        if not isinstance(hydro, HydroData):
            raise InputError(
                f"Vessel needs HydroData, not {type(hydro).__name__}. Use seasim.read."
            )
        hydro.check_has_radiation()
        own, locked = vars(self), [locked] if isinstance(locked, str) else locked
        own.update(hydro=hydro, mass=checked_mass(hydro, mass))
        for name, given in ("extra_damping", extra_damping), ("extra_stiffness", extra_stiffness):
            own[name] = _external(hydro, name, given, with_files_mass=mass is None)
        for name, given in ("draught", draught), ("freeboard", freeboard):
            own[name] = per_body(hydro, name, given)
        own["stiffness"] = hydrostatic_stiffness(
            hydro, self.mass, stiffness, add_weight, restored=extra_stiffness is not None
        )
        own["free"] = free_motions(hydro, joints, locked)
        own["_constraints"] = constraints_of(hydro, joints, locked)
        own["forces"] = _named(forces, hydro)
        nothing = np.zeros((hydro.n, hydro.n))
        own["extra_added_mass"] = sum((force.added_mass(hydro) for force in self.forces), nothing)

        imbalance = Imbalance(hydro, self.mass, self.stiffness, volume)
        own["volume"] = imbalance.volumes
        own["steady_load"], applied = imbalance.acting(
            self.forces, self._constraints, self.free, own_mass=mass is not None or add_weight
        )
        if applied:
            own["stiffness"] = without_steady_moments(hydro, self.stiffness)

        own.update(course_stiffness=nothing, course_damping=nothing, course_frequency=0.0)
        if hydro.speed:
            self._get_under_way(radiation)
        else:
            own.update(
                radiation=at_rest(hydro, radiation), speed_damping=nothing, speed_stiffness=nothing
            )

    def _get_under_way(self, radiation: RadiationModel | None) -> None:
        own, restoring = vars(self), self.stiffness + self.extra_stiffness
        rigid = self.mass + self.extra_added_mass, self.extra_damping, restoring
        found = under_way(self.hydro, radiation, rigid, self.free)
        own.update(
            radiation=found.radiation, speed_damping=found.damping, speed_stiffness=found.stiffness
        )

        def poles(stiffness: Array, damping: Array) -> Array:
            A, _ = self._system(
                restoring + found.stiffness + stiffness,
                self.extra_damping + found.damping + damping,
            )
            return np.linalg.eigvals(A)

        hold = course_keeping(self.hydro, restoring, self.per_inertia, poles)
        own["course_stiffness"], own["course_damping"], own["course_frequency"] = hold

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"A Vessel cannot be changed. Make a new one with {name}=….")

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
        return all(force.is_linear for force in self.forces)

    @cached_property
    def _at_rest(self) -> tuple[Array, Array]:
        restoring = (
            self.stiffness + self.extra_stiffness + self.speed_stiffness + self.course_stiffness
        )
        position, preload = static_equilibrium(
            self.hydro, self.forces, restoring, self.steady_load, self._constraints, self._unit_free
        )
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

    def linearised(self) -> "Vessel":
        """The vessel for small motions about its equilibrium. Drag drops out but for a current."""
        if not self.forces and not self.steady_load.any():
            return self
        linear, zero = copy.copy(self), np.zeros(self.n)
        vars(linear).update(
            forces=(),
            steady_load=zero,
            extra_damping=self.damping - self.speed_damping - self.course_damping,
            extra_stiffness=self.restoring
            - self.stiffness
            - self.speed_stiffness
            - self.course_stiffness,
            _at_rest=(zero, np.zeros_like(self.mass)),
        )
        return linear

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
        A, B = self.system
        spread = block_diag(self.free, self.free, np.eye(self.radiation.states))
        gather = np.linalg.pinv(spread)
        return StateSpace(gather @ A @ spread, gather @ B, spread[: 2 * self.n])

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

    def __repr__(self) -> str:
        return f"Vessel({self.n} degrees of freedom, {self.radiation.states} radiation states)"


def _named(forces: Sequence[Force], hydro: HydroData) -> tuple[Force, ...]:
    """The forces, checked against the data, each under a name of its own."""
    taken, named = set(_RECORDED), []
    for force in [forces] if isinstance(forces, Force) else forces:
        if not isinstance(force, Force):
            raise InputError(f"forces holds {force!r}. Wrap a function in seasim.CustomForce.")
        names = (f"{force.name}{k if k > 1 else ''}" for k in range(1, len(taken) + 2))
        name = next(name for name in names if name not in taken)
        taken.add(name)
        named.append(force if name == force.name else replace(force, name=name))
        named[-1].check(hydro)
    return tuple(named)


def _external(hydro: HydroData, name: str, given: Any, with_files_mass: bool) -> Array:
    stated = getattr(hydro, name)
    if given is None and stated is not None:
        if with_files_mass:
            return stated
        warn(
            f"The {name} that {hydro.label} gives with its own mass is not used, since another "
            f"mass was given. To keep it, give {name} too."
        )
    return square_matrix(name, np.zeros(hydro.n) if given is None else given, hydro.n)
