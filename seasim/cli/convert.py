"""``seasim convert``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import AS_THE_FILES_SAY, Json, Names, Reading, given
from seasim.errors import collected_warnings


def convert(
    file: Path,
    output: Path,
    /,
    *,
    move_reference: tuple[float, float, float] | None = None,
    bodies: Names = None,
    dofs: Names = None,
    scale: float | None = None,
    reading: Reading = AS_THE_FILES_SAY,
    force: bool = False,
    json: Json = False,
) -> int:
    """Write coefficients for HydroDyn, WEC-Sim or Capytaine.

    Parameters
    ----------
    file
        A solver's file or folder, or a scenario that names one.
    output
        NAME.1 for WAMIT files, NAME.h5 for BEMIO, or NAME.nc for Capytaine.
    move_reference
        X Y Z in m, from the old reference point to the new.
    bodies
        Keep only these, by name or number.
    dofs
        Keep only these, such as heave pitch.
    scale
        Froude-scale every length by this factor.
    force
        Replace files that exist.
    """
    with show.Progress(), collected_warnings() as warnings:
        from seasim.studies.check_and_convert import convert_file

        changes = given(move_reference=move_reference, bodies=bodies, dofs=dofs, scale=scale)
        files = convert_file(file, output, force, reading.options | changes)
    show.print_warnings(warnings)
    if json:
        show.print_json({"warnings": warnings, "files": files})
    else:
        show.print_files(files)
    return 0
