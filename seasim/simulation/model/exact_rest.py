"""Where exact bodies come to rest, and their linear terms about that pose."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import null_space

from seasim.arrays import Array
from seasim.hydro.dofs import is_rotation
from seasim.simulation.bodies.linkage import Placement
from seasim.simulation.elements.interface import Conditions
from seasim.simulation.model.acting import (
    elements_of,
)
from seasim.simulation.model.compiled.stages import SOLVED
from seasim.simulation.model.equilibrium import SETTLED, no_equilibrium, refined
from seasim.simulation.model.exact_equation import ExactEquation
from seasim.simulation.model.terms import Terms

_NUDGE = 1e-5  # m or rad
_NEUTRAL = 1e-9  # of the largest squared natural frequency
_KICK, _STRIDE, _FURTHEST = np.radians([1.0, 6.0, 720.0])


@dataclass(frozen=True, eq=False)
class Rest:
    """The pose at rest. The rest is about the pivots and in the earth-fixed axes there.

    Attributes
    ----------
    stiffness, damping : (n, n) all that there is; `preload` is the joints' part of the first.
    added_mass : (n, n) of the elements whose own turns with the pose.
    inertia : (n, n) all that there is.
    free : (n, free) the twists that the joints allow.
    acceleration : (n,) that which nothing restores.
    """

    placement: Placement
    stiffness: Array
    preload: Array
    damping: Array
    added_mass: Array
    inertia: Array
    free: Array
    acceleration: Array


class _Statics:
    """The equation under the steady loads, in which an opaque force takes no part."""

    def __init__(self, terms: Terms, placement: Placement | None = None) -> None:
        conditions = Conditions(terms.hydro, near=placement.position if placement else None)
        self.elements = [each for each in elements_of(terms, conditions) if not each.opaque]
        self.terms = terms
        self.equation = ExactEquation(terms, self.elements, conditions, terms.inertia)
        self.linkage = self.equation.linkage
        self.record = self.equation.record
        pivots = terms.assembly.about_pivots(terms.positive_mass)
        self.weights = np.sqrt(np.maximum(np.diag(pivots), 1e-12 * terms.weights**2))
        if placement:
            self.linkage.restore(placement)

    def evaluate(self, displacement: Array | float = 0.0, twist: Array | float = 0.0) -> int:
        before = self.linkage.record["before"]
        nothing = np.zeros(self.terms.n)
        axes = self.terms.assembly.solver_axes
        self.record["displacement"] = axes.from_earth(nothing + displacement, before)
        self.record["solver_velocity"] = axes.from_earth(nothing + twist, before)
        return self.equation.evaluate(0.0)

    def unbalanced(self, displacement: Array | float = 0.0) -> Array:
        """(n,) the loads with the joints' reactions, or NaN where it fails."""
        status = self.evaluate(displacement)
        return (
            self.record["inertia"] @ self.record["twist_rate"] * (1 if status == SOLVED else np.nan)
        )

    def force(self, displacement: Array | float = 0.0, twist: Array | float = 0.0) -> Array:
        if (status := self.evaluate(displacement, twist)) != SOLVED:
            raise self.equation.failure(status, "at rest")
        return self.record["force"].copy()


def exact_rest(terms: Terms) -> Rest:
    """With either option, at the first stable pose to which the loads swing it from that drawn."""
    statics = _Statics(terms)
    drawn = statics.linkage.placement
    _ = statics.force()
    found = (terms.large_angles or terms.large_yaw) and _search(statics, swings=True)
    if not found:
        statics.linkage.restore(drawn)
        found = _search(statics, swings=False)
    linkage = statics.linkage

    def further(position: Array) -> tuple[Array, bool]:
        linkage.go_to(position)
        linkage.close()
        near = _Statics(terms, linkage.placement)
        settled = _search(near, swings=False)
        return near.linkage.position.copy(), settled

    if found and any(force.rests_otherwise for force in statics.elements):
        position, found = refined(further, linkage.position.copy())
        linkage.go_to(position)
        linkage.close()
    if not found:
        raise no_equilibrium(terms.assembly, linkage.position)
    return _linearised(_Statics(terms, linkage.placement))


