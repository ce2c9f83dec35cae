"""A sweep's journal, its table of cases, and scatter tables. `docs/sweeps.md` gives the layouts."""

import csv
import json
import math
import os
import re
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from seasim.errors import InputError
from seasim.files import PathLike, replacing
from seasim.formats.text import read_bytes, read_text
from seasim.validation.sweep import Sweep, SweptCase

FORMAT_VERSION = 1
_FORMAT = "seasim-sweep"
_WEIGHTS = ("weight", "probability", "occurrence", "occurrences", "count", "hours")
# Another unit stays in the name, and is refused with it.
_UNIT = r"[(\[](m|s|deg|°|h|%|-)[)\]]"
_CORNER = rf"((hs|hm0) *({_UNIT})?[ /\\|_]*(tp *({_UNIT})?)?)?"


def write_journal(sweep: Sweep, path: Path) -> None:
    header = {"format": _FORMAT, "format_version": FORMAT_VERSION} | vars(sweep)
    del header["cases"]
    with replacing(path) as temporary:
        temporary.write_bytes(json.dumps(header).encode() + b"\n")
        append_cases(sweep.cases, temporary)


def append_cases(cases: Sequence[SweptCase], path: Path) -> None:
    with path.open("ab") as file:
        file.write("".join(json.dumps(asdict(case)) + "\n" for case in cases).encode())
        file.flush()
        os.fsync(file.fileno())


def load_sweep(path: PathLike) -> Sweep:
    """Read a ``sweep.jsonl``, finished or not. A last line that a kill cut short is left out."""
    path, number = Path(path), 1
    lines = read_bytes(path, limited=False).split(b"\n")[:-1]
    try:
        header = json.loads(lines[0])
        if header.pop("format") != _FORMAT:
            raise ValueError("another format")
        if (version := header.pop("format_version")) <= FORMAT_VERSION:
            cases = {}
            for line in lines[1:]:
                number += 1
                case = SweptCase(**json.loads(line))
                cases[case.index] = case
            return replace(Sweep(**header), cases=[cases[k] for k in sorted(cases)])
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(
            f"{path}, line {number}: not a line of a seasim sweep. Remove it, or use --restart."
        ) from error
    raise InputError(f"{path}: its format version is {version}. Upgrade seasim.")


def write_cases_csv(sweep: Sweep, path: Path) -> None:
    keys, units = list(sweep.cases[0].values), sweep.units
    figures = ["mean", "std", "minimum", "maximum", "most_probable_maximum"]
    columns = [(name, figure) for name in units for figure in figures]
    columns += [(name, "equivalent_range") for name in sweep.fatigue]
    rows: list[list[Any]] = [
        ["case", *keys, "weight", *(f"{n} {f} ({units[n]})" for n, f in columns), "error"]
    ]
    for case in sweep.cases:
        numbers = [case.channels.get(name, {}).get(figure) for name, figure in columns]
        rows.append([case.index, *case.values.values(), case.weight, *numbers, case.error])
    with (
        replacing(path) as temporary,
        temporary.open("w", encoding="utf-8-sig", newline="") as file,
    ):
        csv.writer(file).writerows([_inert(cell) for cell in row] for row in rows)


def _inert(cell: Any) -> Any:
    """Keep a spreadsheet from taking users' text for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@")) else cell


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
