"""Run one scenario: simulate, validate, and write the outputs."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from seasim.errors import collected_warnings
from seasim.files import PathLike, replacing, together, write_page
from seasim.formats import save
from seasim.formats.storage.recognising import PAGE, RESULT
from seasim.scenario.case import Case, load_case, simulate_options
from seasim.scenario.reading import located
from seasim.simulation import Result
from seasim.simulation.run import Run
from seasim.studies.outputs import Guard, guarding, owning
from seasim.studies.preflight import check_room_for, preflight_run, results_folder
from seasim.studies.run_report import RunReport
from seasim.studies.second_process import SecondProcess
from seasim.studies.status import Status, fit_progress
from seasim.studies.streaming import copy_to_table, is_long, stream
from seasim.validation import Validation, validate
from seasim.validation.checks import with_breaches
from seasim.validation.lines import loads_of_run, strength_verdicts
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
    openfast: bool | None = None,
    netcdf: bool | None = None,
    report: bool | None = None,
    force: bool = False,
    status: Status = lambda text: None,
    known: Callable[[Outcome], None] = lambda outcome: None,
    painter: SecondProcess | None = None,
) -> Outcome:
    """Run a scenario file. `folder`, `report` and the formats win over its [output] table.

    Earlier outputs stay as they are until every new one is ready. Only with `force` is an input
    or a file of another kind replaced. `known` gets the outcome before any file is written, and
    `painter` draws the report's figures meanwhile.
    """
    with ExitStack() as held:
        with collected_warnings() as warnings, guarding(force) as guard:
            path, folder = Path(path), Path(folder) if folder else None
            preflight_run(path, folder, csv)
            case = load_case(path, progress=fit_progress(status), to_run=True)
            output, folder = case.scenario.output, results_folder(path, case.scenario, folder)
            tables = {
                "results.csv": output.csv if csv is None else csv,
                "results.out": output.openfast if openfast is None else openfast,
                "results.nc": output.netcdf if netcdf is None else netcdf,
            }
            with located(case.path, "simulation"):
                run = Run(case.vessel, case.sea, **simulate_options(case))
                streamed = is_long(run) if output.stream is None else output.stream
            as_text = tables["results.csv"] or tables["results.out"]
            check_room_for(folder, run.values * (1 + tables["results.nc"]), as_text)
            page = output.report if report is None else report
            files = _Files.inside(folder, guard, streamed, tables, page)
            if files.partial:
                held.enter_context(owning(files.partial.parent))
            drawing = RunReport(case, painter or SecondProcess()) if page else None
            result, whole = _simulated(case, run, files.partial, status)
        if drawing:
            drawing.add_run(result, whole)
        validation = with_breaches(_validated(case, status), run.breaches)
        strength = strength_verdicts(loads_of_run(case.vessel, result, whole))
        validation = replace(validation, verdicts=(*validation.verdicts, *strength))
        if drawing:
            drawing.add_checks(validation)
        outcome = Outcome(case, validation, result, tuple(warnings), whole=whole)
        known(outcome)
        return replace(outcome, files=files.write(outcome, drawing, status))


@dataclass(frozen=True)
class _Files:
    """What a run writes. A streamed result is `partial` until it is complete."""

    result: Path
    tables: tuple[Path, ...]
    page: Path | None
    partial: Path | None

    @classmethod
    def inside(
        cls, folder: Path, guard: Guard, streamed: bool, tables: dict[str, bool], page: bool
    ) -> "_Files":
        def claimed(name: str, kind: str, wanted: bool) -> Path | None:
            if not wanted:
                guard.warn_of_stale(folder / name)
                return None
            guard.claim(folder / name, kind)
            return folder / name

        guard.claim(folder / "results.h5", RESULT)
        return cls(
            folder / "results.h5",
            tuple(filter(None, [claimed(name, RESULT, wanted) for name, wanted in tables.items()])),
            claimed("report.html", PAGE, page),
            claimed("results.partial.h5", RESULT, streamed),
        )

    def write(
        self, outcome: Outcome, drawing: RunReport | None, status: Status
    ) -> tuple[Path, ...]:
        assert outcome.result is not None
        with together():
            status("Writing the results")
            for table in self.tables:
                if self.partial:
                    copy_to_table(self.partial, table, status)
                else:
                    save(outcome.result, table)
            if self.partial:
                with replacing(self.result) as temporary:
                    self.partial.replace(temporary)
            else:
                save(outcome.result, self.result)
            if self.page and drawing:
                status("Drawing the report")
                write_page(self.page, drawing.page(outcome.warnings))
        return tuple(filter(None, (self.result, *self.tables, self.page)))


def _simulated(
    case: Case, run: Run, partial: Path | None, status: Status
) -> tuple[Result, LongRun | None]:
    status("Simulating")
    with located(case.path, "simulation"):
        result, whole = stream(run, case.text, partial, status) if partial else (run.whole(), None)
    return replace(result, scenario=case.text), whole


def validate_scenario(
    path: PathLike,
    *,
    report: PathLike | None = None,
    force: bool = False,
    status: Status = lambda text: None,
    known: Callable[[Outcome], None] = lambda outcome: None,
    painter: SecondProcess | None = None,
) -> Outcome:
    """Check a scenario's vessel without running it, and write the page to `report` if given."""
    with collected_warnings() as warnings, guarding(force) as guard:
        case = load_case(path, progress=fit_progress(status))
    guard.claim_page(None if report is None else Path(report))
    drawing = None if report is None else RunReport(case, painter or SecondProcess())
    outcome = Outcome(case, _validated(case, status), None, tuple(warnings))
    if drawing:
        drawing.add_checks(outcome.validation)
    known(outcome)
    if drawing is None or report is None:
        return outcome
    status("Drawing the report")
    write_page(report, drawing.page(outcome.warnings))
    return replace(outcome, files=(Path(report),))


def _validated(case: Case, status: Status) -> Validation:
    status("Checking the model against the data")
    settings = case.scenario.simulation
    with collected_warnings():  # the checks' own runs would only repeat them
        return validate(
            case.vessel,
            case.sea,
            duration=settings.duration,
            **case.start,
            memory=settings.memory,
            left_out=case.left_out,
        )
