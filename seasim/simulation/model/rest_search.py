"""Move exact bodies to a pose at which the steady loads balance.

It is Newton's method, which would find an unstable pose too. So for bodies that may swing far, the
stiffness is shifted until they only move the way that the loads push them. That is pseudo-transient
continuation (Kelley and Keyes, 1998).
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from seasim.arrays import Array
from seasim.hydro.dofs import is_rotation
from seasim.simulation.model.equilibrium import SETTLED
from seasim.simulation.model.statics import NUDGE, Statics

_NEUTRAL = 1e-9  # of the largest squared natural frequency
_KICK = np.radians(1.0)  # off an unstable balance
_LONGEST_STEP = np.radians(6.0)
_FURTHEST = np.radians(720.0)  # past which the loads are taken to spin it for ever
_MOST_STEPS = 300  # enough for those two turns, and then to converge
_CONVERGED = 1e-10  # m or rad
_DOWNHILL_GROWTH = 2.5  # of the imbalance in a step, as it falls away from an unstable pose
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class _Restoring:
    """Free `motions` (n, k) of unit inertia, their `stiffness` (k, k), and the `least` to count."""

    motions: Array
    stiffness: Array
    least: float


def search_for_rest(statics: Statics, swings: bool) -> bool:
    """It moves the linkage of `statics`. Returns whether that settled."""
    linkage, turns = statics.linkage, is_rotation(statics.terms.dofs)
    swung = 0.0
    for _ in range(_MOST_STEPS):
        restoring = _restoring(statics, swings)
        if not np.isfinite(restoring.stiffness).all() or swung > _FURTHEST:
            return False
        step, compliance, limit = _next_step(restoring, statics.unbalanced(), turns, swings)
        if np.abs(step).max() < _CONVERGED:
            linkage.shift(step)
            return linkage.close()
        share = _take_part_of(step, statics, compliance, limit)
        if not share:  # which rounding in a force can bring about
            return bool(np.abs(step).max() < SETTLED)
        swung += share * _largest_turn(step, turns)
    return False


def _next_step(
    restoring: _Restoring, load: Array, turns: Array, swings: bool
) -> tuple[Array, Array, float]:
    """The step (n,), the compliance (k, n) that gave it, and the most imbalance to be left."""
    motions, stiffness, least = restoring.motions, restoring.stiffness, restoring.least
    squares, shapes = np.linalg.eig(stiffness)
    softest = squares.real.min(initial=np.inf)
    shift = 2 * max(-softest, least) if swings and softest <= least else 0.0
    while True:
        shifted = stiffness + shift * np.eye(len(stiffness))
        compliance = np.linalg.pinv(shifted, rcond=1e-12) @ motions.T
        step = motions @ compliance @ load
        if not swings or _largest_turn(step, turns) <= _LONGEST_STEP:
            break
        shift = max(2 * shift, least)
    if shift and softest < -least:
        kick = _kick(motions @ shapes[:, squares.real.argmin()].real, turns)
        if kick.any() and abs(step[turns] @ kick[turns]) < SETTLED * _KICK:
            return step + kick, compliance, np.inf
    imbalance = float(np.linalg.norm(compliance @ load))
    return step, compliance, imbalance * (_DOWNHILL_GROWTH if shift else 1.0)


def _take_part_of(step: Array, statics: Statics, compliance: Array, limit: float) -> float:
    """A catenary stiffens sharply, so a whole step may overshoot. Returns the share taken."""
    linkage = statics.linkage
    start = linkage.placement
    for share in 0.5 ** np.arange(30):
        linkage.shift(share * step)
        if linkage.close() and np.linalg.norm(compliance @ statics.unbalanced()) < limit:
            return float(share)
        linkage.restore(start)
    return 0.0


def _largest_turn(step: Array, turns: Array) -> float:
    return float(np.abs(step[turns]).max(initial=0.0))


def _kick(falling: Array, turns: Array) -> Array:
    """Off a balance on a knife's edge, the positive way; or zero if `falling` is not a turn."""
    largest = max(falling[turns], key=abs, default=0.0)
    if abs(largest) <= _ROUNDING * np.abs(falling).max():
        return np.zeros_like(falling)
    return _KICK * falling / largest


def _restoring(statics: Statics, swings: bool) -> _Restoring:
    """No other motion can balance a load on one that nothing restores, so that one is left out.

    But if it `swings`, a turn under a load is kept: it may be restored further on.
    """
    linkage, weights = statics.linkage, statics.weights[:, None]
    load = statics.unbalanced()
    free = np.linalg.qr(weights * linkage.free())[0] / weights
    nudges = NUDGE / np.abs(free).max(axis=0)
    changes = [statics.unbalanced(-x) - statics.unbalanced(x) for x in (free * nudges).T]
    stiffness = free.T @ np.transpose(changes) / (2 * nudges)
    least = _NEUTRAL * max(np.abs(stiffness).max(), statics.terms.hydro.g / linkage.size)
    if not np.isfinite(stiffness).all():
        return _Restoring(free, stiffness, least)
    _, sizes, directions = np.linalg.svd(stiffness)
    neutral = directions[sizes <= least].T
    if swings and neutral.size:
        neutral = neutral @ _without_loaded_turns(statics, free @ neutral, load, least)
    kept = null_space(neutral.T) if neutral.size else np.eye(len(stiffness))
    return _Restoring(free @ kept, kept.T @ stiffness @ kept, least)


def _without_loaded_turns(statics: Statics, motions: Array, load: Array, least: float) -> Array:
    """The mixtures of `motions` (n, k) that only slide; or all of them, if no turn is loaded."""
    turns = (statics.weights[:, None] * motions)[is_rotation(statics.terms.dofs)]
    _, sizes, mixtures = np.linalg.svd(turns)
    count = int(np.sum(sizes > _ROUNDING))
    turning = motions @ mixtures[:count].T
    reach = np.abs(turning / statics.linkage.scale[:, None]).max(axis=0)
    loaded = np.any(np.abs(load @ turning) * reach > 10 * least)
    return mixtures[count:].T if loaded else np.eye(motions.shape[1])
