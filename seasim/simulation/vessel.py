"""Everything on the left of Cummins' equation."""

from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array, Band, square_matrix
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.ogilvie import reference_added_mass
from seasim.hydro.operations import weight_of_bodies
from seasim.hydro.rigid_body import checked_mass
from seasim.hydro.scaling import scaled
from seasim.identification import fit
from seasim.radiation import RadiationModel
from seasim.radiation.measures import check_same_size


class Vessel:
    """One or more floating bodies, in SI units.

        (M + A∞) q̈ + ∫ K(t − τ) q̇(τ) dτ + B_extra q̇ + (C + C_extra) q = F

    Parameters
    ----------
    hydro : the coefficients.
    mass : (n, n) about the coefficients' reference point; see `mass_matrix`. By default the
        files' mass, along with any external damping and stiffness that they give with it.
    radiation : the model of K; by default `fit` makes one.
    extra_damping, extra_stiffness : (n, n), such as viscous damping and mooring.
    stiffness : (n, n) hydrostatic restoring, instead of the files'.
    add_weight : add the restoring moments of the weight, for files that leave them out.

    Each matrix may be given as its diagonal (n,). A vessel cannot be changed once it is made.
    """

    hydro: HydroData
    mass: Array
    radiation: RadiationModel
    extra_damping: Array
    extra_stiffness: Array
    stiffness: Array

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
    ) -> None:
        if not isinstance(hydro, HydroData):
            raise InputError(
                f"Vessel needs HydroData, not {type(hydro).__name__}. Use seasim.read."
            )
        hydro.check_at_rest()
        matrices = {"mass": checked_mass(hydro, mass)}
        for name, given in ("extra_damping", extra_damping), ("extra_stiffness", extra_stiffness):
            matrices[name] = _external(hydro, name, given, with_files_mass=mass is None)
        if stiffness is None:
            stiffness = _hydrostatics(hydro, restored=extra_stiffness is not None)
        stiffness = square_matrix("stiffness", stiffness, hydro.n)
        if add_weight:
            stiffness = square_matrix(
                "stiffness", stiffness + weight_of_bodies(hydro, matrices["mass"]), hydro.n
            )
        if radiation is None:
            radiation = fit(hydro)
        elif not isinstance(radiation, RadiationModel):
            raise InputError("radiation must be a RadiationModel, from seasim.fit or seasim.load.")
        check_same_size(radiation, hydro)
        vars(self).update(matrices, hydro=hydro, stiffness=stiffness, radiation=radiation)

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
    def restoring(self) -> Array:
        """C + C_extra: (n, n)."""
        return self.stiffness + self.extra_stiffness

    @cached_property
    def inertia(self) -> Array:
        """M + A∞, with the A∞ of the radiation model: (n, n)."""
        own = self.radiation.added_mass_inf
        return self.mass + (reference_added_mass(self.hydro) if own is None else own)

    @cached_property
    def system(self) -> tuple[Array, Array]:
        """A and B of ẋ = A x + B·force, with x = (position, velocity, radiation states)."""
        n, model = self.n, self.radiation
        size = 1 / np.sqrt(np.diag(self.mass))
        per_inertia = scaled(np.linalg.inv(scaled(self.inertia, size)), size)
        A = np.zeros((2 * n + model.states,) * 2)
        A[:n, n : 2 * n] = np.eye(n)
        A[n : 2 * n] = -per_inertia @ np.hstack([self.restoring, self.extra_damping, model.C])
        A[2 * n :, n:] = np.hstack([model.B, model.A])
        B = np.zeros((len(A), n))
        B[n : 2 * n] = per_inertia
        return A, B

    @cached_property
    def eigen(self) -> tuple[Array, Array]:
        """The eigenvalues (rad/s) and eigenvectors of `system`."""
        values, vectors = np.linalg.eig(self.system[0])
        return values.astype(complex), vectors

    @cached_property
    def static_modes(self) -> tuple[Array, Array]:
        """The squared natural frequencies with A∞, and their shapes, weighted by inertia."""
        size = 1 / np.sqrt(np.diag(self.mass))
        ratio = np.linalg.solve(scaled(self.inertia, size), scaled(self.restoring, size))
        values, vectors = np.linalg.eig(ratio)
        return values.real, vectors

    def __repr__(self) -> str:
        return f"Vessel({self.n} degrees of freedom, {self.radiation.states} radiation states)"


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


def _hydrostatics(hydro: HydroData, restored: bool) -> Array:
    if hydro.stiffness is not None:
        return hydro.stiffness
    if hydro.source and not restored:
        raise InputError(
            f"There is no hydrostatic stiffness in {hydro.label}. Put WAMIT's .hst file beside "
            "the .1, or give the vessel's stiffness."
        )
    if hydro.source or not restored:
        warn(f"There is no hydrostatic stiffness in {hydro.label}, so it is taken as zero.")
    return np.zeros((hydro.n, hydro.n))
