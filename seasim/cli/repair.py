"""``seasim repair``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import Force, Json, Output, given
from seasim.errors import collected_warnings


def repair(
    file: Path,
    /,
    *,
    output: Output = None,
    band: tuple[float, float] | None = None,
    tol: float | None = None,
    force: Force = False,
    json: Json = False,
) -> int:
    """Find the nearest passive model to a model, and say how far it is.

    Parameters
    ----------
    file
        A model: .h5 or HydroDyn's .ss.
    output
        By default NAME-passive with the same ending, in the current folder.
    band
        LOW HIGH in rad/s over which nearness counts.
    tol
        A change small enough to stop at, as a fraction; 0.002 by default.
    """
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.studies.fit import repair_file

        output = output or Path(f"{file.stem}-passive{file.suffix}")
        fitted = repair_file(file, output, given(band=band, tol=tol), status, force)
    return show.print_fitted(fitted, warnings, as_json=json)
