"""Fatigue of a record, by rainflow counting (ASTM E1049) and Miner's rule."""

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled

_BINS_AN_OCTAVE, _OCTAVES = 8, 8


def equivalent_range(values: Array, duration: float, slope: float) -> float:
    """The range that, once a second, does the record's damage on an S-N curve of that `slope`."""
    return equivalent_of_cycles(*rainflow_cycles(values), duration, slope)


def equivalent_of_cycles(ranges: Array, counts: Array, duration: float, slope: float) -> float:
    """`equivalent_range`, of cycles that are counted already."""
    if not ranges.size:
        return 0.0
    size = float(ranges.max())
    return size * float(counts @ (ranges / size) ** slope / duration) ** (1 / slope)


def binned_cycles(ranges: Array, counts: Array) -> list[list[float]]:
    """A few pairs of a range and a count, which do nearly the same damage on any curve.

    Each bin stands at the cubic mean of its ranges, so that a slope of 3 loses nothing.
    """
    if not ranges.size:
        return []
    shares = ranges / ranges.max()
    bins = (-_BINS_AN_OCTAVE * np.log2(np.maximum(shares, 2.0**-_OCTAVES))).astype(int)
    totals, cubes = np.bincount(bins, counts), np.bincount(bins, counts * shares**3)
    sizes = ranges.max() * np.cbrt(cubes[totals > 0] / totals[totals > 0])
    return [[float(f"{s:.6g}"), float(n)] for s, n in zip(sizes, totals[totals > 0], strict=True)]


def rainflow_cycles(values: Array) -> tuple[Array, Array]:
    """The range of each cycle in a record (nt,), and its count: 1, or 0.5 for a half cycle."""
    values = np.ascontiguousarray(values, dtype=float)
    turns, ranges, counts = np.empty((3, values.size))
    found = _count(values, turns, ranges, counts) if values.size else 0
    return ranges[:found], counts[:found]


@compiled("the counting of cycles")
def _count(values: Array, turns: Array, ranges: Array, counts: Array) -> int:
    """Section 5.4.4 of the standard. The turning points not yet counted are `turns[first:end]`."""
    turns[0], first, end, found = values[0], 0, 1, 0
    k, last = 0, values.size - 1
    while True:
        while k < last and values[k + 1] == values[k]:
            k += 1
        if k == last:
            break
        sign = 1.0 if values[k + 1] > values[k] else -1.0
        while k < last and sign * values[k + 1] >= sign * values[k]:
            k += 1
        turns[end] = values[k]
        end += 1
        while end - first >= 3:
            size = abs(turns[end - 2] - turns[end - 3])
            if abs(turns[end - 1] - turns[end - 2]) < size:
                break
            if end - first == 3:  # the range holds the starting point
                ranges[found], counts[found] = size, 0.5
                first += 1
            else:
                ranges[found], counts[found] = size, 1.0
                turns[end - 3] = turns[end - 1]
                end -= 2
            found += 1
    for k in range(first + 1, end):
        ranges[found], counts[found] = abs(turns[k] - turns[k - 1]), 0.5
        found += 1
    return found
