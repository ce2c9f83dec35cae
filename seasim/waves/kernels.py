"""Compiled loops that sample a quintic B-spline, at (first + k)·stride knots for each row k.

Its `coefficients` (rows, channels) repeat after `knots` rows. They and `out` (rows, channels) are
read and written in whole lanes, so each has `LANES` spare rows at its end.
"""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled, inlined
from seasim.compiled.lanes import LANES, at, load, store

SPLINE_TAPS = 6
_LANE = np.arange(float(LANES))


@compiled("the waves")
def sample_channels(
    coefficients: Array, knots: int, stride: float, first: float, out: Array
) -> None:
    """With channels side by side."""
    channels, count, begin = out.shape[1], len(out) - LANES, 0
    knot = math.floor(first * stride)
    while begin < count:
        row, u, end = _interval(knot, knots, stride, first, begin, count)
        # The last lanes spill into the next row, so the first ones are written after them.
        for channel in range((channels - 1) // LANES * LANES, -1, -LANES):
            j = row * channels + channel
            p0, p1, p2, p3, p4, p5 = _powers(
                load(coefficients, j, LANES),
                load(coefficients, j + channels, LANES),
                load(coefficients, j + 2 * channels, LANES),
                load(coefficients, j + 3 * channels, LANES),
                load(coefficients, j + 4 * channels, LANES),
                load(coefficients, j + 5 * channels, LANES),
            )
            for k in range(begin, end):
                x = u + (k - begin) * stride
                value = p0 + x * (p1 + x * (p2 + x * (p3 + x * (p4 + x * p5))))
                store(out, k * channels + channel, value)
        begin, knot = end, knot + 1


@compiled("the waves")
def sample_one_channel(
    coefficients: Array, knots: int, stride: float, first: float, out: Array
) -> None:
    """With rows side by side."""
    c, count, begin = coefficients, len(out) - LANES, 0
    knot = math.floor(first * stride)
    while begin < count:
        j, u, end = _interval(knot, knots, stride, first, begin, count)
        p0, p1, p2, p3, p4, p5 = _powers(
            at(c, j), at(c, j + 1), at(c, j + 2), at(c, j + 3), at(c, j + 4), at(c, j + 5)
        )
        x = u + load(_LANE, 0, LANES) * stride
        while begin < end:
            store(out, begin, p0 + x * (p1 + x * (p2 + x * (p3 + x * (p4 + x * p5)))))
            x, begin = x + LANES * stride, begin + LANES
        begin, knot = end, knot + 1


@inlined
def _interval(
    knot: int, knots: int, stride: float, first: float, begin: int, count: int
) -> tuple[int, float, int]:
    """From `knot` to the next: the first coefficient, where row `begin` lies, and the row past."""
    end = min(max(math.ceil((knot + 1) * (1 / stride) - first), begin), count)
    row = knot - 2 if 2 <= knot < knots else (knot - 2) % knots
    return row, (first + begin) * stride - knot, end


@inlined
def _powers(a: Any, b: Any, c: Any, d: Any, e: Any, f: Any) -> tuple[Any, ...]:
    """The polynomial between the knots of `c` and `d`, lowest power first."""
    return (
        (a + e + 26 * (b + d) + 66 * c) * (1 / 120),
        (e - a + 10 * (d - b)) * (1 / 24),
        (a + e + 2 * (b + d) - 6 * c) * (1 / 12),
        (e - a + 2 * (b - d)) * (1 / 12),
        (a + e - 4 * (b + d) + 6 * c) * (1 / 24),
        (f - a + 5 * (b - e) + 10 * (d - c)) * (1 / 120),
    )
