"""Compiled loops that sample wave records."""

import math

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.compiled.lanes import LANES, load, store

SPLINE_TAPS = 6


@compiled
def sample_spline(coefficients: Array, knots: int, stride: float, first: float, out: Array) -> None:
    """A quintic B-spline that repeats after `knots`, at (first + k)·stride knots.

    `coefficients` (rows, channels) repeats its first rows at its end. It and `out` are read and
    written in whole lanes, so each needs `LANES` spare rows.
    """
    channels, count, k = out.shape[1], len(out) - LANES, 0
    while k < count:
        knot = math.floor((first + k) * stride)
        row = knot - 2 if 2 <= knot < knots else (knot - 2) % knots
        begin = k
        # The last lanes spill into the next row, so the first ones are written after them.
        for channel in range((channels - 1) // LANES * LANES, -1, -LANES):
            j = row * channels + channel
            a, b = load(coefficients, j, LANES), load(coefficients, j + channels, LANES)
            c = load(coefficients, j + 2 * channels, LANES)
            d = load(coefficients, j + 3 * channels, LANES)
            e = load(coefficients, j + 4 * channels, LANES)
            f = load(coefficients, j + 5 * channels, LANES)
            p0 = (a + e + 26 * (b + d) + 66 * c) * (1 / 120)
            p1 = (e - a + 10 * (d - b)) * (1 / 24)
            p2 = (a + e + 2 * (b + d) - 6 * c) * (1 / 12)
            p3 = (e - a + 2 * (b - d)) * (1 / 12)
            p4 = (a + e - 4 * (b + d) + 6 * c) * (1 / 24)
            p5 = (f - a + 5 * (b - e) + 10 * (d - c)) * (1 / 120)
            k, u = begin, (first + begin) * stride - knot
            while True:
                value = p0 + u * (p1 + u * (p2 + u * (p3 + u * (p4 + u * p5))))
                store(out, k * channels + channel, value)
                k += 1
                u = (first + k) * stride - knot
                if u >= 1 or k == count:
                    break
