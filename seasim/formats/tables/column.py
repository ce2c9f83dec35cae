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
from seasim.formats.tables.headings import units_in_name, units_in_notes
from seasim.formats.tables.numerals import Exact, Marks, NumberReader
from seasim.formats.tables.units import conversion, parse_unit

_MULTIPLIED = re.compile(r"[x×*/] ?(10+\b|10\^|1e)|\b(thousand|million)s?\b")
_COUNTER = re.compile(
    r"|n[or]?|#|i|k|idx|index|number|sample|row|id|record|scan|band|bin|case|step"
)
_SCALED = re.compile("non-?dimensional|dimensionless|normali[sz]ed|/ ?s?max", re.I)
_PLAIN = re.compile(r"[-+.\deE\n]*", re.A)


@dataclass(frozen=True)
class Source:
    """What the whole file says about each of its columns.

    `notes` are all its lines of text, and `title` those above the header. `units` are the columns'.
    """

    path: Path
    header_line: int
    title: Sequence[str]
    notes: Sequence[str]
    units: Sequence[str]
    marks: Marks
    points_by_default: bool

    def error(self, line: int | None, problem: str) -> InputError:
        return InputError(f"{self.path}, line {line or self.header_line}: {problem}")

    @cached_property
    def noted_units(self) -> list[tuple[str, str]]:
        return units_in_notes(self.notes)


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

    @cached_property
    def is_counter(self) -> bool:
        """Whether it only numbers the rows."""
        first = [int(cell) for cell in self.cells[:50] if len(cell) < 12 and cell.isdecimal()]
        by_one = bool(first) and first == list(range(first[0], first[0] + len(self.cells[:50])))
        return (
            by_one
            and not self.unit
            and bool(_COUNTER.fullmatch(self.name.split(" ")[0].strip(".")))
        )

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
        if not (unit := self.stated_unit(target, loose=loose)):
            self.check_nothing_casts_doubt(target)
            return 1.0
        if (factor := conversion(unit, target, loose=loose)) is None:
            known = f"does not convert to {target}" if parse_unit(unit) else "is not known"
            raise self.error(None, f"has the unit '{unit}', which {known}. Give it in {target}")
        return factor

    def stated_unit(self, target: str, *, loose: bool = False) -> str:
        """Its own, or else one in its name or in the notes that converts to `target`."""
        if self.unit:
            return self.unit
        for word in units_in_name(self.name):
            if conversion(word, target, loose=loose) or (_has_mass(word) and _has_mass(target)):
                return word
        noted = {
            conversion(unit, target, loose=loose): unit
            for unit, line in self.source.noted_units
            if target != "s" or re.search("time|unit|period", line, re.I)  # not a run's duration
        }
        noted.pop(None, None)
        if len(noted) > 1:
            units = " and ".join(noted.values())
            raise self.error(None, f"has no unit, and the notes name {units}. Write it in brackets")
        factor, unit = noted.popitem() if noted else (1.0, "")
        if factor != 1 and target != "rad/s":
            warn(f"{self.source.path}: '{self.label}' was taken to be in {unit}, as a note says.")
        return unit

    def check_nothing_casts_doubt(self, target: str) -> None:
        """Beside kN or tonnes, a bare column is unlikely to be in N or kg."""
        if any(map(_SCALED.search, (self.label, *self.source.notes))) and target != "s":
            warn(f"{self.source.path} speaks of scaled values, but '{self.label}' was read in SI.")
        if not _has_mass(target) or not any(cell.strip("0.,-") for cell in self.cells):
            return
        for text in *self.source.units, *(unit for unit, _ in self.source.noted_units):
            if _has_mass(text) and (unit := parse_unit(text)) and unit.factor != 1:
                raise self.error(
                    None, f"has no unit, and the table uses {text}. Write its unit in brackets"
                )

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


def _has_mass(text: str) -> bool:
    """Whether it is a unit of mass, force or moment, or one of those per something."""
    unit = parse_unit(text)
    return unit is not None and unit.powers[0] == 1 and unit.powers[1] >= 0
