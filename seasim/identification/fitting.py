"""`fit`: check the arguments, run a method, and say how it went."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Band, positive, whole
from seasim.errors import InputError, check_choice, warn
from seasim.hydro import HydroData
from seasim.hydro.quality import default_fit_band
from seasim.identification.passive import fit_passive
from seasim.identification.problem import Problem, Progress
from seasim.radiation import RadiationModel, fit_error
from seasim.threads import one_blas_thread

METHODS = {"passive": fit_passive}


def fit(
    hydro: HydroData,
    *,
    method: str = "passive",
    band: Band | None = None,
    tol: float = 0.01,
    states: int | None = None,
    estimate_added_mass_inf: bool | None = None,
    progress: Progress | None = None,
) -> RadiationModel:
    """Fit a state-space model of the radiation force to the whole coupled matrix.

    Parameters
    ----------
    method : ``"passive"``: passive by construction, zero at s = 0, of relative degree one.
    band : (low, high) in rad/s; by default the band in which the data can be trusted.
    tol : the error to reach, as a fraction. The fit stops short of it, and says why, when
        more states no longer help.
    states : the number of states, rounded down to an even one, instead of `tol`.
    estimate_added_mass_inf : True fits A∞ along with the model, and False keeps the data's.
        By default it is fitted where the data has none, or where that of the data does not
        suit the band.
    progress : called with the states and the error so far.

    Notes
    -----
    K(s) = s Bᵀ (s² I + s L Lᵀ + Ω²)⁻¹ B is grown one oscillator at a time, by least squares.
    The joint estimate of A∞ follows Perez and Fossen (2008), Modeling, Identification and
    Control 29(3).
    """
    if not isinstance(hydro, HydroData):
        raise InputError(f"fit needs HydroData, not {type(hydro).__name__}. Use seasim.read.")
    check_choice("method", method, METHODS)
    if positive("tol", tol) >= 1:
        raise InputError(f"tol is a fraction below 1, but it is {tol:g}. Write 0.02 for 2 %.")
    if hydro.added_mass_inf is None:
        if estimate_added_mass_inf is False:
            raise InputError(
                f"estimate_added_mass_inf is False, but {hydro.label} has no infinite-frequency "
                "added mass. Allow the estimate, or solve that limit too."
            )
        estimate_added_mass_inf = True
    problem = Problem(
        hydro,
        hydro.checked_band(default_fit_band(hydro) if band is None else band),
        tol,
        None if states is None else whole("states", states, 2),
        estimate_added_mass_inf,
        progress or (lambda states, error: None),
    )
    with one_blas_thread():
        model = METHODS[method](problem)
        notes = [finding.message for finding in problem.findings]
        notes += _added_mass_notes(problem, model) + _error_notes(problem, model)
        error = fit_error(model, hydro, problem.band)
    for note in notes:
        warn(note)
    return replace(model, method=method, band=problem.band, error=error, notes=tuple(notes))


def _added_mass_notes(problem: Problem, model: RadiationModel) -> list[str]:
    hydro = problem.hydro
    if hydro.added_mass_inf is None:
        return [f"There is no infinite-frequency added mass in {hydro.label}, so it was estimated."]
    assert model.added_mass_inf is not None
    stated, own = np.diag(hydro.added_mass_inf), np.diag(model.added_mass_inf)
    change = np.abs(own - stated) / np.maximum(np.abs(stated), 1e-300) * (problem.data.factor > 0)
    if problem.estimate_added_mass_inf or change.max() < 0.01:
        return []
    k = change.argmax()
    return [
        "The model carries its own effective infinite-frequency added mass, which suits the band "
        f"better than the stated one. They differ most in {hydro.dofs[k]}: {own[k]:.4g} is used, "
        f"and {stated[k]:.4g} is stated. Set estimate_added_mass_inf to false to forbid this."
    ]


def _error_notes(problem: Problem, model: RadiationModel) -> list[str]:
    data = problem.data
    error = data.error_of(model)
    if problem.states is not None or error <= problem.tol:
        return []
    squares = np.abs(data.response_of(model) - data.response) ** 2
    k = np.unravel_index(squares.sum(axis=0).argmax(), squares.shape[1:])[0]
    active = np.minimum(np.linalg.eigvalsh(data.response.real), 0.0)
    floor = np.sqrt(np.sum(active**2) / problem.size)
    cause = "noise in the data, or added mass and damping that do not match each other"
    if floor > error / 2:
        cause = f"negative damping in the data, which alone costs a passive model {floor:.1%}"
    return [
        f"The fit stopped at an error of {error:.1%} with {model.states} states, short of tol = "
        f"{problem.tol:.1%}, since more states gained little. What is left is mostly {cause}; it "
        f"is largest in {model.dofs[k]} near {data.omega[squares[:, k].sum(axis=1).argmax()]:.3g} "
        "rad/s. A narrower band or a finer mesh lowers it."
    ]
