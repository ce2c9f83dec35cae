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
from seasim.hydro.ogilvie import reference_added_mass
from seasim.hydro.rigid_body import checked_mass
from seasim.radiation import RadiationModel
from seasim.radiation.system import LinearSystem, StateSpace
from seasim.simulation.equilibrium import static_equilibrium
from seasim.simulation.fluid_memory import at_rest, under_way
from seasim.simulation.force_interface import Force
from seasim.simulation.hydrostatics import hydrostatic_stiffness
from seasim.simulation.joints import Joint, free_motions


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
    ) -> None:
        if not isinstance(hydro, HydroData):
            raise InputError(
                f"Vessel needs HydroData, not {type(hydro).__name__}. Use seasim.read."
            )
        hydro.check_has_radiation()
        matrices = {"mass": checked_mass(hydro, mass)}
        for name, given in ("extra_damping", extra_damping), ("extra_stiffness", extra_stiffness):
            matrices[name] = _external(hydro, name, given, with_files_mass=mass is None)
        stiffness = hydrostatic_stiffness(
            hydro, matrices["mass"], stiffness, add_weight, restored=extra_stiffness is not None
        )
        if hydro.speed:
            locked = [
                *np.atleast_1d(locked).tolist(),
                *_unsteered(hydro, stiffness + matrices["extra_stiffness"]),
            ]
        matrices["free"] = free_motions(
            hydro, joints, [locked] if isinstance(locked, str) else locked
        )
        vars(self)["forces"] = _named(forces, hydro)
        matrices["extra_added_mass"] = sum(
            (force.added_mass(hydro) for force in self.forces), np.zeros((hydro.n, hydro.n))
        )
        vars(self).update(matrices, hydro=hydro, stiffness=stiffness)
        if hydro.speed:
            rigid = (
                self.mass + self.extra_added_mass,
                self.extra_damping,
                stiffness + self.extra_stiffness,
            )
            found = under_way(hydro, radiation, rigid, self.free)
        else:
            found = at_rest(hydro, radiation)
        vars(self).update(
            zip(("radiation", "speed_damping", "speed_stiffness"), found, strict=True)
        )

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
    def equilibrium(self) -> Array:
        """(n,) the position at rest under the mooring, the current and the constant loads."""
        unit = self.free / np.sqrt(np.diag(self.free.T @ self.mass @ self.free))
        position = static_equilibrium(
            self.hydro,
            self.forces,
            self.stiffness + self.extra_stiffness + self.speed_stiffness,
            unit,
        )
        position.flags.writeable = False
        return position

    @cached_property
    def _linear_parts(self) -> Array:
        parts = [force.linear_part(self.hydro, self.equilibrium) for force in self.forces]
        return np.sum(
            [
                (self.stiffness + self.extra_stiffness, self.extra_damping),
                (self.speed_stiffness, self.speed_damping),
                *parts,
            ],
            axis=0,
        )

    @property
    def restoring(self) -> Array:
        """C + C_extra, with the stiffness of the forces at equilibrium: (n, n)."""
        return self._linear_parts[0]

    @property
    def damping(self) -> Array:
        """B_extra, with the linear damping of the forces: (n, n)."""
        return self._linear_parts[1]

    def linearised(self) -> "Vessel":
        """The vessel for small motions about its equilibrium. Quadratic drag drops out."""
        if not self.forces:
            return self
        linear = copy.copy(self)
        vars(linear).update(
            forces=(), equilibrium=np.zeros(self.n), extra_damping=self.damping - self.speed_damping
        )
        vars(linear)["extra_stiffness"] = self.restoring - self.stiffness - self.speed_stiffness
        return linear

    def inverse(self, matrix: Array) -> Array:
        """The motion that a force causes through `matrix` (..., n, n), within the joints."""
        unit = self.free / np.sqrt(np.diag(self.free.T @ self.mass @ self.free))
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
        n, model = self.n, self.radiation
        A = np.zeros((2 * n + model.states,) * 2)
        A[:n, n : 2 * n] = np.eye(n)
        A[n : 2 * n] = -self.per_inertia @ np.hstack([self.restoring, self.damping, model.C])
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


def _unsteered(hydro: HydroData, restoring: Array) -> list[str]:
    """Under way a bare hull is unstable in course, so what nothing restores is held."""
    names = [
        name
        for name, own in zip(hydro.dofs, np.diag(restoring), strict=True)
        if name in ("surge", "sway", "yaw") and own <= 0
    ]
    if names:
        warn(
            f"Under way, {', '.join(names)} are held, as by a perfect autopilot. "
            "Stiffness frees them."
        )
    return names


def _named(forces: Sequence[Force], hydro: HydroData) -> tuple[Force, ...]:
    """The forces, checked against the data, each under a name of its own."""
    taken, named = {"waves", "radiation", "restoring", "damping", "joints", "inertia"}, []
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
