"""The natural period and the damping in a decay record."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasim.arrays import Array, finite, positive
from seasim.errors import InputError, warn
from seasim.hydro.dofs import RIGID, motion_of
from seasim.simulation import Result
from seasim.validation.decay.oscillator import Oscillator, fit_oscillator
from seasim.validation.decay.record import DecayRecord, record_of
from seasim.validation.decay.swings import find_swings, noise_of

DOUBTFUL, _WRONG = 0.05, 0.35  # misfits
_LEAST_FALL = 0.05  # of the amplitude, over the record


@dataclass(frozen=True, eq=False, repr=False)
class Decay:
    """The fit of ẍ + linear·ẋ + quadratic·|ẋ|ẋ + (2π/period)²(x − offset) = 0, in SI units.

    Attributes
    ----------
    dof, unit : the motion's name, which may be empty, and "m" or "rad".
    period : s, undamped.
    linear, quadratic : all of the damping, radiation included, per inertia: 1/s and 1/`unit`.
    linear_error, quadratic_error : their standard errors, if what the fit leaves is white noise.
    offset : where the body comes to rest.
    release, amplitude : when it was let go in s, and how far from the offset, by the fit.
    misfit : the RMS that neither the fit nor white noise explains, over the motion's, while that
        is large.
    time, position, fitted : (nt,) the samples that were used, and the fit at them.
    """

    dof: str
    unit: str
    period: float
    linear: float
    quadratic: float
    linear_error: float
    quadratic_error: float
    offset: float
    release: float
    amplitude: float
    misfit: float
    time: Array
    position: Array
    fitted: Array

    @property
    def damping_ratio(self) -> float:
        """The linear damping, as a fraction of critical."""
        return self.linear * self.period / (4 * np.pi)

    def __repr__(self) -> str:
        return (
            f"Decay(period {self.period:.5g} s, linear {self.linear:.4g} 1/s, "
            f"quadratic {self.quadratic:.4g} 1/{self.unit})"
        )


def fit_decay(
    record: Any,
    position: Any = None,
    *,
    dof: str | None = None,
    start: float | None = None,
    end: float | None = None,
    scale: float = 1.0,
) -> Decay:
    """Find the natural period and the linear and quadratic damping of a free decay.

    Parameters
    ----------
    record : a `Result`, what `read_decay` gives, or the times (nt,) in s.
    position : (nt,) m or rad, if `record` is the times.
    dof : the motion, such as ``"roll"``. A result's is by default the one that was released.
    start, end : s of the record to look between. The release and the tail are found unaided.
    scale : 50 takes a record of a 1:50 model to full scale, by Froude's law.

    Notes
    -----
    The equation of `Decay` is integrated, and its solution fitted to every sample by least
    squares: the output-error method. No peak is picked and nothing is differentiated, so noise
    does not bias the result.
    """
    record = _cut(_as_record(record, position, dof), start, end)
    scale = positive("scale", scale)
    _check_size(record, scale)
    time = record.time * np.sqrt(scale)
    position = record.position * (1.0 if record.is_angle else scale)
    swings = find_swings(time, position)
    time, position = time[swings.rows], position[swings.rows]
    fit = fit_oscillator(time, position, swings)
    left = position - fit.fitted
    misfit = misfit_of(left, position - fit.offset)
    errors = np.sqrt(np.abs(np.diag(fit.covariance)) * np.mean(left**2))
    _check_one_mode(fit, misfit, time[-1] - time[0])
    if swings.resumes is not None:
        warn(
            f"The motion grows again at {swings.resumes / np.sqrt(scale):.5g} s. Only the decay "
            "before that was used; choose another with start and end."
        )
    if errors[0] > 0.1 * _equivalent(fit):
        warn(
            "The record hardly tells linear damping from quadratic: see their errors. Record more "
            "cycles, or release the body from further out."
        )
    return Decay(
        record.dof,
        "rad" if record.is_angle else "m",
        2 * np.pi / fit.omega,
        float(fit.damping[0]),
        float(fit.damping[1]),
        float(errors[0]),
        float(errors[1]),
        fit.offset,
        fit.release,
        fit.amplitude,
        misfit,
        time,
        position,
        fit.fitted,
    )


def _check_size(record: DecayRecord, scale: float) -> None:
    if record.is_angle and np.ptp(record.position) > 2 * np.pi:
        raise InputError("the angle spans more than a turn. Is it in degrees? Say so, or give rad.")
    if scale != 1 and not record.is_angle and motion_of(record.dof) not in RIGID:
        warn("The motion is scaled as a length. If it is an angle, give dof, such as 'roll'.")
    if scale < 1:
        warn(f"A scale of {scale:g} shrinks the record. For a model of 1:50, give 50.")


def _as_record(record: Any, position: Any, dof: str | None) -> DecayRecord:
    if isinstance(record, Result | DecayRecord) == (position is not None):
        raise InputError("fit_decay needs a result, a record, or the times and the positions.")
    if isinstance(record, Result):
        return record_of(record, dof)
    if not isinstance(record, DecayRecord):
        return DecayRecord(record, position, dof or "")
    if dof and record.dof and dof != record.dof:
        raise InputError(f"the record is of {record.dof}, not {dof}. Give dof to read_decay.")
    return replace(record, dof=dof or record.dof)


def _cut(record: DecayRecord, start: float | None, end: float | None) -> DecayRecord:
    low = -np.inf if start is None else finite("start", start)
    high = np.inf if end is None else finite("end", end)
    inside = (record.time >= low) & (record.time <= high)
    if record.time.size and not inside.any():
        raise InputError(
            f"no sample is between start and end. Choose them from {record.time[0]:g} to "
            f"{record.time[-1]:g} s."
        )
    return replace(record, time=record.time[inside], position=record.position[inside])


def misfit_of(left: Array, motion: Array) -> float:
    """While the motion is large: in a long tail, filtered noise would outweigh it."""
    large = np.flatnonzero(np.abs(motion) >= 0.25 * np.abs(motion).max())
    rows = slice(max(large[-1] + 1, left.size // 5, 12))
    left, motion = left[rows], motion[rows]
    # The margin covers the scatter of the estimate of the noise.
    noise = noise_of(left) ** 2 * (1 + 8 / np.sqrt(left.size))
    return float(np.sqrt(max(np.mean(left**2) - noise, 0.0) / np.mean(motion**2)))


def _equivalent(fit: Oscillator) -> float:
    """The linear damping that takes the same energy from a cycle as large as the first."""
    return float(fit.damping @ [1, 8 / (3 * np.pi) * fit.omega * abs(fit.amplitude)])


def _check_one_mode(fit: Oscillator, misfit: float, seconds: float) -> None:
    finding = f"one decaying mode leaves {misfit:.0%} of the motion unexplained"
    causes = "Look for a second mode, drift, waves, strong fluid memory or a nonlinear stiffness"
    if misfit > _WRONG:
        raise InputError(f"{finding}. {causes}, and choose a clean stretch with start and end.")
    if _equivalent(fit) * seconds / 2 < _LEAST_FALL:
        raise InputError(
            f"the motion falls by less than {_LEAST_FALL:.0%}, which is too little to show its "
            "damping. Give a longer record of a free decay."
        )
    if misfit > DOUBTFUL:
        warn(f"The damping per inertia is doubtful: {finding}. {causes}.")
