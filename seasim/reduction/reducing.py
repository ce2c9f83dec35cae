"""`reduce`: scale the model, balance each block, share the states out, and certify."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, Band, checked_band, connected_groups, fraction, whole
from seasim.errors import InputError, check_choice, warn
from seasim.identification.nearest import problem_of_model
from seasim.identification.passive.samples import block_targets
from seasim.identification.passive.search import assemble, fit_oscillators
from seasim.identification.problem import Problem
from seasim.radiation import Plant, RadiationModel
from seasim.radiation.linear import balanced, frequency_response
from seasim.reduction.balancing import Balanced, best_shares
from seasim.reduction.gramians import PAIRS, Filter, Pair, System
from seasim.reduction.plants import reduce_plant
from seasim.reduction.refining import refined
from seasim.threads import one_blas_thread

METHODS = ("passive", *PAIRS)


def reduce(
    model: RadiationModel | Plant,
    *,
    states: int | None = None,
    tol: float | None = None,
    method: str = "passive",
    band: Band | None = None,
    weight: Any = None,
) -> Any:
    """A smaller model, by balanced truncation (Unneland, 2007, chapter 5).

    A `Plant` stays a plant, with its inputs, its outputs and those poles that do not decay. It
    takes no `method` or `weight`.

    Parameters
    ----------
    states : the most states to keep.
    tol : the change to allow instead, as a fraction; 0.02 if neither is given.
    method : ``"passive"`` truncates, and then refines in the passive form. ``"riccati"``,
        ``"mixed"``, ``"mixed-dual"``, ``"weighted-input"`` and ``"weighted-output"`` also keep
        passivity. ``"lyapunov"``, ``"left-spectral"`` and ``"right-spectral"`` keep stability.
    band : (low, high) in rad/s over which the change counts; by default the model's own. The
        weighted methods also pass it through a fourth-order Butterworth filter.
    weight : for a weighted method, a stable scalar filter instead: (numerator, denominator),
        (A, B, C, D), or a continuous `scipy.signal.lti`.

    Returns
    -------
    The model, with its `change` from `model`, its `singular_values`, and for ``"lyapunov"`` its
    `error_bound`. Its `properties` give its certificate and its K(0).
    """
    if states is not None and tol is not None:
        raise InputError("Give states or tol, not both, since each sets the model's size.")
    states = None if states is None else whole("states", states, 1)
    band = None if band is None else checked_band(band)
    tol = 0.02 if tol is None else fraction("tol", tol)
    if not isinstance(model, Plant):
        return _reduce_model(model, states, tol, method, band, weight)
    if method not in ("passive", "lyapunov") or weight is not None:
        raise InputError("A plant is reduced in one way only. Leave out method and weight.")
    with one_blas_thread():
        return reduce_plant(model, states, tol, band)


def _reduce_model(
    model: RadiationModel,
    states: int | None,
    tol: float,
    method: str,
    band: Band | None,
    weight: Any,
) -> RadiationModel:
    pair = _checked_pair(model, method, weight)
    with one_blas_thread():
        problem = problem_of_model(model, band, tol)
        band = band or model.band or (0.0, problem.top)
        filtered = _filter(weight, band, problem.top) if method.startswith("weighted") else None
        blocks = [Balanced(replace(part, weight=filtered), pair) for part in _parts(model, problem)]
        may_stay = method != "passive" or model.certificate.passive
        small, orders = model, [block.values.size for block in blocks]
        if not (may_stay and model.states <= (states or 0)):
            problem = replace(problem, states=states and min(states, model.states))
            orders = _orders(problem, blocks, step=2 if method == "passive" else 1)
            small = (_passive if method == "passive" else _truncated)(problem, blocks, orders)
        if not small.states:
            raise InputError(
                f"The method '{method}' has no stable model so small. Keep more states."
            )
        if may_stay and small.states > model.states:
            small = model
        change = problem.data.error_of(small, problem.weight)
    bound = max(2 * block.values[k:].sum() for block, k in zip(blocks, orders, strict=True))
    notes = [
        f"The reduced model {', and '.join(faults)}."
        for faults in [small.properties.faults]
        if faults
    ]
    if states is None and change > problem.tol:
        notes.append(
            f"The reduced model differs by {change:.2%}, more than tol = {problem.tol:.2%}."
        )
    for note in notes:
        warn(note)
    return replace(
        small,
        added_mass_inf=model.added_mass_inf,
        own_added_mass_inf=model.own_added_mass_inf,
        motions=model.motions,
        method=f"{model.method}, reduced by {method}",
        band=band,
        error=None,
        change=change,
        singular_values=np.sort(np.concatenate([block.values for block in blocks]))[::-1],
        error_bound=float(bound) if method == "lyapunov" else None,
        notes=tuple(notes),
    )


def _checked_pair(model: RadiationModel, method: str, weight: Any) -> Pair:
    if not isinstance(model, RadiationModel):
        raise InputError(f"reduce needs a RadiationModel, not {type(model).__name__}.")
    check_choice("method", method, METHODS)
    if weight is not None and not method.startswith("weighted"):
        raise InputError(f"weight applies to the weighted methods, not to '{method}'.")
    if not (model.B.any() and model.C.any()):
        raise InputError("The model radiates nothing, so there is nothing to reduce.")
    pair, certificate = PAIRS.get(method, PAIRS["lyapunov"]), model.certificate
    if not certificate.stable or (pair.positive_real and certificate.margin < -1e-7):
        needs = "a passive" if pair.positive_real else "a stable"
        raise InputError(
            f"The method '{method}' needs {needs} model, but this one is {certificate}. Repair "
            "it first, with seasim.repair or 'seasim repair'."
        )
    return pair


def _filter(weight: Any, band: Band, unit: float) -> Filter:
    from scipy import signal

    if weight is None:
        low, high = band[0] / unit, min(band[1] / unit, 1.0)
        shape = (4, high, "lowpass") if low == 0 else (2, (low, high), "bandpass")
        return signal.tf2ss(*signal.butter(*shape, analog=True))
    try:
        system = (weight if isinstance(weight, signal.lti) else signal.lti(*weight)).to_ss()
        usable = system.D.shape == (1, 1) and np.all(np.linalg.eigvals(system.A).real < 0)
    except (TypeError, ValueError):
        usable = False
    if not usable:
        raise InputError(
            "weight must be a stable, proper filter with one input and one output, such as "
            "([1], [1, 1]) for 1/(s + 1)."
        )
    return system.A / unit, system.B / unit, system.C, system.D


def _parts(model: RadiationModel, problem: Problem) -> list[System]:
    """The scaled model's decoupled blocks, each with every port so that it can be measured."""
    factor = problem.data.factor / np.sqrt(problem.top)
    A, B, C = model.A / problem.top, model.B * factor, factor[:, None] * model.C
    parts = []
    for group in connected_groups(np.block([[A, B], [C, np.zeros((model.n, model.n))]]) != 0):
        own = group[group < model.states]
        if B[own].any() and C[:, own].any():
            parts.append(System(*balanced(A[np.ix_(own, own)], B[own], C[:, own])))
    return parts


