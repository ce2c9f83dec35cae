"""``seasim validate``."""

from pathlib import Path

from seasim.cli.options import Force, Json, Page
from seasim.cli.outcome import early_printer, print_ending
from seasim.cli.output import Progress


def validate(
    file: Path, /, *, report: Page = None, force: Force = False, json: Json = False
) -> int:
    """Check a vessel's model against its data, without the full run.

    Parameters
    ----------
    file
        A scenario file, or a solver's file that comes with a mass.
    """
    with Progress() as status:
        from seasim.studies.preflight import preflight
        from seasim.studies.second_process import painter

        preflight(file)
        with painter(report is not None) as second:
            from seasim.studies.run import validate_scenario

            known = early_printer(status, as_json=json)
            outcome = validate_scenario(
                file, report=report, force=force, status=status, known=known, painter=second
            )
    return print_ending(outcome, as_json=json)
