"""Choose between the two passive forms: oscillators, and poles that all entries share."""

from dataclasses import replace

from seasim.hydro.dofs import body_of
from seasim.identification.passive.common_poles import fit_common_poles
from seasim.identification.passive.growth import MOST_OSCILLATORS
from seasim.identification.passive.search import fit_oscillators
from seasim.identification.problem import Problem
from seasim.radiation import RadiationModel

_TOO_WIDE = 18  # coupled motions, past which oscillators take minutes and gain little
_MOST_DRIVES = 1200  # the most oscillators times motions in a block
_CLEARLY_CLOSER = 0.7  # the share of the error for which a far larger model is worth having


def fit_passive(problem: Problem, *, for_motion: bool = True) -> RadiationModel:
    """Oscillators make the smaller model, but their work grows too fast for many bodies.

    `for_motion` spends the tolerance where an error moves the hull least.
    """
    widest = max(map(len, problem.blocks), default=0)
    bodies = [{body_of(problem.dofs[k]) for k in block} for block in problem.blocks]
    many = widest > 6 or any(len(names) > 2 for names in bodies)
    if problem.states:
        return _best_of_size(problem, problem.states, widest, many)
    common = fit_common_poles(problem) if many else None
    if common and (widest > _TOO_WIDE or _error(problem, common) <= problem.tol):
        return common
    oscillators = fit_oscillators(problem, for_motion=for_motion)
    error = _error(problem, oscillators)
    if not many and oscillators.states >= 2 * MOST_OSCILLATORS and error > problem.tol:
        common = fit_common_poles(problem)
    return common if common and _error(problem, common) < _CLEARLY_CLOSER * error else oscillators


def _best_of_size(problem: Problem, states: int, widest: int, many: bool) -> RadiationModel:
    """Both forms compete, or one more state could switch to the worse of them."""
    most = 2 * min(MOST_OSCILLATORS, 1 + _MOST_DRIVES // max(widest, 1)) * len(problem.blocks)
    common = fit_common_poles(problem) if many or states > most > 0 else None
    if common and states > most:
        # State for state, oscillators have about a third of the error, and never a tenth.
        rival = fit_common_poles(replace(problem, states=most))
        if _error(problem, common) < _error(problem, rival) / 10:
            return common
    oscillators = fit_oscillators(
        replace(problem, states=min(states, most or states)), for_motion=False
    )
    return (
        common if common and _error(problem, common) < _error(problem, oscillators) else oscillators
    )


def _error(problem: Problem, model: RadiationModel | None) -> float:
    return 1.0 if model is None else problem.data.error_of(model, problem.weight)
