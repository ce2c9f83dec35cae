"""From a scenario's tables to a vessel and a sea."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import MISSING, dataclass, fields
from pathlib import Path
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, checked, finite, square_matrix
from seasim.errors import InputError
from seasim.files import PathLike
from seasim.formats import read
from seasim.formats.storage import load_model
from seasim.hydro import HydroData, froude_scaled, move_reference, select
from seasim.hydro.dofs import index_of, rigid_bodies, screen_units
from seasim.hydro.rigid_body import centre_of_gravity, mass_matrix
from seasim.identification import fit
from seasim.identification.problem import Progress
from seasim.radiation import RadiationModel
from seasim.simulation import Vessel
from seasim.simulation.loading import Loading
from seasim.simulation.run import sample_count
from seasim.simulation.stability import check_static_stability
from seasim.studies.scenario import (
    BodyTable,
    HydroTable,
    Scenario,
    SeaTable,
    VesselTable,
    read_scenario,
)
from seasim.waves import Jonswap, PiersonMoskowitz, RegularWave, Sea

_SEAS: dict[str, Any] = {
    "jonswap": Jonswap,
    "pierson-moskowitz": PiersonMoskowitz,
    "regular": RegularWave,
}


@dataclass(frozen=True, eq=False)
class Case:
    """A scenario, ready to simulate."""

    path: Path
    scenario: Scenario
    text: str
    vessel: Vessel
    sea: Sea | None
    initial_position: Array | None

    @property
    def title(self) -> str:
        return self.scenario.title or self.path.stem


@contextmanager
def located(path: Path, table: str) -> Iterator[None]:
    """Say in which table of which file a complaint arose."""
    try:
        yield
    except InputError as error:
        if path.suffix.lower() != ".toml":
            raise
        raise type(error)(f"{path}, [{table}]: {error}") from None


def load_case(path: PathLike, *, progress: Progress | None = None, to_run: bool = False) -> Case:
    """Read a scenario, or a solver's files that hold a mass, and fit the radiation model."""
    path = Path(path)
    scenario, text = scenario_of(path)
    settings = scenario.simulation
    if to_run and settings.duration is None:
        read_hydro(path, scenario)  # a missing or bad file is the first thing to say
        raise InputError(
            f"{path}: 'simulation.duration' is missing. A run needs a scenario file that gives "
            "it, in seconds; 'seasim example' copies one to start from."
        )
    hydro = read_hydro(path, scenario)
    # All that can be wrong is found before the fit, which takes seconds.
    with located(path, "vessel"):
        body = vessel_arguments(scenario.vessel, hydro)
        check_static_stability(bare_vessel(hydro, body))
    with located(path, "simulation"):
        start = _initial_position(settings.initial_position, hydro)
        if settings.duration and settings.dt:
            sample_count(settings.duration, settings.dt, hydro.n)
    with located(path, "sea"):
        sea = _sea(scenario.sea)
        if sea is not None:
            Loading(hydro, sea, min(settings.duration or 0.0, 1e4 * sea.peak_period))
    with located(path, "radiation"):
        vessel = Vessel(hydro, radiation=_radiation(path, scenario, hydro, progress), **body)
    return Case(path, scenario, text, vessel, sea, start)


def bare_vessel(hydro: HydroData, body: dict[str, Any]) -> Vessel:
    """The vessel without its memory, on which everything but the fit can be checked."""
    ports = np.zeros((0, hydro.n))
    return Vessel(hydro, radiation=RadiationModel(np.zeros((0, 0)), ports, ports.T), **body)


def scenario_of(path: Path) -> tuple[Scenario, str]:
    """A scenario file and its text, or the bare scenario that a solver's file stands for."""
    if path.suffix.lower() == ".toml":
        return read_scenario(path)
    return Scenario(hydro=HydroTable(file=path.name or ".")), ""


def read_hydro(path: Path, scenario: Scenario, **overrides: Any) -> HydroData:
    """The scenario's data: read, moved, cut down and scaled, in that order."""
    options = scenario.hydro.given("file") | overrides
    by, bodies, dofs, scale = (
        options.pop(key, None) for key in ("move_reference", "bodies", "dofs", "scale")
    )
    with located(path, "hydro"):
        hydro = read(beside(path, scenario.hydro.file), **options)
        if by is not None:
            hydro = move_reference(hydro, by)
        if bodies is not None or dofs is not None:
            hydro = select(hydro, dofs, bodies=bodies)
        return hydro if scale is None else froude_scaled(hydro, scale)


