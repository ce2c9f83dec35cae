"""`fit`: check the arguments, run a method, and say how it went."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from seasim.arrays import Array, Band, checked, fraction, symmetric_part, whole
from seasim.errors import InputError, check_choice, warn
from seasim.hydro import HydroData
from seasim.hydro.diagnosis import diagnose
from seasim.hydro.dofs import motion_of
from seasim.hydro.ogilvie import reference_added_mass, retardation_kernel
from seasim.hydro.quality import default_fit_band, quality, usable_samples
from seasim.hydro.scaling import scaled
from seasim.identification.passive.routes import fit_passive
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.problem import OrderChooser, Problem, Progress, no_progress
from seasim.identification.published.damping_only import DAMPING_ONLY
from seasim.identification.published.impulse_ls import IMPULSE_LS
from seasim.identification.published.iterative import ITERATIVE
from seasim.identification.published.levy import LEVY
from seasim.identification.published.nonlinear import NONLINEAR
from seasim.identification.published.order_search import fit_submatrices
from seasim.identification.published.prediction_error import PREDICTION_ERROR
from seasim.identification.published.realization import REALIZATION, REALIZATION_MIMO
from seasim.identification.shortfalls import fit_notes
from seasim.radiation import RadiationModel
from seasim.radiation.measures import ScaledData, distance_to_passive, scaled_data
from seasim.threads import one_blas_thread

PUBLISHED = {
    "levy": LEVY,
    "iterative": ITERATIVE,
    "nonlinear": NONLINEAR,
    "damping-only": DAMPING_ONLY,
    "impulse-ls": IMPULSE_LS,
    "realization": REALIZATION,
    "realization-mimo": REALIZATION_MIMO,
    "prediction-error": PREDICTION_ERROR,
}
USUAL_TOL = 0.01
METHODS = ("passive", *PUBLISHED)


def fit(
    hydro: HydroData,
    *,
    method: str = "passive",
    band: Band | None = None,
    tol: float = USUAL_TOL,
    states: int | None = None,
    order: int | OrderChooser | None = None,
    r_squared: float | None = None,
    weights: Callable[[Array], Any] | Any = None,
    estimate_added_mass_inf: bool | None = None,
    progress: Progress | None = None,
) -> RadiationModel:
    """Fit a state-space model of the radiation force.

    Parameters
    ----------
    method : ``"passive"`` fits the whole coupled matrix with a model that cannot be active.
        The published methods, which promise only stability, are ``"levy"``, ``"iterative"``,
        ``"nonlinear"``, ``"damping-only"``, ``"impulse-ls"`` and ``"realization"``, entry by
        entry, and ``"realization-mimo"`` and ``"prediction-error"``, block by block.
    band : (low, high) in rad/s; by default the band in which the data can be trusted.
    tol : the error to reach, as a fraction. The fit stops short of it, and says why, when
        more states no longer help.
    states : the most states of the whole model, instead of `tol`.
    order : for a published method, the order of each entry or block, instead of `tol`. It may
        be a function of the entry's name and its Hankel singular values.
    r_squared : for a published method, the R² that each entry must reach, instead of `tol`.
    weights : of each sample's squared error: (nf,), or a function of `hydro.omega`.
    estimate_added_mass_inf : True fits A∞ along with the model, and False keeps the data's.
        By default it is fitted where the data has none, and by the passive method also where
        that of the data does not suit the band.
    progress : called with the states and the error so far.

    Notes
    -----
    The passive form is K(s) = s Bᵀ (s² I + s L Lᵀ + Ω²)⁻¹ B, grown one oscillator at a time.
    Many coupled bodies get common poles and passive residues instead; see `docs/theory.md`.
    The published methods and the joint estimate of A∞ follow Perez and Fossen (2008) and
    Unneland (2007); `docs/methods.md` compares them.
    """
    if not isinstance(hydro, HydroData):
        raise InputError(f"fit needs HydroData, not {type(hydro).__name__}. Use seasim.read.")
    hydro.check_at_rest()
    check_choice("method", method, METHODS)
    sizes = {"states": states, "order": order, "r_squared": r_squared}
    given = [name for name, value in sizes.items() if value is not None and not callable(value)]
    if len(given) > 1:
        raise InputError(f"Give one of {' and '.join(given)}, since each sets the model's size.")
    if method == "passive" and given and states is None:
        raise InputError(f"{given[0]} applies to the published methods. Give tol or states.")
    if given and tol != USUAL_TOL:
        warn(f"tol has no effect on the model's size, which {given[0]} sets. Give only one.")
    if hydro.added_mass_inf is None:
        if estimate_added_mass_inf is False:
            raise InputError(
                f"There is no infinite-frequency added mass in {hydro.label}, and estimating it "
                "is not allowed here. Solve that limit too, or allow the estimate."
            )
        estimate_added_mass_inf = True
    band = hydro.checked_band(default_fit_band(hydro) if band is None else band)
    with one_blas_thread():
        findings = diagnose(hydro, band)
        doubted = [
            name for found in findings if found.kind == "added-mass-inf" for name in found.dofs
        ]
        problem = replace(
            _problem(hydro, band, weights, fraction("tol", tol)),
            states=None if states is None else whole("states", states, 2),
            order=order if order is None or callable(order) else whole("order", order, 2),
            r_squared=None if r_squared is None else fraction("r_squared", r_squared),
            own_inertia=estimate_added_mass_inf,
            doubted=frozenset(map(hydro.dofs.index, doubted)),
            progress=progress or no_progress,
        )
        if method == "passive":
            model = fit_passive(problem)
        else:
            # These methods put a pole right on its limit, so they get a wider one.
            omega, resonances = problem.data.omega / problem.top, problem.resonances / problem.top
            limits = PoleLimits.of(omega, resonances, share=0.35)
            model = problem.in_si(*fit_submatrices(problem, PUBLISHED[method], limits))
        model = replace(model, method=method, band=band)
        notes = [finding.message for finding in findings] + fit_notes(hydro, problem, model)
        every = scaled_data(hydro, band, trusted_only=False)
        error, floor = every.error_of(model), distance_to_passive(every.response)
    for note in notes:
        warn(note)
    return replace(model, error=error, distance_to_passive=floor, notes=tuple(notes))


def _problem(hydro: HydroData, band: Band, weights: Any, tol: float) -> Problem:
    weight = sample_weights(hydro, weights)
    samples = usable_samples(hydro, band) & (weight > 0)
    if samples.sum() < 4:
        raise InputError("weights leave fewer than 4 samples in the band. Widen it.")
    data = ScaledData.of(hydro, samples, reference_added_mass(hydro, band))
    omega, judged = hydro.omega, quality(hydro)
    distrusted = (omega > data.omega[0]) & (omega < data.omega[-1]) & ~samples & (weight > 0)
    response = symmetric_part(hydro.radiation_response(data.added_mass_inf)[distrusted])
    departure = scaled(response, data.factor) - CubicSpline(data.omega, data.response)(
        omega[distrusted]
    )
    return Problem(
        data,
        hydro.dofs,
        weight[samples] / weight[samples].mean(),
        tol,
        faint=frozenset(np.flatnonzero(judged.factor == 0).tolist()),
        sliding_inertia=_sliding_inertia(hydro),
        resonances=np.reshape([(found.omega, found.decay) for found in judged.resonances], (-1, 2)),
        distrusted_cost=float(np.sum(np.abs(departure) ** 2)),
        kernel=cache(lambda dt: retardation_kernel(hydro, dt=dt, band=band)),
    )


def _sliding_inertia(hydro: HydroData) -> Array:
    added_mass = np.abs(np.diag(hydro.added_mass[0]))
    # Few hulls weigh less than their added mass.
    mass = added_mass if hydro.mass is None else np.abs(np.diag(hydro.mass))
    return (mass + added_mass) * [
        motion_of(name) in ("surge", "sway", "yaw") for name in hydro.dofs
    ]


def sample_weights(hydro: HydroData, weights: Any) -> Array:
    if weights is None:
        return np.ones(hydro.omega.size)
    weight = checked(
        "weights", weights(hydro.omega) if callable(weights) else weights, hydro.omega.shape
    )
    if weight.min() < 0:
        raise InputError(f"weights must not be negative, but one is {weight.min():g}.")
    return weight
