"""A scenario's [mooring] table becomes a `Mooring`."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.errors import InputError, check_choice, warn
from seasim.formats import read_moordyn
from seasim.scenario.element_keys import DragTable, MooringTable
from seasim.scenario.reading import beside
from seasim.simulation.forces import Mooring, MooringLine, MooringPoint

_FOR_EACH_LINE = "breaking_load", "breaks_at"
_FOR_MOVING = "current", "current_heading", "seabed_stiffness", "seabed_damping", "friction_damping"


def mooring_of(path: Path, table: MooringTable, drag: DragTable | None) -> Mooring:
    """Moving lines are in the current of `drag`, unless they are given their own."""
    if bool(table.file) == bool(table.lines) or (table.file and table.points):
        raise InputError("give either 'file', or one [[mooring.lines]] table for each line.")
    given = table.given()
    _warn_of_idle_keys(given)
    flow = (drag.given() if drag else {}) | given
    speed, angle = flow.get("current", 0.0), np.radians(flow.get("current_heading", 0.0))
    options = table.given("file", "bodies", "lines", "points", "current_heading", *_FOR_EACH_LINE)
    options["current"] = (
        given.get("dynamic", False) * speed * np.array([np.cos(angle), np.sin(angle), 0.0])
    )
    if table.file:
        mooring = read_moordyn(beside(path, table.file), bodies=table.bodies, **options)
    else:
        mooring = Mooring(_lines(table), **options)
    lines = {str(line.number): line for line in mooring.lines}
    for key in _FOR_EACH_LINE:
        values = given.get(key, {})
        if not isinstance(values, dict):
            values = {number: values for number, x in lines.items() if getattr(x, key) is None}
        for number, value in values.items():
            check_choice(f"the line of {key}", number, lines)
            lines[number] = replace(lines[number], **{key: value})
    return replace(mooring, lines=list(lines.values()))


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
