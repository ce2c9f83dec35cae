"""Coefficients as a table, one row a frequency, as a spreadsheet exports it.

`docs/files.md` defines the columns.
"""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.size_limits import check_size
from seasim.formats.text import read_text
from seasim.hydro import HydroData
from seasim.hydro.dofs import default_names

_FREQUENCY_UNITS = {"omega": "rad/s", "period": "s", "frequency": "hz"}
_MATRIX = re.compile(r"([abcm])(?:([1-9])([1-9])|([1-9]\d{0,2})_([1-9]\d{0,2}))")
_FORCE = re.compile(r"(re|im)([1-9]\d{0,2})@(-?\d+(?:[.,]\d+)?)")
_UNIT = re.compile(r"[\[(](.*)[\])]$")
_SI = re.compile(r"(kg|rad|[mns]|[-^2²·*./])*")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?")


@dataclass(frozen=True, eq=False)
class _Sheet:
    path: Path
    header_line: int
    names: list[str]
    lines: list[int]
    values: Array  # NaN where a cell is empty

    def error(self, row: int | None, problem: str) -> InputError:
        return InputError(
            f"{self.path}, line {self.header_line if row is None else self.lines[row]}: {problem}"
        )

    def filled(self, name: str, rows: Array) -> Array:
        if name not in self.names:
            raise self.error(None, f"the column {name} is missing. Add it.")
        column = self.values[rows, self.names.index(name)]
        if not np.isfinite(column).all():
            raise self.error(
                rows[np.isfinite(column).argmin()], f"{name} needs a finite number here."
            )
        return column

    def constant(self, name: str) -> float:
        column = self.values[:, self.names.index(name)]
        if (distinct := np.unique(column[~np.isnan(column)])).size != 1:
            raise self.error(None, f"{name} needs one value, in one row or in all.")
        return float(distinct[0])


