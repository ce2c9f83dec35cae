"""A result as a table for spreadsheets, with rotations in degrees."""

import csv
from pathlib import Path

import numpy as np

from seasim.hydro.dofs import screen_units
from seasim.simulation import Result

_ROWS_AT_ONCE = 50_000


def write_csv(result: Result, path: Path) -> None:
    factors, units = screen_units(result.dofs)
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
    others = [*result.signals.values(), *result.forces.values()]
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream, lineterminator="\n").writerow(header)
        for first in range(0, result.time.size, _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            motions = result.position[rows] * factors, result.velocity[rows] * factors
            table = np.column_stack(
                [result.time[rows], result.elevation[rows], *motions, *(x[rows] for x in others)]
            )
            np.savetxt(stream, table, fmt=["%.12g"] + ["%.8g"] * (len(header) - 1), delimiter=",")
