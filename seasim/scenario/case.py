"""From a scenario to a vessel and a sea that are ready to simulate."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.files import PathLike
from seasim.formats.storage.choice import load_model
from seasim.hydro import HydroData
from seasim.identification.free_motions import fit_free_motions
from seasim.identification.problem import Progress
from seasim.radiation import RadiationModel
from seasim.scenario.body import bare_vessel, vessel_arguments
from seasim.scenario.data import scenario_of, solver_data
from seasim.scenario.forces import forces_of
from seasim.scenario.keys import Scenario
from seasim.scenario.mechanism import checked_assembly, parts_of
from seasim.scenario.reading import beside, is_openfast, located
from seasim.scenario.seas import sea_of
from seasim.scenario.start import initial_arguments
from seasim.scenario.unused import warn_of_unused
from seasim.simulation import Vessel
from seasim.simulation.bodies.reach import solver_motions
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import Physics
from seasim.simulation.stability import check_static_stability
from seasim.simulation.water.loading import Loading
from seasim.validation import Omission
from seasim.waves import CombinedSea, Current, Sea


@dataclass(frozen=True, eq=False)
class Case:
    """A scenario, ready to simulate. Its `vessel` is in the current already."""

    path: Path
    scenario: Scenario
    text: str
    vessel: Vessel
    sea: Sea | None
    start: dict[str, Any]  # the ``initial_`` arguments of `simulate`
    left_out: tuple[Omission, ...] = ()  # of an OpenFAST model

    @property
    def initial_position(self) -> Array | None:
        return self.start.get("initial_position")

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
    *,
    trial: bool = True,
) -> Case:
    """`models` holds the fits so far, by the tables that decide them. See `sea_in` for `trial`."""
    settings = scenario.simulation
    if to_run and settings.duration is None:
        solver_data(path, scenario)  # a missing or bad file is the first thing to say
        raise InputError(
            f"{path}: 'simulation.duration' is missing. A run needs a scenario file that gives "
            "it, in seconds; 'seasim example' copies one to start from."
        )
    hydro = solver_data(path, scenario)
    if under_way := bool(hydro and hydro.speed):
        warn_of_unused(path, scenario, ["simulation.memory"], "no convolution runs under way")
    # All that can be wrong is found before the fit, which takes seconds.
    parts = parts_of(path, scenario)
    water = scenario.hydro
    g, rho, depth = (None,) * 3 if hydro else (water.g, water.rho, water.depth)
    assembly = checked_assembly(path, hydro, parts, (g, rho, depth))
    forces = forces_of(path, scenario, assembly)
    with located(path, "vessel"):
        body = vessel_arguments(scenario.vessel, hydro, assembly.hydro) | parts
        body |= {"forces": forces, "g": g, "rho": rho, "water_depth": depth}
        exact = scenario.hydro.file is None or is_openfast(scenario.hydro.file)
        covered = [part for force in forces for part in force.describe(Context(assembly)).covers]
        if hydro and exact and Physics.BALLAST not in covered:
            body["volume"] = body["volume"] or hydro.volumes
        if not under_way:
            check_static_stability(bare := bare_vessel(hydro, body))
            assembly = bare.assembly
    with located(path, "simulation"):
        start = initial_arguments(scenario, assembly)
    sea = sea_in(path, scenario, assembly.hydro, trial=trial)
    with located(path, "radiation"):
        free = solver_motions(assembly) if hydro else np.zeros(0)
        if (key := repr((scenario.hydro, scenario.radiation, free.tolist()))) not in models:
            models[key] = _radiation(path, scenario, hydro, free, progress)
        vessel = Vessel(hydro, radiation=models[key], **body)
    if currents := [*filter(None, [scenario.current]), *scenario.currents]:
        with located(path, "current"):
            vessel = vessel.in_current(CombinedSea([Current(**each.given()) for each in currents]))
            if not under_way:
                check_static_stability(vessel)
    if settings.initial_position_from == "zero":
        start["initial_position"] = start.get("initial_position", 0.0) - vessel.equilibrium
    return Case(path, scenario, text, vessel, sea, start, _left_out(path, scenario))


def _left_out(path: Path, scenario: Scenario) -> tuple[Omission, ...]:
    if not is_openfast(name := scenario.hydro.file):
        return ()
    from seasim.formats.openfast.model_files import ModelFiles
    from seasim.scenario.openfast_omissions import not_simulated

    model = beside(path, str(name))
    if found := not_simulated(ModelFiles(model), scenario):
        listed = "; ".join(each.missing[0].lower() + each.missing[1:] for each in found)
        warn(
            f"{model} has these, which are not simulated: {listed.replace('openFAST', 'OpenFAST')}."
        )
    return tuple(found)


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
    settings = case.scenario.simulation
    # The state-space engine has no memory to set, but its check by convolution has.
    idle = "initial_position_from", *["memory"] * (settings.engine != "convolution")
    return (
        settings.given(*idle)
        | case.start
        | {
            "output_step": output.step,
            "channels": output.channels,
            "record_forces": output.forces,
        }
    )


def _radiation(
    path: Path, scenario: Scenario, hydro: HydroData | None, free: Array, progress: Progress | None
) -> RadiationModel | None:
    options = scenario.radiation.given("file")
    if hydro is None or hydro.speed or not free.size:
        if scenario.radiation.given():
            raise InputError(
                "this table is for a solver's hull that moves, at zero speed. Remove it."
            )
        return None
    if scenario.radiation.file is None:
        return fit_free_motions(hydro, free, progress=progress, **options)
    if options:
        raise InputError(f"'file' gives a finished model, so '{min(options)}' does not apply.")
    return load_model(beside(path, scenario.radiation.file))
