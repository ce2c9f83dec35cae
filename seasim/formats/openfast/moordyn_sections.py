"""The sections of MoorDyn's input file, as rows of words that know their place."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from seasim.errors import InputError, warn
from seasim.formats.text import leading_numbers, read_text

_TITLES = {
    "line types": ("LINE TYPES", "LINE DICTIONARY"),
    "rod types": ("ROD TYPES", "ROD DICTIONARY"),
    "bodies": ("BODIES", "BODY LIST", "BODY PROPERTIES"),
    "rods": ("RODS", "ROD LIST", "ROD PROPERTIES"),
    "points": ("POINTS", "POINT PROPERTIES", "POINT LIST", "CONNECTION PROP", "NODE PROPERTIES"),
    "lines": ("LINES", "LINE PROPERTIES", "LINE LIST"),
    "failures": ("FAILURE", "LINE FAILURE"),
    "controls": ("CONTROL",),
    "external loads": ("EXTERNAL LOADS",),
    "options": ("OPTIONS", "SOLVER OPTIONS", "SIMULATION OPTIONS"),
}
_NEEDED = "line types", "points", "lines"


@dataclass(frozen=True)
class Row:
    path: Path
    number: int
    words: list[str]

    @property
    def place(self) -> str:
        return f"{self.path}, line {self.number}"

    def error(self, text: str) -> InputError:
        return InputError(f"{self.place}: {text}")

    def word(self, k: int) -> str:
        if k >= len(self.words):
            raise self.error("columns are missing. Correct the line.")
        return self.words[k]

    def value(self, k: int, part: int = 0) -> float:
        """Column `k`, or that `part` of it where bars join several values."""
        values, _ = leading_numbers(word := self.word(k).split("|")[part])
        if len(values) != 1 or not abs(values[0]) < 1e30:
            raise self.error(f"'{word[:40]}' is not a number. Correct the line.")
        return values[0]

    def values(self, first: int, count: int) -> list[float]:
        return [self.value(k) for k in range(first, first + count)]

    def whole(self, k: int) -> int:
        if not (value := self.value(k)).is_integer():
            raise self.error(f"{value:g} is not a whole number. Check the order of the columns.")
        return int(value)

    @property
    def columns(self) -> int:
        """How many words there are up to a remark."""
        numeric = [bool(re.match(r"[-+]?\.?\d", word)) for word in self.words]
        return next((k for k in range(5, len(numeric)) if not numeric[k]), len(numeric))


@dataclass(frozen=True)
class Section:
    """`names` and `units` are those of its columns, in lower case."""

    rows: list[Row] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    units: list[str] = field(default_factory=list)


def read_sections(path: Path) -> dict[str, Section]:
    """Every key of `_TITLES`, whether the file has that section or not."""
    found: dict[str | None, list[Row]] = {}
    key, title = None, ""
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if line.lstrip().startswith("---"):
            title = line.strip("- \t").upper() or "-"
            key = next((key for key, names in _TITLES.items() if title.startswith(names)), None)
        elif words := re.split(r"(?<!\()[#!]", line)[0].split():
            found.setdefault(key, []).append(Row(path, number, words))
            if key is None and len(found) > 1 and title and leading_numbers(words[0])[0]:
                warn(f"{path}, line {number}: this row is under no known title, so it is left out.")
                title = ""
    sections = {key: _table(found.get(key, [])) for key in _TITLES}
    sections["options"] = Section(found.get("options", []))
    for key in _NEEDED:
        if not sections[key].rows:
            raise InputError(
                f"{path}: found no {key.upper()} table, with its row of units and rows below."
            )
    return sections


def _table(rows: list[Row]) -> Section:
    """Version 1 has a count before the names. MoorDyn skips the units, however they are written."""
    units = next((k for k, row in enumerate(rows[:4]) if row.words[0][0] in "(["), 1)
    if len(rows) <= units:
        return Section()
    if rows[units].words[0][0] not in "([" and rows[units].columns > 5:
        raise rows[units].error("a row of units must come between the names and this row. Add one.")
    names, given = ([word.lower() for word in rows[k].words] for k in (units - 1, units))
    return Section(rows[units + 1 :], names, given)


def letters_and_number(word: str) -> tuple[str, str]:
    """("body", "1") from "Body1". Any other form is all letters."""
    match = re.fullmatch(r"([a-z]*)0*(\d+)", word.lower())
    return (match[1], match[2]) if match else (word.lower(), "")
