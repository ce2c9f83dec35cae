"""Compare the methods on one file, and write the page."""

from pathlib import Path
from typing import Any

from seasim.errors import InputError, collected_warnings, warn
from seasim.files import write_page
from seasim.hydro.diagnosis import diagnose
from seasim.radiation import RadiationModel
from seasim.scenario.body import bare_vessel, vessel_arguments
from seasim.scenario.data import read_hydro, scenario_of
from seasim.scenario.mechanism import parts_of
from seasim.scenario.unused import force_keys, warn_of_unused
from seasim.simulation import Vessel
from seasim.simulation.model.padding import with_bodies
from seasim.simulation.stability import check_static_stability
from seasim.studies.fit import fit_options
from seasim.studies.outputs import guarding
from seasim.studies.status import Status
from seasim.validation.comparison import Trial, compare_methods


def compare_file(
    path: Path,
    report: Path,
    reading: dict[str, Any],
    options: dict[str, Any],
    status: Status,
    force: bool,
) -> list[Trial]:
    with guarding(force) as guard:
        scenario, _ = scenario_of(path)
        hydro = read_hydro(path, scenario, **reading)
    guard.claim_page(report)
    warn_of_unused(
        path,
        scenario,
        ["radiation.file", "radiation.method", "radiation.order"],
        "every method is fitted afresh",
    )
    warn_of_unused(
        path, scenario, force_keys(scenario), "the methods are compared on the hull alone"
    )
    parts = parts_of(path, scenario)
    whole = with_bodies(hydro, parts["bodies"])
    body = vessel_arguments(scenario.vessel, hydro, whole) | parts
    body.update(points=[], large_angles=False)
    options = fit_options(scenario, options, "method", "order")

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
