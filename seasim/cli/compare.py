"""``seasim compare``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import (
    AS_THE_FILES_SAY,
    Band,
    EstimateLimit,
    Force,
    Json,
    Names,
    Output,
    Reading,
    Tolerance,
    given,
)
from seasim.errors import collected_warnings


def compare(
    file: Path,
    /,
    *,
    methods: Names = None,
    band: Band = None,
    tol: Tolerance = None,
    estimate_added_mass_inf: EstimateLimit = None,
    reading: Reading = AS_THE_FILES_SAY,
    report: Output = None,
    force: Force = False,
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
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.report.tables import PROPERTY_KEY, comparison_table
        from seasim.studies.compare import compare_file

        options = given(
            methods=methods, band=band, tol=tol, estimate_added_mass_inf=estimate_added_mass_inf
        )
        trials = compare_file(file, report, reading.options, options, status, force)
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
