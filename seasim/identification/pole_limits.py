"""Where a fit may put its poles."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array

FASTEST = 5.0  # times the top of the band


@dataclass(frozen=True, eq=False)
class PoleLimits:
    """No pole so narrow that it hides between samples, and none so fast that it is added mass.

    Attributes
    ----------
    omega, decay : the least |real part| allowed, tabulated against |imaginary part|.
    radius : the largest |pole| allowed.
    """

    omega: Array
    decay: Array
    radius: float

    @classmethod
    def of(cls, omega: Array, resonances: Array, share: float = 0.25) -> "PoleLimits":
        """A `share` of the wider gap beside each sample, except at true `resonances`.

        Each of those is a row of its frequency and its decay rate.
        """
        gaps = np.diff(omega)
        spacing = np.maximum(np.append(gaps[0], gaps), np.append(gaps, gaps[-1]))
        for centre, decay in resonances:
            near = np.abs(omega - centre) < spacing
            spacing[near] = np.minimum(spacing[near], 0.75 * decay / share)
        # Outside the samples nothing holds a resonance down, so it must be ever broader.
        radius = 0.999 * FASTEST * omega[-1]
        spacing = np.concatenate([[spacing[0] + omega[0]], spacing, [spacing[-1] + radius]])
        return cls(np.concatenate([[0.0], omega, [radius]]), share * spacing, radius)

    @classmethod
    def stable_only(cls, omega: Array) -> "PoleLimits":
        """For a response whose sharp peaks are real, such as a vessel's motion."""
        radius = FASTEST * omega[-1]
        return cls(np.array([0.0, radius]), np.full(2, 1e-7 * omega[-1]), radius)

    def least_decay(self, omega: Array) -> Array:
        return np.interp(omega, self.omega, self.decay)

    def slope(self, omega: float) -> float:
        k = min(int(np.searchsorted(self.omega, omega, side="right")), self.omega.size - 1)
        return float((self.decay[k] - self.decay[k - 1]) / (self.omega[k] - self.omega[k - 1]))

    def nearest_allowed(self, poles: Array) -> Array:
        """`poles` reflected into the left half-plane, and moved inside the limits."""
        poles = -np.abs(poles.real) + 1j * poles.imag
        poles = poles * np.minimum(1, 0.95 * self.radius / np.maximum(np.abs(poles), 1e-300))
        return (
            np.minimum(poles.real, -1.01 * self.least_decay(np.abs(poles.imag))) + 1j * poles.imag
        )

    def allows(self, poles: Array) -> bool:
        damped = -poles.real >= self.least_decay(np.abs(poles.imag))
        return bool(np.all(damped & (np.abs(poles) <= self.radius)))
