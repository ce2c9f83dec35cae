"""The state-space engine: the exact solution of ẋ = Ax + Bf for a force that is a spline.

The maps from a state and the spline's coefficients to later states come from one matrix
exponential, so no time step is unstable. A linear vessel advances many steps at a time under a
cubic force; any other goes step by step under a linear one.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import linalg

from seasim.arrays import Array, connected_groups
from seasim.simulation import kernels, sections
from seasim.simulation.loading import Loading
from seasim.simulation.sections import Sections
from seasim.simulation.stepping import Stepping, substeps_for_forces
from seasim.simulation.vessel import Vessel

_MOST_STEPS_A_BLOCK = 32
# The value and the derivatives of a B-spline at a knot, from its coefficients.
_CUBIC = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [6, -12, 6, 0], [-6, 18, -18, 6]]) / 6
_LINEAR = np.array([[1.0, 0.0], [-1.0, 1.0]])


def _reached(A: Array, B: Array, spline: Array, step: float, steps: int) -> Iterator[Array]:
    """The map from (state, coefficients) to the state after 0, 1, … `steps` steps.

    The spline's interval is `steps` steps long.
    """
    A, (scale, _) = linalg.matrix_balance(A, permute=False, separate=True)
    (states, inputs), orders = B.shape, len(spline)
    # Forces are scaled to the states, since their sizes span twelve orders of magnitude.
    B = B * step / scale[:, None]
    strength = np.abs(B).max(axis=0) + ~B.any(axis=0)
    joined = np.zeros((states + orders * inputs,) * 2)
    joined[:states, :states], joined[:states, states : states + inputs] = A * step, B / strength
    joined[states:, states:] = np.eye(orders * inputs, k=inputs) / steps
    one_step = linalg.expm(joined)
    reached = linalg.block_diag(np.diag(1 / scale), np.kron(spline, np.diag(strength)))
    for _ in range(steps + 1):
        yield scale[:, None] * reached[:states]
        reached = one_step @ reached


def _for_the_kernel(maps: Array) -> Array:
    """Transposed, padded to whole vectors, and aligned."""
    return Sections({0: np.pad(maps.T, ((0, 0), (0, -len(maps) % kernels.WIDTH)))})[0]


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
            *motions, last = _reached(A[np.ix_(group, group)], inputs, _CUBIC, dt / every, steps)
            maps = np.vstack([last, *(motion[: 2 * dofs.size] for motion in motions)])
            parts.append(
                (_for_the_kernel(maps), np.pad(start[dofs], (0, group.size - dofs.size)), dofs)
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


class StateSpaceStepping(Stepping):
    def __init__(
        self,
        vessel: Vessel,
        loading: Loading | None,
        duration: float,
        dt: float,
        start: Array,
        every: int = 1,
    ) -> None:
        substeps = substeps_for_forces(vessel, dt)
        if loading is not None:
            substeps = max(substeps, math.ceil(dt / loading.longest_step))
        waves = None if loading is None else loading.force((dt / substeps, 1)).sample
        super().__init__(vessel, loading, waves, duration, dt / substeps, substeps)
        n, (A, B) = vessel.n, vessel.system
        *_, maps = _reached(A, B, _LINEAR, self.step, 1)
        maps = _for_the_kernel(maps)
        work = np.zeros((4, max(maps.shape) + -max(maps.shape) % 8))
        work[1, :n] = start
        own = {sections.STEP: maps, sections.CORRECTION: maps[-n:], sections.WORK: work}
        own[sections.MEMORY] = np.pad(vessel.radiation.C, ((0, 0), (2 * n, 0)))
        first = self.pack(own, start, every)
        self.packed[sections.WORK][2, :n] = first

    def motion(self) -> tuple[Array, Array]:
        state, n = self.packed[sections.WORK][1], self.vessel.n
        return state[:n], state[n : 2 * n]

    def fill(self, every: int, out: Array) -> int:
        return kernels.run_steps(self.packed.buffer, self.packed.layout, every, out)
