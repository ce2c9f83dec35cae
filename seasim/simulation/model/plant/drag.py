"""Drag as the linear damping that takes the same power in one sea (Borgman, 1967)."""

from collections.abc import Callable

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.simulation.elements.context import OperatingPoint
from seasim.simulation.elements.description import Physics
from seasim.simulation.model.equation import Equation
from seasim.simulation.water.loading import Loading

# From a damping (n, n) and frequencies, to the position and velocity for each force: (nf, 2n, n).
Response = Callable[[Array, Array], Array]
_MOST_PASSES = 60
_SETTLED = 1e-3
# A sine of this many times its variance meets the drag that a Gaussian motion does.
_AS_A_SINE = 16 / (9 * np.pi)


def damping_in(vessel: Equation, loading: Loading, response: Response) -> Array:
    """(n, n): the vessel's `damping`, with its drag's mean slope over its motion in that sea."""
    dragging = [
        force
        for force, each in vessel.descriptions.items()
        if Physics.DRAG in each.covers or len(each.damps)
    ]
    if not dragging:
        return vessel.damping
    if vessel.covers(Physics.DRAG_IN_WAVES):
        warn(
            "The plant's drag is linearised for the bodies' own velocity, and leaves out the "
            "waves' velocity at the members. Check a design with simulate."
        )
    point = OperatingPoint(vessel.context, vessel.equilibrium)
    others = vessel.damping - sum(vessel.parts_of_forces[force].damping for force in dragging)
    covariance = _covariance(response, vessel.damping, loading)
    for _ in range(_MOST_PASSES):
        damping = others + sum(force.linearise(point, covariance).damping for force in dragging)
        found = _covariance(response, damping, loading)
        speeds, before = (np.diag(x)[vessel.n :] * vessel.weights**2 for x in (found, covariance))
        if np.allclose(speeds, before, rtol=_SETTLED, atol=1e-12 * speeds.max()):
            return damping
        covariance = (covariance + found) / 2  # or a resonance would swing to and fro
    warn("The plant's linearised drag has not settled. Check a design with simulate.")
    return damping


def _covariance(response: Response, damping: Array, loading: Loading) -> Array:
    """(2n, 2n) of the position and the velocity."""
    covariance = np.zeros((2 * len(damping),) * 2)
    for waves, gains in zip(loading.met, loading.gains, strict=True):
        per_force = response(damping, waves.omega)
        motion = np.einsum("wij,wj->wi", per_force, gains * waves.amplitude[:, None])
        covariance += (motion.T @ motion.conj()).real / 2
    is_regular = sum(waves.omega.size for waves in loading.met) == 1
    return covariance * (_AS_A_SINE if is_regular else 1.0)
