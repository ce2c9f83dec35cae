"""A causal state-space model of the wave force at one heading."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Array, Band, finite, fraction, positive, whole
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dofs import is_rotation
from seasim.hydro.excitation import excitation_from
from seasim.hydro.quality import default_fit_band, usable_samples
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.rational import RationalFit, cascade
from seasim.radiation import ExcitationModel
from seasim.threads import one_blas_thread

_MOST_STATES = 60
_OUT_OF_BAND = 2e-3  # the weight of force above the band, against an error inside it
_UNEXCITED = 1e-3  # of the largest force of its kind


def fit_excitation(
    hydro: HydroData,
    heading: float = 0.0,
    *,
    band: Band | None = None,
    tol: float = 0.02,
    states: int | None = None,
    time_offset: float | None = None,
) -> ExcitationModel:
    """Fit X(ω)·exp(−iω·time_offset), with one set of poles for every degree of freedom.

    Parameters
    ----------
    heading : degrees.
    band : (low, high) in rad/s; by default that of `fit`.
    tol : the error to reach, with each degree of freedom scaled by its peak.
    states : the number of states, instead of `tol`.
    time_offset : s by which the model is fed the wave early. By default the best is sought:
        too short leaves the force not causal, and too long spends states on a delay.
    """
    hydro.check_at_rest()
    band = hydro.checked_band(default_fit_band(hydro) if band is None else band)
    usable = usable_samples(hydro, band)
    omega, force = hydro.omega[usable], excitation_from(hydro, finite("heading", heading))[usable]
    if states is not None and whole("states", states, 2) > omega.size:
        raise InputError(f"states is {states}, but the band has only {omega.size} samples.")
    peaks = force_peaks(hydro, force)
    model = causal_fit(
        omega,
        force,
        peaks,
        np.ones(omega.size),
        heading,
        tol=fraction("tol", tol),
        states=states,
        time_offset=time_offset,
    )
    scaled, fitted = (x[:, peaks > 0] / peaks[peaks > 0] for x in (force, model.excitation(omega)))
    error = float(np.linalg.norm(fitted - scaled) / np.linalg.norm(scaled))
    if states is None and error > tol:
        warn(
            f"The fit of the wave force stopped at an error of {error:.1%}, short of tol = "
            f"{tol:.1%}. Narrow the band, or leave the time offset free."
        )
    return replace(model, dofs=hydro.dofs, error=error)


def causal_fit(
    omega: Array,
    response: Array,
    peak: Array,
    weight: Array,
    heading: float,
    *,
    tol: float,
    states: int | None = None,
    time_offset: float | None = None,
) -> ExcitationModel:
    """Of `response` (nf, outputs), each over its `peak`; those with none are left at zero.

    `weight` (nf,) multiplies the squared errors.
    """
    excited, top = np.flatnonzero(peak), omega[-1]
    most = min(_MOST_STATES, omega.size)
    scaled = response[:, excited] / peak[excited]
    limits = PoleLimits.of(omega / top, np.zeros((0, 2)))
    ridge = _OUT_OF_BAND * np.pi * omega.size * min(weight.min(), 1.0)

    def fit_at(offset: float) -> RationalFit:
        delayed = scaled * np.exp(-1j * omega * offset)[:, None]
        return RationalFit(omega / top, delayed, weight, limits, zero_at_rest=False, ridge=ridge)

    def attempt(order: int) -> tuple[float, float, Array]:
        """The error, offset and poles of the best model of this order."""
        found = []
        for offset in _offsets(omega, order, time_offset):
            fit = fit_at(offset)
            poles = fit.iterate(order, 10)
            found.append((float(np.linalg.norm(fit.solve(poles)[2])), offset, poles))
        _, offset, poles = min(found, key=lambda trial: trial[0])
        poles = fit_at(offset).polish(poles)
        misfit = fit_at(offset).solve(poles)[2][: 2 * scaled.size]  # without the ridge's rows
        return float(np.linalg.norm(misfit) / np.linalg.norm(scaled)), offset, poles

    with one_blas_thread():
        tried = []
        for order in [states] if states else [2, *range(4, most + 1, 4)]:
            tried.append(attempt(order))
            stalled = len(tried) > 4 and tried[-1][0] > 0.95 * tried[-4][0]
            if tried[-1][0] <= tol or stalled:
                break
        least = max(1.05 * min(error for error, *_ in tried), tol)
        _, offset, poles = next(trial for trial in tried if trial[0] <= least)
    A, B = cascade(poles)
    C = np.zeros((peak.size, B.size))
    C[excited] = peak[excited, None] * fit_at(offset).solve(poles)[0]
    return ExcitationModel(top * A, top * B[:, None], C, heading, offset)


def force_peaks(hydro: HydroData, force: Array) -> Array:
    """Each force's peak, and zero for one that this heading leaves as the solver's noise."""
    peak, turns = np.abs(force).max(axis=0), is_rotation(hydro.dofs)
    if not peak.any():
        raise InputError(f"The wave forces in {hydro.label} are zero at this heading.")
    level = np.where(turns, peak[turns].max(initial=0), peak[~turns].max(initial=0))
    return np.where(peak > _UNEXCITED * level, peak, 0.0)


def _offsets(omega: Array, order: int, given: float | None) -> list[float]:
    """Each state can turn the phase by about π over the band; no delay may alias either."""
    if given is not None:
        return [positive("time_offset", given, or_zero=True)]
    longest = min(0.9 * np.pi * order / omega[-1], np.pi / np.median(np.diff(omega)))
    return [float(f"{offset:.3g}") for offset in np.linspace(0, longest, 13)]
