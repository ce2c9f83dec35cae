"""A line's pull over a grid of spans and heights, by MoorPy."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError

_SPANS, _HEIGHTS = 161, 21
_HEIGHT_SHARE = 0.4  # of the reach


@dataclass(frozen=True, eq=False)
class PullTable:
    """The `horizontal` and `vertical` pull in N, at evenly spaced `spans` by `heights` in m."""

    spans: Array
    heights: Array
    horizontal: Array
    vertical: Array

    @property
    def vertical_at_rest(self) -> float:
        return float(self.vertical[_SPANS // 2, _HEIGHTS // 2])


@cache
def tabulated(
    span: float, height: float, reach: float, length: float, stiffness: float, weight: float
) -> PullTable:
    """Around the `span` and `height` at rest. `weight` is in water, in N/m."""
    try:
        from moorpy.Catenary import catenary
    except ImportError:
        raise InputError("Mooring lines need MoorPy. Install it: pip install moorpy") from None

    rise = min(_HEIGHT_SHARE * reach, 0.7 * height)
    # The interpolation needs one more point beyond each end.
    spans = span + reach * np.linspace(-1, 1, _SPANS) * (_SPANS - 1) / (_SPANS - 3)
    heights = height + rise * np.linspace(-1, 1, _HEIGHTS) * (_HEIGHTS - 1) / (_HEIGHTS - 3)
    table = np.empty((_SPANS, _HEIGHTS, 2))
    for i, j in np.ndindex(_SPANS, _HEIGHTS):
        try:
            with np.errstate(all="ignore"):
                ends = catenary(
                    abs(spans[i]), heights[j], length, stiffness, weight, Tol=1e-7 * length
                )
        except Exception as error:  # MoorPy has its own kinds
            raise InputError(
                f"MoorPy cannot solve a line of {length:g} m over a span of {spans[i]:.4g} m: "
                f"{str(error)[:80]}. Check the line, or give a smaller reach."
            ) from error
        table[i, j] = -ends[2] * np.sign(spans[i]), -ends[3]
    return PullTable(spans, heights, table[..., 0], table[..., 1])
