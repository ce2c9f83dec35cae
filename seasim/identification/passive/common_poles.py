"""The route for many coupled bodies: poles that all entries share, and then passive residues."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, takewhile

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import symmetric_part
from seasim.identification.passive.refinement import Target
from seasim.identification.passive.residues import CommonPoles, Residues
from seasim.identification.passive.samples import whole_target
from seasim.identification.problem import Problem, Progress, no_progress
from seasim.identification.rational import RationalFit
from seasim.radiation import RadiationModel
from seasim.radiation.measures import distance_to_passive

_MOST_CURVES = 40
_WORTHWHILE = 0.9  # the most of the error that may be left by a step up in order


def fit_common_poles(problem: Problem) -> RadiationModel | None:
    """None if `problem.states` allows too few, or if no model could be proved passive."""
    models = []
    for block in problem.blocks:
        own = problem.own_inertia_of(block)
        if problem.states is None:
            model = _within_tolerance(problem, whole_target(problem, block), own)
        else:
            most = problem.states // sum(map(len, problem.blocks))
            model = _best_up_to(whole_target(problem, block), own, most)
        if model is None:
            return None
        models.append(model)
    n, parts = len(problem.dofs), [model.matrices() for model in models]
    A, B, C = (block_diag(*matrices) for matrices in zip(*parts, strict=True))
    placed = np.eye(n)[np.concatenate(problem.blocks)]
    change = placed.T @ block_diag(*(model.inertia_change for model in models)) @ placed
    found = problem.in_si(A, B @ placed, placed.T @ C, change)
    # With a symmetric A∞ its energy proves a vessel stable, and no eigenvalue is needed.
    assert found.added_mass_inf is not None
    return replace(found, added_mass_inf=symmetric_part(found.added_mass_inf))


def error_of(target: Target, model: CommonPoles) -> float:
    misfit = target.squared(target.response - model.response(target.omega))
    return float(np.sqrt(misfit / (target.squared(target.response) or 1.0)))


def ever_larger(
    target: Target, own_inertia: bool | None, progress: Progress = no_progress
) -> Iterator[tuple[Residues, float]]:
    """The problem of the residues at rising orders, each with the error if passivity is ignored.

    The poles are found by vector fitting (Gustavsen and Semlyen, 1999) on the few curves that span
    all the entries (Grivet-Talocia et al., 2012).
    """
    entries = target.response.reshape(target.omega.size, -1)
    stacked = np.vstack([entries.real, entries.imag])
    shapes, sizes, _ = np.linalg.svd(stacked, full_matrices=False)
    real, imaginary = np.split((shapes * sizes)[:, sizes > 1e-4 * sizes[0]][:, :_MOST_CURVES], 2)

    def at(order: int, own: bool) -> tuple[Residues, float]:
        curves = real + 1j * imaginary
        fit = RationalFit(target.omega, curves, target.weight, target.limits, powers=(1,) * own)
        residues = Residues(target, fit.iterate(order, passes=10), own)
        return residues, error_of(target, residues.model(residues.unconstrained))

    order = 2
    while order <= max(0.8 * target.omega.size, 4):
        found = at(order, bool(own_inertia))
        if own_inertia is None and (freed := at(order, True))[1] < 0.5 * found[1]:
            found = freed
        progress(order * target.response.shape[2], found[1])
        yield found
        order += 2 * (1 + order // 14)


def closest(orders: Iterable[tuple[Residues, float]], enough: float) -> Residues:
    """The first of `orders` whose error is `enough`, or past which there is little to gain."""
    rivals, errors = [], []
    for residues, error in orders:
        if error < enough:
            return residues
        rivals.append(residues)
        errors.append(error)
        if len(errors) > 8 and min(errors[-2:]) > _WORTHWHILE * min(errors[:-2]):
            break
    return rivals[int(np.argmax(np.array(errors) <= 1.1 * min(errors)))]


def _within_tolerance(problem: Problem, target: Target, own: bool | None) -> CommonPoles | None:
    goal = np.sqrt(max(problem.tol**2 - problem.uncoupled_cost / problem.size, 0.0))
    # Passivity costs something too, so the fit that ignores it must come closer than the goal.
    enough = max(0.85 * goal, distance_to_passive(target.response, target.weight) / 2)
    orders = ever_larger(target, own, problem.progress)
    first = closest(orders, enough)
    higher = (residues for residues, _ in takewhile(lambda found: found[1] < enough, orders))
    best, least = None, np.inf
    for residues in chain([first], higher):
        model = residues.passive()
        if model is None or (error := error_of(target, model)) > _WORTHWHILE * least:
            break
        best, least = model, error
        if least <= goal:
            break
    return best


def _best_up_to(target: Target, own: bool | None, most: int) -> CommonPoles | None:
    """The best of the orders up to `most`. A higher limit only adds rivals, so is never worse."""
    rivals = []
    for residues, error in ever_larger(target, own):
        if len(residues.a) > most:
            break
        rivals.append((error, residues))
    best, least = None, np.inf
    for floor, residues in sorted(rivals, key=lambda rival: rival[0]):
        model = residues.passive() if floor < least else None
        if model and (error := error_of(target, model)) < least:
            best, least = model, error
    return best
