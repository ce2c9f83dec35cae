"""`simulate`: one call for both engines."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, positive
from seasim.errors import DivergenceError, InputError, check_choice, warn
from seasim.hydro.ogilvie import retardation_kernel
from seasim.simulation.convolution import run_convolution
from seasim.simulation.loading import Loading
from seasim.simulation.result import Result
from seasim.simulation.stability import check_dynamic_stability, check_static_stability
from seasim.simulation.state_space import run_state_space
from seasim.simulation.vessel import Vessel
from seasim.threads import one_blas_thread
from seasim.waves import Sea

ENGINES = ("state-space", "convolution")
_MOST_VALUES = 1e9  # 8 GB


def simulate(
    vessel: Vessel,
    sea: Sea | None = None,
    duration: float | None = None,
    dt: float | None = None,
    *,
    engine: str = "state-space",
    memory: float | None = None,
    initial_position: Any = None,
) -> Result:
    """Solve Cummins' equation from rest.

    Parameters
    ----------
    sea : the waves; None is calm water.
    duration : s.
    dt : s between outputs; by default about a fortieth of the shortest wave or natural period.
    engine : ``"state-space"`` is exact for the fitted model at any `dt`. ``"convolution"``
        works from the data alone, and its error falls as dt².
    memory : s of history that the convolution keeps; by default until its kernel has decayed.
    initial_position : (n,) m and rad, held until t = 0.
    """
    if not isinstance(vessel, Vessel):
        raise InputError(f"simulate needs a Vessel, not {type(vessel).__name__}.")
    check_choice("engine", engine, ENGINES)
    duration = positive("duration", duration)
    if memory is not None:
        positive("memory", memory)
    start = np.zeros(vessel.n)
    if initial_position is not None:
        start = checked("initial_position", np.atleast_1d(initial_position), (vessel.n,))
    with one_blas_thread():
        check_static_stability(vessel)
        dt = default_step(vessel, sea, duration) if dt is None else positive("dt", dt)
        count = sample_count(duration, dt, vessel.n)
        loading = None if sea is None else Loading(vessel.hydro, sea, duration)
        if engine == "state-space":
            if faults := vessel.radiation.properties.faults:
                warn(f"The radiation model {', and '.join(faults)}. seasim.repair mends that.")
            check_dynamic_stability(vessel, duration)
            position, velocity = run_state_space(vessel, loading, dt, count, start)
        else:
            _check_convolution_step(vessel, sea, dt)
            kernel = retardation_kernel(vessel.hydro, dt=dt, memory=memory)
            position, velocity = run_convolution(vessel, kernel, loading, count, start)
            _check_bounded(vessel, dt, velocity)
    return Result(
        np.arange(count, dtype=float) * dt,
        np.zeros(count) if loading is None else loading.elevation().sample(dt, 0, count)[:, 0],
        position,
        velocity,
        dofs=vessel.dofs,
        engine=engine,
        ramp=0.0 if sea is None else sea.ramp_duration,
        sea="Calm water" if sea is None else str(sea),
        radiation=vessel.radiation if engine == "state-space" else None,
    )


def shortest_period(vessel: Vessel, sea: Sea | None) -> float:
    """Of the waves' peak and the vessel's natural modes, in s."""
    fastest = math.sqrt(max(vessel.static_modes[0].max(), 0.0))
    if isinstance(sea, Sea):
        fastest = max(fastest, 2 * math.pi / sea.peak_period)
    return 2 * math.pi / (fastest or vessel.hydro.omega[-1])


def default_step(vessel: Vessel, sea: Sea | None, duration: float) -> float:
    """A round step that divides `duration`."""
    step = round_step(min(shortest_period(vessel, sea) / 40, duration / 10))
    return duration / math.ceil(duration / step - 1e-6)


def round_step(longest: float) -> float:
    """The longest of 1, 2 or 5 times a power of ten that is not above `longest`."""
    decade = 10.0 ** math.floor(math.log10(longest))
    return decade * max(digit for digit in (1, 2, 5) if digit * decade <= longest * (1 + 1e-9))


def sample_count(duration: float, dt: float, n: int) -> int:
    if dt > duration:
        raise InputError(f"dt ({dt:g} s) is longer than duration ({duration:g} s). Shorten it.")
    if duration / dt * (2 * n + 2) > _MOST_VALUES:
        raise InputError(
            f"duration {duration:g} s at dt = {dt:g} s gives {duration / dt:.3g} steps, whose "
            "result would take more than 8 GB. Lengthen dt, or split the run."
        )
    return int(duration / dt + 1e-6) + 1


def _check_convolution_step(vessel: Vessel, sea: Sea | None, dt: float) -> None:
    period = shortest_period(vessel, sea)
    if dt > period / 20:
        warn(
            f"dt = {dt:g} s is coarse for the convolution engine: it lengthens a period of "
            f"{period:.3g} s by {(2 * math.pi * dt / period) ** 2 / 12:.1%}. Use {period / 50:.2g} "
            "s or less, or the state-space engine."
        )


def _check_bounded(vessel: Vessel, dt: float, velocity: Array) -> None:
    """Refuse a run that overflowed, or whose speed grew ever faster to the end."""
    with np.errstate(over="ignore", invalid="ignore"):
        parts = [np.abs(part).max(axis=0, initial=0) for part in np.array_split(velocity, 8)]
        speeds = np.array(parts) * np.sqrt(np.diag(vessel.mass))
        peak = speeds.max(axis=1)
        # A ramp or a resonance grows as a power of time, and so ever more slowly.
        rates = np.diff(np.log(peak[3:] + 1e-300))
    if np.isfinite(peak).all() and not (rates.min() > 0.3 and rates[-1] > 0.85 * rates[0]):
        return
    last = np.flatnonzero(np.isfinite(peak)).max(initial=0)
    raise DivergenceError(
        f"The run diverged in {vessel.dofs[np.nan_to_num(speeds[last]).argmax()]} by "
        f"{(last + 1) / 8 * len(velocity) * dt:.4g} s. Check the signs of extra_damping, and "
        "lengthen memory or leave it to its default."
    )
