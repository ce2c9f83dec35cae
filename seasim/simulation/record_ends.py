"""How far the force near the ends of a measured wave record can be trusted."""

from collections.abc import Callable

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.waves import MeasuredWave
from seasim.waves.record import Record
from seasim.waves.seas import Components, ramp_share

_PERIODS_TRIED, _PERIODS_CUT = 80, (4, 7, 10)
_PERIODS_JUDGED = 6
_DOUBTFUL = 0.1  # of the force's standard deviation


def warn_of_blind_ends(
    sea: MeasuredWave, gains: Callable[[Components], Array], ramp: float, duration: float
) -> None:
    """Cut the record shorter, and see how much the force before the cut changes."""
    period, length = sea.peak_period, float(sea.time[-1] - sea.time[0])
    if length < 2 * max(_PERIODS_CUT) * period:
        if ramp < 2 * period or duration > length - 2 * period:
            warn(
                "The wave record is so short that the force near its ends is doubtful. Lengthen it."
            )
        return
    distance = period / 10 * np.arange(10 * _PERIODS_JUDGED)
    used_at_start = ramp_share(distance / ramp) if ramp else np.ones(distance.size)
    for end, used in (
        ("first", used_at_start),
        ("last", length - distance <= duration + period / 10),
    ):
        if used.any():
            error = used * _error_near_end(sea, gains, distance, at_start=end == "first")
            if (doubtful := distance[error > _DOUBTFUL]).size:
                remedy = "Give a ramp" if end == "first" else "End the run sooner"
                warn(
                    f"In the {end} {doubtful[-1] + period / 10:.2g} s of the wave record the "
                    f"force may be {error.max():.0%} off, since the hull feels waves that were not "
                    f"recorded. {remedy}, or leave those seconds out."
                )


def _error_near_end(
    sea: MeasuredWave, gains: Callable[[Components], Array], distance: Array, at_start: bool
) -> Array:
    """At each `distance` in s inside a cut: the RMS error of the worst force, over its size."""
    step = float(sea.time[-1] - sea.time[0]) / (sea.time.size - 1)
    samples, spacing = sea.peak_period / step, distance[1]
    kept = int(_PERIODS_TRIED * samples)
    values = sea.elevation[:kept] if at_start else sea.elevation[-kept:]

    def force(first: int, stop: int, begin: float, count: int) -> Array:
        if not np.ptp(values[first:stop]):
            return np.zeros((count, 1))
        part = MeasuredWave(step * np.arange(stop - first), values[first:stop], sea.heading)
        waves = part.components(0.0)
        return Record(waves, 0.0, gains(waves)).sample(
            spacing, (begin - first * step) / spacing, count
        )

    whole = force(0, values.size, 0.0, int(values.size * step / spacing))
    size = whole.std(axis=0)
    size = np.maximum(size, 0.01 * size.max() + 1e-300)
    errors = []
    for cut in (int(periods * samples) for periods in _PERIODS_CUT):
        first, stop = (cut, values.size) if at_start else (0, values.size - cut)
        begin = first * step if at_start else (stop - 1) * step - distance[-1]
        gap = force(first, stop, begin, distance.size) - force(0, values.size, begin, distance.size)
        errors.append(gap if at_start else gap[::-1])
    return (np.sqrt(np.mean(np.square(errors), axis=0)) / size).max(axis=1)
