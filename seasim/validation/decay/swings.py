"""Where in a record the body swings freely: after the release, and above the noise."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError

_FEWEST_SWINGS = 4  # two cycles
_FEWEST_SAMPLES = 6  # in a cycle


@dataclass(frozen=True)
class Swings:
    """First guesses. `resumes` is the time of any large motion after the `rows`."""

    rows: slice
    level: float
    amplitude: float  # with its sign
    omega: float
    resumes: float | None


def noise_of(values: Array) -> float:
    """The standard deviation of white noise, from differences that a smooth signal hardly has."""
    return float(np.median(np.abs(np.diff(values, 6))) / (0.6745 * np.sqrt(924)))


def find_swings(time: Array, position: Array) -> Swings:
    """A swing is a stay on one side of the level of rest, clear of the noise."""
    if time.size < 2 * _FEWEST_SAMPLES:
        raise InputError(f"the record has only {time.size} samples. Give two cycles or more.")
    level = float(np.median(position[-time.size // 3 :]))
    size = np.abs(position - level)
    clear = np.flatnonzero(size > max(4 * noise_of(position), 0.01 * size.max()))
    swings = np.split(clear, np.flatnonzero(np.diff(position[clear] > level)) + 1)
    peaks = np.array([size[swing].max(initial=0.0) for swing in swings])
    first = int(np.argmax(peaks >= 0.9 * peaks.max()))
    held, *free = swings[first:]
    if len(free) + 1 < _FEWEST_SWINGS:
        raise InputError(
            "the record has fewer than two cycles above its noise after its largest swing, so it "
            "is no decaying oscillation. Check the column, or cut off a spike with start and end."
        )
    gaps = np.diff([np.average(time[swing], weights=size[swing]) for swing in free])
    half = float(np.median(gaps[:5]))
    last = free[int(np.argmax(np.append(gaps, np.inf) > 2 * half))]
    # The hold ends where the body falls away for good.
    begin = int(held[size[held] >= 0.9 * peaks[first]][-1])
    # The small swings in the noise still tell of the linear damping.
    end = int(np.searchsorted(time, 1.5 * time[last[-1]] - 0.5 * time[begin], "right"))
    again = np.flatnonzero(size[last[-1] + 1 :] > max(0.3 * peaks[first], 2 * size[last].max()))
    if again.size:
        end = int(last[-1]) + 1
    if 2 * half * (end - begin) < _FEWEST_SAMPLES * (time[end - 1] - time[begin]):
        raise InputError(
            f"the record has fewer than {_FEWEST_SAMPLES} samples in a cycle. Sample it faster."
        )
    amplitude = float(np.copysign(peaks[first], position[begin] - level))
    resumes = float(time[end + again[0]]) if again.size else None
    return Swings(slice(begin, end), level, amplitude, np.pi / half, resumes)
