"""A vessel and a sea as the few arrays that the unit's C needs, or a refusal."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, listed
from seasim.errors import InputError, warn
from seasim.formats.fmu.take_offs import TakeOff, is_ram, take_off_of
from seasim.simulation.elements.interface import Force
from seasim.simulation.forces import ConstantLoad, PowerTakeOff, QuadraticDrag
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.stability import likely_cause
from seasim.simulation.start import check_engine, meeting, start_of
from seasim.simulation.theory_limits import setting_breaches
from seasim.simulation.time_step import shortest_period
from seasim.simulation.water.loading import Loading
from seasim.waves import Sea
from seasim.waves.record import Record

_DEFAULT_PERIODS = 1080  # as in Stepper
_STEPS_A_PERIOD = 100  # at which a free oscillation slips by 1e-6 rad a cycle
_MOST_SEA_VALUES = 5e6  # 100 MB of C


@dataclass(frozen=True, eq=False)
class Drag:
    """force = −coefficients·(|u|·u), with u = v − current.

    Each motion's |u| counts that of its partner too, where `partners` (n,) is not negative.
    """

    coefficients: Array
    current: Array
    partners: Array


@dataclass(frozen=True, eq=False)
class Terms:
    """ẋ = A x + B (steady + waves + drag + take-offs + input).

    x is (position, velocity, memory).

    Attributes
    ----------
    start : (n,) the position at rest when the run begins.
    sea : a record for each part, of the n forces and then the elevation, before the `ramp` (s).
    duration : s, that the records were made for.
    longest_step : s, of the Runge-Kutta method.
    """

    dofs: tuple[str, ...]
    A: Array
    B: Array
    steady: Array
    drags: list[Drag]
    take_offs: list[TakeOff]
    start: Array
    sea: list[Record]
    ramp: float
    duration: float
    longest_step: float


def terms_of(
    vessel: Vessel,
    sea: Sea | None,
    duration: float | None,
    initial_position: Array | None,
    initial_joints: Any = None,
) -> Terms:
    check_carried(vessel)
    _warn_of_signals_left_out(vessel)
    vessel, sea = meeting(vessel, sea)
    check_engine(vessel, "state-space")
    if vessel.grows:  # no error, since a controller may be what holds it
        warn(f"Left to itself, the unit's motion grows without bound. {likely_cause(vessel)}")
    hydro, n, period = vessel.hydro, vessel.n, shortest_period(vessel, sea)
    duration = duration or (
        sea.record_length(_DEFAULT_PERIODS) if sea else _DEFAULT_PERIODS * period
    )
    loading = None if sea is None else Loading(vessel.wave_data, sea, duration)
    for breach in setting_breaches(vessel, loading):
        warn(str(breach))

    A, B = map(np.array, vessel.system)
    steady, drags = np.array(vessel.steady_load), []
    for force in vessel.forces:
        if isinstance(force, ConstantLoad):
            steady += checked(force.name, listed(force.force), (n,))
        elif isinstance(force, QuadraticDrag):
            drags.append(
                Drag(force.matrix(n), force.flow(hydro, vessel.currents), force.partners(hydro))
            )
            # The system holds its slope in a current, and the unit works out all of it.
            A[:, n : 2 * n] += B @ vessel.parts_of_forces[force].damping

    # The fastest pole need only be stable, but an oscillation must keep its phase.
    fastest = float(np.abs(np.linalg.eigvals(A)).max())
    take_offs = [take_off_of(vessel, f) for f in vessel.forces if isinstance(f, PowerTakeOff)]
    for each in take_offs:  # the unit works out all of its force, so that leaves the system
        part = vessel.parts_of_forces[each.element]
        A[:, : 2 * n] += B @ np.hstack([part.stiffness, part.damping])
        fastest = max(fastest, each.fastest_rate)
    step = min(period / _STEPS_A_PERIOD, 1 / fastest if fastest else math.inf)
    return Terms(
        dofs=vessel.dofs,
        A=A,
        B=B,
        steady=steady,
        drags=drags,
        take_offs=take_offs,
        start=start_of(vessel, initial_position, None, initial_joints)[0].position,
        sea=[] if loading is None else _records(loading),
        ramp=0.0 if sea is None else sea.ramp_duration,
        duration=duration,
        longest_step=step if loading is None else min(step, loading.longest_step / 2),
    )


def check_carried(vessel: Vessel) -> None:
    """Name at once everything that the unit would get wrong."""
    refused = ["large_yaw"] * vessel.large_yaw + ["large_angles"] * vessel.large_angles
    refused += [found for force in vessel.forces if (found := _not_carried(vessel, force))]
    if refused:
        raise InputError(
            f"An FMU cannot carry {', nor '.join(refused)}. Leave that out. A force can be applied "
            "through the unit's inputs instead, or stand as extra_stiffness and extra_damping."
        )


def _not_carried(vessel: Vessel, force: Force) -> str | None:
    # By exact type, since a subclass may have a kernel of its own.
    if type(force) is QuadraticDrag:
        options = ["body_axes"] * force.body_axes
    elif type(force) is PowerTakeOff:
        options = ["points at its ends"] * is_ram(vessel, force)
    elif type(force) is ConstantLoad:
        options = ["point"] * (force.point is not None)
    else:
        return f"'{force.name}' ({type(force).__name__})"
    return f"the {' and '.join(options)} of '{force.name}'" if options else None


def _warn_of_signals_left_out(vessel: Vessel) -> None:
    named = [f"the joint '{joint.name}'" for joint in vessel.joints if joint.name]
    named += [f"the point '{point.name}'" for point in vessel.points]
    if named:
        warn(f"The unit leaves out the signals of {', '.join(named)}. 'seasim run' records them.")


def _records(loading: Loading) -> list[Record]:
    records = [
        Record(waves, 0.0, np.column_stack([gains, np.ones(len(gains))]))
        for waves, gains in zip(loading.met, loading.gains, strict=True)
    ]
    if (values := sum(record.coefficients.size for record in records)) > _MOST_SEA_VALUES:
        raise InputError(
            f"The sea would take {values:.3g} numbers, past an FMU's limit of "
            f"{_MOST_SEA_VALUES:.3g}. Shorten the duration; the sea then repeats."
        )
    return records
