"""Check or convert one solver's files."""

from pathlib import Path
from typing import Any

from seasim.errors import InputError
from seasim.files import write_page
from seasim.formats.solvers.choice import write
from seasim.hydro import Finding, HydroData, add_weight, check
from seasim.scenario.body import vessel_arguments
from seasim.scenario.data import read_hydro, scenario_of


def _data(path: Path, options: dict[str, Any]) -> HydroData:
    """The data, with the weight added if a scenario asks for that."""
    scenario, _ = scenario_of(path)
    hydro = read_hydro(path, scenario, **options)
    if scenario.vessel.add_weight:
        return add_weight(hydro, vessel_arguments(scenario.vessel, hydro)["mass"])
    return hydro


def check_file(
    path: Path, report: Path, options: dict[str, Any]
) -> tuple[HydroData, list[Finding]]:
    from seasim.report.findings import render_findings

    hydro = _data(path, options)
    findings = check(hydro)
    write_page(report, render_findings(hydro, findings))
    return hydro, findings


def convert_file(path: Path, output: Path, force: bool, options: dict[str, Any]) -> list[Path]:
    hydro = _data(path, options)
    if Path(hydro.source).resolve() == output.resolve():
        raise InputError(f"{output} is the input. Give the output another name.")
    return write(hydro, output, replace_existing=force)
