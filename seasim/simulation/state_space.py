"""The state-space engine: the exact solution of ẋ = Ax + Bf, many steps at a time.

The force is a cubic B-spline on a grid of its own. Over one of its intervals, the state at the
end and the motion at every time step are fixed linear maps of the state at the start and four
spline coefficients. Those maps come from one matrix exponential, so no time step is unstable.
"""

import math

import numpy as np
from scipy import linalg

from seasim.arrays import Array, connected_groups
from seasim.simulation.kernels import advance_blocks
from seasim.simulation.loading import Loading
from seasim.simulation.vessel import Vessel

_MOST_STEPS_A_BLOCK = 32
# The value and three derivatives of a cubic B-spline at a knot, from its four coefficients.
_SPLINE = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [6, -12, 6, 0], [-6, 18, -18, 6]]) / 6


def run_state_space(
    vessel: Vessel, loading: Loading | None, dt: float, count: int, start: Array
) -> tuple[Array, Array]:
    """Position and velocity, each (count, n), from rest at `start` (n,)."""
    n, (A, B) = vessel.n, vessel.system
    longest = _MOST_STEPS_A_BLOCK * dt if loading is None else loading.longest_step
    steps = min(max(int(longest / dt), 1), _MOST_STEPS_A_BLOCK)
    blocks_a_step = math.ceil(dt / longest)
    step = dt / blocks_a_step
    blocks = math.ceil(count / steps) * blocks_a_step
    force = np.zeros((blocks + 3, 0))
    if loading is not None:
        force = loading.force((steps * step, 3)).sample(steps * step, -1, blocks + 3)

    position, velocity = np.empty((2, math.ceil(count / steps) * steps, n))
    for group in connected_groups(A != 0):  # a symmetric hull falls into two
        dofs = group[group < n]
        if not dofs.size:
            continue
        a, (scale, _) = linalg.matrix_balance(A[np.ix_(group, group)], permute=False, separate=True)
        b = B[np.ix_(group, dofs if force.size else dofs[:0])] / scale[:, None]
        maps = _block_maps(a, b, scale[: 2 * dofs.size], step, steps)
        state = np.zeros(group.size)
        state[: dofs.size] = start[dofs] / scale[: dofs.size]
        advance_blocks(maps, state, force, dofs, steps, blocks_a_step, position, velocity)
    return position[:count], velocity[:count]


def _block_maps(A: Array, B: Array, units: Array, step: float, steps: int) -> Array:
    """From (state, four force coefficients) to (next state, motion at each step), transposed.

    `units` turns the first states back into positions and velocities.
    """
    states, inputs = B.shape
    # Forces are scaled to the states, since their sizes span twelve orders of magnitude.
    strength = np.abs(B).max(axis=0) * step
    joined = np.zeros((states + 4 * inputs,) * 2)
    joined[:states, :states] = A * step
    joined[:states, states : states + inputs] = B * step / strength
    joined[states:, states:] = np.eye(4 * inputs, k=inputs) / steps
    one_step = linalg.expm(joined)
    reached = linalg.block_diag(np.eye(states), np.kron(_SPLINE, np.diag(strength)))
    motions = []
    for _ in range(steps):
        motions.append(units[:, None] * reached[: units.size])
        reached = one_step @ reached
    return np.ascontiguousarray(np.vstack([reached[:states], *motions]).T)
