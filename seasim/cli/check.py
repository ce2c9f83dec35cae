"""``seasim check``."""

from dataclasses import asdict
from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import AS_THE_FILES_SAY, Force, Json, Output, Reading
from seasim.errors import collected_warnings


def check(
    file: Path,
    /,
    *,
    report: Output = None,
    reading: Reading = AS_THE_FILES_SAY,
    force: Force = False,
    json: Json = False,
) -> int:
    """Say what is wrong with a solver's coefficients.

    Parameters
    ----------
    file
        A solver's file or folder, or a scenario that names one.
    report
        The page with the plots. By default NAME-check.html, in the current folder.
    """
    report = report or Path(f"{file.absolute().stem}-check.html")
    with show.Progress(), collected_warnings() as warnings:
        from seasim.report.tables import Table, data_rows
        from seasim.studies.check_and_convert import check_file
        from seasim.validation.checks import finding_verdicts
        from seasim.validation.verdict import worst

        hydro, findings = check_file(file, report, reading.options, force)
    verdicts = finding_verdicts(findings)
    show.print_warnings(warnings)
    if json:
        found = [asdict(finding) | {"serious": finding.serious} for finding in findings]
        show.print_json(
            {"status": worst(verdicts), "findings": found, "warnings": warnings, "files": [report]}
        )
    else:
        show.print_table(Table("Data", [], data_rows(hydro)))
        show.print_verdicts(verdicts)
        show.print_files([report])
    return int(worst(verdicts) == "fail")
