"""Gumbel's law for the maxima of equally long records, with confidence limits."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from seasim.arrays import Array

CONFIDENCE = 0.95
FEWEST = 3  # maxima, to fit two parameters to
_TRIALS, _LARGEST_TRIAL = 20_000, 200


@dataclass(frozen=True)
class Estimate:
    """A `value`, and the 95 % confidence limits that the number of seeds leaves on it."""

    value: float
    low: float
    high: float

    def negated(self) -> "Estimate":
        return Estimate(-self.value, -self.high, -self.low)


@dataclass(frozen=True)
class Gumbel:
    """The law exp(−exp(−(x − location) / scale)), as fitted to `count` maxima."""

    location: float
    scale: float
    count: int

    def at(self, reduced: float) -> Estimate:
        """The level whose `reduced` variate is (x − location) / scale."""
        value, (least, most) = self.location + self.scale * reduced, _errors(self.count, reduced)
        return Estimate(value, value - self.scale * most, value - self.scale * least)


def fit_gumbel(maxima: Array) -> Gumbel:
    """By probability-weighted moments, which are unbiased however few the maxima.

    Landwehr, Matalas and Wallis (1979), Water Resources Research 15(5).
    """
    location, scale = _parameters(maxima)
    return Gumbel(float(location), float(scale), maxima.size)


def reduced_variate(probability: Array | float) -> Array:
    """Of the level that a maximum stays below with this `probability`."""
    return -np.log(-np.log(np.asarray(probability)))


def _parameters(maxima: Array) -> tuple[Array, Array]:
    """The location and the scale, along the last axis."""
    count, ordered = maxima.shape[-1], np.sort(maxima)
    above = ordered - ordered[..., :1]  # so that equal maxima give a scale of exactly zero
    scale = above @ np.linspace(-1, 1, count) / (count * np.log(2))
    return ordered[..., 0] + above.mean(axis=-1) - np.euler_gamma * scale, scale


@lru_cache(maxsize=4096)
def _errors(count: int, reduced: float) -> tuple[float, float]:
    """The confidence limits of (fitted level − true level) / fitted scale.

    That ratio has the same law whatever the true parameters, so trials on the standard law give
    limits that hold even for three seeds, where those of the normal approximation are too narrow.
    """
    tried = min(count, _LARGEST_TRIAL)
    location, scale = _trials(tried)
    ratio = (location + (scale - 1) * reduced) / scale
    limits = np.quantile(ratio, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
    least, most = limits * np.sqrt(tried / count)
    return float(least), float(most)


@lru_cache(maxsize=64)
def _trials(count: int) -> tuple[Array, Array]:
    return _parameters(np.random.default_rng(count).gumbel(size=(_TRIALS, count)))
