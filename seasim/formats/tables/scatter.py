"""Scatter tables: how often each sea state occurs. `docs/tables.md` gives the layouts."""

import difflib
import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.files import PathLike
from seasim.formats.tables.column import Column
from seasim.formats.tables.headings import name_and_unit
from seasim.formats.tables.numerals import is_quantity
from seasim.formats.tables.scatter_cells import (
    AXES,
    KEY_UNITS,
    Case,
    axes_in,
    bare,
    key_values,
    read_weights,
    tidied,
)
from seasim.formats.tables.scatter_matrix import (
    matrix_cases,
)
from seasim.formats.tables.table import Table, read_table

_WEIGHT = re.compile(
    r"(annual |relative |number of |no of )?(weights?|prob(ability)?|occurr?ences?|counts?|hours|"
    r"frequency|percent(age)?|share|fraction|observations)( of occurrence| of time|( per)? year)?"
    r"|no?|number|p|of time"
)
_YEARS = re.compile(r"(19|20)\d\d( ?- ?\d+)?")
_START = re.compile(r"\d+([.,]\d+)?")
_LABELS = {"case", "id", "nr", "index", "row", "bin", "sea state", "state", "case no", "year"}


def read_scatter(path: PathLike) -> list[Case]:
    """Each sea state's values and weight, from a list of cases or a matrix of height by period.

    Returns pairs such as ``({"hs": 1.0, "tp": 6.0}, 300.0)``, in m, s and degrees, without those of
    zero weight. The period is ``tp``, ``tz`` or ``te``, as the table has it. A range gives its
    middle. See ``docs/tables.md``.
    """
    table = read_table(Path(path), _score)
    if not table.named:
        raise table.source.error(
            None, "there is no header. Begin a list with hs,tp,hours, or a matrix with Hs/Tp."
        )
    if table.short_line:
        raise table.source.error(
            table.short_line, "there are fewer cells than the header has. Fill in the row."
        )
    is_matrix = any(is_quantity(bare(column.label)) for column in table.columns)
    if not (cases := matrix_cases(table) if is_matrix else _listed(table)):
        raise InputError(f"{path}: every weight is zero. Give the cases that occur a weight.")
    return cases


def _key(name: str) -> str | None:
    """The scenario's key, or "weight", that a heading stands for."""
    words = " ".join(re.findall(r"[^\W_]+", name))
    if axis := next((key for key, names in AXES.items() if re.fullmatch(names, words)), None):
        return axis
    if _WEIGHT.fullmatch(words) or name in ("%", "#"):
        return "weight"
    return name if name in KEY_UNITS or re.fullmatch(r"[a-z]+(\.\w+)+", name) else None


def _score(cells: Sequence[str]) -> int:
    """Two for each name of a list. The top of a matrix must beat the names of its axes above it."""
    first = next((k for k, cell in enumerate(cells) if is_quantity(bare(cell))), None)
    if first is None:
        return 2 * sum(_key(name_and_unit(cell)[0]) is not None for cell in cells)
    corner = " ".join(cells[:first])
    named = len(axes_in(corner))
    if not first or (corner.strip() and not named) or _YEARS.fullmatch(cells[first]):
        return 0
    starts = [float(m[0].replace(",", ".")) for c in cells[first:] if (m := _START.search(c))]
    rises = len(starts) > 1 and starts == sorted(starts)
    return 7 if named > 1 else 5 if rises else 1 + 2 * named


def _listed(table: Table) -> list[Case]:
    keyed: dict[str, list[Column]] = {}
    spare = []
    for column in table.columns:
        if column.is_counter and column is table.columns[0]:
            continue
        if key := _key(column.name):
            keyed.setdefault(key, []).append(column)
        elif column.is_numeric and " ".join(column.words) not in _LABELS:
            spare.append(column)
    weighing = keyed.pop("weight", [])
    for key, columns in keyed.items():
        table.only(columns, key)
    for key in [key for key in AXES if key in keyed and key != "hs"][1:]:
        spare += keyed.pop(key)  # one period fixes the spectrum
    _check_spare(spare, bool(weighing))
    if not keyed:
        raise table.source.error(None, "no column names a key, such as hs, tp or pto.1.damping.")
    weights = _listed_weights(table, weighing)
    values = {key: key_values(columns[0], key, weights > 0) for key, columns in keyed.items()}
    return [
        ({key: own[k] for key, own in values.items()}, weight)
        for k, weight in enumerate(tidied(weights[weights > 0]))
    ]


def _check_spare(columns: list[Column], weighed: bool) -> None:
    for column in columns:
        near = difflib.get_close_matches(column.name, [*KEY_UNITS, "weight"], 1, 0.75)
        if _key(column.name) is None and (near or not weighed):
            remedy = f"Did you mean '{near[0]}'?" if near else "If it is the weight, call it so"
            raise column.error(
                None, f"is an unknown key. {remedy}".replace("?", "? If not, remove it")
            )
    if columns:
        labels = ", ".join(repr(column.label) for column in columns[:6])
        warn(
            f"{columns[0].source.path}: {labels} was left out. Name a column as its key to use it."
        )


def _listed_weights(table: Table, columns: list[Column]) -> Array:
    if not columns:
        return np.ones(len(table.columns[0].cells))
    for column in columns:
        if re.search("cum|exceed", column.label, re.I):
            raise column.error(None, "is cumulative. Give each case's own weight")
        if "" in column.cells:
            raise column.error(column.cells.index(""), "needs a weight. Write 0 if it never occurs")
    first, *others = (read_weights([column], 0.0)[:, 0] for column in columns)
    for other in others:
        if (
            np.abs(first * other.sum() - other * first.sum()).max()
            > 0.02 * first.sum() * other.sum()
        ):
            table.only(columns, "the weight")
    return first
