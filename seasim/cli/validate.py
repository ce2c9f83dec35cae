"""``seasim validate``."""

from pathlib import Path

from seasim.cli.options import Force, Json, Page
from seasim.cli.output import print_outcome, progress


def validate(
    file: Path, /, *, report: Page = None, force: Force = False, json: Json = False
) -> int:
    """Check a vessel's model against its data, without the full run.

    Parameters
    ----------
    file
        A scenario file, or a solver's file that comes with a mass.
    """
    with progress() as status:
        from seasim.studies.preflight import preflight

        preflight(file)
        from seasim.studies.run import validate_scenario

        outcome = validate_scenario(file, report=report, force=force, status=status)
    return print_outcome(outcome, as_json=json)
