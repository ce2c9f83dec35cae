"""Continue a measured record past its ends, by linear prediction.

A hull feels a wave before and after it passes the origin, so the force near an end of a record
depends on waves that were not recorded. A record that simply stopped would kick the hull.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from seasim.arrays import Array

_TAPS_A_PERIOD = 8
_MOST_TAPS = 48
_PERIODS_LEARNT = 60


def continuation(values: Array, period: float, count: int) -> Array:
    """The `count` samples most likely to follow `values`, whose waves last `period` samples."""
    stride = max(int(period / _TAPS_A_PERIOD), 1)
    values = values[-int(_PERIODS_LEARNT * period) :]
    taps = min(_MOST_TAPS, values.size // (3 * stride))
    if not taps or not values.any():
        return np.zeros(count)
    windows = sliding_window_view(values, taps * stride + 1)[:: max(stride // 4, 1), ::stride]
    both_ways = np.vstack([windows, windows[:, ::-1]])
    weights = np.linalg.lstsq(both_ways[:, -2::-1], both_ways[:, -1], rcond=1e-5)[0]
    roots = np.roots([1, *-weights])
    if np.abs(roots).max(initial=0) > 1 + 1e-3:  # a prediction must not grow
        weights = -np.poly(roots / np.maximum(np.abs(roots), 1)).real[1:]
    rows = list(values[-taps * stride :].reshape(taps, stride))
    for _ in range(-(-count // stride)):
        rows.append(weights @ np.array(rows[: -taps - 1 : -1]))
    return np.concatenate(rows[taps:])[:count]
