"""A state-space model of the wave force."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, finite
from seasim.hydro.dofs import default_names
from seasim.radiation.system import LinearSystem


@dataclass(frozen=True, eq=False, repr=False)
class ExcitationModel(LinearSystem):
    """ẋ = A x + B·η(t + time_offset), force = C x, in SI units.

    A hull feels a wave before it reaches the origin, so the model is fed the elevation early.

    Attributes
    ----------
    A, B, C : (states, states), (states, 1) and (n, states).
    heading : degrees.
    time_offset : s.
    error : of the fit, with each degree of freedom scaled by its peak.
    """

    A: Array
    B: Array
    C: Array
    heading: float
    time_offset: float
    _: KW_ONLY
    dofs: tuple[str, ...] = ()
    error: float | None = None

    def __post_init__(self) -> None:
        self._check_matrices(len(self.dofs) or len(self.C), 1)
        assign(self, dofs=tuple(self.dofs) or default_names(len(self.C)))
        for name in "heading", "time_offset":
            assign(self, **{name: finite(name, getattr(self, name))})

    def excitation(self, omega: Any) -> Array:
        """The force per metre of wave at `omega` (nf,) rad/s, as `HydroData` has it: (nf, n)."""
        omega = np.atleast_1d(omega)
        return self.response(omega)[:, :, 0] * np.exp(1j * omega * self.time_offset)[:, None]

    def __repr__(self) -> str:
        error = "" if self.error is None else f", error {self.error:.2%}"
        return (
            f"ExcitationModel({self.states} states, heading {self.heading:g}°, "
            f"time offset {self.time_offset:g} s{error})"
        )
