"""Make one model from a file, and write it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from seasim.files import together, write_page
from seasim.formats import save
from seasim.formats.storage.choice import load_model
from seasim.hydro import HydroData
from seasim.identification import fit, fit_excitation, repair
from seasim.radiation import ExcitationModel, RadiationModel
from seasim.scenario.data import read_hydro, scenario_of
from seasim.scenario.keys import Scenario
from seasim.scenario.unused import warn_of_unused
from seasim.studies.outputs import guarding
from seasim.studies.status import Status, fit_progress
from seasim.validation import Verdict
from seasim.validation.model import model_verdicts
from seasim.validation.verdict import worst


@dataclass(frozen=True, eq=False)
class Fitted:
    """A model, the data to judge it by if there is any, and the files that were written."""

    hydro: HydroData | None
    model: RadiationModel
    verdicts: list[Verdict]
    files: list[Path]

    @property
    def status(self) -> str:
        return worst(self.verdicts)


def fit_options(scenario: Scenario, flags: dict[str, Any], *without: str) -> dict[str, Any]:
    """The flags, over the [radiation] table. One that sets the size replaces the table's."""
    sizes = {"tol", "states", "order"}
    return (
        scenario.radiation.given("file", *without, *(sizes if sizes & set(flags) else ())) | flags
    )


def fit_file(
    path: Path,
    output: Path,
    report: Path | None,
    reading: dict[str, Any],
    options: dict[str, Any],
    status: Status,
    force: bool,
) -> Fitted:
    """`reading` goes to `read` and `options` to `fit`; both win over a scenario."""
    with guarding(force) as guard:
        scenario, _ = scenario_of(path)
        hydro = read_hydro(path, scenario, **reading)
    guard.claim_model(output, RadiationModel)
    guard.claim_page(report)
    warn_of_unused(path, scenario, ["radiation.file"], "this command fits a new model")
    options = fit_options(scenario, options)
    if output.suffix.lower() == ".ss":
        options.setdefault("estimate_added_mass_inf", False)  # HydroDyn takes it from the .1 file
    return stored(
        hydro, fit(hydro, progress=fit_progress(status), **options), output, report, status
    )


def repair_file(
    path: Path, output: Path, options: dict[str, Any], status: Status, force: bool
) -> Fitted:
    with guarding(force) as guard:
        given = load_model(path)
    guard.claim_model(output, RadiationModel)
    model = repair(given, progress=fit_progress(status), **options)
    return stored(None, model, output, None, status)


def fit_excitation_file(
    path: Path, output: Path, reading: dict[str, Any], options: dict[str, Any], force: bool
) -> ExcitationModel:
    with guarding(force) as guard:
        scenario, _ = scenario_of(path)
        hydro = read_hydro(path, scenario, **reading)
    guard.claim_model(output, ExcitationModel)
    if scenario.sea.heading != options.get("heading"):
        warn_of_unused(path, scenario, ["sea.heading"], "--heading sets the model's heading")
    model = fit_excitation(hydro, **options)
    save(model, output)
    return model


def stored(
    hydro: HydroData | None,
    model: RadiationModel,
    output: Path,
    report: Path | None,
    status: Status,
    written: RadiationModel | None = None,
) -> Fitted:
    """Write `model`, or `written` in its place, and its page if one is asked for."""
    verdicts = model_verdicts(model, hydro)
    with together():
        save(written or model, output)
        if report is not None:
            status("Drawing the report")
            from seasim.report import render_fit_report

            write_page(report, render_fit_report(hydro, model, title=output.stem))
    return Fitted(hydro, model, verdicts, [output, *filter(None, [report])])
