"""One of OpenFAST's input files: values before their keys, and tables under their columns' names.

Everything is found by name, since the order and the titles differ between versions.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.text import find, leading_numbers, read_text

# A comma parts words, unless it could be a decimal one.
_WORD = re.compile(r'"[^"]*"|\'[^\']*\'|(?:[^\s,]|(?<=\d),(?=\d))+')
_NUMERIC = re.compile(r"[-+]?\.?\d")
_FLAGS = {"true": True, "t": True, "false": False, "f": False}


@dataclass(frozen=True)
class Entry:
    """The `word` that stands for `name` on a line."""

    path: Path
    line: int
    name: str
    word: str

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self.line}: {problem}")

    @property
    def text(self) -> str:
        return self.word.strip("\"'")

    @property
    def is_default(self) -> bool:
        return self.text.lower() == "default"

    @property
    def number(self) -> float:
        values, _ = leading_numbers(self.text)
        if len(values) != 1 or not abs(values[0]) < 1e30:
            raise self.error(f"{self.name} is '{self.text[:40]}', which is no number. Correct it.")
        return values[0]

    @property
    def size(self) -> float:
        if self.number < 0:
            raise self.error(f"{self.name} is {self.text}. Make it zero or more.")
        return self.number

    @property
    def positive(self) -> float:
        if not self.number > 1e-30:
            raise self.error(f"{self.name} is {self.text}. Make it more than zero.")
        return self.number

    @property
    def whole(self) -> int:
        if not self.number.is_integer():
            raise self.error(f"{self.name} is {self.text}, which is not whole. Correct it.")
        return int(self.number)

    @property
    def flag(self) -> bool:
        if (word := self.text.lower().strip(".")) not in _FLAGS:
            raise self.error(f"{self.name} is '{self.text[:40]}'. Make it True or False.")
        return _FLAGS[word]

    def among(self, *choices: int, otherwise: str) -> int:
        """A switch. `otherwise` says why no other value will do."""
        if self.whole not in choices:
            listed = " or ".join(map(str, choices))
            raise self.error(f"{self.name} is {self.whole}, but {otherwise}. Set it to {listed}.")
        return self.whole

    def exists(self, ending: str = "") -> Path | None:
        """The file that it names, with or without that `ending`, and in any letter case."""
        if "\0" in self.text or len(self.text) > 1000:
            return None
        bare = self.text.lower().endswith(ending.lower())
        path = self.path.parent / (self.text.replace("\\", "/") + ("" if bare else ending))
        found = Path(path.anchor)
        try:
            for part in path.parts[bool(path.anchor) :]:
                found = (
                    found / part if (found / part).exists() else find(found, part) or found / part
                )
            return found if found.is_file() else None
        except OSError:  # such as a name that is too long
            return None

    def file(self, ending: str = "") -> Path:
        if (found := self.exists(ending)) is None:
            name = self.text[:200].removesuffix(ending) + ending
            raise self.error(f"{self.name} names {name}, which is not there. Correct the path.")
        return found


@dataclass(frozen=True)
class TableRow:
    path: Path
    line: int
    names: tuple[str, ...]
    words: tuple[str, ...]

    def get(self, name: str) -> Entry | None:
        """None if the table has no such column."""
        if name.lower() not in self.names:
            return None
        return self.at(self.names.index(name.lower()), name)

    def at(self, column: int, name: str) -> Entry:
        if column >= len(self.words):
            raise InputError(f"{self.path}, line {self.line}: {name} is missing. Complete the row.")
        return Entry(self.path, self.line, name, self.words[column])

    def __getitem__(self, name: str) -> Entry:
        if (entry := self.get(name)) is None:
            raise InputError(
                f"{self.path}, line {self.line}: its table has no column {name}. Check the names."
            )
        return entry


def _plain(name: str) -> str:
    """Versions write BldFile(1) or BldFile1, and SimplCd or CylSimplCd."""
    return name.lower().replace("(", "").replace(")", "").removeprefix("cyl")


class InputFile:
    def __init__(self, path: Path) -> None:
        self.path, self.lines = path, list[tuple[int, list[str]]]()
        for number, line in enumerate(read_text(path).split("\n"), 1):
            words = _WORD.findall(line)
            end = next((k for k, word in enumerate(words) if word[0] in "!#%"), None)
            if words[:end]:
                self.lines.append((number, words[:end]))

    def _keyed(self, *keys: str) -> Iterator[tuple[int, Entry]]:
        for k, (number, words) in enumerate(self.lines):
            for key in keys if number > 2 and len(words) > 1 else ():  # the first two are titles
                if _plain(words[1]) == _plain(key) and not words[0].startswith("--"):
                    yield k, Entry(self.path, number, key, words[0])

    def get(self, *keys: str) -> Entry | None:
        """The first value of any of `keys`."""
        return next((entry for _, entry in self._keyed(*keys)), None)

    def __getitem__(self, key: str) -> Entry:
        if (entry := self.get(key)) is None:
            raise self.lacks(key)
        return entry

    def require(self, *keys: str) -> None:
        """A file that is cut off before a key that may be left out must not pass for an old one."""
        for key in keys:
            if self.get(key) is None:
                raise self.lacks(key)

    def number_or(self, key: str, default: float) -> float:
        return entry.number if (entry := self.get(key)) else default

    def is_on(self, key: str) -> bool:
        """Whether it is there, as a flag that is true or a switch that is not zero."""
        entry = self.get(key)
        return entry is not None and bool(
            entry.number if _NUMERIC.match(entry.text) else entry.flag
        )

    def _block(self, key: str, width: int, height: int) -> Array:
        """The numbers that begin on the line on which `key` follows `width` of them."""
        for k, (number, words) in enumerate(self.lines):
            if number > 2 and key.lower() in map(str.lower, words[: width + 1]):
                if len(lines := self.lines[k : k + height]) < height:
                    raise self.lacks(f"row {len(lines) + 1} of {key}")
                rows = [TableRow(self.path, line, (), tuple(own)) for line, own in lines]
                return np.array([[row.at(j, key).number for j in range(width)] for row in rows])
        raise self.lacks(f"{key} after {width} numbers")

    def matrix(self, key: str) -> Array:
        return self._block(key, 6, 6)

    def vector(self, key: str) -> Array:
        """(6,), from a column or, as in FAST 8, from a row."""
        return (self._block(key, 1, 6) if self.get(key) else self._block(key, 6, 1)).ravel()

    def lacks(self, what: str) -> InputError:
        last = self.lines[-1][0] if self.lines else 1
        return InputError(
            f"{self.path}, line {last}: the file ends with no {what}. It is cut off, of another "
            "kind, or of a version that is not known. Copy it again, or add that line."
        )

    def table(self, *counts: str) -> list[TableRow]:
        """The rows after the key that counts them, their names and their units."""
        for k, entry in self._keyed(*counts):
            if entry.whole < 0:
                raise entry.error(f"{entry.name} is {entry.whole}. Make it the number of rows.")
            return self._rows(k + 1, entry.whole, entry.name)
        raise self.lacks(counts[0])

    def table_under(self, column: str, count: int) -> list[TableRow]:
        """For a table with no count above it, by the name of its first `column`."""
        for k, (_, words) in enumerate(self.lines):
            if _plain(words[0]) == _plain(column):
                return self._rows(k, count, column)
        raise self.lacks(f"table of {column}")

    def _rows(self, heading: int, count: int, label: str) -> list[TableRow]:
        rows = self.lines[heading + 2 : heading + 3 + count]
        if count and len(rows) < count:
            raise self.lacks(f"row {len(rows) + 1} of {label}")
        for k, (number, words) in enumerate(rows if count else rows[:1]):
            is_row = all(_NUMERIC.match(word) for word in words[:2])
            if is_row != (k < count):
                raise InputError(
                    f"{self.path}, line {number}: {label} counts {count} rows, but there are "
                    f"{'more' if is_row else k}. Correct the count, or the table."
                )
        names = tuple(map(_plain, self.lines[heading][1])) if count else ()
        return [TableRow(self.path, number, names, tuple(words)) for number, words in rows[:count]]
