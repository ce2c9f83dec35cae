"""``seasim reduce``."""

from pathlib import Path

from seasim.cli import output as show
from seasim.cli.options import Force, Json, Output, given
from seasim.errors import collected_warnings


def reduce(
    file: Path,
    /,
    *,
    output: Output = None,
    states: int | None = None,
    tol: float | None = None,
    method: str | None = None,
    band: tuple[float, float] | None = None,
    data: Path | None = None,
    report: Path | None = None,
    force: Force = False,
    json: Json = False,
) -> int:
    """Make a model smaller, and certify the result.

    Parameters
    ----------
    file
        A model: .h5 or HydroDyn's .ss.
    output
        By default NAME-reduced with the same ending, in the current folder.
    states
        The most states to keep.
    tol
        The change to allow instead, as a fraction; 0.02 by default.
    method
        passive (the default), lyapunov, riccati, left-spectral, right-spectral, mixed,
        mixed-dual, weighted-input or weighted-output.
    band
        LOW HIGH in rad/s over which the change counts. By default the model's own.
    data
        A solver's file or a scenario, to judge the result against too.
    report
        The page with the singular values. By default beside the output.
    """
    output = output or Path(f"{file.stem}-reduced{file.suffix}")
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.studies.reduce import reduce_file

        options = given(states=states, tol=tol, method=method, band=band)
        fitted = reduce_file(
            file, output, report or output.with_suffix(".html"), data, options, status, force
        )
    return show.print_fitted(fitted, warnings, as_json=json)
