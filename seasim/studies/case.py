"""From a scenario's tables to a vessel and a sea."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, checked, square_matrix
from seasim.errors import InputError
from seasim.files import PathLike
from seasim.formats import read
from seasim.formats.storage.choice import load_model
from seasim.hydro import HydroData, froude_scaled, move_reference, select
from seasim.hydro.dofs import rigid_bodies, screen_units
from seasim.hydro.operations import weight_of_bodies
from seasim.hydro.rigid_body import centre_of_gravity, mass_matrix
from seasim.identification import fit
from seasim.identification.problem import Progress
from seasim.radiation import RadiationModel
from seasim.simulation import Joint, Vessel
from seasim.simulation.joints import free_motions
from seasim.simulation.loading import Loading
from seasim.simulation.stability import check_static_stability
from seasim.studies.parts import by_name, forces_of, sea_of
from seasim.studies.scenario import (
    BodyTable,
    HydroTable,
    Scenario,
    VesselTable,
    beside,
    located,
    read_scenario,
)
from seasim.waves import Sea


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


def load_case(path: PathLike, *, progress: Progress | None = None, to_run: bool = False) -> Case:
    """Read a scenario, or a solver's files that hold a mass, and fit the radiation model."""
    path = Path(path)
    return build_case(path, *scenario_of(path), progress, to_run, {})


def build_case(
    path: Path,
    scenario: Scenario,
    text: str,
    progress: Progress | None,
    to_run: bool,
    models: dict[str, Any],
) -> Case:
    """`models` holds the fits so far, by the tables that decide them."""
    settings = scenario.simulation
    if to_run and settings.duration is None:
        read_hydro(path, scenario)  # a missing or bad file is the first thing to say
        raise InputError(
            f"{path}: 'simulation.duration' is missing. A run needs a scenario file that gives "
            "it, in seconds; 'seasim example' copies one to start from."
        )
    hydro = read_hydro(path, scenario)
    # All that can be wrong is found before the fit, which takes seconds.
    attached: dict[str, Any] = {"forces": forces_of(path, scenario, hydro)}
    with located(path, "joints"):
        attached["joints"] = [Joint(**table.given()) for table in scenario.joints]
        free_motions(hydro, attached["joints"], [])
    with located(path, "vessel"):
        body = vessel_arguments(scenario.vessel, hydro) | attached
        if not hydro.speed:
            check_static_stability(bare_vessel(hydro, body))
    with located(path, "simulation"):
        start = _initial_position(settings.initial_position, hydro)
    sea = sea_in(path, scenario, hydro, trial=True)
    with located(path, "radiation"):
        if (key := repr((scenario.hydro, scenario.radiation))) not in models:
            models[key] = _radiation(path, scenario, hydro, progress)
        vessel = Vessel(hydro, radiation=models[key], **body)
    return Case(path, scenario, text, vessel, sea, start)


def sea_in(path: Path, scenario: Scenario, hydro: HydroData, *, trial: bool) -> Sea | None:
    """The sea and the swell together. A `trial` finds out now whether they suit the data."""
    sea = None
    for key in "sea", "swell":
        with located(path, key):
            if (part := sea_of(path, getattr(scenario, key), hydro)) is not None:
                if trial:
                    duration = scenario.simulation.duration or 0.0
                    Loading(hydro, part, min(duration, 1e4 * part.peak_period))
                sea = part if sea is None else sea + part
    return sea


def simulate_options(case: Case) -> dict[str, Any]:
    """The arguments of `simulate` after the vessel and the sea."""
    output = case.scenario.output
    return case.scenario.simulation.given() | {
        "initial_position": case.initial_position,
        "output_step": output.step,
        "channels": output.channels,
        "record_forces": output.forces,
    }


def bare_vessel(hydro: HydroData, body: dict[str, Any]) -> Vessel:
    """The vessel without its memory, on which everything but the fit can be checked."""
    ports = np.zeros((0, hydro.n))
    return Vessel(
        hydro, radiation=RadiationModel(np.zeros((0, 0)), ports, ports.T, dofs=hydro.dofs), **body
    )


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
    origins, speed = options.pop("origins", None), options.pop("speed", None)
    with located(path, "hydro"):
        hydro = read(beside(path, scenario.hydro.file), **options)
        if speed is not None:
            hydro = hydro.at_speed(speed)
        if origins is not None:
            hydro = replace(hydro, origins=origins)
        if by is not None:
            hydro = move_reference(hydro, by)
        if bodies is not None or dofs is not None:
            hydro = select(hydro, dofs, bodies=bodies)
        return hydro if scale is None else froude_scaled(hydro, scale)


def _radiation(
    path: Path, scenario: Scenario, hydro: HydroData, progress: Progress | None
) -> RadiationModel | None:
    options = scenario.radiation.given("file")
    if hydro.speed:
        if scenario.radiation.given():
            raise InputError("this table is for zero speed. Remove it.")
        return None
    if scenario.radiation.file is None:
        return fit(hydro, progress=progress, **options)
    if options:
        raise InputError(f"'file' gives a finished model, so '{min(options)}' does not apply.")
    return load_model(beside(path, scenario.radiation.file))


def _initial_position(value: Any, hydro: HydroData) -> Array | None:
    if value is None:
        return None
    on_screen = checked("initial_position", by_name("initial_position", value, hydro), (hydro.n,))
    return on_screen / screen_units(hydro.dofs)[0]


def vessel_arguments(table: VesselTable, hydro: HydroData) -> dict[str, Any]:
    """The linear part of the vessel, as arguments of `Vessel`."""
    mass = _mass(table, hydro)
    arguments: dict[str, Any] = {
        "mass": mass,
        "add_weight": table.add_weight,
        "locked": table.locked,
    }
    for key in "extra_damping", "extra_stiffness":
        arguments[key] = by_name(
            key, getattr(table, key), hydro, getattr(hydro, key) if mass is None else None
        )
    stated = hydro.stiffness
    moved = any(body.centre_of_gravity is not None for body in (table, *table.bodies))
    if moved and not table.add_weight and stated is not None and hydro.mass is not None:
        # The files' hydrostatics hold the weight of the files' mass.
        stated = stated + weight_of_bodies(hydro, mass) - weight_of_bodies(hydro, hydro.mass)
        arguments["stiffness"] = stated
    if table.stiffness is not None:
        arguments["stiffness"] = by_name("stiffness", table.stiffness, hydro, stated)
    return arguments


def _mass(table: VesselTable, hydro: HydroData) -> Any:
    described = [key for key in BodyTable.model_fields if getattr(table, key) is not None]
    if table.bodies and described:
        raise InputError(f"give '{described[0]}' under each [[vessel.bodies]], not beside them.")
    if not table.bodies and not described:
        return None
    if described == ["mass"] and (hydro.n == 1 or isinstance(table.mass, list | dict)):
        return by_name("mass", table.mass, hydro)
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
