"""A scenario's [mooring] table becomes a `Mooring`."""

from pathlib import Path
from typing import Any

from seasim.errors import InputError, warn
from seasim.formats import read_moordyn
from seasim.scenario.element_keys import DragTable, MooringTable
from seasim.scenario.reading import beside
from seasim.simulation.forces import Mooring, MooringLine, MooringPoint

_FOR_MOVING = "current", "current_heading", "seabed_stiffness", "seabed_damping", "friction_damping"


def mooring_of(path: Path, table: MooringTable, drag: DragTable | None) -> Mooring:
    """Moving lines are in the current of `drag`, unless they are given their own."""
    if bool(table.file) == bool(table.lines) or (table.file and table.points):
        raise InputError("give either 'file', or one [[mooring.lines]] table for each line.")
    given = table.given()
    _warn_of_idle_keys(given)
    flow = (drag.given() if drag else {}) | given
    options = table.given("file", "bodies", "lines", "points")
    options["current"] = flow.get("current", 0.0) if given.get("dynamic") else 0.0
    options["current_heading"] = flow.get("current_heading", 0.0)
    if table.file:
        return read_moordyn(beside(path, table.file), bodies=table.bodies, **options)
    return Mooring(_lines(table), **options)


def _warn_of_idle_keys(given: dict[str, Any]) -> None:
    idle = {"reach": "since the lines are solved wherever they go"}
    if not given.get("dynamic"):
        idle |= dict.fromkeys(_FOR_MOVING, "unless dynamic = true")
    if "file" not in given:
        idle["bodies"] = "without a file"
    for key in given.keys() & idle.keys():
        warn(f"'mooring.{key}' has no effect, {idle[key]}. Leave it out.")


def _lines(table: MooringTable) -> list[MooringLine]:
    points = {point.name: MooringPoint(**point.given()) for point in table.points}
    if len(points) < len(table.points):
        raise InputError("two points have the same name. Rename one.")
    lines, unused = [], dict(points)
    for number, line in enumerate(table.lines, 1):
        keys = line.given()
        try:
            for end in ("fairlead", "anchor"):
                if isinstance(name := keys[end], str):
                    if name not in points:
                        raise InputError(f"its {end} '{name}' is not among [[mooring.points]].")
                    keys[end] = points[name]
                    unused.pop(name, None)
            lines.append(MooringLine(**{"number": number} | keys))
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from None
    for point in unused.values():
        raise InputError(f"{point.label} is joined to nothing. Name it as an end of a line.")
    return lines
