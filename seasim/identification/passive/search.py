"""The route for one body or two: oscillators, shared out among the decoupled blocks."""

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, diagonals
from seasim.errors import InputError
from seasim.identification.passive.growth import MOST_OSCILLATORS, Growth
from seasim.identification.passive.oscillators import Oscillators
from seasim.identification.passive.refinement import Target
from seasim.identification.passive.samples import block_targets
from seasim.identification.passive.slow_damping import SlowLimit
from seasim.identification.problem import Problem
from seasim.radiation import RadiationModel

_WORTHWHILE = 0.03  # of the squared error that an oscillator must remove
_PATIENCE = 2
_ROUGH = 0.08  # a block's error, past which its data is taken to have outliers


def fit_oscillators(problem: Problem, *, for_motion: bool) -> RadiationModel:
    """Give the next oscillator to the block that needs it most, until the error is met."""
    check_enough_states(problem)
    growths = []
    for block in problem.blocks:
        search, judge = block_targets(problem, block)
        emphasis = _bearing_on_motion(search) if for_motion and not problem.states else 1.0
        growths.append(Growth(search, judge, problem.own_inertia_of(block), emphasis))
        growths[-1].grow(1)
    if problem.states is not None:
        return assemble(
            problem, problem.blocks, _best_within(problem, growths, problem.states // 2)
        )
    _share_out(problem, growths)
    for growth in growths:
        if _cost(problem, growths) > _enough(problem):
            growth.free_inertia(0.5)
    met = _cost(problem, growths) <= _enough(problem)
    models = []
    for growth, block in zip(growths, problem.blocks, strict=True):
        judge = growth.judge
        limit = SlowLimit.of(judge.omega, judge.response, problem.slow_inertia[block])
        if for_motion and not met and growth.last.cost > _ROUGH**2 * judge.squared(judge.response):
            stage = growth.heedless_of_outliers(_bearing_on_motion(judge))
        else:
            stage = growth.polished(with_emphasis=met)
        models.append(growth.holding(limit, stage))
    return assemble(problem, problem.blocks, models)


def check_enough_states(problem: Problem) -> None:
    count = len(problem.blocks)
    if problem.states is not None and problem.states < 2 * count:
        raise InputError(
            f"states is {problem.states}, but the matrix falls into {count} decoupled blocks, "
            f"which need 2 states each. Give at least {2 * count}."
        )


def _bearing_on_motion(target: Target) -> Array:
    """Weights that fall with frequency, since inertia makes an error in K matter ever less."""
    peak = np.median(target.omega[diagonals(target.response.real).argmax(axis=0)])
    return np.clip(1.3 * peak / target.omega, 0.3, 2.0) ** 2


def _cost(problem: Problem, growths: list[Growth]) -> float:
    return problem.uncoupled_cost + sum(growth.last.cost for growth in growths)


def _enough(problem: Problem) -> float:
    return problem.tol**2 * problem.size


def _share_out(problem: Problem, growths: list[Growth]) -> None:
    enough, growing = _enough(problem), list(growths)
    sound = [
        g for g, block in zip(growths, problem.blocks, strict=True) if set(block) - problem.faint
    ]
    while growing := [growth for growth in growing if len(growth.last.model) < MOST_OSCILLATORS]:
        spent = sum(len(growth.last.model) for growth in growths)
        problem.progress(2 * spent, np.sqrt(_cost(problem, growths) / problem.size))
        if _cost(problem, growths) <= enough:
            break
        growth = max(growing, key=_promise)
        growth.grow(MOST_OSCILLATORS)
        if _cost(problem, growths) > enough:
            cost = max(_cost(problem, sound), growth.last.cost)
            # Polishing the good samples is worth less while bad ones dominate the error.
            at_stake = cost + min(problem.distrusted_cost, 4 * cost)
            if cost <= enough or _give_up(growth, at_stake, enough):
                growing.remove(growth)


def _best_within(problem: Problem, growths: list[Growth], budget: int) -> list[Oscillators]:
    """The best blocks of up to `budget` oscillators, on a path that does not depend on it.

    A larger budget only goes further along the same path, so it is never worse.
    """
    best = [growth.polished() for growth in growths]
    least = sum(stage.cost for stage in best)
    latest = list(best)
    while (spent := sum(len(growth.last.model) for growth in growths)) < budget:
        problem.progress(2 * spent, np.sqrt(_cost(problem, growths) / problem.size))
        if not (growing := [g for g in growths if len(g.last.model) < MOST_OSCILLATORS]):
            break
        growth = max(growing, key=_promise)
        growth.grow_by_one()
        latest[growths.index(growth)] = growth.polished()
        if (cost := sum(stage.cost for stage in latest)) < least:
            best, least = list(latest), cost
    return [stage.model for stage in best]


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


def assemble(problem: Problem, blocks: list[Array], models: list[Oscillators]) -> RadiationModel:
    """Join the blocks' oscillators into one model."""
    n = len(problem.dofs)
    inputs, change = [np.zeros((0, n))], np.zeros((n, n))
    for block, model in zip(blocks, models, strict=True):
        inputs.append(np.zeros((2 * len(model), n)))
        inputs[-1][:, block] = model.input_matrix()
        if model.G is not None:
            own = np.ix_(block, block)
            change[own] = model.G @ model.G.T - problem.inertia[own]
    A = block_diag(np.zeros((0, 0)), *(model.state_matrix() for model in models))
    B = np.vstack(inputs)
    return problem.in_si(A, B, B.T, change)
