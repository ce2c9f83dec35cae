"""The time step of a run, and its count of rows."""

import math

from seasim.arrays import positive
from seasim.errors import InputError
from seasim.simulation.vessel import Vessel
from seasim.waves import Sea

_MOST_VALUES = 1e9  # 8 GB


def step_and_stride(
    vessel: Vessel, sea: Sea | None, duration: float, dt: float | None, output_step: float | None
) -> tuple[float, int]:
    """The time step, and how many of them lie between rows."""
    step = default_step(vessel, sea, duration) if dt is None else positive("dt", dt)
    if output_step is None:
        return step, 1
    every = max(math.ceil(positive("output_step", output_step) / step - 1e-6), 1)
    if dt is not None and not math.isclose(every * dt, output_step, rel_tol=1e-6):
        raise InputError(
            f"output_step ({output_step:g} s) must be a whole multiple of dt ({dt:g} s)."
        )
    return output_step / every, every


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


def sample_count(duration: float, dt: float, n: int | None) -> int:
    """The rows of a run that holds `n` motions in memory, or None if it is streamed."""
    if dt > duration:
        raise InputError(f"dt ({dt:g} s) is longer than duration ({duration:g} s). Shorten it.")
    if n is None and duration / dt > 10 * _MOST_VALUES:
        raise InputError(f"duration {duration:g} s at dt = {dt:g} s is too many steps. Shorten it.")
    if n is not None and duration / dt * (2 * n + 2) > _MOST_VALUES:
        raise InputError(
            f"duration {duration:g} s at dt = {dt:g} s gives {duration / dt:.3g} steps, whose "
            "result would take more than 8 GB. Give a longer output_step, or fewer channels."
        )
    return int(duration / dt + 1e-6) + 1
