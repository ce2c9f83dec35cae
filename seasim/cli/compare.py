"""``seasim compare``."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from seasim.cli import output as show
from seasim.cli.options import (
    Band,
    EstimateLimit,
    FrequencyUnit,
    Gravity,
    Json,
    Length,
    Rho,
    Tolerance,
)
from seasim.errors import collected_warnings


def compare(
    file: Path,
    /,
    *,
    methods: Annotated[list[str] | None, Parameter(consume_multiple=True)] = None,
    band: Band = None,
    tol: Tolerance = None,
    estimate_added_mass_inf: EstimateLimit = None,
    rho: Rho = None,
    g: Gravity = None,
    length: Length = None,
    frequency_unit: FrequencyUnit = None,
    report: Annotated[Path | None, Parameter(alias="-o")] = None,
    json: Json = False,
) -> int:
    """Fit one data set by every method, as a table and a page.

    Parameters
    ----------
    file
        A solver's file, or a scenario that names one.
    methods
        Only these.
    report
        The page. By default NAME-compare.html, in the current folder.
    """
    report = report or Path(f"{file.stem}-compare.html")
    with show.progress() as status, collected_warnings() as warnings:
        from seasim.report.tables import PROPERTY_KEY, comparison_table
        from seasim.studies.compare import compare_file

        options = {
            "methods": methods,
            "band": band,
            "tol": tol,
            "estimate_added_mass_inf": estimate_added_mass_inf,
        }
        trials = compare_file(
            file,
            report,
            {"rho": rho, "g": g, "length": length, "frequency_unit": frequency_unit},
            options,
            status,
        )
    warnings += [f"{trial.method}: {trial.failure}" for trial in trials if trial.failure]
    show.print_warnings(warnings)
    if json:
        rows = [
            show.model_document(trial.model)
            | {"seconds": trial.seconds, "force_to_motion": trial.force_to_motion}
            for trial in trials
            if trial.model
        ]
        show.print_json({"methods": rows, "warnings": warnings, "files": [report]})
    else:
        show.print_table(comparison_table(trials))
        show.say(f"\n{PROPERTY_KEY}")
        show.print_files([report])
    return 0
