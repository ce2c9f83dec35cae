"""Where a typed table's header is, under any title, and its row of units."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from seasim.errors import InputError, warn
from seasim.formats.tables.cells import SPACES, TOP_ROWS, Grid, Row, is_value
from seasim.formats.tables.headings import name_and_unit
from seasim.formats.tables.numerals import is_missing
from seasim.formats.tables.units import parse_unit

# How well cells would do as a header: about the number of names among them that a reader knows.
Score = Callable[[Sequence[str]], int]
RULE = re.compile(r"[-=_:+~*`]{3,}|")
_ROWS_OF_UNITS = 5


def by_names(pattern: str) -> Score:
    """Counts the cells whose words, in lower case and one space apart, match `pattern`."""

    def score(cells: Sequence[str]) -> int:
        if any(map(is_value, cells)):
            return 0
        names = (re.findall(r"[^\W_]+", name_and_unit(cell)[0]) for cell in cells)
        return sum(bool(re.fullmatch(pattern, " ".join(words))) for words in names)

    return score


def filled_width(cells: Sequence[str]) -> int:
    """Without the empty cells at the end."""
    return next((k for k in range(len(cells), 0, -1) if cells[k - 1]), 0)


def is_data_row(row: Row) -> bool:
    filled = [cell for cell in row.cells[:1000] if cell]
    values = sum(map(is_value, filled))
    rest = values + sum(map(is_missing, filled)) == len(filled)
    return not row.is_comment and (values > 1 or (values == 1 and rest))


def is_heading(row: Row) -> bool:
    """A row under the header that holds units, other words or a rule, and no data."""
    if row.is_comment or all(map(RULE.fullmatch, row.cells)):
        return True
    if any(is_value(cell) and cell != "1" for cell in row.cells):
        return False
    lacking = [cell for cell in row.cells if cell and (is_missing(cell) or cell == "1")]
    return not lacking or any(parse_unit(cell) for cell in row.cells if cell not in lacking)


def _fitted(way: tuple[str, ...], data: Row, separator: str) -> tuple[str, ...] | None:
    """`way` if it has a name for each cell of `data`, allowing for what spaces cannot show."""
    if separator == SPACES and len(way) != len(data.cells):
        joined = re.sub(r"\bdate\0time\b", "time", "\0".join(way), count=1, flags=re.I)
        way = ("", *way) if all(map(is_value, way)) else tuple(joined.split("\0"))
    if separator == SPACES:
        return way if len(way) == len(data.cells) else None
    named, filled = filled_width(way), filled_width(data.cells)
    fits = filled <= len(way) and named <= len(data.cells)
    return way if fits or (separator == "\t" and named == sum(map(bool, data.cells))) else None


def named_header(grid: Grid, score: Score) -> tuple[int, tuple[str, ...]] | None:
    """The row with the most known names, of those that have values just below them."""
    top = grid.rows[: TOP_ROWS + _ROWS_OF_UNITS]
    is_data, found = list(map(is_data_row, top)), []
    has_value = [any(map(is_value, row.cells[:100])) for row in top]
    for at, row in enumerate(top[:TOP_ROWS]):
        later = [k for k in range(at + 1, len(top)) if not top[k].is_comment][:_ROWS_OF_UNITS]
        below = max(later, key=lambda k: (is_data[k], has_value[k]), default=None)
        # A row of numbers is no header if it follows another.
        follows = (
            at
            and is_data[at]
            and is_data[at - 1]
            and grid.separator == SPACES
            and is_value(row.cells[0])
        )
        if below is None or not has_value[below] or follows:
            continue
        for way in grid.as_header(row):
            fitted = _fitted(way, top[below], grid.separator)
            known = score(fitted or way)
            # Words in a sentence are no header, unless they are as many as the columns.
            in_cells = way is row.cells and not row.is_comment and grid.separator != SPACES
            if known > (0 if fitted else 1) and (fitted or in_cells):
                rank = known, bool(fitted), is_data[below], -below, at
                found.append((rank, fitted or way))
    if not found:
        return None
    rank, header = max(found, key=lambda item: item[0])
    return rank[-1], header


def first_rows(path: Path, grid: Grid) -> tuple[int, tuple[str, ...]]:
    """With no known name: the words above the first numbers if they fit them, or else no header."""
    first = next((k for k, row in enumerate(grid.rows[:TOP_ROWS]) if is_data_row(row)), None)
    if first is None:
        raise InputError(f"{path}: found no rows of numbers. It needs a header and rows below it.")
    found: tuple[int, tuple[str, ...]] = first, ()
    for at in range(first - 1, max(first - 3, -1), -1):
        row = grid.rows[at]
        ways = [
            way
            for way in grid.as_header(row)
            if filled_width(way) == filled_width(grid.rows[first].cells)
        ]
        if not ways or any(map(is_value, ways[0])):
            if ways and not row.is_comment:
                warn(f"{path}, line {row.line}: '{grid.text(row)[:40]}' was taken for a title.")
            break
        if not row.is_comment and all(map(is_missing, ways[0])):
            return at, ()
        found = at, ways[0]
        if not all(parse_unit(cell.strip("[]()")) for cell in ways[0] if cell):
            break
    return found


def row_of_units(
    grid: Grid, below: list[Row], above: list[Row], header: tuple[str, ...]
) -> Sequence[str]:
    """The row of units. Words under the header are taken for units unless they are a comment."""

    def count(cells: Sequence[str]) -> int:
        return sum(parse_unit(cell.strip("[]()")) is not None for cell in cells)

    def ways(row: Row) -> list[tuple[str, ...]]:
        spaced = grid.separator == SPACES or row.is_comment
        return [way for way in grid.as_header(row) if len(way) == len(header) or not spaced]

    def describes(row: Row) -> bool:
        return not count(row.cells) and any(re.search(r"\w{4} \w{4}", cell) for cell in row.cells)

    below = [row for row in below if not (all(map(RULE.fullmatch, row.cells)) or describes(row))]
    found = [way for row in below for way in ways(row) if count(way) or not row.is_comment]
    found += [
        way
        for row in above
        for way in ways(row)
        if len(way) > 1 and 0 < count(way) == sum(map(bool, way))
    ]
    if not found and (row := next((row for row in below if not row.is_comment), None)):
        return [grid.text(row).strip()] * len(header)  # each column that is used then refuses it
    return max(found, key=count, default=())
