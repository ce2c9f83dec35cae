"""Run one scenario: simulate, validate, and write the outputs."""

from dataclasses import dataclass, replace
from pathlib import Path

from seasim.errors import InputError, collected_warnings
from seasim.files import PathLike, replacing, together, write_page
from seasim.formats import save
from seasim.scenario.case import Case, load_case, simulate_options
from seasim.scenario.reading import beside, located
from seasim.simulation import Result
from seasim.simulation.run import Run
from seasim.studies.status import Status, fit_progress
from seasim.studies.streaming import is_long, stream
from seasim.validation import Validation, validate
from seasim.validation.checks import with_breaches
from seasim.validation.statistics import LongRun


@dataclass(frozen=True, eq=False)
class Outcome:
    """What running or validating a scenario gave, and the files that were written.

    Of a streamed run, `result` holds the start and `whole` the statistics.
    """

    case: Case
    validation: Validation
    result: Result | None
    warnings: tuple[str, ...]
    files: tuple[Path, ...] = ()
    whole: LongRun | None = None


def run_scenario(
    path: PathLike,
    *,
    folder: PathLike | None = None,
    csv: bool | None = None,
    report: bool | None = None,
    status: Status = lambda text: None,
) -> Outcome:
    """Run a scenario file. `folder`, `csv` and `report` win over its [output] table.

    Earlier outputs stay as they are until every new one is ready.
    """
    with collected_warnings() as warnings:
        case = load_case(path, progress=fit_progress(status), to_run=True)
        output = case.scenario.output
        folder = Path(folder or beside(case.path, output.folder or f"{case.path.stem}-results"))
        files, partial, whole = [folder / "results.h5"], folder / "results.partial.h5", None
        if csv := output.csv if csv is None else csv:
            files.append(folder / "results.csv")
        if csv and output.stream:
            raise InputError(f"{case.path}: a streamed run has no CSV. Drop 'stream' or 'csv'.")
        status("Simulating (the first run also compiles the kernels)")
        with located(case.path, "simulation"):
            run = Run(case.vessel, case.sea, **simulate_options(case))
            if is_long(run) and not csv if output.stream is None else output.stream:
                result, whole = stream(run, case.text, partial, status)
            else:
                result = run.whole()
        result = replace(result, scenario=case.text)
    validation = with_breaches(_validated(case, status), run.breaches)
    outcome = Outcome(case, validation, result, tuple(warnings), whole=whole)

    page = _page(outcome, status) if (output.report if report is None else report) else None
    status("Writing the results")
    with together():
        if page is not None:
            write_page(folder / "report.html", page)
        for file in files:
            if whole is None:
                save(result, file)
            else:
                with replacing(file) as temporary:
                    partial.replace(temporary)
    files += [folder / "report.html"] * (page is not None)
    return replace(outcome, files=tuple(files))


def validate_scenario(
    path: PathLike, *, report: PathLike | None = None, status: Status = lambda text: None
) -> Outcome:
    """Check a scenario's vessel without running it, and write the page to `report` if given."""
    with collected_warnings() as warnings:
        case = load_case(path, progress=fit_progress(status))
    outcome = Outcome(case, _validated(case, status), None, tuple(warnings))
    if report is None:
        return outcome
    write_page(report, _page(outcome, status))
    return replace(outcome, files=(Path(report),))


def _validated(case: Case, status: Status) -> Validation:
    status("Checking the model against the data")
    settings = case.scenario.simulation
    with collected_warnings():  # the checks' own runs would only repeat them
        return validate(
            case.vessel,
            case.sea,
            duration=settings.duration,
            initial_position=case.initial_position,
            memory=settings.memory,
        )


def _page(outcome: Outcome, status: Status) -> str:
    status("Drawing the report")
    from seasim.report import render_report

    case = outcome.case
    with collected_warnings():
        return render_report(
            case.vessel,
            outcome.validation,
            outcome.result,
            case.sea,
            title=case.title,
            warnings=outcome.warnings,
            whole=outcome.whole,
        )
