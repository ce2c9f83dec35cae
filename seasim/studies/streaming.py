"""Run a simulation straight into a file, so that its length is not bound by memory."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from seasim.errors import InputError
from seasim.files import replacing, writing
from seasim.formats.openfast.output import stream_out
from seasim.formats.storage.hdf5 import result_stretches, stream_hdf5
from seasim.formats.storage.result_csv import stream_csv
from seasim.formats.storage.result_netcdf import stream_netcdf
from seasim.simulation import Result
from seasim.simulation.run import Run
from seasim.studies.status import Status
from seasim.validation.statistics import LongRun, long_run

_MOST_IN_MEMORY = 2e7  # values
_ROWS_READ, _ROWS_SHOWN = 2**16, 2**18
_WRITERS = {".csv": stream_csv, ".out": stream_out, ".nc": stream_netcdf}


def is_long(run: Run) -> bool:
    return run.values > _MOST_IN_MEMORY


def stream(run: Run, scenario: str, path: Path, status: Status) -> tuple[Result, LongRun]:
    """Write `run` to `path`. Returns its start, and the statistics of all of it."""
    later = run.stretches()
    first = next(later)  # bad input is refused before anything is written

    def stretches() -> Iterator[Result]:
        for stretch in chain([first], later):
            status(f"Simulated {stretch.time[-1]:.0f} s")
            yield replace(stretch, scenario=scenario)

    try:
        with writing(path):
            path.parent.mkdir(parents=True, exist_ok=True)
            stream_hdf5(stretches(), run.rows, path)
    except InputError:
        with suppress(OSError):
            path.unlink()
        raise
    status("Reading the run back for its statistics")
    (start,) = islice(result_stretches(path, _ROWS_SHOWN), 1)
    settled = min(math.ceil(start.ramp / start.dt - 1e-9), run.rows // 2)
    return start, long_run(lambda: result_stretches(path, _ROWS_READ), settled)


def copy_to_table(streamed: Path, table: Path, status: Status) -> None:
    def stretches() -> Iterator[Result]:
        for stretch in result_stretches(streamed, _ROWS_READ):
            status(f"Writing {table.name}: {stretch.time[0]:.0f} s so far")
            yield stretch

    with replacing(table) as temporary:
        _WRITERS[table.suffix](stretches(), temporary)
