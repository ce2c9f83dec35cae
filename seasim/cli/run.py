"""``seasim run``."""

from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from seasim.cli.options import Force, Json, Output
from seasim.cli.outcome import early_printer, print_ending
from seasim.cli.output import Progress


def run(
    scenario: Path,
    /,
    *,
    output: Output = None,
    csv: bool | None = None,
    openfast: bool | None = None,
    netcdf: bool | None = None,
    report: Annotated[bool | None, Parameter(negative="--no-report")] = None,
    force: Force = False,
    json: Json = False,
) -> int:
    """Simulate a scenario, check it, and write results.h5 and report.html.

    Parameters
    ----------
    scenario
        A TOML scenario, or an OpenFAST model (.fst). 'seasim example' copies one to start from.
    output
        The folder for the outputs. By default NAME-results, beside the scenario.
    csv
        Write results.csv too.
    openfast
        Write results.out too, in the layout of OpenFAST and with its channels' names.
    netcdf
        Write results.nc too, for xarray and other readers of netCDF.
    report
        Whether to write report.html.
    """
    with Progress() as status:
        from seasim.studies.preflight import MANY_ROWS, preflight_run, rows_of
        from seasim.studies.second_process import painter

        keys = preflight_run(scenario, output, csv)
        page = bool(keys and keys.output.report) if report is None else report
        short = not keys or rows_of(keys) <= MANY_ROWS  # a long run needs the memory more
        with painter(page and short) as second:
            from seasim.studies.run import run_scenario

            known = early_printer(status, as_json=json)
            outcome = run_scenario(
                scenario,
                folder=output,
                csv=csv,
                openfast=openfast,
                netcdf=netcdf,
                report=report,
                force=force,
                status=status,
                known=known,
                painter=second,
            )
    return print_ending(outcome, as_json=json)
