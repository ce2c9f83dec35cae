"""One column of a typed table: its name, its unit, and its cells as numbers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from seasim.arrays import LARGEST, Array
from seasim.errors import InputError, warn
from seasim.formats.tables import numerals
from seasim.formats.tables.cells import is_value
from seasim.formats.tables.numerals import Exact, Marks, NumberReader
from seasim.formats.tables.units import conversion, parse_unit

_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
_ARGUMENT = re.compile(r"(?<=[^\W\d])\((t|f|w|ω|omega)\)", re.I)  # as in eta(t)
_REMARK = re.compile(
    r"\b(utc|gmt|local|iso|msl|mwl|swl|lat|datum|above|rel\.?|since.*|[a-z]{3,} \d+|\d{4})\b"
    r"|^[-ymdhs:/. ]*(hh:mm|mm:ss|yy)[-ymdhs:/.f0 ]*$",
    re.I,
)
_MULTIPLIED = re.compile(r"[x×*/] ?(10+\b|10\^|1e)|\b(thousand|million)s?\b")
_IN_A_TITLE = re.compile(
    r"(?:\bin|\bunits?\b ?(?:are|is)?[ :=,;\t]*|\band) ?([^\s,;()]+(?: m\b)?)"
    r"|[(\[]([^()\[\]]+)[)\]](?![ :=,;\t]*[-\d])",
    re.I,
)
_WORD = re.compile(r"[a-z]{2,}(?:[ .]m\b)?")
_GLUED_UNIT = re.compile(r"(?<=[a-z]{3})(?:knm?|[cm]m)\b")
_PLAIN = re.compile(r"[-+.\deE\n]*", re.A)


def name_and_unit(label: str) -> tuple[str, str]:
    """A heading's name in lower case, and its unit as written: ``Surge [kN]``, ``surge_kN``."""
    label = " ".join(_ARGUMENT.sub("", label[:200]).split())
    inside = ["".join(groups) for groups in _BRACKETS.findall(label)]
    units = [unit for text in inside if (unit := _REMARK.sub("", text).strip(" ,"))]
    name = " ".join(_BRACKETS.sub(" ", label).split())
    if units:
        return name.lower(), next(filter(parse_unit, units), units[0])
    for gap in re.finditer(r"(?<=.)(?: in |, ?| ?/ ?|[ _])", name):
        unit = name[gap.end() :]
        if unit.lower() not in ("1", "-", "in", "t", "d", "n", "g", "te") and parse_unit(unit):
            return name[: gap.start()].strip().lower(), unit
    return name.lower(), ""


@dataclass(frozen=True)
class Source:
    """What the whole file says about each of its columns."""

    path: Path
    header_line: int
    title: Sequence[str]
    marks: Marks
    points_by_default: bool

    def error(self, line: int | None, problem: str) -> InputError:
        return InputError(f"{self.path}, line {line or self.header_line}: {problem}")

    @cached_property
    def units_in_title(self) -> list[str]:
        found = (a or b for line in self.title for a, b in _IN_A_TITLE.findall(line[:1000]))
        return list(dict.fromkeys(unit.rstrip(".") for unit in found if unit.lower() != "t"))


