"""Run batches of cases on threads or on a Dask cluster. A job holds all it needs, and no path."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from seasim.errors import InputError, thread_warnings
from seasim.files import is_out_of_room
from seasim.simulation import Vessel, simulate
from seasim.studies.sweep.cluster import connected
from seasim.threads import one_blas_thread, usable_cores
from seasim.validation.fatigue import equivalent_range
from seasim.validation.lines import is_line_detail
from seasim.validation.statistics import channel_statistics, channels
from seasim.validation.sweep import SweptCase
from seasim.waves import Sea


@dataclass(frozen=True, eq=False)
class Job:
    """`options` go to `simulate`. `fatigue` names channels; None means every force signal."""

    case: SweptCase
    vessel: Vessel
    sea: Sea | None
    options: dict[str, Any]
    fatigue: list[str] | None
    slope: float


def run_job(job: Job) -> SweptCase:
    with thread_warnings() as warnings:
        try:
            result = simulate(job.vessel, job.sea, **job.options)
        except Exception as error:  # a user's force can raise anything, and the rest go on
            if is_out_of_room(error):
                raise
            kind = "" if isinstance(error, InputError) else f"{type(error).__name__}: "
            return replace(job.case, warnings=warnings, error=f"{kind}{error}")
    loads = [name for name, unit in result.signal_units.items() if unit.startswith("N")]
    loads = [name for name in loads if not is_line_detail(name)]
    counted, settled, rows = loads if job.fatigue is None else job.fatigue, result.settled, {}
    for name, unit, values in channels(result):
        kept = values[settled]
        rows[name] = row = dict(vars(channel_statistics(name, unit, kept, result.dt)))
        if name in counted:
            row["equivalent_range"] = equivalent_range(kept, kept.size * result.dt, job.slope)
    return replace(job.case, channels=rows, warnings=warnings)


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
