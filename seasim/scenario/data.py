"""From a scenario, or a solver's file that stands for one, to the coefficients."""

from pathlib import Path
from typing import Any

from seasim.errors import InputError
from seasim.formats import read
from seasim.hydro import HydroData, froude_scaled, move_reference, select
from seasim.hydro.operations import with_origins
from seasim.scenario.keys import Scenario
from seasim.scenario.reading import beside, completed, located, read_scenario

CHANGES = "move_reference", "bodies", "dofs", "scale"


def scenario_of(path: Path) -> tuple[Scenario, str]:
    """A scenario file and its text, or the scenario that a solver's file or a model stands for."""
    if path.suffix.lower() == ".toml":
        return read_scenario(path)
    return completed(path, {"hydro": {"file": path.name or "."}}), ""


def read_hydro(path: Path, scenario: Scenario, **overrides: Any) -> HydroData:
    """The scenario's data: read, moved, cut down and scaled, in that order."""
    options = scenario.hydro.given("file") | overrides
    changes = {key: options.pop(key) for key in CHANGES if key in options}
    origins = options.pop("origins", None)
    speed = options.pop("speed", None)
    members = None if scenario.hydro.file else _members_alone(path, scenario)
    with located(path, "hydro"):
        if members is None:
            hydro = read(beside(path, str(scenario.hydro.file)), **options)
        elif foreign := sorted(options.keys() - {"depth", "rho", "g"}):
            raise InputError(f"'{foreign[0]}' describes a solver's file, and none is given.")
        elif origins or "scale" in changes:
            raise InputError("'origins' and 'scale' would not move the members. Leave them out.")
        else:
            hydro = members.data(**options)
        if speed is not None:
            hydro = hydro.at_speed(speed)
        return changed(hydro if origins is None else with_origins(hydro, origins), changes)


def solver_data(path: Path, scenario: Scenario) -> HydroData | None:
    """`read_hydro`, or None for [[bodies]] alone."""
    if scenario.has_hull:
        return read_hydro(path, scenario)
    if foreign := sorted(scenario.hydro.given().keys() - {"depth", "rho", "g"}):
        raise InputError(
            f"{path}: 'hydro.{foreign[0]}' describes a solver's file, and none is given."
        )
    return None


def _members_alone(path: Path, scenario: Scenario) -> Any:
    if not scenario.has_hull:
        raise InputError(
            f"{path}: 'hydro.file' is missing, and this needs a solver's coefficients."
        )
    if scenario.members is None:
        raise InputError(
            f"{path}: 'hydro.file' is missing. Add it, or give [members] or [[bodies]]."
        )
    from seasim.scenario.members import members_of  # which loads numba

    with located(path, "members"):
        return members_of(path, scenario.members)


def changed(hydro: HydroData, changes: dict[str, Any]) -> HydroData:
    """By those of `CHANGES` that are given."""
    by, bodies, dofs, scale = map(changes.get, CHANGES)
    if by is not None:
        hydro = move_reference(hydro, by)
    if bodies is not None or dofs is not None:
        hydro = select(hydro, dofs, bodies=bodies)
    return hydro if scale is None else froude_scaled(hydro, scale)
