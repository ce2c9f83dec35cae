"""WAMIT's numeric files, as they stand: rows of indices and non-dimensional values."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.text import check_last_number, finite_numbers, leading_numbers, read_text
from seasim.limits import MOST_MODES, check_size

_MOST_TITLE_LINES = 5
_BY_HEADING = (7,), "period, heading, i, modulus, phase, real and imaginary part"
_DRIFT = (8,), "period, two headings, i, modulus, phase, real and imaginary part"
_QTF = (9,), "two periods, two headings, i, modulus, phase, real and imaginary part"
SECOND_ORDER = ".10d", ".11d", ".12d", ".10s", ".11s", ".12s"
_LAYOUTS: dict[str, tuple[tuple[int, ...], str]] = {
    ".1": ((4, 5), "period, i, j, added mass and damping"),
    ".hst": ((3,), "i, j and a restoring coefficient"),
    **dict.fromkeys((".7", ".8", ".9"), _DRIFT),
    **dict.fromkeys(SECOND_ORDER, _QTF),
}
_AGAIN = "The file is cut off or damaged: copy or export it again."


@dataclass(frozen=True)
class Table:
    """Rows of numbers, padded with NaN, and the line on which each stands."""

    path: Path
    rows: Array
    lines: Array

    def error(self, row: int, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self.lines[row]}: {problem}")

    def modes(self, column: int, count: int = MOST_MODES) -> Array:
        """A column of mode numbers, counted from zero."""
        values = self.rows[:, column]
        bad = np.flatnonzero((values != np.round(values)) | (values < 1) | (values > count))
        if bad.size:
            raise self.error(
                bad[0],
                f"column {column + 1} should be a mode number from 1 to {count}, but it is "
                f"{values[bad[0]]:g}. Check that the files come from one run.",
            )
        return values.astype(int) - 1

    def check_once(self, key: Array) -> None:
        """Refuse a row whose `key` an earlier one has."""
        repeated = np.setdiff1d(np.arange(key.size), np.unique(key, return_index=True)[1])
        if repeated.size:
            raise self.error(repeated[0], "this entry repeats an earlier one. Keep one of them.")

    def blocks(self, entry: Array) -> tuple[Array, Array]:
        """The distinct values of column 1, and each row's index into them.

        Every block must list the same entries, once each: that is how a cut shows.
        """
        values, block = np.unique(self.rows[:, 0], return_inverse=True)
        self.check_once(block * (entry.max() + 1) + entry)
        counts = np.bincount(block)
        short = np.flatnonzero(counts < counts.max())
        if short.size:
            raise self.error(
                np.flatnonzero(block == short[0])[-1],
                f"the block for {values[short[0]]:g} in column 1 is incomplete, with "
                f"{counts[short[0]]} of {counts.max()} rows. {_AGAIN}",
            )
        return values, block


def read_table(path: Path, suffix: str) -> Table:
    widths, layout = _LAYOUTS.get(suffix, _BY_HEADING)
    text = read_text(path)
    rows: list[list[float]] = []
    lines = []
    titles = 0
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        if not rows and titles < _MOST_TITLE_LINES and _is_title(line):
            titles += 1
            continue
        values = finite_numbers(path, number, line)
        if len(values) not in widths:
            raise InputError(
                f"{path}, line {number}: found {len(values)} numbers, but a row holds "
                f"{layout}. {_AGAIN}"
            )
        rows.append(values + [np.nan] * (max(widths) - len(values)))
        lines.append(number)
    if not rows:
        raise InputError(f"{path}: found no rows of {layout}. {_AGAIN}")
    check_last_number(path, text)
    return Table(path, np.array(rows), np.array(lines))


def _is_title(line: str) -> bool:
    values, word = leading_numbers(line)
    words = line.split()
    numeric = sum(word.lstrip("+-.")[:1].isdigit() for word in words)
    has_letters = any(c.isalpha() and c not in "eEdD" for c in line)
    return bool(word) and len(values) < 2 and has_letters and 2 * numeric <= len(words)


def radiation(table: Table) -> tuple[Array, Array, Array, Array]:
    """Column 1's values, Ā and B̄ (values, n, n), and which of the n modes appear."""
    path = table.path
    short = np.flatnonzero(np.isnan(table.rows[:, 4]) & (table.rows[:, 0] > 0))
    if short.size:
        raise table.error(short[0], f"the damping is missing. {_AGAIN}")
    force, motion = table.modes(1), table.modes(2)
    n = max(force.max(), motion.max()) + 1
    values, block = table.blocks(force * n + motion)
    if not np.any(values > 0):
        raise InputError(f"{path}: found only the zero and infinite frequency limits. {_AGAIN}")
    check_size(path, n, values.size * n * n)
    added_mass, damping = np.zeros((2, values.size, n, n))
    added_mass[block, force, motion] = table.rows[:, 3]
    damping[block, force, motion] = np.nan_to_num(table.rows[:, 4])
    if not np.any(force == motion):
        raise InputError(f"{path}: found no diagonal entry. {_AGAIN}")
    return values, added_mass, damping, np.isin(np.arange(n), motion[force == motion])


def mean_drift(table: Table) -> tuple[Array, Array, Array, Array]:
    """As `by_heading`, for the mean force in waves from one direction."""
    # Negative modes are moments about fixed axes.
    kept = (table.rows[:, 1] == table.rows[:, 2]) & (table.rows[:, 3] > 0)
    if not kept.any():
        raise table.error(0, "no row is for waves from one direction.")
    *grid, force, present = by_heading(
        Table(table.path, np.delete(table.rows[kept], 2, axis=1), table.lines[kept])
    )
    return grid[0], grid[1], force.real, present


def by_heading(table: Table) -> tuple[Array, Array, Array, Array]:
    """Column 1's values, the headings, complex values (values, headings, n), and the modes."""
    mode = table.modes(2)
    n = mode.max() + 1
    headings, heading = np.unique(table.rows[:, 1], return_inverse=True)
    values, block = table.blocks(heading * n + mode)
    present = np.isin(np.arange(n), mode)
    if mode.size != values.size * headings.size * present.sum():
        raise table.error(-1, f"the periods do not all list the same headings and modes. {_AGAIN}")
    check_size(table.path, n, values.size * headings.size * n)
    response = np.zeros((values.size, headings.size, n), dtype=complex)
    response[block, heading, mode] = table.rows[:, 5] + 1j * table.rows[:, 6]
    return values[values > 0], headings, response[values > 0], present


def hydrostatics(table: Table, n: int) -> Array:
    """C̄ for at least n modes. Files list either every entry, or only those that are not zero."""
    force, motion = table.modes(0), table.modes(1)
    size = max(n, force.max() + 1, motion.max() + 1)
    width = motion.max() + 1
    lists_every_entry = np.array_equal(force * width + motion, np.arange(force.size))
    if lists_every_entry and force.size < max(width, n) ** 2:
        raise table.error(-1, f"found {force.size} of {max(width, n) ** 2} entries. {_AGAIN}")
    stiffness = np.zeros((size, size))
    stiffness[force, motion] = table.rows[:, 2]
    return stiffness
