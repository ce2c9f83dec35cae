"""The one reader of typed tables. It drops no row of numbers; see `docs/tables.md`."""

import re
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from seasim.errors import InputError, warn
from seasim.formats.tables.cells import SPACES, TOP_ROWS, Grid, Row, is_value, read_grid
from seasim.formats.tables.column import Column, Source
from seasim.formats.tables.header import (
    RULE,
    Score,
    filled_width,
    first_rows,
    is_data_row,
    is_heading,
    named_header,
    row_of_units,
)
from seasim.formats.tables.headings import name_and_unit
from seasim.formats.tables.numerals import Marks, is_missing
from seasim.formats.tables.units import Unit, parse_unit
from seasim.formats.text import read_bytes

TOTAL = re.compile(
    r"(grand |row |column )?(sum(me|ma)?|tot(al)?|cum\w*)s?\b.*|all( (h|t|per)\w*)?|σ|∑", re.I
)
_SUMMARY = re.compile(r"(mean|average|avg|median|(max|min)(imum)?|st ?d(ev)?|rms|count)[.:]?", re.I)


@dataclass(frozen=True)
class Table:
    """`named` is whether there is a header. `totals` are the rows so labelled."""

    source: Source
    columns: list[Column]
    named: bool
    totals: list[Row]
    short_line: int | None  # the first that has fewer cells than the header

    def called(self, pattern: str) -> list[Column]:
        return [c for c in self.columns if re.fullmatch(pattern, " ".join(c.words))]

    def only(self, found: list[Column], what: str) -> Column | None:
        if len(found) > 1:
            labels = " and ".join(f"'{column.label}'" for column in found[:2])
            raise self.source.error(None, f"{labels} could each be {what}. Keep or name only one.")
        return found[0] if found else None


def read_table(path: Path, score: Score) -> Table:
    grid = _grid(path)
    at, header = named_header(grid, score) or first_rows(path, grid)
    first = at + bool(header)
    while first < len(grid.rows) and header and is_heading(grid.rows[first]):
        first += 1
    data, totals = _data_rows(path, grid.rows[first:], grid.rows[at].cells if header else None)
    if not data:
        raise InputError(f"{path}: found no rows of numbers. It needs a header and rows below it.")
    _check_nothing_is_above(path, grid.rows[:at], data[0])
    units = row_of_units(
        grid, grid.rows[at + 1 : first] if header else [], grid.rows[at - 1 : at], header
    )
    labels = header or ("",) * filled_width(data[0].cells)
    if len(header) < filled_width(data[0].cells) and grid.separator == "\t":
        data = _without_padding(data, len(header))
    short_line = _check_widths(path, grid, data, len(labels), header)
    lines = [row.line for row in data]
    cells = [
        [row.cells[k] if k < len(row.cells) else "" for row in data] for k in range(len(labels))
    ]
    headings = [
        _heading(path, grid.rows[at].line, label, units[k] if k < len(units) else "")
        for k, label in enumerate(labels)
    ]
    numbered = {grid.rows[at].line, *lines} if header else set(lines)
    source = Source(
        path,
        grid.rows[at].line,
        [grid.text(row) for row in grid.rows[:at]],
        [grid.text(row) for row in grid.rows if row.line not in numbered][: 2 * TOP_ROWS]
        + _column_of_units(headings, cells),
        [unit for _, unit in headings],
        Marks.of(chain(labels, *cells)),
        grid.separator in (",", "|", SPACES),
    )
    columns = [
        Column(source, label or f"column {k + 1}", *headings[k], cells[k], lines)
        for k, label in enumerate(labels)
    ]
    return Table(source, columns, bool(header), totals, short_line)


def _grid(path: Path) -> Grid:
    start = read_bytes(path, 4)
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path} is an old or locked workbook. Save it as .xlsx or as CSV.")
    if start == b"PK\x03\x04":
        from seasim.formats.tables.workbook import read_workbook

        return read_workbook(path)
    return read_grid(path)


