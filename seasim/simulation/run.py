"""`simulate`: one call for both engines."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from seasim.arrays import Array, positive
from seasim.errors import DivergenceError, InputError, check_choice, warn
from seasim.hydro.dofs import index_of
from seasim.simulation.engines.convolution import Convolution
from seasim.simulation.engines.linear import linear_chunks
from seasim.simulation.engines.state_space import StateSpaceStepping
from seasim.simulation.engines.step_by_step import likely_cause
from seasim.simulation.loading import Loading
from seasim.simulation.recording import Recorder
from seasim.simulation.result import Result
from seasim.simulation.stability import check_dynamic_stability, check_static_stability
from seasim.simulation.start import check_vessel, start_position
from seasim.simulation.time_step import (
    sample_count,
    shortest_period,
    step_and_stride,
)
from seasim.simulation.vessel import Vessel
from seasim.threads import one_blas_thread
from seasim.waves import Sea

ENGINES = ("state-space", "convolution")
_CHUNK = 2**14  # rows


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
        dt, every = step_and_stride(vessel, sea, duration, dt, output_step)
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
