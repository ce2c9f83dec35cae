"""``seasim fit``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import (
    AS_THE_FILES_SAY,
    Band,
    EstimateLimit,
    Force,
    Json,
    Output,
    Page,
    Reading,
    Tolerance,
    given,
)
from seasim.errors import collected_warnings


def fit(
    file: Path,
    /,
    *,
    output: Output = None,
    method: str | None = None,
    band: Band = None,
    tol: Tolerance = None,
    states: int | None = None,
    order: int | None = None,
    estimate_added_mass_inf: EstimateLimit = None,
    reading: Reading = AS_THE_FILES_SAY,
    report: Page = None,
    force: Force = False,
    json: Json = False,
) -> int:
    """Fit a passive radiation model to a solver's files, and save it.

    Parameters
    ----------
    file
        A solver's file, or a scenario that names one.
    output
        The model's file: .h5, .ss or .mat. By default NAME-model.h5, in the current folder.
    method
        passive (the default), levy, iterative, nonlinear, damping-only, impulse-ls, realization,
        realization-mimo or prediction-error.
    states
        The number of states, instead of tol.
    order
        For a published method, the order of each entry or block, instead of tol.
    """
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.studies.fit import fit_file

        options = given(
            method=method,
            band=band,
            tol=tol,
            states=states,
            order=order,
            estimate_added_mass_inf=estimate_added_mass_inf,
        )
        fitted = fit_file(
            file,
            output or Path(f"{file.stem}-model.h5"),
            report,
            reading.options,
            options,
            status,
            force,
        )
    return show.print_fitted(fitted, warnings, as_json=json)