def read_table(path: Path) -> HydroData:
    sheet = _read_sheet(path)
    unit = next(name for name in sheet.names if name in _FREQUENCY_UNITS)
    column = sheet.values[:, sheet.names.index(unit)]
    omega = {"omega": column, "period": 2 * np.pi / column, "frequency": 2 * np.pi * column}[unit]
    if not (omega >= 0).all():
        raise sheet.error(int((omega >= 0).argmin()), f"{unit} must be zero or more.")
    rows = np.flatnonzero((omega > 0) & np.isfinite(omega))
    rows = rows[np.argsort(omega[rows], kind="stable")]
    if (repeats := np.flatnonzero(np.diff(omega[rows]) == 0)).size:
        raise sheet.error(rows[repeats[0] + 1], f"this {unit} repeats an earlier row's. Keep one.")
    entries = {name: found for name in sheet.names if (found := _MATRIX.fullmatch(name))}
    places = {
        name: [int(k) - 1 for k in found.groups()[1:] if k] for name, found in entries.items()
    }
    modes = sorted({k for name, pair in places.items() if name[0] == "a" for k in pair})
    if not modes or not rows.size:
        raise sheet.error(None, "the table needs columns such as A33 and B33, and rows below them.")
    check_size(path, modes[-1] + 1, rows.size * len(modes) ** 2)

    def matrix(letter: str, column_of: Any) -> Any:
        own = {tuple(pair): name for name, pair in places.items() if name[0] == letter}
        if any(not set(pair) <= set(modes) for pair in own) or (letter == "b" and not own):
            raise sheet.error(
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
        at = np.flatnonzero(omega == value)[:1]
        return matrix("a", lambda name: sheet.filled(name, at))[0] if at.size else None

    names = default_names(6 * (modes[-1] // 6 + 1))
    return HydroData(
        omega[rows],
        matrix("a", lambda name: sheet.filled(name, rows)),
        matrix("b", lambda name: sheet.filled(name, rows)),
        limit(np.inf),
        added_mass_zero=limit(0.0),
        stiffness=matrix("c", sheet.constant),
        mass=matrix("m", sheet.constant),
        dofs=tuple(names[k] for k in modes),
        source=str(path),
        **_forces(sheet, rows, modes),
    )


def _forces(sheet: _Sheet, rows: Array, modes: list[int]) -> dict[str, Any]:
    found = [match for name in sheet.names if (match := _FORCE.fullmatch(name))]
    angles = [float(match[3].replace(",", ".")) for match in found]
    headings = sorted(set(angles))
    force = np.zeros((rows.size, len(headings), len(modes)), dtype=complex)
    for match, angle in zip(found, angles, strict=True):
        if int(match[2]) - 1 not in modes:
            raise sheet.error(None, f"{match[0]} is for a mode that has no A column.")
        real, imaginary = (sheet.filled(part + match[0][2:], rows) for part in ("re", "im"))
        force[:, headings.index(angle), modes.index(int(match[2]) - 1)] = real + 1j * imaginary
    return {"headings": headings, "excitation": force} if found else {}


def _plain(cell: str) -> str:
    return "".join(cell.split()).lower().replace("−", "-")


def _read_sheet(path: Path) -> _Sheet:
    text = read_text(path)
    for delimiter in ";\t,":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, row) for row in reader if any(map(str.strip, row))]
        except csv.Error as error:
            raise InputError(
                f"{path}, line {reader.line_num}: {error}. Export the table again."
            ) from None
        for k, (line, row) in enumerate(rows[:20]):  # titles may come first
            names = [_UNIT.sub("", _plain(cell)) for cell in row]
            if sum(map(bool, names)) > 2 and _FREQUENCY_UNITS.keys() & set(names):
                _check_header(path, line, row, names)
                below = rows[k + 1 :]
                return _Sheet(
                    path,
                    line,
                    names,
                    [n for n, _ in below],
                    _numbers(path, below, names, delimiter),
                )
    raise InputError(
        f"{path}: found no header row with omega, period or frequency and columns such as A33 and "
        "B33. Separate them with commas, semicolons or tabs."
    )


def _check_header(path: Path, line: int, cells: list[str], names: list[str]) -> None:
    for cell, name in zip(cells, names, strict=True):
        unit, problem = _UNIT.search(_plain(cell)), ""
        if name and names.count(name) > 1:
            problem = "appears twice. Keep one"
        elif name in _FREQUENCY_UNITS:
            if len(_FREQUENCY_UNITS.keys() & set(names)) > 1:
                problem = "is one of several frequency columns. Keep one"
            elif unit and unit[1] != _FREQUENCY_UNITS[name]:
                problem = "has another unit. Use omega for rad/s, frequency for Hz, or period for s"
        elif name and not (_MATRIX.fullmatch(name) or _FORCE.fullmatch(name)):
            problem = "is not known. Columns are like A33, B35, C33, M33, Re3@180 and Im3@180"
        elif unit and not _SI.fullmatch(unit[1]):
            problem = "is not in plain SI units. Convert it to kg, m, N and s"
        if problem:
            raise InputError(f"{path}, line {line}: the column '{cell.strip()[:40]}' {problem}.")


def _numbers(
    path: Path, rows: list[tuple[int, list[str]]], names: list[str], delimiter: str
) -> Array:
    """Decimal commas or decimal points throughout. Both would mean that one groups thousands."""
    commas = any("," in cell for _, row in rows for cell in row)
    if commas and delimiter == ",":
        # Here a quoted 1,234 is ambiguous, unless some other cell shows the comma to be decimal.
        grouped = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
        commas = any("," in c and not grouped.fullmatch(c.strip()) for _, row in rows for c in row)
    values = np.full((len(rows), len(names)), np.nan)
    for k, (line, row) in enumerate(rows):
        for column, cell in enumerate(map(_plain, row)):
            if not cell or (column < len(names) and not names[column]):
                continue
            if column >= len(names):
                raise InputError(
                    f"{path}, line {line}: there are more cells than the header has. "
                    "With decimal commas, separate them by semicolons."
                )
            number = cell.translate(str.maketrans(",.", ".,")) if commas else cell
            number = re.sub(r"(?<=[\d.])d", "e", number)
            if not _NUMBER.fullmatch(number) and number not in ("inf", "infinity", "∞"):
                mark = "comma" if commas else "point"
                raise InputError(
                    f"{path}, line {line}: '{row[column].strip()[:40]}' under {names[column]} is "
                    "not a number. "
                    f"Write every number with a decimal {mark} and no thousands separator."
                )
            values[k, column] = float(number.replace("∞", "inf"))
    return values