@dataclass(frozen=True, eq=False)
class Column:
    source: Source
    label: str  # as written
    name: str
    unit: str
    cells: Sequence[str]
    lines: Sequence[int]

    @property
    def words(self) -> list[str]:
        return re.findall(r"[^\W_]+", self.name)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it holds values, and not remarks."""
        sample = [cell for cell in self.cells[:50] if not numerals.is_missing(cell)]
        return 2 * sum(map(is_value, sample)) >= len(sample) and any(self.cells)

    def error(self, row: int | None, problem: str) -> InputError:
        """`problem` is said of the cell in `row`, or else of the column."""
        if row is None:
            return self.source.error(None, f"the column '{self.label[:60]}' {problem}.")
        cell = f"'{self.cells[row][:40]}'" if self.cells[row] else "the empty cell"
        return self.source.error(self.lines[row], f"{cell} under '{self.label[:60]}' {problem}.")

    def factor(self, target: str, *, loose: bool = False) -> float:
        """From the stated unit to `target`. With none stated, it is in `target` already."""
        if _MULTIPLIED.search(self.name):
            raise self.error(None, "has a multiplier. Write its unit in brackets, such as (kN)")
        if self.unit:
            if (factor := conversion(self.unit, target, loose=loose)) is None:
                known = "does not convert to " + target if parse_unit(self.unit) else "is not known"
                raise self.error(
                    None, f"has the unit '{self.unit}', which {known}. Give it in {target}"
                )
            return factor
        for word in _WORD.findall(self.name) + _GLUED_UNIT.findall(self.name):
            factor = conversion(word, target, loose=loose)
            if factor and factor != 1 and word != "in":
                return factor
        stated = {conversion(u, target, loose=loose): u for u in self.source.units_in_title}
        stated.pop(None, None)
        if len(stated) > 1:
            units = " and ".join(stated.values())
            raise self.error(
                None, f"has no unit, and the title names {units}. Write it in brackets"
            )
        factor, unit = stated.popitem() if stated else (1.0, "")
        if factor != 1:
            warn(
                f"{self.source.path}: '{self.label}' was taken to be in {unit}, as the title says."
            )
        return factor or 1.0

    def numbers(
        self,
        target: str | None,
        *,
        blank: float | None = None,
        ranges: bool = False,
        infinite: bool = False,
        loose: bool = False,
    ) -> Array:
        """The cells in the unit `target`, or as written for None. A range gives its middle.

        An empty cell is `blank`, or else refused.
        """
        factor = 1.0 if target is None else self.factor(target, loose=loose)
        if (values := self._plain()) is not None:
            with np.errstate(over="ignore"):
                values = values * factor
        else:
            read = NumberReader(self._marks, self.source.marks, self.source.points_by_default)
            values = np.empty(len(self.cells))
            for row, cell in enumerate(self.cells):
                if blank is not None and numerals.BLANK.fullmatch(cell):
                    values[row] = blank
                elif infinite and numerals.INFINITY.fullmatch(cell):
                    values[row] = np.inf
                else:
                    value, unit = self._quantity(row, read, ranges)
                    own = conversion(unit, target or "1", loose=loose) if unit else factor
                    if own is None:
                        raise self.error(
                            row, f"is not a number{f' in {target}' if target else ''}. Correct it"
                        )
                    values[row] = value * own
            if read.doubt:
                warn(
                    f"{self.source.path}: '{read.doubt}' was read with a thousands separator, "
                    "since other numbers have the other decimal mark."
                )
        for row in np.flatnonzero(np.abs(values) > LARGEST).tolist():
            if not numerals.INFINITY.fullmatch(self.cells[row]):
                raise self.error(row, f"is past the limit of {LARGEST:g}. Correct it")
        return values

    @cached_property
    def _marks(self) -> Marks:
        return Marks.of(self.cells)

    def _plain(self) -> Array | None:
        """The quick way, for a column with nothing but decimal points."""
        shown = self._marks.decimal or self.source.marks.decimal
        sure = shown == {"."} or (not shown and self.source.points_by_default)
        text = "\n".join(self.cells)
        if _PLAIN.fullmatch(text) and (sure or "." not in text):
            try:
                return np.array(list(map(float, self.cells)))
            except ValueError:
                pass
        return None

    def _quantity(self, row: int, read: NumberReader, ranges: bool) -> tuple[float, str | None]:
        cell = self.cells[row]
        try:
            if isinstance(cell, Exact):
                return float(cell), None
            found = numerals.QUANTITY.fullmatch(cell) if len(cell) <= 80 else None
            if found and (found[2] is None or parse_unit(found[2])):
                return read(found[1]), found[2]
            if ranges and len(cell) <= 80 and (found := numerals.RANGE.fullmatch(cell)):
                return (read(found[1]) + read(found[2])) / 2, found[3]
        except ValueError as error:
            raise self.error(row, str(error)) from None
        if ranges and numerals.OPEN_RANGE.fullmatch(cell):
            raise self.error(row, "is an open range. Write the value that stands for it")
        remedy = "Fill in the value" if numerals.is_missing(cell) else "Correct it"
        raise self.error(row, f"is not a number. {remedy}")
