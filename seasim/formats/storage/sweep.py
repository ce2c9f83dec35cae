"""A sweep's journal and its table of cases. `docs/sweeps.md` gives the layouts."""

import csv
import json
import os
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from seasim.errors import InputError
from seasim.files import PathLike, replacing, writing
from seasim.formats.text import read_bytes
from seasim.simulation.theory_limits.breach import Breach
from seasim.validation.design.curves import FatigueCurve
from seasim.validation.sweep import Sweep, SweptCase

FORMAT_VERSION = 2
_FORMAT = "seasim-sweep"


def write_journal(sweep: Sweep, path: Path) -> None:
    header = {"format": _FORMAT, "format_version": FORMAT_VERSION} | vars(sweep)
    del header["cases"]
    header["curves"] = {name: asdict(curve) for name, curve in sweep.curves.items()}
    with replacing(path) as temporary:
        temporary.write_bytes(json.dumps(header).encode() + b"\n" + _lines(sweep.cases))


def _lines(cases: Sequence[SweptCase]) -> bytes:
    return "".join(json.dumps(vars(case), default=asdict) + "\n" for case in cases).encode()


def append_cases(cases: Sequence[SweptCase], path: Path) -> None:
    with writing(path), path.open("ab") as file:
        file.write(_lines(cases))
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
            curves = {name: FatigueCurve(**c) for name, c in header.pop("curves", {}).items()}
            cases = {}
            for line in lines[1:]:
                number += 1
                case = _case(json.loads(line))
                cases[case.index] = case
            return Sweep(**header, curves=curves, cases=[cases[k] for k in sorted(cases)])
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(
            f"{path}, line {number}: not a line of a seasim sweep. Remove it, or use --restart."
        ) from error
    raise InputError(f"{path}: its format version is {version}. Upgrade seasim.")


def _case(fields: dict[str, Any]) -> SweptCase:
    if fields.get("breaches"):
        fields["breaches"] = [Breach(**breach) for breach in fields["breaches"]]
    return SweptCase(**fields)


def write_cases_csv(sweep: Sweep, path: Path) -> None:
    keys, units = list(sweep.cases[0].values), sweep.units
    figures = ["mean", "std", "minimum", "maximum", "most_probable_maximum"]
    columns = [(name, figure) for name in units for figure in figures]
    columns += [(name, "equivalent_range") for name in sweep.fatigue]
    named = [f"{name} {figure} ({units[name]})" for name, figure in columns]
    rows: list[list[Any]] = [["case", *keys, "weight", *named, "theory", "limits passed", "error"]]
    for case in sweep.cases:
        numbers = [case.channels.get(name, {}).get(figure) for name, figure in columns]
        marks = case.theory, " ".join(breach.finding for breach in case.breaches or []), case.error
        rows.append([case.index, *case.values.values(), case.weight, *numbers, *marks])
    with (
        replacing(path) as temporary,
        temporary.open("w", encoding="utf-8-sig", newline="") as file,
    ):
        csv.writer(file).writerows([_inert(cell) for cell in row] for row in rows)


def _inert(cell: Any) -> Any:
    """Keep a spreadsheet from taking users' text for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@")) else cell