def beside(path: Path, name: str) -> Path:
    """A name in a scenario, which counts from the scenario's own folder."""
    return path.parent / Path(name.replace("\\", "/")).expanduser()


def _radiation(
    path: Path, scenario: Scenario, hydro: HydroData, progress: Progress | None
) -> RadiationModel:
    options = scenario.radiation.given("file")
    if scenario.radiation.file is None:
        return fit(hydro, progress=progress, **options)
    if options:
        raise InputError(f"'file' gives a finished model, so '{min(options)}' does not apply.")
    return load_model(beside(path, scenario.radiation.file))


def _sea(table: SeaTable) -> Sea | None:
    kind, given = _SEAS.get(table.type), table.given("type")
    keys = {field.name: field.default for field in fields(kind) if field.init} if kind else {}
    if foreign := [key for key in given if key not in keys]:
        takes = ", ".join(keys) or "no other keys"
        raise InputError(
            f"'{foreign[0]}' does not apply to a {table.type} sea, which takes {takes}."
        )
    if missing := [key for key, default in keys.items() if default is MISSING and key not in given]:
        raise InputError(f"'{missing[0]}' is missing, and a {table.type} sea needs it. Add it.")
    return kind(**given) if kind else None


def _by_name(key: str, value: Any, hydro: HydroData) -> Any:
    """A table such as ``{ roll = 1e7 }`` as an array (n,); anything else as it is."""
    if not isinstance(value, dict):
        return value
    values = np.zeros(hydro.n)
    for name, entry in value.items():
        # TOML reads body2.heave as a table within a table.
        inner = entry.items() if isinstance(entry, dict) else [("", entry)]
        for motion, number in inner:
            dof = f"{name}.{motion}" if motion else name
            values[index_of(dof, hydro.dofs, key)] = finite(f"{key}.{dof}", number)
    return values


def _initial_position(value: Any, hydro: HydroData) -> Array | None:
    if value is None:
        return None
    on_screen = checked("initial_position", _by_name("initial_position", value, hydro), (hydro.n,))
    return on_screen / screen_units(hydro.dofs)[0]


def vessel_arguments(table: VesselTable, hydro: HydroData) -> dict[str, Any]:
    arguments: dict[str, Any] = {"mass": _mass(table, hydro), "add_weight": table.add_weight}
    for key in "extra_damping", "extra_stiffness", "stiffness":
        arguments[key] = _by_name(key, getattr(table, key), hydro)
    return arguments


def _mass(table: VesselTable, hydro: HydroData) -> Any:
    described = [key for key in BodyTable.model_fields if getattr(table, key) is not None]
    if table.bodies and described:
        raise InputError(f"give '{described[0]}' under each [[vessel.bodies]], not beside them.")
    if not table.bodies and not described:
        return None
    if described == ["mass"] and (hydro.n == 1 or isinstance(table.mass, list | dict)):
        return _by_name("mass", table.mass, hydro)
    bodies, indices = table.bodies or [table], list(rigid_bodies(hydro.dofs).values())
    if 6 * len(indices) != hydro.n:
        raise InputError(f"the data is not of whole rigid bodies: give mass as {hydro.n} rows.")
    if len(bodies) != len(indices):
        raise InputError(
            f"the data has {len(indices)} bodies, but the mass of {len(bodies)} is given. "
            "Write one [[vessel.bodies]] table for each."
        )
    stated = [None if hydro.mass is None else hydro.mass[np.ix_(six, six)] for six in indices]
    return block_diag(*map(_body_mass, bodies, stated))


def _body_mass(body: BodyTable, stated: Array | None) -> Array:
    """One body's matrix. The files supply the mass and its centre where the table does not."""
    given = {key: value for key, value in body.given().items() if key in BodyTable.model_fields}
    if isinstance(body.mass, list) and len(given) == 1:
        return square_matrix("mass", body.mass, 6)
    if stated is not None and stated[0, 0] > 0:
        if not given:
            return stated
        given = {"mass": stated[0, 0], "centre_of_gravity": centre_of_gravity(stated)} | given
    if "mass" not in given:
        raise InputError("'mass' is missing, and the files give none. Add it, in kg.")
    return mass_matrix(**given)
