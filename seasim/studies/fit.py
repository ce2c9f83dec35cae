"""Fit one file's data, and write the model."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from seasim.errors import InputError
from seasim.files import write_text
from seasim.formats import save
from seasim.hydro import HydroData
from seasim.identification import fit
from seasim.radiation import RadiationModel
from seasim.studies.case import read_hydro, scenario_of
from seasim.studies.run import Status, fit_progress
from seasim.validation import Verdict
from seasim.validation.checks import model_verdicts
from seasim.validation.verdict import worst


@dataclass(frozen=True, eq=False)
class Fitted:
    hydro: HydroData
    model: RadiationModel
    verdicts: list[Verdict]
    files: list[Path]

    @property
    def status(self) -> str:
        return worst(self.verdicts)


def fit_file(
    path: Path,
    output: Path,
    report: Path | None,
    water: dict[str, Any],
    options: dict[str, Any],
    status: Status,
) -> Fitted:
    """`water` goes to `read` and `options` to `fit`; what is not None wins over a scenario."""
    scenario, _ = scenario_of(path)
    hydro = read_hydro(path, scenario, **_set(water))
    if Path(hydro.source).resolve() in (output.resolve(), report and report.resolve()):
        raise InputError(f"{hydro.source} is the input. Give the output another name.")
    options = scenario.radiation.given("file") | _set(options)
    model = fit(hydro, progress=fit_progress(status), **options)
    save(model, output)
    if report is not None:
        status("Drawing the report")
        from seasim.report import render_fit_report

        write_text(report, render_fit_report(hydro, model, title=path.stem))
    return Fitted(hydro, model, model_verdicts(model, hydro), [output, *filter(None, [report])])


def _set(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}
