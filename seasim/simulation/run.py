"""`simulate`: one call for both engines."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, positive
from seasim.errors import DivergenceError, InputError, check_choice, warn
from seasim.hydro.dofs import index_of
from seasim.simulation.convolution import Convolution
from seasim.simulation.loading import Loading
from seasim.simulation.recording import Recorder
from seasim.simulation.result import Result
from seasim.simulation.stability import check_dynamic_stability, check_static_stability
from seasim.simulation.state_space import StateSpaceStepping, linear_chunks
from seasim.simulation.stepping import likely_cause
from seasim.simulation.vessel import Vessel
from seasim.threads import one_blas_thread
from seasim.waves import Sea

ENGINES = ("state-space", "convolution")
_CHUNK = 2**14  # rows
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
    output_step: float | None = None,
    channels: Sequence[str] | None = None,
    record_forces: bool = False,
) -> Result:
    """Solve Cummins' equation from rest.

    Parameters
    ----------
    sea : the waves; None is calm water.
    duration : s.
    dt : s; by default about a fortieth of the shortest wave or natural period.
    engine : ``"state-space"`` is exact for a linear vessel at any `dt`. ``"convolution"`` works
        from the data alone. Its error, and that of any nonlinear force, falls as dt².
    memory : s of history that the convolution keeps; by default until its kernel has decayed.
    initial_position : (n,) m and rad from the static equilibrium, held until t = 0.
    output_step : s between the rows kept, a whole multiple of `dt`.
    channels : the degrees of freedom to keep; by default all.
    record_forces : keep each force's history, the exact acceleration and the energy balance.
    """
    options = engine, memory, initial_position, output_step, channels, record_forces
    ((_, result),) = results(True, vessel, sea, duration, dt, *options)
    return result


def results(
    whole: bool,
    vessel: Vessel,
    sea: Sea | None = None,
    duration: float | None = None,
    dt: float | None = None,
    engine: str = "state-space",
    memory: float | None = None,
    initial_position: Any = None,
    output_step: float | None = None,
    channels: Sequence[str] | None = None,
    record_forces: bool = False,
) -> Iterator[tuple[int, Result]]:
    """The run of `simulate`, `whole` or in successive pieces, each with the run's count of rows."""
    check_choice("engine", engine, ENGINES)
    duration = positive("duration", duration)
    if memory is not None:
        positive("memory", memory)
    with one_blas_thread():
        check_vessel(vessel, with_model=engine == "state-space")
        check_static_stability(vessel)
        if engine == "state-space" and vessel.is_linear:
            check_dynamic_stability(vessel, duration)
        start = start_position(vessel, initial_position)
        dt, every = _steps(vessel, sea, duration, dt, output_step)
        names = vessel.dofs if channels is None else tuple(dict.fromkeys(channels))
        columns = [index_of(name, vessel.dofs, "channels") for name in names]
        if not columns:
            raise InputError("channels is empty. Name at least one degree of freedom.")
        step, planes = dt * every, 2 + record_forces
        width = len(names) * (4 + len(vessel.forces) if record_forces else 1)
        count = sample_count(duration, step, width if whole else None)
        loading = None if sea is None else Loading(vessel.hydro, sea, duration)
        if sea is not None and sea.ramp_duration > 0.501 * duration:
            warn(
                f"The waves take {sea.ramp_duration:.3g} s to ramp in, and the run lasts only "
                f"{duration:g} s. Lengthen it, or give a shorter ramp."
            )
        inertia = vessel.inertia
        if exact := engine == "state-space" and vessel.is_linear and not record_forces:
            rows = count if whole and names == vessel.dofs else _CHUNK
            chunks = linear_chunks(vessel, loading, step, count, start, rows)
        else:
            arguments = vessel, loading, duration, dt, start, every
            if engine == "convolution":
                _check_convolution_step(vessel, sea, dt)
            stepping = (
                Convolution(*arguments, memory)
                if engine == "convolution"
                else StateSpaceStepping(*arguments)
            )
            chunks, inertia = stepping.chunks(count, every, planes), stepping.inertia
        recorder = Recorder(
            vessel, loading, step, count, columns, inertia if record_forces else None
        )
        elevation, peaks = None if loading is None else loading.elevation(), []
        for first, fields in [(0, recorder.record(chunks))] if whole else recorder.pieces(chunks):
            rows = len(fields["position"])
            result = Result(
                np.arange(first, first + rows, dtype=float) * step,
                np.zeros(rows) if elevation is None else elevation.sample(step, first, rows)[:, 0],
                **fields,
                dofs=names,
                engine=engine,
                ramp=0.0 if sea is None else sea.ramp_duration,
                sea="Calm water" if sea is None else str(sea),
                radiation=vessel.radiation if engine == "state-space" else None,
            )
            if not exact:
                peaks.append(
                    result.velocity if whole else np.abs(result.velocity).max(axis=0)[None]
                )
            yield count, result
    if not exact:
        _check_bounded(vessel, result, columns, peaks[0] if whole else np.vstack(peaks))


def check_vessel(vessel: Vessel, *, with_model: bool) -> None:
    if not isinstance(vessel, Vessel):
        raise InputError(f"A run needs a Vessel first, not {type(vessel).__name__}.")
    if vessel.hydro.speed and not with_model:
        raise InputError("The convolution is for zero speed. Use the state-space engine under way.")
    if with_model and not vessel.hydro.speed and (faults := vessel.radiation.properties.faults):
        warn(f"The radiation model {', and '.join(faults)}. seasim.repair mends that.")


def start_position(vessel: Vessel, offset: Any) -> Array:
    if offset is None:
        return np.array(vessel.equilibrium)
    offset = checked("initial_position", np.atleast_1d(offset), (vessel.n,))
    forbidden = np.abs(offset - vessel.free @ np.linalg.lstsq(vessel.free, offset)[0])
    if forbidden.max() > 1e-6 * np.abs(offset).max():
        raise InputError(
            f"initial_position breaks a joint or a lock in {vessel.dofs[forbidden.argmax()]}. "
            "Move joined bodies together."
        )
    return vessel.equilibrium + offset


def _steps(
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


def _check_convolution_step(vessel: Vessel, sea: Sea | None, dt: float) -> None:
    period = shortest_period(vessel, sea)
    if dt > period / 20:
        warn(
            f"dt = {dt:g} s is coarse for the convolution engine: it lengthens a period of "
            f"{period:.3g} s by {(2 * math.pi * dt / period) ** 2 / 12:.1%}. Use {period / 50:.2g} "
            "s or less, or the state-space engine."
        )


def _check_bounded(vessel: Vessel, result: Result, columns: list[int], velocity: Array) -> None:
    """Refuse a run whose speed grew ever faster to the end, though not far enough to be stopped."""
    weight = np.sqrt(np.diag(vessel.mass))[columns]
    speeds = np.array(
        [
            [np.abs(part[:, k]).max(initial=0) for k in range(weight.size)]
            for part in np.array_split(velocity, 8)
        ]
    )
    peak = (speeds * weight).max(axis=1)
    # A ramp or a resonance grows as a power of time, and so ever more slowly.
    rates = np.diff(np.log(peak[3:] + 1e-300))
    if rates.min() > 0.3 and rates[-1] > 0.85 * rates[0] and result.time[-1] > 2 * result.ramp:
        doubling = result.time[-1] / 8 * np.log(2) / rates[-1]
        raise DivergenceError(
            f"The run diverged in {result.dofs[(speeds[-1] * weight).argmax()]}: by "
            f"{result.time[-1]:.6g} s it doubles every {doubling:.3g} s. {likely_cause(vessel)}"
        )
