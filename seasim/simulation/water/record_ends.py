"""How far the force near the ends of a measured wave record can be trusted."""

from collections.abc import Callable

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.hydro import HydroData
from seasim.hydro.dispersion import wavenumber
from seasim.hydro.travel import hull_places
from seasim.waves import MeasuredWave
from seasim.waves.record import Record
from seasim.waves.seas import Components, ramp_share

_PERIODS_TRIED, _PERIODS_CUT = 80, (4, 7, 10)
_PERIODS_JUDGED = 6
_FEWEST_SAMPLES = 4  # a period
_SHORTER_WAVES = 1.3  # times the peak frequency: they travel more slowly, and still count
_DOUBTFUL = 0.1  # of the force's standard deviation


def warn_of_record(
    sea: MeasuredWave,
    hydro: HydroData,
    gains: Callable[[Components], Array],
    ramp: float,
    duration: float,
) -> None:
    period = sea.peak_period
    length = float(sea.time[-1] - sea.time[0])
    if (samples := period * (sea.time.size - 1) / length) < _FEWEST_SAMPLES:
        warn(
            f"The wave record has only {samples:.2g} samples to a period of {period:g} s, so "
            "shorter waves pass for longer ones. Use a record with more."
        )
    before, after = _unrecorded(sea, hydro, duration)
    if before > max(period, ramp / 2):
        warn(
            f"In the first {before:.0f} s the hull meets waves that passed the origin before the "
            "wave record began. Leave those seconds out."
        )
    if after > period:
        warn(
            f"In the last {after:.0f} s the hull meets waves that reach the origin after the wave "
            "record ends. End the run sooner."
        )
    distance = period / 10 * np.arange(10 * _PERIODS_JUDGED)
    weights = {
        "first": (before <= period) * (ramp_share(distance / ramp) if ramp else distance >= 0),
        "last": (after <= period) * (length - distance <= duration + period / 10),
    }
    for end, used in weights.items():
        if used.max() > _DOUBTFUL and length < 2 * max(_PERIODS_CUT) * period:
            warn(
                "The wave record is so short that the force near its ends is doubtful. Lengthen it."
            )
            return
        if used.max() > _DOUBTFUL:
            error = used * _error_near_end(sea, gains, distance, at_start=end == "first")
            if (doubtful := distance[error > _DOUBTFUL]).size:
                remedy = "Give a ramp" if end == "first" else "End the run sooner"
                warn(
                    f"In the {end} {doubtful[-1] + period / 10:.2g} s of the wave record the "
                    f"force may be {error.max():.0%} off, since the hull feels waves that were not "
                    f"recorded. {remedy}, or leave those seconds out."
                )


def _unrecorded(sea: MeasuredWave, hydro: HydroData, duration: float) -> tuple[float, float]:
    """The seconds at each end of the run in which a far or moving hull is off the record."""
    omega = 2 * np.pi / sea.peak_period * _SHORTER_WAVES * np.array([0.999, 1.001])
    group_speed = np.diff(omega) / np.diff(wavenumber(omega, hydro.g, hydro.water_depth))
    angle = np.radians(sea.heading)
    time = np.linspace(0, duration, 1001)[:, None]
    ahead = hull_places(hydro) @ [np.cos(angle), np.sin(angle)] + hydro.speed * np.cos(angle) * time
    at_origin = time - ahead / group_speed
    early = at_origin.min(axis=1) < 0
    late = at_origin.max(axis=1) > sea.time[-1] - sea.time[0]
    return float(time[early].max(initial=0)), duration - float(time[late].min(initial=duration))


def _error_near_end(
    sea: MeasuredWave, gains: Callable[[Components], Array], distance: Array, at_start: bool
) -> Array:
    """At each `distance` in s inside a cut: the RMS error of the worst force, over its size.

    It cuts the record shorter, and sees how much the force before the cut changes.
    """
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
