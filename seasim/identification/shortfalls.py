"""What a user should know about how a fit went."""

import numpy as np

from seasim.hydro import HydroData
from seasim.identification.problem import Problem
from seasim.radiation import RadiationModel
from seasim.radiation.measures import distance_to_passive


def fit_notes(hydro: HydroData, problem: Problem, model: RadiationModel) -> list[str]:
    return _added_mass_notes(hydro, problem, model) + _error_notes(problem, model)


def _added_mass_notes(hydro: HydroData, problem: Problem, model: RadiationModel) -> list[str]:
    if hydro.added_mass_inf is None:
        return [f"There is no infinite-frequency added mass in {hydro.label}, so it was estimated."]
    assert model.added_mass_inf is not None
    stated, own = np.diag(hydro.added_mass_inf), np.diag(model.added_mass_inf)
    change = np.abs(own - stated) / np.maximum(np.abs(stated), 1e-300) * (problem.data.factor > 0)
    if problem.own_inertia or change.max() < 0.01:
        return []
    k = change.argmax()
    return [
        "The model carries its own effective infinite-frequency added mass, which suits the band "
        f"better than the stated one. They differ most in {hydro.dofs[k]}: {own[k]:.4g} is used, "
        f"and {stated[k]:.4g} is stated. Set estimate_added_mass_inf to false to forbid this."
    ]


def _error_notes(problem: Problem, model: RadiationModel) -> list[str]:
    data, weight = problem.data, problem.weight
    squares = weight[:, None, None] * np.abs(data.response_of(model) - data.response) ** 2
    error = np.sqrt(squares.sum() / problem.size)
    if error <= problem.tol or problem.states or problem.order or problem.r_squared:
        return []
    k = np.unravel_index(squares.sum(axis=0).argmax(), squares.shape[1:])[0]
    where = f"{model.dofs[k]} near {data.omega[squares[:, k].sum(axis=1).argmax()]:.3g} rad/s"
    stopped = (
        f"The fit stopped at an error of {error:.1%} with {model.states} states, short of tol = "
        f"{problem.tol:.1%}, since more states gained little."
    )
    if model.method != "passive":
        return [f"{stopped} The error is largest in {where}. Another method may come closer."]
    floor = distance_to_passive(data.response, weight)
    cause = "noise in the data, or added mass and damping that do not match each other"
    if floor > error / 2:
        cause = f"negative damping in the data, which alone costs a passive model {floor:.1%}"
    return [
        f"{stopped} What is left is mostly {cause}; it is largest in {where}. A narrower band or "
        "a finer mesh lowers it."
    ]
