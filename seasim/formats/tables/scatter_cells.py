"""What both layouts of a scatter table share: the names of the keys, and values and weights."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.formats.tables.column import Column
from seasim.formats.tables.markers import check_markers
from seasim.formats.tables.numerals import Exact
from seasim.formats.tables.units import conversion, parse_unit

Case = tuple[dict[str, Any], float]

AXES = {
    "hs": r"h ?s|h ?m ?0|hsig|swh|h1 3|(significant|sig) (wave )?height( hs)?",
    "tp": r"t ?p|(spectral )?peak (wave )?periods?( tp)?",
    "tz": r"t ?z|t ?m? ?0?2|(mean )?zero (up ?)?crossing (wave )?periods?( tz)?",
    "te": r"t ?e|t ?m ?10|tm 1 0|energy periods?( te)?",
}
KEY_UNITS = {
    **dict.fromkeys(("hs", "amplitude", "depth"), "m"),
    **dict.fromkeys(("tp", "tz", "te", "period", "ramp"), "s"),
    **dict.fromkeys(("gamma", "seed", "spreading"), "1"),
    "heading": "deg",
}
PREFIX = re.compile(r"(hs|hm0|t[pze]) ?[=:_]? ?(?=\d)", re.I)
_ITS_UNIT = r"(?:[(\[](?P<unit>[^()\[\]]*)[)\]]|(?:in |_|(?=(?:ft|[cm]?m|s)\b))(?P<word>[a-z]+))?"


def axes_in(text: str) -> list[tuple[str, str]]:
    """The heights and periods that `text` names, in order, each with any unit."""
    found = []
    for key, names in AXES.items():
        pattern = rf"(?<![a-z(\[])(?:{names.replace(' ', '[ _-]')})(?![a-z]) ?{_ITS_UNIT}"
        found += [
            (m.start(), key, m["unit"] or m["word"] or "")
            for m in re.finditer(pattern, text[:500].lower())
        ]
    return [(key, unit) for _, key, unit in sorted(found)]


def bare(cell: str) -> str:
    return cell if isinstance(cell, Exact) else PREFIX.sub("", cell)


def key_values(column: Column, key: str, rows: Array) -> list[Any]:
    """Of the `rows` that occur. A key outside [sea] is converted to SI, or to degrees."""
    kept = np.flatnonzero(rows).tolist()
    cells, lines = [bare(column.cells[k]) for k in kept], [column.lines[k] for k in kept]
    column, short = replace(column, cells=cells, lines=lines), key.rpartition(".")[2]
    if short in KEY_UNITS:
        values = column.numbers(KEY_UNITS[short], ranges=True)
    elif (unit := parse_unit(column.unit or "1")) is None or conversion(column.unit, "deg"):
        values = column.numbers("deg", ranges=True)
    else:
        if not column.unit and re.search("damping|stiffness|force|mass", key):
            column.check_nothing_casts_doubt("N")
        values = column.numbers(None, ranges=True) * unit.factor
    if short in AXES:
        check_markers(column, nines=2)
    return tidied(values)


def read_weights(columns: list[Column], blank: float | None) -> Array:
    """(rows, columns). Only their ratios matter, so the heading's unit does not."""
    weights = np.column_stack([column.numbers(None, blank=blank) for column in columns])
    in_percent = np.array([[cell.endswith("%") for cell in c.cells] for c in columns]).T
    for k, column in enumerate(columns):
        if (weights[:, k] < 0).any():
            raise column.error(int(weights[:, k].argmin()), "is a negative weight. Correct it")
        if in_percent.any() and (plain := ~in_percent[:, k] & (weights[:, k] > 0)).any():
            raise column.error(
                int(plain.argmax()), "has no %, but other weights do. Write all alike"
            )
    every = replace(
        columns[0],
        label="the weights",
        cells=[cell for column in columns for cell in column.cells],
        lines=[line for column in columns for line in column.lines],
    )
    check_markers(every, nines=4, in_order=False)
    return weights


def tidied(values: Array) -> list[float]:
    """Without the rounding of a conversion, and whole where they can be, as a seed must."""
    rounded = (float(f"{value:.15g}") for value in values)
    return [int(value) if value.is_integer() and abs(value) < 1e15 else value for value in rounded]
