"""Piecewise cubics of many channels, several times faster than SciPy evaluates them."""

from seasim.arrays import Array
from seasim.compiled.jit import compiled


@compiled("the waves")
def evaluate_cubics(breaks: Array, coefficients: Array, points: Array, out: Array) -> None:
    """Fill `out` (points, channels) from the `x` and `c` of a `scipy.interpolate.PPoly`."""
    piece = 0
    for k in range(points.size):
        while piece < breaks.size - 2 and points[k] >= breaks[piece + 1]:
            piece += 1
        while piece > 0 and points[k] < breaks[piece]:
            piece -= 1
        x = points[k] - breaks[piece]
        for channel in range(out.shape[1]):
            value = 0.0
            for power in range(4):
                value = value * x + coefficients[power, piece, channel]
            out[k, channel] = value
