"""From an ``.xlsx`` workbook to rows of cells."""

import io
import re
import warnings
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

from seasim.errors import InputError, warn
from seasim.formats.tables.cells import Grid, Row, is_value
from seasim.formats.tables.numerals import ERROR, Exact, tidy
from seasim.formats.tables.units import parse_unit
from seasim.formats.text import read_bytes
from seasim.limits import check_cells

_NOT_CALCULATED = "#FORMULA?"


def read_workbook(path: Path) -> Grid:
    """The first visible sheet that holds a table of numbers."""
    try:
        import openpyxl
    except ImportError:
        raise InputError(f'{path} needs openpyxl: pip install "seasim[xlsx]".') from None
    raw = read_bytes(path)
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and the like
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=flag)
                for flag in (True, False)
            )
            sheets = {
                sheet.title: _rows(path, sheet, formulas[sheet.title])
                for sheet in values.worksheets
                if sheet.sheet_state == "visible"
            }
    except InputError:
        raise
    except Exception as error:  # the library raises many kinds on a damaged file
        raise InputError(
            f"{path}: not a whole .xlsx workbook ({str(error)[:100]}). Save it again, or as CSV."
        ) from error
    tables = [name for name, rows in sheets.items() if any(map(_has_numbers, rows))] or list(sheets)
    if tables[1:]:
        warn(
            f"{path}: the sheet '{tables[0]}' was read, and not '{tables[1]}'. To read another, "
            "move it to the front."
        )
    return Grid(sheets[tables[0]] if tables else [])


def _has_numbers(row: Row) -> bool:
    return sum(map(is_value, row.cells[:1000])) > 1


def _rows(path: Path, values: Any, formulas: Any) -> list[Row]:
    for sheet in values, formulas:
        sheet.reset_dimensions()  # the stated size is often wrong
    rows, count, width = [], 0, 0
    pairs = zip(values.iter_rows(), formulas.iter_rows(values_only=True), strict=True)
    for number, (row, written) in enumerate(pairs, 1):
        check_cells(path, count := count + len(row) + 1)
        cells = list(map(_text, row, written))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            is_comment = cells[0].startswith("#") and not ERROR.fullmatch(cells[0])
            cells[0] = cells[0].lstrip("# ") if is_comment else cells[0]
            rows.append(Row(number, tuple(cells), is_comment))
            width = max(width, len(cells))
    check_cells(path, width * len(rows))
    return [row._replace(cells=row.cells + ("",) * (width - len(row.cells))) for row in rows]


def _text(cell: Any, written: Any) -> str:
    value = cell.value
    if value is None:
        # A formula that gave empty text is marked as text; one never calculated is not.
        return _NOT_CALCULATED if written is not None and cell.data_type == "n" else ""
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown = re.search(r'"([^"]+)"', cell.number_format or "")  # as in 0.0 "kN"
        return (
            f"{value:.17e} {shown[1].strip()}"
            if shown and parse_unit(shown[1])
            else Exact(repr(value))
        )
    return tidy(" ".join(str(value).split()))
