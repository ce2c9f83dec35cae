"""From a text file to rows of cells. Its numbers show what separates them."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seasim.arrays import runs
from seasim.errors import InputError
from seasim.formats.tables.clock import CLOCK, DATE, is_stamp
from seasim.formats.tables.numerals import ERROR, is_quantity, tidy
from seasim.formats.text import check_last_number, leading_numbers, read_text

SPACES = " "
TOP_ROWS = 500  # in which the header must stand
_SEPARATORS = "\t", ";", "|", ",", SPACES  # the first wins a tie
_COMMENT = re.compile(r"\s*(?![#%][,;])(#+|%+|!+|//)")
_QUOTE = re.compile("[\"']")
_WORD = re.compile(rf'"([^"]*)"|((?:{DATE} +)?{CLOCK}(?!\S)|\S+)')
_ONE_KEY = re.compile(r"\s*(hs|hm0|t[pze]|[a-z]+(\.\w+){1,3})( ?[(\[]\w+[)\]])?\s*", re.I)
_RUN_TOGETHER = re.compile(r"[+-]?\d*\.\d+([ED][+-]\d+)?[+-]\d", re.I)
_WORD_AND_UNIT = re.compile(r'"([^"]*)"|([^\s(\[]+(?: ?[(\[](?:[^()\[\]]|\([^()]*\))*[)\]])*|\S+)')


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]
    is_comment: bool = False


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank. A workbook has no `separator`, and no `texts` of its lines."""

    rows: list[Row]
    separator: str = ""
    texts: Sequence[str] = ()

    def text(self, row: Row) -> str:
        if row.line > len(self.texts):
            return " ".join(row.cells)
        return (
            _COMMENT.sub("", self.texts[row.line - 1], 1)
            if row.is_comment
            else self.texts[row.line - 1]
        )

    def as_header(self, row: Row) -> list[tuple[str, ...]]:
        """The ways to split a heading: names may hold spaces, and its separator may differ."""
        if not self.separator or not (
            row.is_comment or self.separator == SPACES or len(row.cells) == 1
        ):
            return [row.cells]
        text = self.text(row).strip()
        ways: list[Iterable[str]] = [] if self.separator == SPACES else [row.cells]
        ways += [
            re.split(r"\t+|\s{2,}", text),
            [a or b for a, b in _WORD_AND_UNIT.findall(text[:10_000])],
            re.split(r"(?<=[)\]])\s+", text),
            re.split(r"[,;]", text),
        ]
        return [tuple(tidy(cell).strip('"') for cell in way) for way in ways]


def is_value(cell: str) -> bool:
    return is_quantity(cell) or is_stamp(cell)


def read_grid(path: Path) -> Grid:
    text = read_text(path)
    check_last_number(path, text)
    lines = text.split("\n")
    if all(re.fullmatch(r'"[^"]*"|\s*', line) for line in lines):  # saved as one column of text
        lines = [line.strip('"') for line in lines]
    separator = _separator(path, lines)
    return Grid(list(_rows(path, lines, separator)), separator, lines[: 4 * TOP_ROWS])


def _separator(path: Path, lines: list[str]) -> str:
    sample = [
        line[:10_000] for line in lines[: 2 * TOP_ROWS] if line.strip() and not _COMMENT.match(line)
    ]
    if sample and _ONE_KEY.fullmatch(sample[0]) and all(is_quantity(x.strip()) for x in sample[1:]):
        return "\t"  # one column, perhaps with decimal commas
    present = [mark for mark in _SEPARATORS if mark == SPACES or any(mark in x for x in sample)]
    split = {mark: [_split(line, mark) for line in sample] for mark in present}
    best = max(present, key=lambda mark: _regularity(split[mark]))
    # Tabs that only line the columns up are as many as each row needs.
    if best == "\t" and _commonest_width(split[SPACES]) == len(sample) > _commonest_width(
        split[best]
    ):
        return SPACES
    return best


def _regularity(rows: list[tuple[str, ...]]) -> tuple[int, int]:
    """The longest run of rows with two values or more, and of those with nothing else."""
    values = np.array([sum(map(is_value, cells[:12])) for cells in rows], dtype=int)
    filled = np.array([sum(map(bool, cells[:12])) for cells in rows], dtype=int)

    def longest(mask: np.ndarray) -> int:
        return max((last - first + 1 for first, last in runs(mask)), default=0)

    return longest(values > 1), longest((values > 1) & (values == filled))


def _commonest_width(rows: list[tuple[str, ...]]) -> int:
    return max(Counter(map(len, rows)).values(), default=0)


def _split(line: str, separator: str) -> tuple[str, ...]:
    if separator != SPACES and line.isascii() and not _QUOTE.search(line):
        return tuple(map(str.strip, line.split(separator)))
    if separator != SPACES:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:
            cells = line.split(separator)
        return tuple(map(tidy, cells))
    plain = ":" not in line and '"' not in line
    words = line.split() if plain else [a or b for a, b in _WORD.findall(line)]
    if _RUN_TOGETHER.search(line):
        words = [part for word in words for part in _apart(word)]
    return tuple(map(tidy, words))


def _apart(word: str) -> list[str]:
    """Fortran leaves out the space before a minus sign, and the E of a long exponent."""
    values, rest = leading_numbers(word)
    is_fortran = (
        _RUN_TOGETHER.match(word) and not rest and (len(values) == 1 or min(values[1:]) < 0)
    )
    is_range = re.fullmatch(r"\d+\.\d\d?-\d+(\.\d\d?)?", word)
    return [f"{value:.17e}" for value in values] if is_fortran and not is_range else [word]


def _rows(path: Path, lines: list[str], separator: str) -> Iterator[Row]:
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        if separator != SPACES and '"' in line and not _COMMENT.match(line):
            line = _with_line_breaks(path, number, line, numbered, separator)
        cells = _split(line, separator)
        if any(cells):
            comment = _COMMENT.match(line)
            if comment and not _is_failed_formula(cells):
                yield Row(number, _split(line[comment.end() :], separator), True)
            else:
                yield Row(number, cells)


def _is_failed_formula(cells: tuple[str, ...]) -> bool:
    return bool(ERROR.fullmatch(cells[0])) and (
        cells[0].strip("#") != "" or any(map(is_value, cells))
    )


def _with_line_breaks(
    path: Path, number: int, line: str, later: Iterator[tuple[int, str]], separator: str
) -> str:
    """A quoted cell goes on over line breaks, but must not swallow rows of numbers."""
    opens = re.compile(rf'(?:^|{re.escape(separator)}) *"(?:[^"]|"")*$')
    for _ in range(20):
        if not (line.count('"') % 2 and opens.search(line)):
            return line
        _, more = next(later, (0, None))
        if more is None or ('"' not in more and sum(map(is_value, _split(more, separator))) > 1):
            break
        line = f"{line} {more}"
    raise InputError(f"{path}, line {number}: a quotation mark is never closed. Remove it.")
