"""Where a vessel comes to rest under its steady loads."""

from collections.abc import Sequence

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.simulation.force_interface import Conditions, Force
from seasim.simulation.force_table import ForceTable


def static_equilibrium(
    hydro: HydroData, forces: Sequence[Force], restoring: Array, free: Array
) -> Array:
    """Newton's method in the motions `free` (n, k), whose columns have unit inertia.

    A motion that nothing restores stays at zero. An opaque force takes no part.
    """
    steady = [force for force in forces if not force.opaque]
    position = np.zeros(hydro.n)
    if all(force.is_linear for force in steady):
        return position
    table = ForceTable(steady, Conditions(hydro))

    def unbalanced(positions: Array) -> Array:
        return (table.at_rest(positions) - positions @ restoring.T) @ free

    nudges = 1e-6 * (free / np.abs(free).max(axis=0)).T
    for _ in range(100):
        left = unbalanced(position[None])[0]
        slope = (unbalanced(position + nudges) - unbalanced(position - nudges)).T
        slope *= np.abs(free).max(axis=0) / 2e-6
        if not np.isfinite(slope).all():
            break
        inverse = np.linalg.pinv(slope, rcond=1e-9)
        step = -inverse @ left
        if np.abs(free @ step).max() < 1e-10:
            return position
        # A catenary stiffens sharply, so a full step may overshoot.
        trials = position + np.outer(0.5 ** np.arange(30), free @ step)
        better = np.linalg.norm(unbalanced(trials) @ inverse.T, axis=1) < np.linalg.norm(step)
        if not better.any():
            break
        position = trials[better.argmax()]
    worst = hydro.dofs[np.abs(position).argmax()]
    raise InputError(
        f"No static equilibrium was found: the steady loads push {worst} to "
        f"{position[np.abs(position).argmax()]:.3g} and beyond. Lower them, or give the mooring "
        "more strength or reach."
    )
