"""The engines' compiled time loops."""

import numpy as np
from numba import njit

from seasim.arrays import Array

# Sums may be reordered, so that they vectorise. NaN and infinity must still propagate.
_FAST = {"reassoc", "contract", "nsz"}


@njit(cache=True, nogil=True, fastmath=_FAST, inline="always")
def _product(transposed: Array, vector: Array, out: Array) -> None:
    """out = transposedᵀ·vector, four rows at a time to spare loads and stores."""
    out[:] = 0.0
    whole = vector.size - vector.size % 4
    for i in range(0, whole, 4):
        a, b, c, d = vector[i], vector[i + 1], vector[i + 2], vector[i + 3]
        for j in range(out.size):
            out[j] += (a * transposed[i, j] + b * transposed[i + 1, j]) + (
                c * transposed[i + 2, j] + d * transposed[i + 3, j]
            )
    for i in range(whole, vector.size):
        for j in range(out.size):
            out[j] += vector[i] * transposed[i, j]


@njit(cache=True, nogil=True, fastmath=_FAST)
def advance_blocks(
    maps: Array,
    state: Array,
    force: Array,
    dofs: Array,
    steps: int,
    every: int,
    position: Array,
    velocity: Array,
) -> None:
    """Advance `state` over each interval of `force`, and write the columns `dofs` of the motion.

    Of each `every` blocks, the first gives `steps` rows.
    """
    states, m = state.size, dofs.size
    known, found = np.zeros(maps.shape[0]), np.empty(maps.shape[1])
    known[:states] = state
    row = 0
    for block in range(len(force) - 3):
        for tap in range(4 if force.shape[1] else 0):
            for j in range(m):
                known[states + tap * m + j] = force[block + tap, dofs[j]]
        _product(maps, known, found)
        for i in range(states):
            known[i] = found[i]
        if every == 1 or block % every == 0:
            for step in range(steps):
                for j in range(m):
                    position[row, dofs[j]] = found[states + 2 * m * step + j]
                    velocity[row, dofs[j]] = found[states + 2 * m * step + m + j]
                row += 1
    state[:] = known[:states]


@njit(cache=True, nogil=True, fastmath=_FAST, inline="always")
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for k in range(a.size):
        total += a[k] * b[k]
    return total


@njit(cache=True, nogil=True, fastmath=_FAST)
def advance_convolution(
    taps: Array,
    entries: Array,
    per_effective_mass: Array,
    damping: Array,
    stiffness: Array,
    acceleration: Array,
    dt: float,
    force: Array,
    position: Array,
    velocity: Array,
) -> None:
    """Newmark's average acceleration from row 0 on.

    `taps` (entries, length) holds each entry's weighted kernel, oldest lag first, and
    `entries` (2, entries) its row and column.
    """
    n, length = acceleration.size, taps.shape[1]
    # Each velocity's history is contiguous, and slides back when it reaches the end.
    history = np.zeros((n, 2 * length))
    oldest = 0
    load = np.empty(n)
    for k in range(1, len(force)):
        q, v = position[k], velocity[k]
        for i in range(n):
            v[i] = velocity[k - 1, i] + dt / 2 * acceleration[i]
            q[i] = position[k - 1, i] + dt / 2 * (velocity[k - 1, i] + v[i])
        for i in range(n):
            load[i] = force[k, i] - _dot(damping[i], v) - _dot(stiffness[i], q)
        for e in range(len(taps)):
            load[entries[0, e]] -= _dot(taps[e], history[entries[1, e], oldest : oldest + length])
        if oldest == length:
            history[:, :length] = history[:, length:]
            oldest = 0
        for i in range(n):
            acceleration[i] = _dot(per_effective_mass[i], load)
            v[i] += dt / 2 * acceleration[i]
            q[i] += dt * dt / 4 * acceleration[i]
            history[i, oldest + length] = v[i]
        oldest += 1