def _search(statics: _Statics, swings: bool) -> bool:
    """Newton's method, which would find an unstable pose too. So one that `swings` is damped.

    That is pseudo-transient continuation (Kelley and Keyes, 1998). Returns whether it settled.
    """
    linkage = statics.linkage
    turns = is_rotation(statics.terms.dofs)
    swung = 0.0
    for _ in range(300):
        motions, slope, least = _restored_motions(statics, swings)
        if not np.isfinite(slope).all() or swung > _FURTHEST:
            return False
        load = statics.unbalanced()
        squares, shapes = np.linalg.eig(slope)
        softest = squares.real.min(initial=np.inf)
        damping = 2 * max(-softest, least) if swings and softest <= least else 0.0
        while True:
            inverse = np.linalg.pinv(slope + damping * np.eye(len(slope)), rcond=1e-12) @ motions.T
            step = motions @ inverse @ load
            if not swings or np.abs(step[turns]).max(initial=0.0) <= _STRIDE:
                break
            damping = max(2 * damping, least)
        limit = np.linalg.norm(inverse @ load) * (2.5 if damping else 1)
        kick = (
            _kick(motions @ shapes[:, squares.real.argmin()].real, turns) if damping else 0 * step
        )
        if softest < -least and kick.any() and abs(step[turns] @ kick[turns]) < SETTLED * _KICK:
            step, limit = step + kick, np.inf
        elif np.abs(step).max() < 1e-10:
            linkage.shift(step)
            return linkage.close()
        # A catenary stiffens sharply, so a full step may overshoot.
        start = linkage.placement
        for share in 0.5 ** np.arange(30):
            linkage.shift(share * step)
            if linkage.close() and np.linalg.norm(inverse @ statics.unbalanced()) < limit:
                break
            linkage.restore(start)
        else:  # which rounding in a force can bring about
            return bool(np.abs(step).max() < SETTLED)
        swung += share * np.abs(step[turns]).max(initial=0.0)
    return False


def _kick(falling: Array, turns: Array) -> Array:
    """Off a balance on a knife's edge, the positive way; or zero if `falling` is not a turn."""
    largest = max(falling[turns], key=abs, default=0.0)
    return _KICK * falling / largest if abs(largest) > 1e-6 * np.abs(falling).max() else 0 * falling


def _restored_motions(statics: _Statics, swings: bool) -> tuple[Array, Array, float]:
    """Free motions (n, k) of unit inertia, their stiffness (k, k), and the least that counts.

    No other motion can balance a load on one that nothing restores, so that one is held still.
    But if it `swings`, a turn under a load is kept: it may be restored further on.
    """
    linkage = statics.linkage
    load = statics.unbalanced()
    weights = statics.weights[:, None]
    free = np.linalg.qr(weights * linkage.free())[0] / weights
    nudges = _NUDGE / np.abs(free).max(axis=0)
    changes = [statics.unbalanced(-x) - statics.unbalanced(x) for x in (free * nudges).T]
    slope = free.T @ np.transpose(changes) / (2 * nudges)
    least = _NEUTRAL * max(np.abs(slope).max(), statics.terms.hydro.g / linkage.size)
    if not np.isfinite(slope).all():
        return free, slope, least
    _, sizes, directions = np.linalg.svd(slope)
    neutral = directions[sizes <= least].T
    if swings and neutral.size:
        _, sizes, directions = np.linalg.svd(
            (weights * free @ neutral)[is_rotation(statics.terms.dofs)]
        )
        count = int(np.sum(sizes > 1e-6))
        turning = free @ neutral @ directions[:count].T
        if np.any(
            np.abs(load @ turning) * np.abs(turning / linkage.scale[:, None]).max(axis=0)
            > 10 * least
        ):
            neutral = neutral @ directions[count:].T
    kept = null_space(neutral.T) if neutral.size else np.eye(len(slope))
    return free @ kept, kept.T @ slope @ kept, least


def _linearised(statics: _Statics) -> Rest:
    """By central differences, with the joints' reactions held at their values at rest."""
    linkage = statics.linkage
    record = statics.record
    nudges = _NUDGE * np.eye(statics.terms.n)
    force = statics.force()
    inertia = record["inertia"].copy()
    acceleration = record["twist_rate"].copy()
    added_mass = np.zeros_like(inertia)
    for element in statics.elements:
        if (
            kernel := statics.equation.forces.kernel_of(element.name)
        ) and kernel.inertia is not None:
            added_mass[np.ix_(kernel.bodies[0].six, kernel.bodies[0].six)] += kernel.inertia
    placement = linkage.placement
    free = linkage.free()
    rows = linkage.constraints()[0]
    needed = (inertia @ acceleration - force) * linkage.scale
    reactions = np.linalg.lstsq((rows * linkage.scale).T, needed, rcond=1e-8)[0]

    def displaced(nudge: Array) -> Array:
        return np.array([statics.force(nudge), reactions @ linkage.constraints()[0]])

    def slowing(nudge: Array) -> Array:
        return statics.force(twist=-nudge) - statics.force(twist=nudge)

    own, preload = np.transpose([displaced(-x) - displaced(x) for x in nudges], (1, 2, 0)) / (
        2 * _NUDGE
    )
    # Richardson's extrapolation takes out a quadratic drag, whose slope at rest is zero.
    damping = np.transpose([slowing(x) - slowing(2 * x) / 4 for x in nudges]) / _NUDGE
    weights = statics.weights
    rate = statics.terms.hydro.g / linkage.size
    stiffness, preload = (_without_noise(x, weights, rate) for x in (own + preload, preload))
    damping = _without_noise(damping, weights, np.sqrt(rate))
    return Rest(placement, stiffness, preload, damping, added_mass, inertia, free, acceleration)


def _without_noise(matrix: Array, weights: Array, usual: float) -> Array:
    """Rounding must not restore a motion that nothing holds. `usual` is an entry over the mass."""
    return np.where(np.abs(matrix) > 1e-11 * usual * np.outer(weights, weights), matrix, 0.0)
