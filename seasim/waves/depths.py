"""A spline in depth that holds the flow under every wave of a sea."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.hydro.dispersion import fading
from seasim.waves.local import Bands

_COUNTS = 12, 16, 20, 24, 32, 48  # of coefficients, in whole lanes
_KNEES = 0.125, 0.25, 0.5, 1.0, 2.0, 4.0  # over the usual wavenumber
_ERROR, _FAINT = 1e-3, 0.03  # of the flow at each depth, and at least of that share of the top's


def _basis(places: Array, count: int) -> Array:
    """(places, count): cubic B-splines, of which the second peaks at zero."""
    off = np.abs(places[:, None] + 1 - np.arange(count))
    return (np.maximum(2 - off, 0) ** 3 - 4 * np.maximum(1 - off, 0) ** 3) / 6


@dataclass(frozen=True)
class Levels:
    """A cubic spline of `count` coefficients in √(`knee`/(d + `knee`)), to d = `deepest` m.

    That crowds the levels near the surface, where short waves fade fast, and reaches any depth.
    """

    count: int
    knee: float
    deepest: float

    @classmethod
    def fewest(cls, bands: Bands, deepest: float) -> "Levels":
        deepest = min(max(deepest, 1e-3 / bands.usual_k), bands.depth, 1e4 / bands.usual_k)
        for count in _COUNTS:
            tried = [cls(count, knee / bands.usual_k, deepest) for knee in _KNEES]
            errors = [levels._error(bands) for levels in tried]
            if min(errors) < _ERROR:
                break
        return tried[int(np.argmin(errors))]

    @property
    def scale(self) -> float:
        """From 1 less that root to the place among the levels."""
        return (self.count - 3) / (1 - (1 + self.deepest / self.knee) ** -0.5)

    def _fading(self, k: Array, places: Array, depth: float) -> Array:
        share = places[:, None] / self.scale
        return np.array(fading(k, self.knee * (1 - (1 - share) ** -2), depth))

    def coefficients(self, k: Array, depth: float) -> Array:
        """(2, count, waves), of both kinds of `fading`. They are exact at the surface."""
        places = np.r_[np.arange(self.count - 2), 0.5, self.count - 3.5]
        return np.linalg.inv(_basis(places, self.count)) @ self._fading(k, places, depth)

    def _error(self, bands: Bands) -> float:
        places, energy = np.arange(0.3, self.count - 3, 0.4), bands.energy * bands.omega
        exact = self._fading(bands.k, places, bands.depth)
        wrong = _basis(places, self.count) @ self.coefficients(bands.k, bands.depth) - exact
        size = np.sqrt(exact[0] ** 2 @ energy) + _FAINT * np.sqrt(energy.sum())
        return float((np.sqrt(wrong**2 @ energy) / size).max())
