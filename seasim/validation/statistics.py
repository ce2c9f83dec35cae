"""Statistics and spectra of a result."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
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
    motions = zip(result.dofs, units, factors[:, None] * result.position.T, strict=True)
    signals = [(name, result.signal_units.get(name, ""), x) for name, x in result.signals.items()]
    return [("elevation", "m", result.elevation), *motions, *signals]


def statistics(result: Result) -> list[Statistics]:
    """The elevation, then each position, then what the forces record."""
    rows = []
    for name, unit, values in channels(result):
        values = np.ascontiguousarray(values[result.settled])
        tally = _Tally(values.mean())
        tally.add(values)
        rows.append(tally.statistics(name, unit, result.dt))
    return rows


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
        self.crossings: list[int] = []
        # Of the part before the first crossing, and then of each cycle, the last unfinished.
        self.highs, self.lows = [-np.inf], [np.inf]

    def add(self, values: Array) -> None:
        off = values - self.mean
        square, below = off * off, off < 0
        self.powers += square.sum(), square @ off, square @ square
        rising = np.flatnonzero(np.append(self.was_below, below[:-1]) & ~below)
        for kept, extreme in (self.highs, np.maximum), (self.lows, np.minimum):
            head = extreme.reduce(values[: rising[0] if rising.size else None], initial=kept[-1])
            kept[-1:] = [head, *extreme.reduceat(values, rising).tolist()]
        self.crossings += (rising + self.count).tolist()
        self.count, self.was_below = self.count + values.size, bool(below[-1])

    def statistics(self, name: str, unit: str, dt: float) -> Statistics:
        variance, third, fourth = self.powers / self.count
        mean, std, cycles = self.mean, float(np.sqrt(variance)), len(self.crossings)
        low, high = float(min(self.lows)), float(max(self.highs))
        row = Statistics(name, unit, mean, std, 2 * std, low, high, None, None)
        if cycles < 2 or std <= 1e-9:
            return row
        peaks, amplitudes = np.subtract(self.highs, mean), np.subtract(self.highs, self.lows) / 2
        gaussian = has_gaussian_moments(third / std**3, fourth / std**4, cycles)
        gaussian = gaussian and fits_rayleigh(peaks / std)
        above = std * np.sqrt(2 * np.log(cycles)) if gaussian else likeliest_of_peaks(peaks)
        return replace(
            row,
            period=dt * (self.crossings[-1] - self.crossings[0]) / (cycles - 1),
            most_probable_maximum=mean + float(above),
            gaussian=gaussian,
            highest_third=mean_of_highest_third(amplitudes[1:-1]),
        )


def spectrum(values: Array, dt: float) -> tuple[Array, Array]:
    """Welch's estimate along the last axis: rad/s, and the one-sided density per rad/s."""
    from scipy.fft import next_fast_len
    from scipy.signal import welch

    count = values.shape[-1]
    segment = min(count, next_fast_len(max(count // 24, 256), real=True))
    hertz, density = welch(values, 1 / dt, nperseg=segment, detrend="linear")
    return 2 * np.pi * hertz, density / (2 * np.pi)
