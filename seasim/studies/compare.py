"""Compare the methods on one file, and write the page."""

from pathlib import Path
from typing import Any

from seasim.errors import InputError, collected_warnings, warn
from seasim.files import write_page
from seasim.hydro.diagnosis import diagnose
from seasim.radiation import RadiationModel
from seasim.scenario.body import bare_vessel, vessel_arguments
from seasim.scenario.data import read_hydro, scenario_of
from seasim.simulation import Vessel
from seasim.simulation.stability import check_static_stability
from seasim.studies.status import Status
from seasim.validation.comparison import Trial, compare_methods


def compare_file(
    path: Path, report: Path, reading: dict[str, Any], options: dict[str, Any], status: Status
) -> list[Trial]:
    scenario, _ = scenario_of(path)
    hydro = read_hydro(path, scenario, **reading)
    body = vessel_arguments(scenario.vessel, hydro)
    options = scenario.radiation.given("file", "method", "order") | options

    def vessel(model: RadiationModel) -> Vessel:
        return Vessel(hydro, radiation=model, **body)

    notes = []
    try:
        check_static_stability(bare_vessel(hydro, body))
        options["vessel"] = vessel
    except InputError as error:
        notes.append(f"The force-to-motion error is left out. {error}")
    with collected_warnings():  # the table says how each fit went
        trials = compare_methods(hydro, status=status, **options)
    band = next(trial.model.band for trial in trials if trial.model)
    notes += [finding.message for finding in diagnose(hydro, band)]
    for note in notes:
        warn(note)
    status("Drawing the report")
    from seasim.report.comparison import render_comparison

    write_page(report, render_comparison(hydro, trials, [*hydro.notes, *notes]))
    return trials
