"""Signals that are linear in the waves, as functions of continuous time."""

import itertools
import math
from collections.abc import Callable

import numpy as np
from scipy import fft

from seasim.arrays import Array
from seasim.compiled.lanes import LANES
from seasim.memo import once_for_each
from seasim.waves.kernels import SPLINE_TAPS, sample_channels, sample_one_channel
from seasim.waves.seas import Components, ramp_share

_RADIANS_PER_KNOT = 2.0  # at the highest frequency, where there is next to no energy
_USUAL_RADIANS_PER_KNOT = 0.7  # in case there is
_SETTLES = 32  # knots, over which a spline forgets its ends to 1e-11
_WIDEST_MARGIN, _TAYLOR_ERROR = 256, 1e-6
_TURNS = 256  # samples of a harmonic that follow from one exact phase


class Record:
    """Re Σ gain·amplitude·exp(iωt) for each channel, ramped in over `ramp` seconds.

    An irregular record is held as a quintic spline on a grid of its own, found by one inverse
    FFT. So it costs nothing per component to sample, and no time step changes it.
    """

    def __init__(
        self,
        waves: Components,
        ramp: float,
        gains: Array | None = None,
        hold: tuple[float, int] | None = None,
    ) -> None:
        """`gains` is (nw, channels); without it the one channel is the elevation.

        With `hold` = (spacing, degree), samples at that spacing are B-spline coefficients.
        """
        self.ramp, self.sharpening = ramp, 0.0 if hold is None else (hold[1] + 1) / 24
        gains = np.ones((waves.omega.size, 1)) if gains is None else gains
        self.omega, self.channels = waves.omega, gains.shape[1]
        sharper = 1.0 if hold is None else 1 / spline_gain(waves.omega, *hold)
        self.spacing: float | None = None
        if waves.period is None:
            self.coefficients = gains * (waves.amplitude * sharper)[:, None]
            return
        knots, lines, first, amplitude = _on_a_grid(waves)
        self.spacing, amplitude = waves.period / knots, amplitude * sharper
        self.knots = knots if first else knots + 2 * _margin(knots)
        self.coefficients = np.empty((self.knots + SPLINE_TAPS + LANES, self.channels))
        once, repeated = self.coefficients[: self.knots], self.coefficients[self.knots :]
        if first:
            spectrum = np.zeros((knots // 2 + 1, self.channels), dtype=complex)
            np.multiply(gains, 0.5 * amplitude[:, None], out=spectrum[first : first + lines.size])
            np.fft.irfft(spectrum, knots, axis=0, norm="forward", out=once)
        else:
            once[:] = _between_the_lines(gains.T * amplitude, lines, knots).T
        repeated[:] = once.take(range(len(repeated)), axis=0, mode="wrap")

    def sample(self, step: float, first: float, count: int) -> Array:
        """The channels at times (first + k)·step, for k below `count`: (count, channels)."""
        values = self._unramped(step, first, count)
        ramping = min(max(math.ceil(self.ramp / step + 1 - first), 0), count) if self.ramp else 0
        if ramping:
            ramp = ramp_share((first + np.arange(-1, ramping + 1)) * step / self.ramp)[:, None]
            values[:ramping] *= ramp[1:-1]
        if ramping and self.sharpening:
            # The spline would smooth the ramp too, so the curvature that it adds is taken back.
            near = self._unramped(step, first - 1, ramping + 2)
            added = (ramp[2:] - ramp[1:-1]) * near[2:] + (ramp[:-2] - ramp[1:-1]) * near[:-2]
            values[:ramping] -= self.sharpening * added
        return values

    def _unramped(self, step: float, first: float, count: int) -> Array:
        if self.spacing is None:
            return _harmonics(self.omega, self.coefficients, step, first, count)
        values = np.empty((count + LANES, self.channels))
        sample = sample_channels if self.channels > 1 else sample_one_channel
        sample(self.coefficients, self.knots, step / self.spacing, float(first), values)
        return values[:count]


class Records:
    """The sum of the records of a sea's parts."""

    def __init__(self, parts: list[Record]) -> None:
        self.parts = parts

    def sample(self, step: float, first: float, count: int) -> Array:
        total = self.parts[0].sample(step, first, count)
        for part in self.parts[1:]:
            total += part.sample(step, first, count)
        return total


def through_knots(
    sample: Callable[[float, float, int], Array], spacing: float
) -> Callable[[float, float, int], Array]:
    """For a signal that is dear to `sample`: a quintic spline through it at every `spacing` s."""
    from scipy.ndimage import spline_filter1d

    def between(step: float, first: float, count: int) -> Array:
        stride = step / spacing
        begin = math.floor(first * stride) - _SETTLES
        knots = math.ceil((first + count) * stride) + _SETTLES - begin
        if stride >= 1:
            return sample(step, first, count)
        coefficients = spline_filter1d(sample(spacing, begin, knots), 5, axis=0)
        values = np.empty((count + LANES, coefficients.shape[1]))
        sample_channels(coefficients, knots, stride, first - begin / stride, values)
        return values[:count]

    return between


@once_for_each
def _on_a_grid(waves: Components) -> tuple[int, Array, int, Array]:
    """The knots in a period, the cycles of each wave in it, and the spline's own amplitudes.

    The third value is the first of those lines if they are consecutive whole numbers, or else 0.
    """
    assert waves.period is not None
    fastest = np.abs(waves.omega).max()
    energy = np.abs(waves.amplitude) ** 2
    usual = math.sqrt(energy @ waves.omega**2 / (energy.sum() or 1.0))
    rate = max(fastest / _RADIANS_PER_KNOT, usual / _USUAL_RADIANS_PER_KNOT)
    knots = fft.next_fast_len(int(waves.period * rate) + 8, True)
    lines = waves.omega * (waves.period / (2 * np.pi))
    first = max(round(lines[0]), 0)
    whole = np.abs(lines - np.arange(first, first + lines.size)).max() < 1e-6
    sharper = 1 / spline_gain(waves.omega, waves.period / knots, 5)
    return knots, lines, first if whole else 0, waves.amplitude * sharper


def _harmonics(omega: Array, amplitude: Array, step: float, first: float, count: int) -> Array:
    """Re Σ amplitude[w, channel]·exp(iωt) at t = (first + k)·step."""
    within = np.exp(1j * step * np.outer(np.arange(min(count, _TURNS)), omega))
    starts = np.exp(1j * step * np.outer(first + np.arange(0, count, _TURNS), omega))
    at_starts = starts[:, :, None] * amplitude
    values = np.hstack([within.real, -within.imag]) @ np.hstack([at_starts.real, at_starts.imag])
    return values.reshape(-1, amplitude.shape[1])[:count]


def _margin(knots: int) -> int:
    """Beyond each end, since the flow at a distance depends on the waves before and after."""
    return min(max(knots // 2, 2 * SPLINE_TAPS), _WIDEST_MARGIN)


def _between_the_lines(amplitude: Array, lines: Array, knots: int) -> Array:
    """Re Σ amplitude·exp(2πi·line·k/knots) for `lines` that are not whole, as at encounter.

    Each is its nearest whole line times a slow turn, whose Taylor series takes an FFT a term.
    The sum is not periodic, so it runs on past both ends, and the early knots are stored last.
    """
    nearest = np.rint(lines).astype(int)
    turn = 2j * np.pi * (lines - nearest)
    k = np.roll(np.arange(-_margin(knots), knots + _margin(knots)), -_margin(knots))
    from_middle, term = k / knots - 0.5, amplitude * np.exp(turn / 2)
    total = np.zeros((len(amplitude), k.size))
    widest = np.pi * np.abs(from_middle).max()
    terms = next(n for n in itertools.count() if widest**n < _TAYLOR_ERROR * math.factorial(n))
    for order in range(terms):
        spectrum = np.zeros((len(amplitude), knots), dtype=complex)
        np.add.at(spectrum.T, nearest % knots, term.T)
        total += fft.ifft(spectrum, norm="forward").real[:, k % knots] * from_middle**order
        term = term * turn / (order + 1)
    return total


def spline_gain(omega: Array, spacing: float, degree: int) -> Array:
    """The factor by which a B-spline through samples as its coefficients shrinks a sinusoid."""
    sinc = np.sinc(omega * (spacing / (2 * np.pi)))
    return math.prod([sinc] * degree, start=sinc)  # several times quicker than a power
