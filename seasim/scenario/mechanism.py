"""From a scenario's [[bodies]], [[joints]], [[points]] and [[mode_shapes]] to a vessel's parts."""

from pathlib import Path
from typing import Any

from seasim.errors import InputError
from seasim.formats import read_mode_shapes
from seasim.hydro import HydroData
from seasim.scenario.keys import ModeShapesTable, Scenario
from seasim.scenario.reading import beside, located
from seasim.simulation import Body, Joint, ModeShapes, Point
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.model.parts import build_assembly


def parts_of(path: Path, scenario: Scenario) -> dict[str, Any]:
    """As arguments of `Vessel`."""
    makers: dict[str, Any] = {
        "bodies": lambda table: Body(**table.given()),
        "joints": lambda table: Joint(**table.given()),
        "points": lambda table: Point(**table.given()),
        "mode_shapes": lambda table: _mode_shapes(path, table),
    }
    parts = {}
    for key, make in makers.items():
        with located(path, key):
            parts[key] = [make(table) for table in getattr(scenario, key)]
    return parts


def checked_assembly(
    path: Path, hydro: HydroData | None, parts: dict[str, Any], water: tuple[Any, Any, Any]
) -> Assembly:
    """It is built up table by table, so that a complaint names the one at fault."""
    so_far: dict[str, Any] = {}
    for key in "bodies", "mode_shapes", "points", "joints":
        if parts[key] or not so_far:
            so_far[key] = parts[key]
            with located(path, key):
                assembly = build_assembly(hydro, **so_far, water=water)
    return assembly


def _mode_shapes(path: Path, table: ModeShapesTable) -> ModeShapes:
    typed = [key for key in ("places", "displacements") if getattr(table, key) is not None]
    if len(typed) != (0 if table.file else 2):
        raise InputError("give either 'file', or both 'places' and 'displacements'.")
    if table.file:
        return read_mode_shapes(beside(path, table.file), **table.given("file"))
    if moved := table.given().keys() & {"scale", "offset"}:
        raise InputError(f"'{min(moved)}' is for a file. Give the places where they are.")
    return ModeShapes(**table.given())
