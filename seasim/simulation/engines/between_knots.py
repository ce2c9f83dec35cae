"""The rows between the knots of a smooth motion, by Hermite interpolation.

The polynomial of degree seven matches the position and the velocity at the four nearest knots.
For a period of 18 knots it is out by 2e-9 in position and 2e-8 in velocity, which is less than
the force's own spline leaves.
"""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.compiled.lanes import LANES, at, load, store
from seasim.simulation.engines.chunk import Chunk

KNOTS_AHEAD = 2  # that a row needs, past the one before it
_KNOTS = np.arange(-1.0, 3.0)


def filled(knots: Iterable[Chunk], spacing: float, rows_a_knot: int, count: int) -> Iterator[Chunk]:
    """`count` rows of a motion that leaves its rest smoothly, from knots `spacing` s apart."""
    weights = _weights(rows_a_knot) * np.array([[1, spacing], [1 / spacing, 1]])[:, :, None]
    before = None
    for chunk in knots:
        new, n = chunk.position.shape
        before = np.zeros((2, 1, n)) if before is None else before
        old = before.shape[1]
        known = np.empty((2, old + new + LANES, n))
        known[:, :old], known[:, old + new :] = before, 0.0
        known[0, old : old + new], known[1, old : old + new] = chunk.position, chunk.velocity
        intervals = max(old + new + 1 - _KNOTS.size, 0)
        out = np.empty((2, intervals * rows_a_knot + LANES, n))
        _interpolate(known, intervals, weights, out)
        rows, before = min(intervals * rows_a_knot, count), known[:, intervals : old + new]
        count -= rows
        if rows:
            yield Chunk(out[0, :rows], out[1, :rows])


@cache
def _weights(rows: int) -> Array:
    """[row, to, from, knot], to and from the position or the velocity, for knots 1 s apart."""
    powers = np.eye(2 * _KNOTS.size)

    def motions(time: Array) -> Array:
        return np.array([polyval(time, powers).T, polyval(time, polyder(powers)).T])

    weights = motions(np.arange(rows) / rows) @ np.linalg.inv(np.vstack(list(motions(_KNOTS))))
    return np.ascontiguousarray(weights.swapaxes(0, 1)).reshape(rows, 2, 2, _KNOTS.size)


@compiled
def _interpolate(known: Array, intervals: int, weights: Array, out: Array) -> None:
    """`known` and `out` (2, rows, n) are read and written in whole lanes, past their last row."""
    n, rows, velocities = known.shape[2], len(weights), known.size // 2
    for interval in range(intervals):
        # The last lanes spill into the next row, so the first ones are written after them.
        for column in range((n - 1) // LANES * LANES, -1, -LANES):
            j = interval * n + column
            q0, q1 = load(known, j, LANES), load(known, j + n, LANES)
            q2, q3 = load(known, j + 2 * n, LANES), load(known, j + 3 * n, LANES)
            j += velocities
            v0, v1 = load(known, j, LANES), load(known, j + n, LANES)
            v2, v3 = load(known, j + 2 * n, LANES), load(known, j + 3 * n, LANES)
            for row in range(rows):
                for plane in range(2):
                    w = (2 * row + plane) * 8
                    by_position = q0 * at(weights, w) + q1 * at(weights, w + 1)
                    by_position += q2 * at(weights, w + 2)
                    by_position += q3 * at(weights, w + 3)
                    by_velocity = v0 * at(weights, w + 4) + v1 * at(weights, w + 5)
                    by_velocity += v2 * at(weights, w + 6)
                    by_velocity += v3 * at(weights, w + 7)
                    place = plane * (out.size // 2) + (interval * rows + row) * n + column
                    store(out, place, by_position + by_velocity)
