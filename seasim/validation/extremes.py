"""Whether Gaussian formulas hold for a signal, and what its own peaks say if they do not."""

import numpy as np

from seasim.arrays import Array

_TAIL = 0.1  # the share of the peaks that a law of extremes is fitted to
_FEWEST_IN_TAIL = 12


def has_gaussian_moments(skewness: float, kurtosis: float, cycles: int) -> bool:
    """Within what so many Gaussian cycles show by chance, and never a sinusoid's."""
    chance = 1 / np.sqrt(cycles)
    return bool(
        abs(skewness) < max(0.1, chance) and abs(kurtosis - 3) < np.clip(10 * chance, 0.15, 1)
    )


def fits_rayleigh(peaks: Array) -> bool:
    """Whether the highest of `peaks`, in standard deviations, is likely and meets no limit."""
    highest, second = np.sort(peaks)[[-1, -2]]
    expected_above = peaks.size * np.exp(-(highest**2) / 2)
    return bool(0.005 < expected_above < 5 and highest - second > 1e-6)


def likeliest_of_peaks(peaks: Array) -> float:
    """The level that one of the `peaks` is expected to pass, by Weibull's law for the highest.

    It is never above the highest, since the signal may have met a limit there.
    """
    tail = np.sort(peaks[peaks > 0])[::-1][: max(int(_TAIL * peaks.size), _FEWEST_IN_TAIL)]
    if tail.size < _FEWEST_IN_TAIL or tail[0] - tail[1] <= 1e-6 * tail[0]:
        return float(tail.max(initial=0))
    # Gringorten's chance that each is passed.
    chance = (np.arange(1, tail.size + 1) - 0.44) / (peaks.size + 0.12)
    line = np.polyfit(np.log(-np.log(chance)), np.log(tail), 1, w=chance**-0.25)
    return float(min(np.exp(np.polyval(line, np.log(np.log(peaks.size)))), tail[0]))


def mean_of_highest_third(values: Array) -> float:
    return float(np.sort(values)[-max(values.size // 3, 1) :].mean())
