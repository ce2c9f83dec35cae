"""The convolution engine: Cummins' equation as written. It never sees the fitted model."""

import numpy as np

from seasim.arrays import Array
from seasim.hydro.ogilvie import Kernel, trapezoid_weights
from seasim.hydro.scaling import scaled
from seasim.simulation.kernels import advance_convolution
from seasim.simulation.loading import Loading
from seasim.simulation.vessel import Vessel


def run_convolution(
    vessel: Vessel, kernel: Kernel, loading: Loading | None, count: int, start: Array
) -> tuple[Array, Array]:
    """Position and velocity, each (count, n), by the trapezoidal rule in time and in memory."""
    dt = kernel.dt
    taps = kernel.values * (dt * trapezoid_weights(len(kernel.values)))[:, None, None]
    inertia = vessel.mass + kernel.added_mass_inf
    # The present velocity's share of the memory is taken implicitly, as damping.
    damping = vessel.extra_damping + taps[0]
    size = 1 / np.sqrt(np.diag(inertia))
    effective = inertia + dt / 2 * damping + dt**2 / 4 * vessel.restoring
    rows, columns = np.nonzero(taps.any(axis=0))
    force = np.zeros((count, vessel.n)) if loading is None else loading.force().sample(dt, 0, count)
    position, velocity = np.zeros((2, count, vessel.n))
    position[0] = start
    past = taps[:0:-1, rows, columns].T
    advance_convolution(
        np.ascontiguousarray(np.pad(past, ((0, 0), (-past.shape[1] % 16, 0)))),  # whole vectors
        np.stack([rows, columns]),
        scaled(np.linalg.inv(scaled(effective, size)), size),
        damping,
        vessel.restoring,
        np.linalg.solve(inertia, force[0] - vessel.restoring @ start),
        dt,
        force,
        position,
        velocity,
    )
    return position, velocity
