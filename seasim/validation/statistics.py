"""Statistics and spectra of a result."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.hydro.dofs import screen_units
from seasim.simulation import Result
from seasim.validation.extremes import (
    fits_rayleigh,
    has_gaussian_moments,
    likeliest_of_peaks,
    mean_of_highest_third,
)


@dataclass(frozen=True)
class Statistics:
    """One channel after the ramp, in `unit` (m or deg for a motion).

    Attributes
    ----------
    significant : two standard deviations, which is the significant amplitude if it is Gaussian.
    period : the mean time between up-crossings of the mean, in s; None without two of them.
    most_probable_maximum : over the record; None without two up-crossings.
    gaussian : whether that is mean + std·√(2 ln N), for N up-crossings. Otherwise it comes from
        the signal's own peaks.
    highest_third : the mean of the highest third of its own amplitudes.
    """

    name: str
    unit: str
    mean: float
    std: float
    significant: float
    minimum: float
    maximum: float
    period: float | None
    most_probable_maximum: float | None
    gaussian: bool = False
    highest_third: float | None = None


def channels(result: Result) -> list[tuple[str, str, Array]]:
    """The name, unit and values on screen of the elevation, each position and each signal."""
    factors, units = screen_units(result.dofs)
    scaled = np.multiply(factors[:, None], result.position.T, order="C")
    motions = zip(result.dofs, units, scaled, strict=True)
    signals = [(name, result.signal_units.get(name, ""), x) for name, x in result.signals.items()]
    signals = [
        (name, "deg", np.degrees(x))
        if name.endswith((".angle", ".angle2")) and unit == "rad"
        else (name, unit, x)
        for name, unit, x in signals
    ]
    return [("elevation", "m", result.elevation), *motions, *signals]


def statistics(result: Result) -> list[Statistics]:
    """The elevation, then each position, then what the forces record."""
    return [
        channel_statistics(name, unit, values[result.settled], result.dt)
        for name, unit, values in channels(result)
    ]


def channel_statistics(name: str, unit: str, values: Array, dt: float) -> Statistics:
    """Of all the `values` (nt,), which are `dt` s apart."""
    values = np.ascontiguousarray(values)
    tally = _Tally(values.mean())
    tally.add(values)
    return tally.statistics(name, unit, dt)


@dataclass(frozen=True)
class LongRun:
    """What is known of a whole run that is too long to hold: its seconds, and its statistics."""

    duration: float
    statistics: list[Statistics]


def long_run(stretches: Callable[[], Iterable[Result]], settled: int) -> LongRun:
    """The same statistics from row `settled` on, in two passes over successive stretches."""

    def blocks() -> Iterable[tuple[Result, Array]]:
        first = 0
        for stretch in stretches():
            values = np.array([values for *_, values in channels(stretch)])
            if (kept := values[:, max(settled - first, 0) :]).size:
                yield stretch, kept
            first += stretch.time.size

    counts, sums = zip(*((x.shape[1], x.sum(axis=1)) for _, x in blocks()), strict=True)
    tallies, dt = [_Tally(mean) for mean in np.sum(sums, axis=0) / sum(counts)], 0.0
    for stretch, block in blocks():
        dt = stretch.dt if stretch.time.size > 1 else dt
        for tally, values in zip(tallies, block, strict=True):
            tally.add(values)
    named = zip(tallies, channels(stretch), strict=True)
    rows = [tally.statistics(name, unit, dt) for tally, (name, unit, _) in named]
    return LongRun(float(stretch.time[-1]), rows)


class _Tally:
    """One channel about its known mean, cut into cycles at its up-crossings."""

    def __init__(self, mean: float) -> None:
        self.mean, self.count, self.powers = float(mean), 0, np.zeros(3)
        self.was_below = False
        self.crossings = np.empty(0)
        # Of the part before the first crossing, and then of each cycle, the last unfinished.
        self.highs, self.lows = np.array([-np.inf]), np.array([np.inf])

    def add(self, values: Array) -> None:
        crossings, highs, lows = np.empty((3, values.size // 2 + 2))
        highs[0], lows[0] = self.highs[-1], self.lows[-1]
        found = _cut(values, self.mean, self.was_below, self.powers, crossings, highs, lows)
        self.crossings = np.append(self.crossings, crossings[:found] + self.count)
        self.highs = np.append(self.highs[:-1], highs[: found + 1])
        self.lows = np.append(self.lows[:-1], lows[: found + 1])
        self.count, self.was_below = self.count + values.size, bool(values[-1] < self.mean)

    def statistics(self, name: str, unit: str, dt: float) -> Statistics:
        variance, third, fourth = self.powers / self.count
        mean, std, cycles = self.mean, float(np.sqrt(variance)), len(self.crossings)
        low, high = float(self.lows.min()), float(self.highs.max())
        row = Statistics(name, unit, mean, std, 2 * std, low, high, None, None)
        if cycles < 2 or std <= 1e-9:
            return row
        peaks, amplitudes = self.highs - mean, (self.highs - self.lows) / 2
        gaussian = has_gaussian_moments(third / std**3, fourth / std**4, cycles)
        gaussian = gaussian and fits_rayleigh(peaks / std)
        above = std * np.sqrt(2 * np.log(cycles)) if gaussian else likeliest_of_peaks(peaks)
        return replace(
            row,
            period=dt * float(self.crossings[-1] - self.crossings[0]) / (cycles - 1),
            most_probable_maximum=mean + float(above),
            gaussian=gaussian,
            highest_third=mean_of_highest_third(amplitudes[1:-1]),
        )


@compiled("the statistics")
def _cut(
    values: Array,
    mean: float,
    was_below: bool,
    powers: Array,
    crossings: Array,
    highs: Array,
    lows: Array,
) -> int:
    """Add to the second to fourth `powers`, fill the rest, and return how many crossings."""
    second = third = fourth = 0.0
    for k in range(values.size):
        off = values[k] - mean
        second, third, fourth = second + off**2, third + off**3, fourth + off**4
    powers[0], powers[1], powers[2] = powers[0] + second, powers[1] + third, powers[2] + fourth
    found, high, low = 0, highs[0], lows[0]
    for k in range(values.size):
        value = values[k]
        if was_below and value >= mean:
            crossings[found], highs[found], lows[found] = k, high, low
            found, high, low = found + 1, value, value
        was_below, high, low = value < mean, max(high, value), min(low, value)
    highs[found], lows[found] = high, low
    return found


def spectrum(values: Array, dt: float) -> tuple[Array, Array]:
    """Welch's estimate along the last axis: rad/s, and the one-sided density per rad/s."""
    from scipy.fft import next_fast_len
    from scipy.signal import welch

    count = values.shape[-1]
    segment = min(count, next_fast_len(max(count // 24, 256), real=True))
    hertz, density = welch(values, 1 / dt, nperseg=segment, detrend="linear")
    return 2 * np.pi * hertz, density / (2 * np.pi)
