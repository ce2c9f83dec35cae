"""Write a scenario's linear plant for MATLAB, with a page of its Bode plots."""

from pathlib import Path

from seasim.errors import InputError, collected_warnings, warn
from seasim.files import together, write_page
from seasim.formats.storage.choice import save, writer_for
from seasim.formats.storage.recognising import PLANT
from seasim.radiation import Plant
from seasim.reduction import reduce
from seasim.scenario.case import load_case
from seasim.simulation.model.plant.building import plant_of
from seasim.studies.outputs import guarding
from seasim.studies.preflight import preflight
from seasim.studies.status import Status, fit_progress


def linearise_scenario(
    path: Path,
    output: Path,
    report: Path,
    ports: tuple[list[str] | None, list[str] | None],
    tol: float | None,
    status: Status,
    force: bool,
) -> Plant:
    """`ports` are the names of the inputs and of the outputs. With `tol` it is reduced."""
    writer_for(Plant, output)  # which refuses another ending before the work
    with guarding(force) as guard:
        preflight(path)
        case = load_case(path, progress=fit_progress(status))
    guard.claim(output, PLANT)
    guard.claim_page(report)
    status("Linearising")
    with collected_warnings() as warnings:
        try:
            plant = plant_of(case.vessel, *ports, case.sea and case.sea.waves_alone)
        except InputError as error:
            raise type(error)(f"{path}: {error}") from None
        plant = plant if tol is None else reduce(plant, tol=tol)
    for text in warnings:
        warn(text)
    status("Drawing the report")
    from seasim.report.plant import render_plant

    page = render_plant(case.title, plant, warnings)
    with together():
        save(plant, output)
        write_page(report, page)
    return plant
