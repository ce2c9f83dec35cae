"""The directions of a spread sea. With one a frequency, its height is the same everywhere."""

import numpy as np
from scipy import special

from seasim.arrays import Array

_SECTORS = 49
_LEFT_OUT = 1e-5  # of the energy, on each side
_GOLDEN = (np.sqrt(5) - 1) / 2


def directions(spreading: float, count: int, offset: float) -> tuple[Array, Array]:
    """For cos²ˢ(θ/2): the angle in degrees of each of `count` frequencies, and its energy's factor.

    A hull may roll ten times more in the faint waves far off the heading than in the strong
    ones. So those directions come up more often than their energy deserves, and each carries
    less. They follow the golden ratio from `offset` (0 to 1), which spreads them evenly over
    any run of neighbouring frequencies.
    """
    shape = min(spreading, 1e9) + 0.5  # beyond that the sea is long-crested to rounding
    widest = 2 * np.arcsin(1 - 2 * special.betaincinv(shape, shape, _LEFT_OUT))
    edges = np.linspace(-widest, widest, _SECTORS + 1)
    energy = np.diff(special.betainc(shape, shape, (1 + np.sin(edges / 2)) / 2))
    chance = np.sqrt(energy) / np.sqrt(energy).sum()
    sector = np.searchsorted(np.cumsum(chance)[:-1], (offset + _GOLDEN * np.arange(count)) % 1)
    return np.round(np.degrees(edges[:-1] + edges[1:]) / 2, 9)[sector], (energy / chance)[sector]
