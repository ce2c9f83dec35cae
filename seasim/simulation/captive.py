"""`drive`: a captive test, in which the motion is imposed and the forces are measured."""

from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, positive
from seasim.errors import InputError, warn
from seasim.identification import fit
from seasim.simulation.bodies.linkage import Linkage, Placement
from seasim.simulation.engines.imposed import ImposedMotion
from seasim.simulation.engines.imposed_exact import ImposedExactly
from seasim.simulation.model.padding import resized_model
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.recording import Recorder
from seasim.simulation.result import Result
from seasim.simulation.start import check_engine, forbidden_motion, meeting
from seasim.simulation.theory_limits.sea import sea_breaches
from seasim.simulation.water.loading import Loading
from seasim.threads import one_blas_thread
from seasim.waves import Sea

_ROUGHEST = 0.02  # the share of a motion's velocity that may be lost between its rows
_ROUNDING = 1e-3  # of the motion, by which it may break a joint
_MOST_CHECKED = 500  # rows, against exact joints


def drive(
    vessel: Vessel,
    sea: Sea | None,
    time: Any,
    position: Any,
    *,
    engine: str = "state-space",
    memory: float | None = None,
    duration: float | None = None,
) -> Result:
    """Impose a motion, and record every force and signal. It needs no equilibrium or stability.

    Parameters
    ----------
    sea : the waves, which start at time zero; None is calm water.
    time : (nt,) s, evenly spaced.
    position : (nt, n) m and rad from where the solver had the hull, as in a `Result`. Its
        velocity and acceleration are those of a quintic spline through it.
    engine, memory : whose fluid memory to use, as in `simulate`. It starts empty.
    duration : s. It fixes an irregular sea's record as it does in `simulate`; by default the
        last of `time`.
    """
    check_engine(vessel, engine, memory)
    vessel, sea = meeting(vessel, sea)
    time, step = _even_times(time)
    position = checked("position", position, (time.size, vessel.n))
    duration = float(time[-1]) if duration is None else positive("duration", duration)
    if time[-1] > duration + step:
        raise InputError(
            f"time runs to {time[-1]:g} s, past duration = {duration:g} s. Raise that."
        )
    if name := _broken_joint(vessel, position):
        warn(f"position breaks a joint or a lock in {name}, so the force 'joints' means nothing.")
        if vessel.solver_data and vessel.radiation.motions is not None:  # the held ones radiate too
            vessel = vessel.with_radiation(resized_model(fit(vessel.solver_data), vessel.dofs))
    with one_blas_thread():
        loading = None if sea is None else Loading(vessel.wave_data, sea, duration)
        for breach in [] if sea is None else sea_breaches(sea, vessel.hydro):
            warn(str(breach))
        context = replace(
            vessel.context,
            loading=loading,
            duration=duration,
            step=step,
            start=position[0],
            begin=float(time[0]),
        )
        kind = ImposedExactly if vessel.assembly.exact else ImposedMotion
        motion = kind(vessel, context, time, position, engine == "convolution", memory)
        kept = list(range(vessel.n)), motion.inertia, True
        recorder = Recorder(vessel, loading, motion.forces, engine, step, *kept, float(time[0]))
        result = recorder.whole(motion.chunks(), time.size)
    _check_finite(result)
    _warn_if_rough(vessel, position)
    return result


def _broken_joint(vessel: Vessel, position: Array) -> str | None:
    """The degree of freedom in which it suits neither the linear joints nor the exact ones."""
    name = forbidden_motion(vessel, position, _ROUNDING)
    if not (name and vessel.assembly.exact):
        return name
    linkage = Linkage(vessel.assembly)
    allowed = _ROUNDING * np.abs(position / linkage.scale).max()
    for row in position[:: 1 + len(position) // _MOST_CHECKED]:
        linkage.restore(Placement(row, linkage.strokes))
        if np.abs(linkage.constraints()[1]).max() > allowed:
            return name
    return None


def _even_times(time: Any) -> tuple[Array, float]:
    """The times without their rounding, and their step."""
    time = checked("time", time, (None,))
    if time.size < 2 or not 0 <= time[0] < time[-1]:
        raise InputError("time needs two or more values that ascend from zero or later.")
    even, step = np.linspace(time[0], time[-1], time.size, retstep=True)
    if np.abs(time - even).max() > 0.05 * step:
        k = np.abs(np.diff(time) - np.median(np.diff(time))).argmax()
        raise InputError(
            f"time is uneven: it goes from {time[k]:g} to {time[k + 1]:g} s. Resample the motion."
        )
    return even, float(step)


def _check_finite(result: Result) -> None:
    for name, force in result.forces.items():
        if not np.isfinite(force).all():
            finite = np.isfinite(force).all(axis=1)
            raise InputError(
                f"The force '{name}' is not finite at {result.time[finite.argmin()]:g} s. Check "
                "it, and the size of position."
            )


def _warn_if_rough(vessel: Vessel, position: Array) -> None:
    """High differences that do not shrink show noise, a jump, or too few rows to a period."""
    if len(position) < 12:
        return
    weight = vessel.weights
    motions = np.ascontiguousarray(position.T)
    steps, rough = (np.linalg.norm(np.diff(motions, k), axis=1) * weight for k in (1, 7))
    rounding = 1e-9 * np.linalg.norm(position * weight)
    # The seventh difference over 140 is the error of a central difference of sixth order.
    share = rough / 140 / np.maximum(steps, max(0.05 * steps.max(), rounding, 1e-300))
    if share.max() > _ROUGHEST:
        warn(
            f"{vessel.dofs[share.argmax()]} is too rough from row to row for its velocity to be "
            "known. Give more rows to a period, or smooth it."
        )
