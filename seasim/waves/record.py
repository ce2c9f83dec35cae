"""Signals that are linear in the waves, as functions of continuous time."""

import numpy as np
from scipy import fft

from seasim.arrays import Array
from seasim.waves.kernels import apply_ramp, sample_harmonics, sample_spline
from seasim.waves.seas import Components

_RADIANS_PER_KNOT = 2.0  # at the highest frequency, where there is next to no energy


class Record:
    """Re Σ gain·amplitude·exp(iωt) for each channel, ramped in over `ramp` seconds.

    An irregular record is held as a quintic spline on a grid of its own, found by one inverse
    FFT. So it costs nothing per component to sample, and no time step changes it.
    """

    def __init__(self, waves: Components, ramp: float, gains: Array | None = None) -> None:
        """`gains` is (nw, channels); without it the one channel is the elevation."""
        self.ramp = ramp
        self.omega = waves.omega
        amplitude = waves.amplitude[None] if gains is None else gains.T * waves.amplitude
        self.channels = len(amplitude)
        self.spacing: float | None = None
        if waves.period is None:
            self.coefficients = np.ascontiguousarray(amplitude)
            return
        knots = fft.next_fast_len(int(waves.period * waves.omega[-1] / _RADIANS_PER_KNOT) + 1, True)
        self.spacing = waves.period / knots
        first = round(waves.omega[0] * waves.period / (2 * np.pi))
        spectrum = np.zeros((self.channels, knots // 2 + 1), dtype=complex)
        smoothing = spline_gain(waves.omega, self.spacing, 5)
        spectrum[:, first : first + waves.omega.size] = amplitude * (0.5 / smoothing)
        self.coefficients = fft.irfft(spectrum, knots, norm="forward", overwrite_x=True)

    def sample(self, step: float, first: int, count: int) -> Array:
        """The channels at times (first + k)·step, for k below `count`: (count, channels)."""
        values = np.empty((count, self.channels))
        if self.spacing is None:
            sample_harmonics(self.omega, self.coefficients, step, first, values)
        else:
            sample_spline(self.coefficients, step / self.spacing, first, values)
        if self.ramp > 0:
            apply_ramp(step / self.ramp, first, values)
        return values


def spline_gain(omega: Array, spacing: float, degree: int) -> Array:
    """The factor by which a B-spline through samples as its coefficients shrinks a sinusoid."""
    return np.sinc(omega * spacing / (2 * np.pi)) ** (degree + 1)
