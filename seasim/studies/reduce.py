"""Reduce the model in one file, and write the result."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from seasim.files import together, write_page
from seasim.formats.storage.choice import load_model
from seasim.radiation import RadiationModel, fit_error
from seasim.radiation.measures import model_for
from seasim.reduction import reduce
from seasim.scenario.data import read_hydro, scenario_of
from seasim.studies.fit import Fitted, stored
from seasim.studies.outputs import guarding
from seasim.studies.status import Status


def reduce_file(
    path: Path,
    output: Path,
    report: Path | None,
    data: Path | None,
    options: dict[str, Any],
    status: Status,
    force: bool,
) -> Fitted:
    """With `data`, the result is judged against the solver's coefficients too."""
    with guarding(force) as guard:
        full = load_model(path)
        hydro = None if data is None else read_hydro(data, scenario_of(data)[0])
    guard.claim_model(output, RadiationModel)
    guard.claim_page(report)
    full = full if hydro is None else model_for(full, hydro)
    status("Reducing")
    small = reduce(full, **options)
    if hydro is not None:
        small = replace(small, error=fit_error(small, hydro))
    with together():
        fitted = stored(hydro, small, output, None, status)
        if report is None:
            return fitted
        status("Drawing the report")
        from seasim.report.reduction import render_reduction

        write_page(report, render_reduction(full, small, hydro, small.notes))
    return replace(fitted, files=[*fitted.files, report])
