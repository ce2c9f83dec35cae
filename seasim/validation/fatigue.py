"""Fatigue of a record, by rainflow counting (ASTM E1049) and Miner's rule."""

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled


def equivalent_range(values: Array, duration: float, slope: float) -> float:
    """The range that, once a second, does the record's damage on an S-N curve of that `slope`."""
    ranges, counts = rainflow_cycles(values)
    if not ranges.size:
        return 0.0
    size = float(ranges.max())
    return size * float(counts @ (ranges / size) ** slope / duration) ** (1 / slope)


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