def _orders(problem: Problem, blocks: list[Balanced], step: int) -> list[int]:
    """The orders that change the response least, found by trying each block at each order."""
    omega, costs = problem.data.omega / problem.top, []
    for block in blocks:
        whole_response = frequency_response(block.system.A, block.system.B, block.system.C, omega)
        cost = np.full(min(block.rank, problem.states or block.rank) + 1, np.inf)
        for order in range(0, cost.size, step):
            part = block.truncated(order)
            poles = np.linalg.eigvals(part.A)
            if np.all(poles.real < -1e-9):
                squares = (
                    np.abs(frequency_response(part.A, part.B, part.C, omega) - whole_response) ** 2
                )
                cost[order] = problem.weight @ squares.sum(axis=(1, 2))
            if problem.states is None and cost[order] < 1e-3 * problem.tol**2 * problem.size:
                break
        costs.append(cost)
    least, orders = best_shares(costs)
    if problem.states is not None:
        return orders[int(np.flatnonzero(np.isfinite(least[: problem.states + 1]))[-1])]
    return orders[int(np.argmax(least <= max(problem.tol**2 * problem.size, least.min())))]


def _truncated(problem: Problem, blocks: list[Balanced], orders: list[int]) -> RadiationModel:
    parts = [block.truncated(order) for block, order in zip(blocks, orders, strict=True)]
    B, C = np.vstack([part.B for part in parts]), np.hstack([part.C for part in parts])
    return problem.in_si(block_diag(*(part.A for part in parts)), B, C, np.zeros(1))


def _passive(problem: Problem, blocks: list[Balanced], orders: list[int]) -> RadiationModel:
    """Least squares has local minima, so the truncated start competes with growth from nothing."""
    ports: list[Array] = [np.flatnonzero(block.system.B.any(axis=0)) for block in blocks]
    models = []
    for block, own, order in zip(blocks, ports, orders, strict=True):
        part = block.truncated(order)
        models.append(
            refined(System(part.A, part.B[:, own], part.C[own]), block_targets(problem, own)[0])
        )
    found = [assemble(problem, ports, models), fit_oscillators(problem, for_motion=False)]

    def rank(model: RadiationModel) -> tuple[float, ...]:
        change = problem.data.error_of(model, problem.weight)
        return (change,) if problem.states else (max(change, problem.tol), model.states, change)

    return min(found, key=rank)
