"""``seasim fit``."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from seasim.cli import output as show
from seasim.cli.options import Band, Gravity, Json, Length, Page, Rho
from seasim.errors import collected_warnings


def fit(
    file: Path,
    /,
    *,
    output: Annotated[Path | None, Parameter(alias="-o")] = None,
    method: str | None = None,
    band: Band = None,
    tol: float | None = None,
    states: int | None = None,
    estimate_added_mass_inf: Annotated[
        bool | None, Parameter(negative="--no-estimate-added-mass-inf")
    ] = None,
    rho: Rho = None,
    g: Gravity = None,
    length: Length = None,
    report: Page = None,
    json: Json = False,
) -> int:
    """Fit a passive radiation model to a solver's files, and save it.

    Parameters
    ----------
    file
        A solver's file, or a scenario that names one.
    output
        The model's file. By default NAME-model.h5, in the current folder.
    method
        How to fit; 'passive' by default.
    tol
        The error to reach, as a fraction; 0.01 by default.
    states
        The number of states, instead of tol.
    estimate_added_mass_inf
        Always, or never, fit the infinite-frequency added mass too.
    """
    with show.progress() as status, collected_warnings() as warnings:
        from seasim.report.tables import model_table
        from seasim.studies.fit import fit_file

        water = {"rho": rho, "g": g, "length": length}
        options = {"method": method, "band": band, "tol": tol, "states": states}
        fitted = fit_file(
            file,
            output or Path(f"{file.stem}-model.h5"),
            report,
            water,
            options | {"estimate_added_mass_inf": estimate_added_mass_inf},
            status,
        )
    show.print_warnings(warnings)
    if json:
        document = {"status": fitted.status, "checks": fitted.verdicts, "warnings": warnings}
        show.print_json(
            document | {"model": show.model_document(fitted.model), "files": fitted.files}
        )
    else:
        show.print_table(model_table(fitted.hydro, fitted.model))
        show.print_verdicts(fitted.verdicts)
        show.print_files(fitted.files)
    return int(fitted.status == "fail")
