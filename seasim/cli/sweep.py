"""``seasim sweep``."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from cyclopts import Parameter

from seasim.cli import output as show
from seasim.cli.options import Force, Json, Output
from seasim.errors import collected_warnings

if TYPE_CHECKING:
    from seasim.validation.sweep import SweptCase


def sweep(
    scenario: Path,
    /,
    *,
    output: Output = None,
    workers: int | None = None,
    scheduler: str | None = None,
    restart: bool = False,
    report: Annotated[bool, Parameter(negative="--no-report")] = True,
    force: Force = False,
    json: Json = False,
) -> int:
    """Run a scenario over a grid or a scatter table. Run it again to resume.

    Parameters
    ----------
    scenario
        A TOML scenario file with a [sweep] table.
    output
        The folder for the outputs. By default NAME-sweep, beside the scenario.
    workers
        How many threads. By default one for each core.
    scheduler
        The address of a Dask scheduler, to run on its workers.
    restart
        Replace an earlier sweep in the folder.
    report
        Whether to write report.html.
    """
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.studies.preflight import preflight_sweep

        preflight_sweep(scenario)
        from seasim.studies.second_process import painter

        with painter(report and workers != 1) as second:
            from seasim.report.sweep_design_tables import design_tables
            from seasim.report.sweep_tables import case_name, matrix_table, summary_tables
            from seasim.studies.sweep import run_sweep
            from seasim.validation.sweep_summary import design_values, sweep_verdicts

            found, files = run_sweep(
                scenario,
                folder=output,
                workers=workers,
                scheduler=scheduler,
                restart=restart,
                report=report,
                force=force,
                status=status,
                painter=second,
            )
    warnings += [f"{case_name(case)} failed: {case.error}" for case in found.failed[:5]]
    if warned := [case for case in found.cases if case.warnings]:
        warnings.append(f"{len(warned)} cases gave warnings. The first: {warned[0].warnings[0]}")
    design, verdicts = design_values(found), sweep_verdicts(found)
    warnings += design.missing
    show.print_warnings(warnings)
    if json:
        names = "mean_power", "operability", "fatigue", "extremes"
        document = {name: getattr(found, name) for name in names}
        document |= {"checks": verdicts, "design_values": design}
        document["cases"] = [_case_document(case) for case in found.cases]
        show.print_json(document | {"warnings": warnings, "files": files})
    else:
        show.print_verdicts(verdicts)
        for table in *summary_tables(found), *design_tables(found, design):
            show.print_table(table)
        if found.mean_power is not None:
            power = found.matrix(lambda case: case.power) / 1e3
            show.print_table(matrix_table(found, "Mean power (kW)", power))
        show.print_files(files)
    return int(any(verdict.status == "fail" for verdict in verdicts))


def _case_document(case: "SweptCase") -> dict[str, Any]:
    """Without the counted cycles, which would be most of it."""
    channels = {
        name: {figure: value for figure, value in row.items() if figure != "cycles"}
        for name, row in case.channels.items()
    }
    return vars(case) | {"channels": channels, "theory": case.theory}
