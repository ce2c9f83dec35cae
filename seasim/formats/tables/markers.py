"""Numbers that loggers write for a missing value, such as −99.9."""

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.formats.tables.column import Column

_OTHERS = (-999.25, -32768, -32767, 32767, 65535, -888.8, -8888, -7999, -6999)
_FEW = 30  # rows; so few cannot show that a value belongs


def check_markers(column: Column, *, nines: int, in_order: bool = True) -> None:
    """Refuse a marker that is out of keeping with its column.

    A positive number is suspect from so many `nines`: 99 is a likely count, but not a wave height.
    Rows that are `in_order` should also follow on from each other.
    """
    values = _as_written(column)
    suspect = np.isin(values, _markers(nines))
    others = values[~suspect & np.isfinite(values)]
    for value in np.unique(values[suspect]).tolist():
        row = int(np.flatnonzero(values == value)[0])
        classic = value < -99 or value > 9990
        if _stands_out(value, values, others, in_order) if others.size else classic:
            raise column.error(
                row,
                "looks like the mark of a missing value. Fill in the value, or if it is real "
                "change its last digit",
            )
        if classic and others.size < _FEW:
            warn(f"{column.error(row, 'was read as a number, but may mark a missing value')}")


def _as_written(column: Column) -> Array:
    def value(cell: str) -> float:
        try:
            return float(cell.replace(",", "."))
        except ValueError:
            return np.nan

    return np.array(list(map(value, column.cells)))


def _markers(nines: int) -> list[float]:
    def of(least: int) -> list[float]:
        return [
            float(f"{'9' * whole}.{'9' * decimals}")
            for whole in range(1, 10)
            for decimals in range(5)
            if whole + decimals >= max(least, 2) and (whole > 1 or decimals > 1)
        ]

    return [*of(nines), *(-x for x in of(nines - 1)), *_OTHERS]


def _stands_out(value: float, values: Array, others: Array, in_order: bool) -> bool:
    low, high = others.min(), others.max()
    if abs(value) > 3 * max(-low, high) or (value < -99 and low >= 0):
        return True
    if others.size < _FEW or not in_order:
        return False
    # In a long record, a real value is reached no more abruptly than the others are.
    steps, at = np.abs(np.diff(values)), values == value
    touching = at[1:] | at[:-1]
    usual = steps[~touching & np.isfinite(steps)]
    return bool(usual.size and np.any(steps[touching] > 1.5 * usual.max()))
