"""MoorDyn's input file, versions 1 and 2, as far as it describes single catenary lines."""

from pathlib import Path
from typing import Any

from seasim.errors import InputError
from seasim.files import PathLike
from seasim.formats.text import finite_numbers, read_text
from seasim.simulation.forces import Mooring, MooringLine

_SECTIONS = {
    "types": ("LINE TYPES", "LINE DICTIONARY"),
    "points": (
        "POINTS",
        "POINT PROPERTIES",
        "POINT LIST",
        "CONNECTION PROPERTIES",
        "NODE PROPERTIES",
    ),
    "lines": ("LINES", "LINE PROPERTIES", "LINE LIST"),
}
_ON_THE_HULL, _ON_THE_SEABED = ("vessel", "coupled", "fairlead"), ("fixed", "fix", "anchor")
Row = tuple[int, list[str]]


def read_moordyn(path: PathLike, **options: Any) -> Mooring:
    """The lines from fixed points to the first body. `options` go to `Mooring`."""
    path = Path(path)
    tables, length_first = _tables(path)
    types, points = (
        {words[0].lower(): (k, words) for k, words in tables[key]} for key in ("types", "points")
    )
    lines = []
    for number, words in tables["lines"]:
        try:
            ends, length = (words[4:6], words[2]) if length_first else (words[2:4], words[4])
            kind, (first, second) = types[words[1].lower()], (points[end.lower()] for end in ends)
        except (IndexError, KeyError, ValueError):
            raise InputError(
                f"{path}, line {number}: its line type or points are not in the file."
            ) from None
        anchor, fairlead = sorted((first, second), key=lambda point: _role(point) in _ON_THE_HULL)
        if _role(anchor) not in _ON_THE_SEABED or _role(fairlead) not in _ON_THE_HULL:
            raise InputError(
                f"{path}, line {number}: only single lines from a fixed point to the vessel can be "
                "read. Replace a line of several segments by one of equal weight and stiffness."
            )
        diameter, mass, stiffness = _numbers(path, kind, 1, 3)
        top, bottom = _numbers(path, fairlead, 2, 3), _numbers(path, anchor, 2, 3)
        (unstretched,) = _numbers(path, (number, [length]), 0, 1)
        try:
            lines.append(MooringLine(top, bottom, unstretched, mass, diameter, stiffness))
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from None
    return Mooring(lines, **options)


def _role(point: Row) -> str:
    return "".join(point[1][1:2]).lower()


def _numbers(path: Path, row: Row, first: int, count: int) -> Any:
    values = finite_numbers(path, row[0], " ".join(row[1][first : first + count]))
    if len(values) != count:
        raise InputError(f"{path}, line {row[0]}: columns are missing. Correct the line.")
    return values


def _tables(path: Path) -> tuple[dict[str, list[Row]], bool]:
    """Each table's rows, and whether a line's length comes before its ends, as in version 1."""
    sections: dict[str | None, list[Row]] = {}
    key = None
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if line.lstrip().startswith("---"):
            title = line.strip("- \t").upper()
            key = next((key for key, names in _SECTIONS.items() if title.startswith(names)), None)
        elif words := line.split():
            sections.setdefault(key, []).append((number, words))
    tables, length_first = {}, False
    for key, names in _SECTIONS.items():
        rows = sections.get(key, [])
        units = next(
            (k for k, (_, words) in enumerate(rows) if words[0].startswith("(")), len(rows)
        )
        tables[key] = rows[units + 1 :]
        if not tables[key]:
            raise InputError(
                f"{path}: found no {names[0]} table, with its row of units and rows below."
            )
        length_first = "".join(rows[units - 1][1][2:3]).lower().startswith("unstr")
    return tables, length_first
