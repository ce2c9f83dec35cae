"""A text file as a stream of numbers, for formats whose records wrap over lines."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.text import finite_numbers


class Tokens:
    def __init__(self, path: Path, lines: Iterable[tuple[int, str]], last_line: int = 1) -> None:
        """`lines` are numbered. `last_line` is where to point if there are none."""
        self.path, self.position = path, 0
        values: list[float] = []
        self._numbers, self._ends = [], []
        for number, line in lines:
            values += finite_numbers(path, number, line)
            self._numbers.append(number)
            self._ends.append(len(values))
        self._numbers.append(self._numbers[-1] if self._numbers else last_line)
        self.values = np.array(values)

    @property
    def left(self) -> int:
        return self.values.size - self.position

    def error(self, problem: str) -> InputError:
        line = self._numbers[int(np.searchsorted(self._ends, self.position))]
        return InputError(f"{self.path}, line {line}: {problem}")

    def take(self, what: str, *shape: int) -> Array:
        count = int(np.prod(shape, dtype=float))
        if count > self.left:
            self.position = self.values.size
            raise self.error(f"the numbers end before {what}. The file is cut off: copy it again.")
        self.position += count
        return self.values[self.position - count : self.position].reshape(shape)

    def count(self, what: str, most: int = 10**6) -> int:
        value = float(self.take(what))
        if not (1 <= value <= most and value.is_integer()):
            raise self.error(
                f"{what} should be a whole number from 1 to {most}, but it is {value:g}."
            )
        return int(value)

    def expect_end(self, what: str) -> None:
        if self.left:
            self.position += 1
            raise self.error(
                f"there are more numbers than {what} should hold. Export the file again."
            )