def _column_of_units(headings: list[tuple[str, str]], cells: list[list[str]]) -> list[str]:
    """As notes."""
    own = (
        column
        for (name, _), column in zip(headings, cells, strict=True)
        if name in ("unit", "units")
    )
    return [f"units {unit}" for column in own for unit in sorted(set(column))[:10]]


def _heading(path: Path, line: int, label: str, below: str) -> tuple[str, str]:
    """The name and the unit, from the header and the row of units."""
    name, unit = ("", "") if is_value(label) else name_and_unit(label)
    if below and not unit:
        unit = name_and_unit(f"x ({below.strip('[]')})" if below[0] != "(" else f"x {below}")[1]
    elif below and parse_unit(below.strip("[]()")) not in (None, Unit(), parse_unit(unit)):
        raise InputError(
            f"{path}, line {line}: '{label}' has another unit, '{below}', below it. Keep one."
        )
    return name, unit


def _data_rows(
    path: Path, rows: list[Row], header: tuple[str, ...] | None
) -> tuple[list[Row], list[Row]]:
    """All but comments, totals, a repeated header, and the notes at the end."""
    rows = [row for row in rows if not row.is_comment and row.cells != header]
    data, totals = [], []
    for row in rows:
        label = row.cells[0] or next(filter(None, row.cells))
        if label[0].isalpha() or label[0] == "∑":
            if TOTAL.fullmatch(label) and _is_label(row, rows[0]):
                totals.append(row)
                continue
            if _SUMMARY.fullmatch(label) and _is_label(row, rows[0]):
                warn(f"{path}, line {row.line}: the row '{label}' was left out as a summary.")
                continue
        data.append(row)
    while data and _is_note(data[-1], data[0]):
        data.pop()
    return data, totals


def _is_label(row: Row, first: Row) -> bool:
    """Whether `row` lacks a number that the data has. A case may be called Max."""
    pairs = zip(row.cells, first.cells, strict=False)
    return any(is_value(theirs) and not is_value(own) for own, theirs in pairs)


def _is_note(row: Row, first: Row) -> bool:
    label = next(filter(None, row.cells))
    if all(map(RULE.fullmatch, row.cells)):
        return True
    if is_missing(label) or is_value(label) or not (label[0].isalpha() or label[0] in "*©("):
        return False
    values = sum(map(is_value, row.cells))  # as in "Source: NOAA, 2024"
    return not values or (values == 1 and ": " in label and _is_label(row, first))


def _check_nothing_is_above(path: Path, title: list[Row], first: Row) -> None:
    alike = [
        row
        for row in title
        if is_data_row(row) and list(map(is_value, row.cells)) == list(map(is_value, first.cells))
    ]
    if len(alike) > 1:
        raise InputError(
            f"{path}, line {alike[0].line}: there are rows of numbers above the header. Keep one "
            "table in the file, with its header first."
        )


def _without_padding(data: list[Row], width: int) -> list[Row]:
    """Rows with several tabs between their cells."""
    packed = [row._replace(cells=tuple(filter(None, row.cells))) for row in data]
    return packed if all(len(row.cells) == width for row in packed) else data


def _check_widths(
    path: Path, grid: Grid, data: list[Row], width: int, header: tuple[str, ...]
) -> int | None:
    """Returns the first line that is short, where the separators show which cells are missing."""
    short, above = None, "the header" if header else "the first row"
    for row in data:
        if any(row.cells[width:]):
            raise InputError(
                f"{path}, line {row.line}: there are more cells than the {width} of {above}. With "
                "decimal commas or thousands separators, separate the cells by semicolons."
            )
        if len(row.cells) < filled_width(header) or (len(row.cells) < width and not header):
            if grid.separator == SPACES:
                raise InputError(
                    f"{path}, line {row.line}: there are {len(row.cells)} cells, and {above} has "
                    f"{width}. Fill in the row, or separate the cells by commas."
                )
            short = short or row.line
    return short
