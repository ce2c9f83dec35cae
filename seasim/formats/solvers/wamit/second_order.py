"""WAMIT's quadratic transfer functions, ``.10d`` to ``.12s``."""

from collections.abc import Callable

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.wamit.run_files import RunFiles
from seasim.formats.solvers.wamit.tables import Table
from seasim.hydro.quadratic import QuadraticTransfer
from seasim.limits import check_size

_TRIANGLES_DIFFER = 1e-3  # of the largest value


def read_qtf(
    files: RunFiles,
    kind: str,
    to_omega: Callable[[Array], Array],
    modes: Array,
    factors: Array,
    notes: list[str],
) -> QuadraticTransfer | None:
    """`kind` is "d" or "s". A file that is unusable is left out, with a note."""
    for suffix in (f".{number}{kind}" for number in (12, 11, 10)):
        if not (file := files.beside(suffix)):
            continue
        try:
            omega, headings, values = _square(files.table(suffix), kind, to_omega, modes, notes)
            found = QuadraticTransfer(omega, headings, values * factors)
        except InputError as error:
            notes.append(f"Left out {file.name}. {error}")
            continue
        if suffix.startswith(".10"):
            notes.append(
                f"{file.name} has no force from the second-order potential; a .12{kind} has."
            )
        return found
    return None


def _square(
    table: Table, kind: str, to_omega: Callable[[Array], Array], modes: Array, notes: list[str]
) -> tuple[Array, Array, Array]:
    """Either triangle will do. Negative modes are moments about fixed axes."""
    kept = (table.rows[:, 2] == table.rows[:, 3]) & (table.rows[:, 4] > 0)
    if not kept.any():
        raise table.error(0, "no row is for two waves from one direction.")
    table = Table(table.path, table.rows[kept], table.lines[kept])
    rows, mode = table.rows, table.modes(4)
    if (bad := np.flatnonzero(rows[:, :2].min(axis=1) <= 0)).size:
        raise table.error(bad[0], "a period is not above zero. Remove the row.")
    omega, pair = np.unique(to_omega(rows[:, :2].ravel()), return_inverse=True)
    headings, heading = np.unique(rows[:, 2], return_inverse=True)
    (i, j), count = pair.reshape(-1, 2).T, max(mode.max(), modes.max()) + 1
    shape = headings.size, omega.size, omega.size, count
    check_size(table.path, count, np.prod(shape, dtype=float))
    table.check_once(np.ravel_multi_index((heading, i, j, mode), shape))
    values, force = np.full(shape, np.nan, dtype=complex), rows[:, 7] + 1j * rows[:, 8]
    listed = np.zeros((headings.size, count), dtype=bool)
    listed[heading, mode] = True
    values.transpose(0, 3, 1, 2)[~listed] = 0.0
    values[heading, j, i, mode] = force.conj() if kind == "d" else force
    gaps = np.abs(values[heading, i, j, mode] - force) * (i != j)  # NaN with one triangle
    if (off := np.flatnonzero(gaps > _TRIANGLES_DIFFER * np.abs(force).max())).size:
        raise table.error(off[0], "the same two periods in the other order disagree. Keep one.")
    values[heading, i, j, mode] = force
    if (missing := np.argwhere(np.isnan(values))).size:
        _, first, second, lost = missing[0]
        raise InputError(
            f"{table.path} has no row for mode {lost + 1} at {2 * np.pi / omega[first]:.4g} and "
            f"{2 * np.pi / omega[second]:.4g} s. Copy it again, or solve every pair of periods."
        )
    by_symmetry = np.outer(headings % 180 == 0, modes % 2 == 1)  # sway, roll and yaw end on
    if (absent := modes[(~listed[:, modes] & ~by_symmetry).any(axis=0)]).size:
        numbers = ", ".join(map(str, absent + 1))
        notes.append(f"{table.path.name} lacks mode {numbers}, so that second-order force is zero.")
    return omega, headings, values[..., modes]
