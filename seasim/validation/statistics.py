"""Statistics and spectra of a result."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.hydro.dofs import screen_units
from seasim.simulation import Result


@dataclass(frozen=True)
class Statistics:
    """One channel after the ramp, in `unit` (m or deg for a motion).

    Attributes
    ----------
    significant : the significant amplitude, two standard deviations.
    period : the mean time between up-crossings of the mean, in s; None without two of them.
    most_probable_maximum : mean + std·√(2 ln N) over the N up-crossings of the record, which
        holds for a Gaussian, narrow-banded response.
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
        below = values < (mean := values.mean())
        crossings = np.flatnonzero(below[:-1] & ~below[1:])
        span = np.ptp(crossings) * result.dt if crossings.size else 0.0
        extremes = values.min(), values.max()
        rows.append(_row(name, unit, mean, values.std(), extremes, crossings.size, span))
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

    figures = [(x.shape[1], x.sum(axis=1), x.min(axis=1), x.max(axis=1)) for _, x in blocks()]
    counts, sums, lows, highs = map(np.array, zip(*figures, strict=True))
    mean = sums.sum(axis=0) / counts.sum()
    squares, crossings = np.zeros(mean.size), np.zeros(mean.size, int)
    earliest, latest = np.full(mean.size, np.inf), np.zeros(mean.size)
    below = np.zeros((mean.size, 1), bool)
    for stretch, values in blocks():
        squares += np.square(values - mean[:, None]).sum(axis=1)
        below = np.hstack([below[:, -1:], values < mean[:, None]])
        for k, rising in enumerate(below[:, :-1] & ~below[:, 1:]):
            if (times := stretch.time[-rising.size :][rising]).size:
                crossings[k] += times.size
                earliest[k], latest[k] = min(earliest[k], times[0]), times[-1]
    rows = [
        _row(
            name,
            unit,
            mean[k],
            np.sqrt(squares[k] / counts.sum()),
            (lows[:, k].min(), highs[:, k].max()),
            crossings[k],
            latest[k] - earliest[k],
        )
        for k, (name, unit, _) in enumerate(channels(stretch))
    ]
    return LongRun(float(stretch.time[-1]), rows)


def _row(
    name: str,
    unit: str,
    mean: float,
    std: float,
    extremes: tuple[float, float],
    crossings: int,
    span: float,
) -> Statistics:
    """`span` is the time from the first up-crossing to the last."""
    period = likeliest = None
    if crossings > 1 and std > 1e-9:
        period = float(span / (crossings - 1))
        likeliest = float(mean + std * np.sqrt(2 * np.log(crossings)))
    mean, std, low, high = map(float, (mean, std, *extremes))
    return Statistics(name, unit, mean, std, 2 * std, low, high, period, likeliest)


def spectrum(values: Array, dt: float) -> tuple[Array, Array]:
    """Welch's estimate: rad/s, and the one-sided density per rad/s."""
    from scipy.signal import welch

    segment = min(values.size, max(values.size // 24, 256))
    hertz, density = welch(values, 1 / dt, nperseg=segment, detrend="linear")
    return 2 * np.pi * hertz, density / (2 * np.pi)
