"""A scatter table as a matrix of height by period, perhaps with totals."""

import math
import re
from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.formats.tables.column import Column
from seasim.formats.tables.numerals import is_quantity
from seasim.formats.tables.scatter_cells import (
    KEY_UNITS,
    PREFIX,
    Case,
    axes_in,
    bare,
    key_values,
    read_weights,
    tidied,
)
from seasim.formats.tables.table import TOTAL, Table
from seasim.formats.tables.units import conversion, parse_unit

_ANOTHER_AXIS = re.compile(
    r"\b(t ?m? ?0?1|tm|mean (wave )?period|direction|heading|wind|speed)", re.I
)
_STEEPEST = 1 / 7


def matrix_cases(table: Table) -> list[Case]:
    columns = table.columns
    first = next(k for k, column in enumerate(columns) if is_quantity(bare(column.label)))
    if not first or any(c.is_numeric for c in columns[: first - 1]):
        raise table.source.error(None, "a matrix has one column of heights. Begin it with Hs/Tp.")
    side, body = columns[first - 1], [c for c in columns[first:] if is_quantity(bare(c.label))]
    (down, down_unit), (across, across_unit) = _matrix_axes(table, columns[:first], body)
    weights = read_weights(body, 0.0)
    for column in columns[first:]:
        if column not in body and column.is_numeric:
            _check_total(column, weights.sum(axis=1))
    rows = weights.sum(axis=1) > 0
    in_words = not any(map(str.isdigit, side.cells[-1])) and not side.cells[-1].startswith("#")
    if in_words and len(weights) > 2 and _agree(weights[-1], weights[:-1].sum(axis=0)):
        rows[-1] = False  # totals with no label, or one in another language
    for total in table.totals:
        cells = [
            total.cells[k] if k < len(total.cells) else ""
            for k, c in enumerate(columns)
            if c in body
        ]
        column = replace(
            side,
            label=total.cells[first - 1],
            name="total",
            unit="",
            cells=cells,
            lines=[total.line] * len(cells),
        )
        _check_total(column, weights[rows].sum(axis=0))
    occurring = weights[rows].sum(axis=0) > 0
    line = table.source.header_line
    top = replace(side, unit=across_unit, cells=[c.label for c in body], lines=[line] * len(body))
    across_values = key_values(replace(top, label=across, name=across), across, occurring)
    down_values = key_values(replace(side, label=down, name=down, unit=down_unit), down, rows)
    cases = [
        (dict(sorted({down: value, across: other}.items())), weight)
        for value, row in zip(down_values, weights[rows][:, occurring], strict=True)
        for other, weight in zip(across_values, tidied(row), strict=True)
        if weight
    ]
    _check_orientation(table, cases, down, across)
    return cases


def _matrix_axes(
    table: Table, corner: list[Column], body: list[Column]
) -> tuple[tuple[str, str], tuple[str, str]]:
    """The key and unit down the side, and along the top. The corner names the side first."""
    text = " ".join(c.label for c in corner if c.name)
    named = axes_in(" ".join([text, *(cell for c in corner[:-1] for cell in c.cells)]))
    if text and not named:
        raise table.source.error(
            None, f"the table begins with {text!r}. Begin a matrix with Hs/Tp, Hs/Tz or Hs/Te."
        )
    if len(named) < 2 and re.search(r"[/\\|] ?[a-z]", re.sub(r"\(.*?\)", "", text), re.I):
        raise table.source.error(None, f"{text!r} must name Hs and one of Tp, Tz and Te.")
    heads = (PREFIX.match(cell) for cell in (corner[-1].cells[0], body[0].label))
    named += [pair for head in heads if head for pair in axes_in(head[1])]
    above = [pair for line in table.source.notes for pair in axes_in(line)]
    down = named[0][0] if named else "hs"
    period = next((key for key, _ in named if key != "hs"), None)
    if period is None and len(periods := {key for key, _ in above} - {"hs"}) > 1:
        raise table.source.error(
            None, "the title names several periods. Begin with Hs/Tp or the like."
        )
    if period is None and not periods:
        texts = [text, *(cell for c in corner[:-1] for cell in c.cells), *table.source.notes]
        if other := _ANOTHER_AXIS.search(" ".join(texts)):
            raise table.source.error(
                None, f"the table speaks of '{other[0]}'. Its corner must name Hs and Tp, Tz or Te."
            )
    period = period or min(periods, default="tp")

    def with_unit(key: str, below: str) -> tuple[str, str]:
        stated = [unit for own, unit in (*named, *above) if own == key and parse_unit(unit)]
        return key, [*stated, below][0]

    side_unit = corner[-1].unit if len(named) < 2 or "(" not in text.replace("[", "(") else ""
    side_unit = side_unit if conversion(side_unit, KEY_UNITS[down]) else ""
    unknown = [unit for _, unit in named if unit and not parse_unit(unit)]
    if unknown:
        raise table.source.error(None, f"the unit '{unknown[0]}' is not known. Use m and s.")
    return with_unit(down, side_unit), with_unit(period if down == "hs" else "hs", "")


def _agree(stated: Array, sums: Array) -> bool:
    return bool(np.abs(stated - sums).max() <= 0.02 * sums.sum())


def _check_total(column: Column, sums: Array) -> None:
    """A column that is not headed by a number must be a total, and should add up."""
    if re.match("%|mean|average|cum", column.name):
        return
    stated = column.numbers(None, blank=math.nan)
    if _agree(np.where(np.isnan(stated), sums, stated), sums):
        return
    if not TOTAL.fullmatch(column.name):
        raise column.error(None, "has no number as its heading, and is not the total. Correct it")
    warn(f"{column.source.path}: the totals under '{column.label}' differ from the cells' sums.")


def _check_orientation(table: Table, cases: list[Case], down: str, across: str) -> None:
    """People write Hs/Tp with either along the top, but no sea is steeper than 1 in 7."""
    if cases:
        weights = [weight for _, weight in cases]
        hs, period = np.average([list(values.values()) for values, _ in cases], 0, weights)
        if hs > _STEEPEST * 1.56 * period**2 and hs > period:
            raise table.source.error(
                None,
                f"with {down} down the side and {across} along the top, the mean sea is {hs:.3g} m "
                f"at {period:.3g} s, which would break. Name the side first, and state the units.",
            )
