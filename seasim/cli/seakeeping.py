"""``seasim seakeeping``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import Force, Json, Numbers, Output
from seasim.errors import collected_warnings


def seakeeping(
    file: Path,
    /,
    *,
    output: Output = None,
    speeds: Numbers = None,
    headings: Numbers = None,
    band: tuple[float, float] | None = None,
    order: int = 6,
    way: str = "simultaneous",
    point: tuple[float, float, float] = (0.0, 0.0, 0.0),
    hs: float | None = None,
    tp: float | None = None,
    force: Force = False,
    json: Json = False,
) -> int:
    """Fit transfer functions of heave, pitch and roll at speed, for ride control.

    Parameters
    ----------
    file
        A solver's file, or a scenario that names one.
    output
        The folder for the models and the report. By default NAME-seakeeping.
    speeds
        In m/s. By default all that the file holds.
    headings
        In degrees. By default 90 120 150 180.
    band
        LOW HIGH wave frequency in rad/s. By default around the heave resonance.
    order
        The poles of each wave response.
    way
        How force to motion is found: simultaneous, alternating or ratio.
    point
        X Y Z in m from the reference point, for the vertical acceleration.
    hs
        The significant wave height in m, for the acceleration. By default the scenario's.
    tp
        The peak period in s, for the acceleration. By default the scenario's.
    """
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.report.tables import comfort_table, transfer_table
        from seasim.studies.seakeeping import seakeeping_file

        folder, options = (
            output or Path(f"{file.stem}-seakeeping"),
            {"band": band, "order": order, "way": way},
        )
        found = seakeeping_file(
            file, folder, speeds, headings, point, {"hs": hs, "tp": tp}, options, status, force
        )
    show.print_warnings(warnings)
    if json:
        show.print_json(
            {
                "models": found.records(),
                "comfort": found.comforts,
                "warnings": warnings,
                "files": found.files,
            }
        )
    else:
        show.print_table(transfer_table(found.models))
        show.print_table(comfort_table(found.comforts))
        show.print_files(found.files)
    return 0
