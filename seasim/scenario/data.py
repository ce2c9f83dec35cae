"""From a scenario, or a solver's file that stands for one, to the coefficients."""

from pathlib import Path
from typing import Any

from seasim.formats import read
from seasim.hydro import HydroData, froude_scaled, move_reference, select
from seasim.hydro.operations import with_origins
from seasim.scenario.keys import HydroTable, Scenario
from seasim.scenario.reading import beside, located, read_scenario

CHANGES = "move_reference", "bodies", "dofs", "scale"


def scenario_of(path: Path) -> tuple[Scenario, str]:
    """A scenario file and its text, or the bare scenario that a solver's file stands for."""
    if path.suffix.lower() == ".toml":
        return read_scenario(path)
    return Scenario(hydro=HydroTable(file=path.name or ".")), ""


def read_hydro(path: Path, scenario: Scenario, **overrides: Any) -> HydroData:
    """The scenario's data: read, moved, cut down and scaled, in that order."""
    options = scenario.hydro.given("file") | overrides
    changes = {key: options.pop(key) for key in CHANGES if key in options}
    origins, speed = options.pop("origins", None), options.pop("speed", None)
    with located(path, "hydro"):
        hydro = read(beside(path, scenario.hydro.file), **options)
        if speed is not None:
            hydro = hydro.at_speed(speed)
        return changed(hydro if origins is None else with_origins(hydro, origins), changes)


def changed(hydro: HydroData, changes: dict[str, Any]) -> HydroData:
    """By those of `CHANGES` that are given."""
    by, bodies, dofs, scale = map(changes.get, CHANGES)
    if by is not None:
        hydro = move_reference(hydro, by)
    if bodies is not None or dofs is not None:
        hydro = select(hydro, dofs, bodies=bodies)
    return hydro if scale is None else froude_scaled(hydro, scale)
