"""The default method: one model of the whole matrix that is passive by construction."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import block_diag

from seasim.arrays import Array, diagonals, nearest_semidefinite, symmetric_part
from seasim.errors import InputError
from seasim.hydro.quality import quality
from seasim.hydro.scaling import scaled
from seasim.identification.growth import MOST_OSCILLATORS, Growth
from seasim.identification.limits import PoleLimits
from seasim.identification.oscillators import Oscillators
from seasim.identification.problem import Problem
from seasim.identification.refinement import Target
from seasim.radiation import RadiationModel

_SEARCH_SAMPLES = 80
_WORTHWHILE = 0.03  # of the squared error that an oscillator must remove
_PATIENCE = 2


def fit_passive(problem: Problem) -> RadiationModel:
    """Give the next oscillator to the block that needs it most, until the error is met."""
    blocks = problem.blocks
    if problem.states is not None and problem.states < 2 * len(blocks):
        raise InputError(
            f"states is {problem.states}, but {problem.hydro.label} falls into {len(blocks)} "
            f"decoupled blocks, which need 2 states each. Give at least {2 * len(blocks)}."
        )
    targets = [block_targets(problem, block) for block in blocks]
    growths = []
    for block, (search, judge) in zip(blocks, targets, strict=True):
        if problem.states is None:
            search = replace(search, weight=search.weight * _bearing_on_motion(search))
        growths.append(Growth(search, judge, problem.own_added_mass_inf(block)))
        growths[-1].grow(1)
    _share_out(problem, growths)
    for growth in growths:
        if _cost(problem, growths) > _enough(problem):
            growth.free_inertia(0.5)
    if problem.states is not None:
        _share_out(problem, growths)  # a block with its own A∞ may have given states back
    met = _cost(problem, growths) <= _enough(problem)
    for growth, (search, _) in zip(growths, targets, strict=True):
        growth.polish(growth.search.weight if met else search.weight)
    return assemble(problem, [growth.last.model for growth in growths])


def _bearing_on_motion(target: Target) -> Array:
    """Weights that fall with frequency, since inertia makes an error in K matter ever less."""
    peak = np.median(target.omega[diagonals(target.response.real).argmax(axis=0)])
    return np.clip(1.3 * peak / target.omega, 0.3, 2.0) ** 2


def _cost(problem: Problem, growths: list[Growth]) -> float:
    return problem.uncoupled_cost + sum(growth.last.cost for growth in growths)


def _enough(problem: Problem) -> float:
    return problem.tol**2 * problem.size if problem.states is None else 0.0


def _share_out(problem: Problem, growths: list[Growth]) -> None:
    budget = MOST_OSCILLATORS * len(growths) if problem.states is None else problem.states // 2
    enough, growing = _enough(problem), list(growths)
    while growing := [growth for growth in growing if len(growth.last.model) < MOST_OSCILLATORS]:
        spent = sum(len(growth.last.model) for growth in growths)
        problem.progress(2 * spent, np.sqrt(_cost(problem, growths) / problem.size))
        if spent >= budget or _cost(problem, growths) <= enough:
            break
        growth = max(growing, key=_promise)
        growth.grow(budget - spent)
        cost = _cost(problem, growths)
        # Polishing the good samples is worth less while bad ones dominate the error.
        at_stake = cost + min(problem.distrusted_cost, 4 * cost)
        if problem.states is None and cost > enough and _give_up(growth, at_stake, enough):
            growing.remove(growth)


def _promise(growth: Growth) -> float:
    """What the next oscillator may gain, judged by the block's error and its last step."""
    before = growth.stages[-2].cost if len(growth.stages) > 1 else np.inf
    return min(growth.last.cost, 0.3 * growth.last.cost + 2 * (before - growth.last.cost))


