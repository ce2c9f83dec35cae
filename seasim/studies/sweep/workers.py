"""Run batches of cases on threads or on a Dask cluster. A job holds all it needs, and no path."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from seasim.errors import InputError, thread_warnings
from seasim.files import is_out_of_room
from seasim.simulation import Vessel
from seasim.simulation.run import Run
from seasim.studies.sweep.cluster import connected
from seasim.threads import one_blas_thread, usable_cores
from seasim.validation.fatigue import binned_cycles, equivalent_of_cycles, rainflow_cycles
from seasim.validation.lines import is_line_detail
from seasim.validation.statistics import channel_statistics, channels
from seasim.validation.sweep import SweptCase
from seasim.waves import RegularWave, Sea


@dataclass(frozen=True, eq=False)
class Job:
    """`options` go to `simulate`. `fatigue` names channels; None means every force signal.

    The channels `on_curves` are counted too.
    """

    case: SweptCase
    vessel: Vessel
    sea: Sea | None
    options: dict[str, Any]
    fatigue: list[str] | None
    slope: float
    on_curves: list[str] = field(default_factory=list)


def run_job(job: Job) -> SweptCase:
    with thread_warnings() as warnings:
        try:
            with one_blas_thread():
                run = Run(job.vessel, job.sea, **job.options)
                result = run.whole()
            breaches = run.breaches
        except Exception as error:  # a user's force can raise anything, and the rest go on
            if is_out_of_room(error):
                raise
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            return replace(job.case, warnings=warnings, error=f"{kind}{error}")
    loads = [name for name, unit in result.signal_units.items() if unit.startswith("N")]
    loads = [name for name in loads if not is_line_detail(name)]
    counted, settled, rows = loads if job.fatigue is None else job.fatigue, result.settled, {}
    duration = result.time[settled].size * result.dt
    for name, unit, values in channels(result):
        kept = values[settled]
        rows[name] = row = dict(vars(channel_statistics(name, unit, kept, result.dt)))
        if name in counted or name in job.on_curves:
            cycles = rainflow_cycles(kept)
            row["equivalent_range"] = equivalent_of_cycles(*cycles, duration, job.slope)
            row["cycles"] = binned_cycles(*cycles)
    waves = run.sea.parts if run.sea else ()
    return replace(
        job.case,
        channels=rows,
        warnings=[*warnings, *map(str, breaches)],
        duration=duration,
        irregular=any(not isinstance(part, RegularWave) for part in waves),
        breaches=breaches,
    )


def run_batch(jobs: list[Job]) -> list[SweptCase]:
    with one_blas_thread():
        return [run_job(job) for job in jobs]


def finished_batches(
    batches: Iterable[list[Job]], workers: int | None, scheduler: str | None
) -> Iterator[list[SweptCase]]:
    """In the order in which they end. Few wait at a time, which bounds the memory."""
    with one_blas_thread(), _executor(workers, scheduler) as (executor, width, check):
        pending: set[Future[list[SweptCase]]] = set()

        def until(most: int) -> Iterator[list[SweptCase]]:
            while len(pending) > most:
                done, _ = wait(pending, timeout=1, return_when=FIRST_COMPLETED)
                pending.difference_update(done)
                yield from (future.result() for future in done)
                if not done:
                    check()

        for batch in batches:
            pending.add(executor.submit(run_batch, batch))
            yield from until(2 * width - 1)
        yield from until(0)


@contextmanager
def _executor(
    workers: int | None, scheduler: str | None
) -> Iterator[tuple[Any, int, Callable[[], object]]]:
    """An executor, its threads, and a function that raises if it can no longer work."""
    if scheduler is not None:
        with connected(scheduler) as cluster:
            yield cluster.executor, workers or max(cluster.threads(), 2), cluster.threads
        return
    threads = workers or usable_cores()
    pool = ThreadPoolExecutor(threads)
    try:
        yield pool, threads, lambda: None
    finally:
        pool.shutdown(cancel_futures=True)
