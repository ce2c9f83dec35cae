"""The state-space engine for a linear vessel: many steps at a time, under a cubic force."""

import math
from collections.abc import Iterator

import numpy as np

from seasim.arrays import Array, connected_groups
from seasim.simulation import kernels
from seasim.simulation.engines.discretisation import exact_maps, for_the_kernel
from seasim.simulation.loading import Loading
from seasim.simulation.vessel import Vessel

_MOST_STEPS_A_BLOCK = 32
# The value and the derivatives of a B-spline at a knot, from its coefficients.
_CUBIC = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [6, -12, 6, 0], [-6, 18, -18, 6]]) / 6


def linear_chunks(
    vessel: Vessel, loading: Loading | None, dt: float, count: int, start: Array, rows: int
) -> Iterator[Array]:
    """`count` rows in all, about `rows` at a time, as (2, rows, n): position and velocity."""
    n, (A, B) = vessel.n, vessel.system
    longest = _MOST_STEPS_A_BLOCK * dt if loading is None else loading.longest_step
    steps, every = min(max(int(longest / dt), 1), _MOST_STEPS_A_BLOCK), math.ceil(dt / longest)
    interval = steps * dt / every
    record = None if loading is None else loading.force((interval, 3))
    parts = []
    for group in connected_groups(A != 0):  # a symmetric hull falls into two
        if (dofs := group[group < n]).size:
            inputs = B[np.ix_(group, dofs if record else dofs[:0])]
            *motions, last = exact_maps(A[np.ix_(group, group)], inputs, _CUBIC, dt / every, steps)
            maps = np.vstack([last, *(motion[: 2 * dofs.size] for motion in motions)])
            parts.append(
                (for_the_kernel(maps), np.pad(start[dofs], (0, group.size - dofs.size)), dofs)
            )
    done = 0
    while done < count:
        blocks = math.ceil(min(rows, count - done) / steps)
        force = np.zeros((blocks * every + 3, 0))
        if record is not None:
            force = record.sample(interval, done // steps * every - 1, len(force))
        out = np.empty((2, blocks * steps, n))
        for maps, state, dofs in parts:
            kernels.advance_blocks(maps, state, force, dofs, steps, every, out)
        yield out[:, : count - done]
        done += blocks * steps
