"""Coefficients as a table, one row a frequency, as a spreadsheet exports it.

`docs/tables.md` defines the columns.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.formats.tables.column import Column
from seasim.formats.tables.header import by_names
from seasim.formats.tables.headings import name_and_unit
from seasim.formats.tables.markers import check_markers
from seasim.formats.tables.table import Table, read_table
from seasim.hydro import HydroData
from seasim.hydro.dofs import default_names
from seasim.limits import check_size

_OMEGA, _FREQUENCY, _PERIOD = r"omega|w|ω", r"frequency|freq|f", r"(wave )?period|t"
_MATRIX = re.compile(r"([abcm])_?(?:([1-9])([1-9])|([1-9]\d{0,2})_([1-9]\d{0,2}))")
_FORCE = re.compile(r"(re|im)([1-9]\d{0,2})@(-?\d+(?:[.,]\d+)?)")
_LIKE_A_COEFFICIENT = re.compile(r"[a-z]{1,4}_?\d.*|[abcm]|.*(@|mass|damp|stiff|force).*")
_UNITS = {"a": "kg", "m": "kg", "b": "kg/s", "c": "kg/s^2"}


def read_coefficients(path: Path) -> HydroData:
    table = read_table(path, _score)
    omega = _frequencies(table)
    columns = _coefficient_columns(table)
    rows = np.flatnonzero((omega > 0) & np.isfinite(omega))
    rows = rows[np.argsort(omega[rows], kind="stable")]
    entries = {name: found for name in columns if (found := _MATRIX.fullmatch(name))}
    places = {
        name: [int(k) - 1 for k in found.groups()[1:] if k] for name, found in entries.items()
    }
    modes = sorted({k for name, pair in places.items() if name[0] == "a" for k in pair})
    if not modes or not rows.size:
        raise table.source.error(
            None, "the table needs columns such as A33 and B33, and rows below them."
        )
    check_size(path, modes[-1] + 1, rows.size * len(modes) ** 2)
    values = {name: _numbers(column, name) for name, column in columns.items()}

    def filled(name: str, at: Array) -> Array:
        if name not in values:
            raise table.source.error(None, f"the column {name} is missing. Add it.")
        if (empty := at[np.isnan(values[name][at])]).size:
            raise table.source.error(
                columns[name].lines[empty[0]], f"{name} needs a finite number here."
            )
        return values[name][at]

    def constant(name: str) -> float:
        if (distinct := np.unique(values[name][~np.isnan(values[name])])).size != 1:
            raise columns[name].error(None, "needs one value, in one row or in all")
        return float(distinct[0])

    def matrix(letter: str, column_of: Any) -> Any:
        own = {tuple(pair): name for name, pair in places.items() if name[0] == letter}
        if any(not set(pair) <= set(modes) for pair in own) or (letter == "b" and not own):
            raise table.source.error(
                None, f"the {letter.upper()} columns must be for the same modes as the A columns."
            )
        if not own:
            return None
        result = np.zeros((*np.shape(column_of(next(iter(own.values())))), len(modes), len(modes)))
        for (i, j), name in own.items():
            result[..., modes.index(i), modes.index(j)] = column_of(name)
            if (j, i) not in own:
                result[..., modes.index(j), modes.index(i)] = column_of(name)
        return result

    def limit(value: float) -> Array | None:
        at = np.flatnonzero(omega == value)
        return matrix("a", lambda name: filled(name, at))[0] if at.size else None

    names = default_names(6 * (modes[-1] // 6 + 1))
    return HydroData(
        omega[rows],
        matrix("a", lambda name: filled(name, rows)),
        matrix("b", lambda name: filled(name, rows)),
        limit(np.inf),
        added_mass_zero=limit(0.0),
        stiffness=matrix("c", constant),
        mass=matrix("m", constant),
        dofs=tuple(names[k] for k in modes),
        source=str(path),
        **_forces(columns, lambda name: filled(name, rows), modes),
    )


def _compact(name: str) -> str:
    return name.replace(" ", "")


def _score(cells: Sequence[str]) -> int:
    names = [_compact(name_and_unit(cell)[0]) for cell in cells]
    known = sum(bool(_MATRIX.fullmatch(name) or _FORCE.fullmatch(name)) for name in names)
    return known + by_names(f"{_OMEGA}|{_FREQUENCY}|{_PERIOD}")(cells)


def _frequencies(table: Table) -> Array:
    """rad/s. Several columns may give them, if they agree."""
    found = []
    for pattern, unit in (_OMEGA, "rad/s"), (_FREQUENCY, "Hz"), (_PERIOD, "s"):
        for column in table.called(pattern):
            if pattern == _OMEGA and "hz" in column.unit.lower():
                raise column.error(
                    None, "has another unit. Use omega for rad/s, or frequency for Hz"
                )
            target = "s" if unit == "s" else "rad/s"
            stated = column.unit if pattern == _OMEGA else column.stated_unit(target)
            own = replace(column, unit=unit if stated in ("", "1/s") else stated)
            values = own.numbers(target, infinite=True)
            if (values < 0).any():
                raise column.error(int(values.argmin()), "must be zero or more")
            found.append((column, 2 * np.pi / values if unit == "s" else values))
    if not found:
        raise table.source.error(None, "no column is called omega, frequency or period. Name one.")
    column, omega = found[0]
    for other, same in found[1:]:
        if not np.allclose(same, omega, rtol=0.02):
            raise other.error(None, f"disagrees with '{column.label}'. Keep one")
    order = np.argsort(omega, kind="stable")
    if (repeats := np.flatnonzero(omega[order][1:] == omega[order][:-1])).size:
        raise column.error(int(order[repeats[0] + 1]), "repeats an earlier row's. Keep one")
    return omega


def _coefficient_columns(table: Table) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    entries: set[tuple[str, ...]] = set()
    for column in table.columns:
        name = _compact(column.name)
        if found := _MATRIX.fullmatch(name) or _FORCE.fullmatch(name):
            if (entry := tuple(filter(None, found.groups()))) in entries:
                raise column.error(None, "appears twice. Keep one")
            entries.add(entry)
            columns[name] = column
        elif column.is_numeric and _LIKE_A_COEFFICIENT.fullmatch(name):
            raise column.error(
                None, "is not known. Columns are like A33, B35, C33, M33, Re3@180 and Im3@180"
            )
    return columns


def _numbers(column: Column, name: str) -> Array:
    """In SI, with NaN where a cell is empty."""
    if found := _MATRIX.fullmatch(name):
        arms = sum((int(k) - 1) % 6 >= 3 for k in found.groups()[1:] if k)
        unit = f"m^{arms} {_UNITS[name[0]]}" if arms else _UNITS[name[0]]
    else:
        unit = "N" if (int(name[2:].partition("@")[0]) - 1) % 6 >= 3 else "N/m"
    values = column.numbers(unit, blank=np.nan, loose=True)
    check_markers(column, nines=4)
    return values


def _forces(
    columns: dict[str, Column], filled: Callable[[str], Array], modes: list[int]
) -> dict[str, Any]:
    found = [match for name in columns if (match := _FORCE.fullmatch(name))]
    if not found:
        return {}
    angles = [float(match[3].replace(",", ".")) for match in found]
    headings = sorted(set(angles))
    force = np.zeros((filled(found[0][0]).size, len(headings), len(modes)), dtype=complex)
    for match, angle in zip(found, angles, strict=True):
        if int(match[2]) - 1 not in modes:
            raise columns[match[0]].error(None, "is for a mode that has no A column")
        real, imaginary = (filled(part + match[0][2:]) for part in ("re", "im"))
        force[:, headings.index(angle), modes.index(int(match[2]) - 1)] = real + 1j * imaginary
    return {"headings": headings, "excitation": force}
