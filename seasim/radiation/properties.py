"""The five properties of a radiation force: Table 2 of Perez and Fossen (2008)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.hydro.scaling import scaled
from seasim.radiation.linear import frequency_response, poles_of
from seasim.radiation.passivity import Certificate, certify, matrices_of, own_scale

_ROUNDING = 1e-6  # of the peak; files keep about seven digits


@dataclass(frozen=True)
class Properties:
    """What physics demands of K, and whether a model has it.

    Attributes
    ----------
    at_rest : the largest entry of K(0), as a fraction of the peak. It should be zero.
    strictly_proper : K(iω) vanishes at infinite frequency.
    relative_degree_one : K(t) starts away from zero, for each motion that radiates.
    certificate : stability and passivity.
    """

    at_rest: float
    strictly_proper: bool
    relative_degree_one: bool
    certificate: Certificate

    @property
    def zero_at_rest(self) -> bool:
        return self.at_rest < _ROUNDING

    @property
    def stable(self) -> bool:
        return self.certificate.stable

    @property
    def passive(self) -> bool:
        return self.certificate.passive

    def as_dict(self) -> dict[str, bool]:
        """The five, in the paper's order."""
        names = "zero_at_rest", "strictly_proper", "relative_degree_one", "stable", "passive"
        return {name: getattr(self, name) for name in names}

    @property
    def faults(self) -> list[str]:
        """A phrase for each property that fails, to follow "The model"."""
        found = {
            f"is {self.certificate}": self.passive,
            f"has a false damping at rest, of {100 * self.at_rest:.2g} % of the peak": (
                self.zero_at_rest
            ),
            "does not vanish at high frequency": self.strictly_proper,
            "has a kernel that starts at zero": self.relative_degree_one,
        }
        return [phrase for phrase, holds in found.items() if not holds]


def properties(model: Any) -> Properties:
    """Test anything that `certify` takes."""
    A, B, C, D = matrices_of(model)
    certificate = getattr(model, "certificate", None) or certify(model)
    poles = np.abs(poles_of(A))
    if poles.size and poles.min() <= 1e-14 * poles.max():
        return Properties(np.inf, not D.any(), bool(np.diag(C @ B).any()), certificate)
    factor = own_scale(A, B, C, D, getattr(model, "dofs", None))
    at_rest = np.abs(scaled(D + frequency_response(A, B, C, np.zeros(1))[0].real, factor)).max()
    start = np.abs(np.diag(C @ B) * factor**2)[factor > 0]
    starts = bool(np.all(start > _ROUNDING * poles.min(initial=np.inf)))
    proper = bool(np.abs(scaled(D, factor)).max() < _ROUNDING)
    return Properties(float(at_rest), proper, starts and proper, certificate)