def _give_up(growth: Growth, at_stake: float, enough: float) -> bool:
    """Whether the block's last oscillators bought too little; if so they are taken out."""
    if len(growth.stages) <= _PATIENCE + 1:
        return False
    earlier, last = growth.stages[-1 - _PATIENCE], growth.last
    share = min(at_stake, 8 * last.cost) if at_stake > 2 * enough else last.cost
    if earlier.cost - last.cost >= _PATIENCE * _WORTHWHILE * share:
        return False
    if growth.free_inertia(0.6):
        return False
    del growth.stages[-_PATIENCE:]
    return True


def block_targets(problem: Problem, block: Array) -> tuple[Target, Target]:
    """One block's thinned samples for the search, and all of them to judge by."""
    data, top = problem.data, problem.data.omega[-1]
    response = data.response[:, block[:, None], block]
    inertia = top * scaled(symmetric_part(data.added_mass_inf), data.factor)[np.ix_(block, block)]
    omega, response, inertia = map(_rounded, (data.omega / top, response, inertia))
    kept = _thinned(omega, response)
    resonances = [(found.omega, found.decay) for found in quality(problem.hydro).resonances]
    limits = PoleLimits.of(omega[kept], _rounded(np.array(resonances) / top))
    nearest = np.searchsorted((kept[1:] + kept[:-1]) / 2, np.arange(omega.size))
    weight = np.bincount(nearest).astype(float)
    # A kept sample takes on its neighbours' mean departure from the curve, so noise averages out.
    departure = response - CubicSpline(omega[kept], response[kept])(omega)
    mean = np.add.reduceat(departure, np.searchsorted(nearest, np.arange(kept.size)))
    thinned = response[kept] + mean / weight[:, None, None]
    return (
        Target(omega[kept], weight, thinned, inertia, limits),
        Target(omega, np.ones(omega.size), response, inertia, limits),
    )


def _rounded(values: Array) -> Array:
    """To about 1e-7, so that the search takes the same path in any units and at any scale."""
    return np.round(values * 2**23) / 2**23


def _thinned(omega: Array, response: Array) -> Array:
    """Indices of about 80 samples: evenly spread, and closer where the curve moves fast."""
    if omega.size <= 1.25 * _SEARCH_SAMPLES:
        return np.arange(omega.size)
    travelled = np.append(0, np.cumsum(np.linalg.norm(np.diff(response, axis=0), axis=(1, 2))))
    along = travelled / (travelled[-1] or 1.0) + np.linspace(0, 1, omega.size)
    marks = np.linspace(0, along[-1], _SEARCH_SAMPLES)
    return np.unique(np.minimum(np.searchsorted(along, marks), omega.size - 1))


def assemble(problem: Problem, models: list[Oscillators]) -> RadiationModel:
    """Join the blocks' oscillators into one model in SI units."""
    data, top, n = problem.data, problem.data.omega[-1], problem.hydro.n
    added_mass_inf = data.added_mass_inf
    inputs = [np.zeros((0, n))]
    for block, model in zip(problem.blocks, models, strict=True):
        inputs.append(np.zeros((2 * len(model), n)))
        inputs[-1][:, block] = np.sqrt(top) * model.input_matrix() / data.factor[block]
        if model.G is not None:
            added_mass_inf = symmetric_part(added_mass_inf)
            root = model.G / data.factor[block, None]
            added_mass_inf[np.ix_(block, block)] = root @ root.T / top
    if added_mass_inf is not problem.hydro.added_mass_inf:
        added_mass_inf = _semidefinite(added_mass_inf)
    A = block_diag(np.zeros((0, 0)), *(top * model.state_matrix() for model in models))
    B = np.vstack(inputs)
    return RadiationModel(A, B, B.T, added_mass_inf, dofs=problem.hydro.dofs)


def _semidefinite(added_mass: Array) -> Array:
    """Clip what the solver's noise between the blocks leaves below zero."""
    size = np.sqrt(np.abs(np.diag(added_mass)))
    inverse = np.divide(1, size, out=np.zeros_like(size), where=size > 0)
    unit = scaled(added_mass, inverse)
    return (
        added_mass if np.linalg.eigvalsh(unit)[0] >= 0 else scaled(nearest_semidefinite(unit), size)
    )
