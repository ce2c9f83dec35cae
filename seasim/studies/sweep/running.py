"""Run a scenario over many sea states or settings, resuming where an earlier run stopped."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from seasim.arrays import whole
from seasim.errors import InputError, check_choice
from seasim.files import PathLike
from seasim.formats.storage.sweep import append_cases, write_journal
from seasim.scenario.case import Case, build_case, sea_in, simulate_options
from seasim.scenario.data import scenario_of
from seasim.scenario.keys import Scenario
from seasim.scenario.reading import beside, is_openfast, located, read_scenario
from seasim.scenario.unused import warn_of_unused
from seasim.studies.outputs import guarding, owning
from seasim.studies.second_process import SecondProcess
from seasim.studies.status import Status, fit_progress
from seasim.studies.sweep.doubts import warn_of_doubtful_design
from seasim.studies.sweep.folder import SweepFolder
from seasim.studies.sweep.planning import fingerprint, planned_cases, planned_sweep, varied
from seasim.studies.sweep.workers import Job, finished_batches, run_job
from seasim.validation.sweep import Sweep, SweptCase

_LARGEST_BATCH = 16


def run_sweep(
    path: PathLike,
    *,
    folder: PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    restart: bool = False,
    report: bool = True,
    force: bool = False,
    status: Status = lambda text: None,
    painter: SecondProcess | None = None,
) -> tuple[Sweep, list[Path]]:
    """Run a scenario's [sweep], and return it with the files that were written.

    `workers` is the number of threads, by default one for each core. `scheduler` is the address
    of a Dask scheduler. With `restart`, an earlier sweep in `folder` is replaced, not resumed.
    Only with `force` is an input or a file of another kind replaced. `painter` draws the page.
    """
    path = Path(path)
    workers = None if workers is None else whole("workers", workers, 1)
    with guarding(force) as guard:
        scenario, _ = scenario_of(path) if is_openfast(path) else read_scenario(path)
        with located(path, "sweep"):
            cases = planned_cases(path, scenario)
        mark = fingerprint(path, scenario, cases)
    keys = "output.folder", "output.csv", "output.openfast", "output.netcdf", "output.stream"
    warn_of_unused(path, scenario, keys, "a sweep keeps only statistics, in the folder of --output")
    if scenario.simulation.engine != "convolution" and "simulation.engine" not in cases[0].values:
        warn_of_unused(path, scenario, ["simulation.memory"], "this sweep runs no convolution")
    with located(path, "sweep"):
        sweep = planned_sweep(scenario.title or path.stem, mark, scenario.sweep, cases)
    folder = Path(folder or beside(path, f"{path.stem}-sweep"))
    with owning(folder):
        files = SweepFolder(folder, guard, report and scenario.output.report)
        sweep.cases.extend(files.resume(mark, restart))
        done = {case.index for case in sweep.cases}
        work = _prepared(path, scenario, [case for case in cases if case.index not in done], status)
        _try_until_one_runs(path, scenario, sweep, work)
        write_journal(sweep, files.journal)

        def keep(finished: list[SweptCase]) -> None:
            append_cases(finished, files.journal)
            sweep.cases.extend(finished)
            status(f"{len(sweep.cases)} of {sweep.total} cases, {len(sweep.failed)} failed")

        size = min(sweep.total // 32, _LARGEST_BATCH)
        for finished in finished_batches(_batches(work, size, keep), workers, scheduler):
            keep(finished)
        sweep.cases.sort(key=lambda case: case.index)
        warn_of_doubtful_design(scenario, sweep)
        return sweep, files.finish(sweep, status, painter or SecondProcess())


def _try_until_one_runs(
    path: Path, scenario: Scenario, sweep: Sweep, work: Iterator[Job | SweptCase]
) -> None:
    """Find a slip that fails every case before anything is written."""
    running = any(not case.error for case in sweep.cases)
    while not running and (item := next(work, None)) is not None:
        sweep.cases.append(run_job(item) if isinstance(item, Job) else item)
        running = not sweep.cases[-1].error
    with located(path, "sweep"):
        if not sweep.units:
            raise InputError(f"every case failed. The first: {sweep.cases[0].error}")
        for name in [*scenario.sweep.limits, *(scenario.sweep.fatigue or [])]:
            check_choice("limits and fatigue", name, sweep.units)
        for name in sweep.curves:
            check_choice("curves", name, sweep.units)


def _batches(
    work: Iterator[Job | SweptCase], size: int, keep: Callable[[list[SweptCase]], None]
) -> Iterator[list[Job]]:
    """A case that is already ruled out goes straight to `keep`."""
    batch: list[Job] = []
    for item in work:
        if isinstance(item, SweptCase):
            keep([item])
            continue
        batch.append(item)
        if len(batch) >= size:
            yield batch
            batch = []
    if batch:
        yield batch


def _prepared(
    path: Path, scenario: Scenario, cases: list[SweptCase], status: Status
) -> Iterator[Job | SweptCase]:
    """A job for each case, or the case with the error that rules it out. Fits are shared."""

    def beyond_the_sea(case: SweptCase) -> str:
        rest = {k: v for k, v in case.values.items() if not k.startswith(("sea.", "swell."))}
        return json.dumps(rest, default=str)

    table = scenario.sweep
    on_curves = [name for curve in table.curves for name in curve.channels]
    models: dict[str, Any] = {}
    built: dict[str, Case] = {}
    for case in sorted(cases, key=beyond_the_sea):
        try:
            own, key = varied(scenario, case.values), beyond_the_sea(case)
            if key not in built:
                built = {key: build_case(path, own, "", fit_progress(status), True, models)}
            vessel, options = built[key].vessel, simulate_options(built[key])
            sea = sea_in(path, own, vessel.hydro, trial=False)
            yield Job(case, vessel, sea, options, table.fatigue, table.slope, on_curves)
        except InputError as error:
            yield replace(case, error=str(error))
