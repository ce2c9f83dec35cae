"""The rows between the knots of a smooth motion, by Hermite interpolation.

The polynomial of degree seven matches the position and the velocity at the four nearest knots.
For a period of 18 knots it is out by 2e-9 in position and 2e-8 in velocity, which is less than
the force's own spline leaves.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Protocol

import numpy as np
from numpy.polynomial.polynomial import polyder, polyval

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.compiled.lanes import LANES, at, load, store
from seasim.simulation.engines.chunk import Chunk

_KNOTS = np.arange(-1.0, 3.0)
_AHEAD, _KEPT = 2, 3  # knots that a row needs past its own; that the next stretch needs again


class Knots(Protocol):
    """The exact motion, a whole number of blocks at a time."""

    n: int
    rows_a_block: int

    def fill(self, position: Array, velocity: Array) -> None: ...


def filled(knots: Knots, spacing: float, each: int, count: int, rows: int) -> Iterator[Chunk]:
    """`count` rows, about `rows` at a time and `each` to a knot. The knots are `spacing` s apart.

    The motion must leave its rest smoothly, since the first rows lean on a knot before the start.
    """
    weights = _weights(each) * np.array([[1, spacing], [1 / spacing, 1]])[:, :, None]
    kept, early = np.zeros((2, _KEPT, knots.n)), _AHEAD * each
    while count:
        block = knots.rows_a_block
        new = math.ceil((early + min(rows, count)) / each / block) * block
        known, out = (np.empty((2, size + LANES, knots.n)) for size in (_KEPT + new, new * each))
        known[:, :_KEPT], known[:, -LANES:] = kept, 0.0
        knots.fill(known[0, _KEPT:-LANES], known[1, _KEPT:-LANES])
        _interpolate(known, new, weights, out)
        position, velocity = out[:, early:-LANES][:, :count]
        kept, early, count = known[:, new:-LANES], 0, count - len(position)
        yield Chunk(position, velocity)


@cache
def _weights(rows: int) -> Array:
    """[row, to, from, knot], to and from the position or the velocity, for knots 1 s apart."""
    powers = np.eye(2 * _KNOTS.size)

    def motions(time: Array) -> Array:
        return np.array([polyval(time, powers).T, polyval(time, polyder(powers)).T])

    weights = motions(np.arange(rows) / rows) @ np.linalg.inv(np.vstack(list(motions(_KNOTS))))
    return np.ascontiguousarray(weights.swapaxes(0, 1)).reshape(rows, 2, 2, _KNOTS.size)


@compiled("the engine")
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
