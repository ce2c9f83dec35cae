"""Scatter tables: how often each sea state occurs. `docs/sweeps.md` gives the layouts."""

import csv
import math
import re
from pathlib import Path
from typing import Any

from seasim.errors import InputError
from seasim.formats.text import read_text

_WEIGHTS = ("weight", "probability", "occurrence", "occurrences", "count", "hours")
# Another unit stays in the name, and is refused with it.
_UNIT = r"[(\[](m|s|deg|°|h|%|-)[)\]]"
_CORNER = rf"((hs|hm0) *({_UNIT})?[ /\\|_]*(tp *({_UNIT})?)?)?"


def read_scatter(path: Path) -> list[tuple[dict[str, Any], float]]:
    """Each case's values and weight, from a list of cases or a matrix of Hs by Tp."""
    lines = [
        (number, line)
        for number, line in enumerate(read_text(path).split("\n"), 1)
        if line.strip(" \t\r,;") and not line.lstrip().startswith("#")
    ]
    if len(lines) < 2:
        raise InputError(f"{path}: a scatter table needs a header and at least one row.")
    mark = next((mark for mark in "\t;," if mark in lines[0][1].strip("\r")), " ")
    header, *rows = (
        [
            cell.strip()
            for cell in (line.split() if mark == " " else next(csv.reader([line], delimiter=mark)))
        ]
        for _, line in lines
    )

    def number(cell: str, line: int) -> float:
        try:
            if math.isfinite(value := float(cell if mark == "," else cell.replace(",", "."))):
                return int(value) if value.is_integer() else value
        except ValueError:
            pass
        raise InputError(f"{path}, line {line}: {cell!r} is not a number. Correct it.")

    is_matrix = len(header) > 1 and header[1][:1].isdigit()
    if is_matrix and not re.fullmatch(_CORNER, header[0], re.I):
        raise InputError(
            f"{path}, line {lines[0][0]}: the table begins with {header[0]!r}. A matrix begins "
            "with Hs/Tp, for Hs in m down the side and Tp in s along the top; a list, with names."
        )
    names = [re.sub(_UNIT, "", name.lower()).strip() for name in header]
    names = ["weight" if name in _WEIGHTS else name for name in names]
    if len(set(names)) < len(names):
        raise InputError(f"{path}, line {lines[0][0]}: a column is given twice. Remove one.")
    cases = []
    for (line, _), cells in zip(lines[1:], rows, strict=True):
        if len(cells) != len(header):
            raise InputError(
                f"{path}, line {line}: {len(cells)} cells under a header of {len(header)}. "
                "Give every row the same number."
            )
        if is_matrix:
            found = [
                (
                    {"hs": number(cells[0], line), "tp": number(tp, lines[0][0])},
                    number(cell or "0", line),
                )
                for tp, cell in zip(header[1:], cells[1:], strict=True)
            ]
        else:
            values = {name: number(cell, line) for name, cell in zip(names, cells, strict=True)}
            found = [(values, values.pop("weight", 1.0))]
        if any(weight < 0 for _, weight in found):
            raise InputError(f"{path}, line {line}: a weight is negative. Correct it.")
        cases += [case for case in found if case[1] > 0]
    if not cases:
        raise InputError(f"{path}: every weight is zero. Give the cases that occur a weight.")
    return cases
