"""Where exact bodies come to rest, and their linear terms about that pose."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.simulation.bodies.linkage import Placement
from seasim.simulation.model.equilibrium import no_equilibrium, refined
from seasim.simulation.model.rest_search import search_for_rest
from seasim.simulation.model.statics import NUDGE, Statics
from seasim.simulation.model.terms import Terms


@dataclass(frozen=True, eq=False)
class Rest:
    """The pose at rest, and its terms about the pivots and in the earth-fixed axes there.

    Attributes
    ----------
    stiffness, damping : (n, n) all that there is; `preload` is the joints' part of the first.
    inertia : (n, n) all that there is.
    free : (n, free) the twists that the joints allow.
    acceleration : (n,) that which nothing restores.
    """

    placement: Placement
    stiffness: Array
    preload: Array
    damping: Array
    inertia: Array
    free: Array
    acceleration: Array


def exact_rest(terms: Terms) -> Rest:
    """If it `moves_far`, at the first stable pose to which the loads swing it from that drawn."""
    statics = Statics(terms)
    drawn = statics.linkage.placement
    statics.force()  # which explains an element that fails as it is drawn
    found = terms.assembly.moves_far and search_for_rest(statics, swings=True)
    if not found:
        statics.linkage.restore(drawn)
        found = search_for_rest(statics, swings=False)
    linkage = statics.linkage

    def further(position: Array) -> tuple[Array, bool]:
        linkage.go_to(position)
        linkage.close()
        near = Statics(terms, linkage.placement)
        settled = search_for_rest(near, swings=False)
        return near.linkage.position.copy(), settled

    if found and terms.exact_only_near:
        position, found = refined(further, linkage.position.copy())
        linkage.go_to(position)
        linkage.close()
    if not found:
        raise no_equilibrium(terms.assembly, linkage.position)
    return _linearised(Statics(terms, linkage.placement))


def _linearised(statics: Statics) -> Rest:
    """By central differences, with the joints' reactions held at their values at rest."""
    linkage = statics.linkage
    record = statics.record
    nudges = NUDGE * np.eye(statics.terms.n)
    force = statics.force()
    inertia = record["inertia"].copy()
    acceleration = record["twist_rate"].copy()
    placement = linkage.placement
    free = linkage.free()
    rows = linkage.constraints()[0]
    needed = (inertia @ acceleration - force) * linkage.scale
    reactions = np.linalg.lstsq((rows * linkage.scale).T, needed, rcond=1e-8)[0]

    def displaced(nudge: Array) -> Array:
        return np.array([statics.force(nudge), reactions @ linkage.constraints()[0]])

    def slowing(nudge: Array) -> Array:
        return statics.force(twist=-nudge) - statics.force(twist=nudge)

    changes = [displaced(-x) - displaced(x) for x in nudges]
    of_forces, preload = np.transpose(changes, (1, 2, 0)) / (2 * NUDGE)
    # Richardson's extrapolation takes out a quadratic drag, whose slope at rest is zero.
    damping = np.transpose([slowing(x) - slowing(2 * x) / 4 for x in nudges]) / NUDGE
    weights = statics.weights
    rate = statics.terms.hydro.g / linkage.size
    stiffness, preload = (_without_noise(x, weights, rate) for x in (of_forces + preload, preload))
    damping = _without_noise(damping, weights, np.sqrt(rate))
    return Rest(placement, stiffness, preload, damping, inertia, free, acceleration)


def _without_noise(matrix: Array, weights: Array, usual: float) -> Array:
    """Rounding must not restore a motion that nothing holds. `usual` is an entry over the mass."""
    return np.where(np.abs(matrix) > 1e-11 * usual * np.outer(weights, weights), matrix, 0.0)
