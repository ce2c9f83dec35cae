"""Where a vessel comes to rest under its steady loads."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.model.terms import Terms

_STAGES = 8  # in which the loads are raised, if Newton's method fails with all at once
_REFINEMENTS = 60
SETTLED = 1e-7  # m or rad


class NoEquilibriumError(InputError):
    """The steady loads push the vessel away for ever."""


def no_equilibrium(assembly: Assembly, position: Array) -> NoEquilibriumError:
    """For a search that got as far as `position`."""
    k = int(np.abs(position).argmax())
    remedy = "Lower them, or give the mooring more strength."
    frame = assembly.owner_of(k)
    if joints := assembly.joints_on(frame):
        remedy = f"Is it left loose on {joints[-1].label}? Add a spring or a stop"
        remedy += "." if assembly.large_angles else ", or set large_angles."
    return NoEquilibriumError(
        f"No static equilibrium was found: the steady loads push {assembly.hydro.dofs[k]} to "
        f"{position[k]:.3g} and beyond. {remedy}"
    )


def static_equilibrium(terms: Terms, restoring: Array) -> tuple[Array, Array]:
    """The position (n,) at rest, and the stiffness (n, n) of the linear joints' preload there.

    A motion that nothing restores stays at zero.
    """
    assembly, steady = terms.assembly, terms.steady_forces
    free, steady_load = terms.unit_free, terms.steady_load
    start = np.zeros(terms.n)
    if all(terms.descriptions[force].linear for force in steady) and not steady_load.any():
        return start, np.zeros_like(restoring)
    table = ElementTable(steady, terms.context)
    constraints = assembly.constraints

    def loads(positions: Array) -> Array:
        return table.at_rest(positions) + steady_load - positions @ restoring.T

    def unbalanced(positions: Array) -> Array:
        found = loads(positions)
        for position, load in zip(positions, found, strict=True):
            if np.isfinite(load).all():
                load -= constraints.stiffness(position, load) @ position
        return found @ free

    position, found = _newton(unbalanced, start, free)
    if not found:
        position, at_start = start, unbalanced(start[None])
        for left_out in np.linspace(1, 0, _STAGES + 1)[1:]:
            position, found = _newton(
                lambda q, share=left_out: unbalanced(q) - share * at_start, position, free
            )

    def further(near: Array) -> tuple[Array, bool]:
        nonlocal table
        table = ElementTable(steady, replace(terms.context, near=near))
        return _newton(unbalanced, near, free)

    if found and terms.exact_only_near:
        position, found = refined(further, position)
    if not found:
        raise no_equilibrium(assembly, position)
    return position, constraints.stiffness(position, loads(position[None])[0])


def refined(further: Callable[[Array], tuple[Array, bool]], position: Array) -> tuple[Array, bool]:
    """The position that `further` leaves alone, and whether it found each of its answers.

    That solves with a force that is `exact_only_near` the position that it is given.
    """
    share, move = 1.0, np.zeros_like(position)
    for _ in range(_REFINEMENTS):
        there, found = further(position)
        was, move = move, there - position
        if not found or np.abs(move).max() < SETTLED:
            break
        # Aitken's relaxation, since few masses can be much stiffer than their catenary.
        if was.any() and (change := move - was).any():
            share = float(np.clip(-share * (was @ change) / (change @ change), 0.05, 2))
        position = position + share * move
    return position, found


def _newton(unbalanced: Callable[..., Array], position: Array, free: Array) -> tuple[Array, bool]:
    """Where it got to, and whether that is a root."""
    sizes = np.abs(free).max(axis=0)
    nudges = 1e-6 * (free / sizes).T
    for _ in range(100):
        left = unbalanced(position[None])[0]
        slope = (unbalanced(position + nudges) - unbalanced(position - nudges)).T * (sizes / 2e-6)
        if not np.isfinite(slope).all():
            break
        # No other motion can balance a load on one that nothing restores: that one drifts.
        slope[np.abs(slope).max(axis=0) <= 1e-9 * np.abs(slope).max()] = 0.0
        inverse = np.linalg.pinv(slope, rcond=1e-9)
        step = -inverse @ left
        if np.abs(free @ step).max() < 1e-10:
            return position, True
        # A catenary stiffens sharply, so a full step may overshoot.
        trials = position + np.outer(0.5 ** np.arange(30), free @ step)
        better = np.linalg.norm(unbalanced(trials) @ inverse.T, axis=1) < np.linalg.norm(step)
        if not better.any():  # which rounding in a force can bring about
            return position, bool(np.abs(free @ step).max() < SETTLED)
        position = trials[better.argmax()]
    return position, False
