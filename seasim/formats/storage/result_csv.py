"""A result as a table for spreadsheets, with rotations in degrees."""

import csv
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from seasim.hydro.dofs import screen_units
from seasim.simulation import Result

_ROWS_AT_ONCE = 10_000


def write_csv(result: Result, path: Path) -> None:
    stream_csv([result], path)


def stream_csv(stretches: Iterable[Result], path: Path) -> None:
    """Successive stretches of one run, under one header."""
    with path.open("w", encoding="utf-8", newline="") as stream:
        for k, stretch in enumerate(stretches):
            if not k:
                csv.writer(stream, lineterminator="\n").writerow(_header(stretch))
            stream.writelines(_rows(stretch))


def _header(result: Result) -> list[str]:
    _, units = screen_units(result.dofs)
    # Each heading starts with a word of ours, so that no name can become a formula.
    header = ["time [s]", "elevation [m]"]
    for quantity, per in ("position", ""), ("velocity", "/s"):
        header += [
            f"{quantity} {dof} [{u}{per}]" for dof, u in zip(result.dofs, units, strict=True)
        ]
    header += [f"signal {name} [{result.signal_units.get(name, '')}]" for name in result.signals]
    loads = ["N m" if unit == "deg" else "N" for unit in units]
    for name in result.forces:
        header += [f"force {name} {dof} [{u}]" for dof, u in zip(result.dofs, loads, strict=True)]
    return header


def _rows(result: Result) -> Iterator[str]:
    factors, others = (
        screen_units(result.dofs)[0],
        [*result.signals.values(), *result.forces.values()],
    )
    for first in range(0, result.time.size, _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        motions = result.position[rows] * factors, result.velocity[rows] * factors
        table = np.column_stack(
            [result.time[rows], result.elevation[rows], *motions, *(x[rows] for x in others)]
        )
        line = "%.12g" + ",%.8g" * (table.shape[1] - 1) + "\n"
        yield line * len(table) % tuple(table.ravel().tolist())
