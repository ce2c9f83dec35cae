"""The tables in WAMIT's ``.out``, laid out as the numeric files are."""

import re
from pathlib import Path

import numpy as np

from seasim.errors import InputError
from seasim.formats.solvers.wamit.tables import Table
from seasim.formats.text import finite_numbers, numbers_after, read_text

# What begins each table, by the numeric file that it stands for.
_TITLES = {
    ".1": "ADDED-MASS",
    ".2": "HASKIND EXCITING FORCES",
    ".3": "DIFFRACTION EXCITING FORCES",
    ".4": "RESPONSE AMPLITUDE OPERATORS",
    ".8": "DRIFT FORCES (Momentum",
    ".9": "DRIFT FORCES (Pressure",
}
_PERIOD = re.compile(r"Wave period[^=]*= *(\S+)")
_LIMITS = {"infinite": -1.0, "zero": 0.0}
_TITLE = re.compile(r"[A-Z]{3}[A-Z, &/-]{8}")
_RESTORING = {
    r"C\(3,3\),C\(3,4\),C\(3,5\):": [(3, 3), (3, 4), (3, 5)],
    r"C\(4,4\),C\(4,5\),C\(4,6\):": [(4, 4), (4, 5), (4, 6)],
    r"C\(5,5\),C\(5,6\):": [(5, 5), (5, 6)],
}


class Listing:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._head, _, self._body = read_text(path).partition("Output from  WAMIT")

    def has(self, suffix: str) -> bool:
        return (
            "C(3,3)" in self._head if suffix == ".hst" else _TITLES.get(suffix, "\0") in self._body
        )

    def table(self, suffix: str, periods: int | None = None) -> Table:
        """The rows of the numeric file with `suffix`, for the first so many `periods`."""
        rows, lines = [], []
        period, inside, headings, seen = np.nan, False, list[float](), 0
        body = self._body if periods is None else self._body[: 10**6]
        for number, text in enumerate(body.split("\n"), self._head.count("\n") + 1):
            line = text.strip()
            if line[:1].isdigit():
                if inside:
                    rows.append(self._row(suffix, period, headings, number, line))
                    lines.append(number)
            elif found := _PERIOD.match(line):
                if (seen := seen + 1) > (periods or np.inf):
                    break
                inside, word = False, found[1].lower()
                period = _LIMITS[word] if word in _LIMITS else self._numbers(number, word)[0]
            elif line.startswith("Wave Heading"):
                headings = self._numbers(number, line.partition(":")[2])
            elif _TITLE.match(line):
                inside = _TITLES[suffix] in line
        if not rows:
            raise InputError(
                f"{self.path}: found no {_TITLES[suffix]} table. It is cut off, or not WAMIT's."
            )
        return Table(self.path, np.array(rows), np.array(lines))

    def _numbers(self, number: int, text: str) -> list[float]:
        if not (values := finite_numbers(self.path, number, text)):
            raise InputError(f"{self.path}, line {number}: a number is missing. Copy it again.")
        return values

    def _row(
        self, suffix: str, period: float, headings: list[float], number: int, line: str
    ) -> list[float]:
        values = self._numbers(number, line)
        if suffix == ".1":
            if len(values) in (3, 4) and np.isfinite(period):
                return [period, *values, np.nan][:5]
        elif len(values) in (3, 5) and period > 0 and len(headings) == 1 + (suffix in (".8", ".9")):
            value = values[1] * np.exp(1j * np.radians(values[2]))
            return [period, *headings, *values[:3], value.real, value.imag]
        raise InputError(f"{self.path}, line {number}: the row is incomplete. Copy the file again.")

    def hydrostatics(self) -> Table:
        """It lists an upper triangle. Only the couplings with yaw act one way."""
        rows = []
        for label, entries in _RESTORING.items():
            for body, values in enumerate(
                numbers_after(label, self._head, len(entries), self.path)
            ):
                for (i, j), value in zip(entries, values, strict=True):
                    pairs = {(i, j), (j, i)} if j < 6 else {(i, j)}
                    rows += [[6 * body + a, 6 * body + b, value] for a, b in pairs]
        if not rows:
            raise InputError(f"{self.path}: its restoring coefficients are damaged. Copy it again.")
        return Table(self.path, np.array(rows), np.ones(len(rows), dtype=int))
