"""Check or convert one solver's files."""

from pathlib import Path
from typing import Any

from seasim.files import write_page
from seasim.formats.solvers.choice import write
from seasim.hydro import Finding, HydroData, check
from seasim.scenario.body import described_data
from seasim.scenario.data import CHANGES, changed, read_hydro, scenario_of
from seasim.scenario.reading import located
from seasim.scenario.unused import force_keys, warn_of_unused
from seasim.studies.outputs import guarding


def _data(path: Path, options: dict[str, Any]) -> HydroData:
    """The data with a scenario's mass and matrices, and then with the changes in `options`."""
    scenario, _ = scenario_of(path)
    own = scenario.hydro.given()
    # The table describes the hull that the scenario gives, so other changes must wait for it.
    later = {
        k: options[k] for k in CHANGES if k in options and k not in own and scenario.vessel.given()
    }
    hydro = read_hydro(path, scenario, **{k: v for k, v in options.items() if k not in later})
    with located(path, "vessel"):
        hydro = described_data(scenario.vessel, hydro)
    return changed(hydro, later)


def check_file(
    path: Path, report: Path, options: dict[str, Any], force: bool
) -> tuple[HydroData, list[Finding]]:
    from seasim.report.findings import render_findings

    with guarding(force) as guard:
        hydro = _data(path, options)
    guard.claim_page(report)
    findings = check(hydro)
    write_page(report, render_findings(hydro, findings))
    return hydro, findings


def convert_file(path: Path, output: Path, force: bool, options: dict[str, Any]) -> list[Path]:
    scenario, _ = scenario_of(path)
    keys = "vessel.locked", "joints", *force_keys(scenario)
    warn_of_unused(path, scenario, keys, "a solver's files cannot hold them")
    with guarding(force) as guard:
        hydro = _data(path, options)
    guard.claim(output, None)
    return write(hydro, output, replace_existing=force)
