"""Statistics and spectra of a result."""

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
        values = values[result.settled]
        mean, std = float(values.mean()), float(values.std())
        crossings = np.flatnonzero((values[:-1] < mean) & (values[1:] >= mean))
        period = likeliest = None
        if crossings.size > 1 and std > 1e-9:
            period = float(np.diff(crossings).mean() * result.dt)
            likeliest = mean + std * float(np.sqrt(2 * np.log(crossings.size)))
        extremes = float(values.min()), float(values.max())
        rows.append(Statistics(name, unit, mean, std, 2 * std, *extremes, period, likeliest))
    return rows


def spectrum(values: Array, dt: float) -> tuple[Array, Array]:
    """Welch's estimate: rad/s, and the one-sided density per rad/s."""
    from scipy.signal import welch

    segment = min(values.size, max(values.size // 24, 256))
    hertz, density = welch(values, 1 / dt, nperseg=segment, detrend="linear")
    return 2 * np.pi * hertz, density / (2 * np.pi)
