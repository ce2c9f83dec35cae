"""The time step of a run."""

import math

from seasim.arrays import positive
from seasim.errors import InputError
from seasim.simulation.model.vessel import Vessel
from seasim.waves import Sea


def step_and_stride(
    period: float, duration: float, dt: float | None, output_step: float | None, sample: float = 0.0
) -> tuple[float, int]:
    """The time step, and how many of them lie between rows, for that shortest `period`.

    By default the step divides a controller's `sample` period, or is a multiple of it.
    """
    step = _step_for(period, duration, sample) if dt is None else positive("dt", dt)
    if output_step is None:
        return step, 1
    every = max(math.ceil(positive("output_step", output_step) / step - 1e-6), 1)
    if dt is not None and not math.isclose(every * dt, output_step, rel_tol=1e-6):
        raise InputError(
            f"output_step ({output_step:g} s) must be a whole multiple of dt ({dt:g} s)."
        )
    return output_step / every, every


def shortest_period(vessel: Vessel, sea: Sea | None, spin: float = 0.0) -> float:
    """Of the waves' peak, the vessel's natural modes and a first `spin` in rad/s, in s."""
    fastest = max(vessel.fastest_mode, spin)
    if isinstance(sea, Sea):
        fastest = max(fastest, 2 * math.pi / sea.peak_period)
    return 2 * math.pi / (fastest or vessel.hydro.omega[-1])


def default_step(vessel: Vessel, sea: Sea | None, duration: float) -> float:
    """A round step that divides `duration`."""
    return _step_for(shortest_period(vessel, sea), duration, shortest_sample(vessel))


def shortest_sample(vessel: Vessel) -> float:
    """s, of its controllers; zero if it has none."""
    return min(vessel.periods.values(), default=0.0)


def _step_for(period: float, duration: float, sample: float) -> float:
    step = round_step(min(period / 40, duration / 10))
    if sample > step:
        return sample / math.ceil(sample / step - 1e-6)
    if sample:
        return sample * math.floor(step / sample + 1e-6)
    return duration / math.ceil(duration / step - 1e-6)


def round_step(longest: float) -> float:
    """The longest of 1, 2 or 5 times a power of ten that is not above `longest`."""
    decade = 10.0 ** math.floor(math.log10(longest))
    return decade * max(digit for digit in (1, 2, 5) if digit * decade <= longest * (1 + 1e-9))
