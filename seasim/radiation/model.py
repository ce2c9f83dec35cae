"""A state-space model of the fluid's memory."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array, Band, assign, checked, square_matrix
from seasim.errors import InputError
from seasim.hydro.dofs import default_names
from seasim.radiation.linear import frequency_response, impulse_response
from seasim.radiation.passivity import Certificate, certify


@dataclass(frozen=True, eq=False, repr=False)
class RadiationModel:
    """K(s) = C (sI − A)⁻¹ B, from velocity to the force that opposes it, in SI units.

    Attributes
    ----------
    A, B, C : (states, states), (states, n) and (n, states).
    added_mass_inf : (n, n) the A∞ that belongs with this model; None leaves it to the data.
    dofs : n names.
    method : how the model was made.
    band : the band of the fit, in rad/s.
    error : the fit's error over every sample in the band, as a fraction.
    notes : what the fit chose or could not do.
    """

    A: Array
    B: Array
    C: Array
    added_mass_inf: Array | None = None
    _: KW_ONLY
    dofs: tuple[str, ...] = ()
    method: str = "given"
    band: Band | None = None
    error: float | None = None
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        B = checked("B", self.B, (None, None))
        states, n = B.shape
        dofs = tuple(map(str, self.dofs)) or default_names(n)
        if len(dofs) != n:
            raise InputError(f"dofs has {len(dofs)} names, but B has {n} columns.")
        assign(self, A=checked("A", self.A, (states, states)), C=checked("C", self.C, (n, states)))
        assign(self, B=B, dofs=dofs, notes=tuple(self.notes))
        if self.added_mass_inf is not None:
            assign(self, added_mass_inf=square_matrix("added_mass_inf", self.added_mass_inf, n))

    @property
    def n(self) -> int:
        """The number of degrees of freedom."""
        return len(self.dofs)

    @property
    def states(self) -> int:
        return len(self.A)

    @cached_property
    def poles(self) -> Array:
        """(states,) complex, in rad/s."""
        return np.linalg.eigvals(self.A).astype(complex)

    @cached_property
    def certificate(self) -> Certificate:
        """The proof of passivity, or the bands in which it fails."""
        return certify(self)

    def response(self, omega: Any) -> Array:
        """K(iω) at `omega` (nf,) rad/s: (nf, n, n), complex."""
        return frequency_response(self.A, self.B, self.C, np.atleast_1d(omega))

    def impulse_response(self, dt: float, count: int) -> Array:
        """K(t) at t = 0, dt, … seconds: (count, n, n)."""
        return impulse_response(self.A, self.B, self.C, dt, count)

    def __repr__(self) -> str:
        error = "" if self.error is None else f", error {self.error:.2%}"
        return (
            f"RadiationModel({self.n} degrees of freedom, {self.states} states, "
            f"method {self.method!r}{error})"
        )
