"""Run a case straight into a file, so that its length is not bound by memory."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path

from seasim.errors import DivergenceError, InputError
from seasim.formats.storage.hdf5 import result_pieces, stream_hdf5
from seasim.scenario.case import Case, simulate_options
from seasim.simulation import Result
from seasim.simulation.run import results
from seasim.simulation.time_step import default_step
from seasim.validation.statistics import LongRun, long_run

_MOST_IN_MEMORY = 2e7  # values
_ROWS_READ, _ROWS_SHOWN = 2**16, 2**18


def is_long(case: Case) -> bool:
    settings, output, vessel = case.scenario.simulation, case.scenario.output, case.vessel
    duration = settings.duration or 0.0
    step = output.step or settings.dt or default_step(vessel, case.sea, duration)
    width = len(output.channels or vessel.dofs) * (7 + len(vessel.forces) if output.forces else 2)
    return duration / step * (width + 2) > _MOST_IN_MEMORY


def stream_case(case: Case, path: Path, status: Callable[[str], None]) -> tuple[Result, LongRun]:
    """Write the run to `path`. Returns its start, and the statistics of all of it."""
    run = results(False, case.vessel, case.sea, **simulate_options(case))
    count, _ = first = next(run)  # bad input is refused before anything is written

    def pieces() -> Iterator[tuple[int, Result]]:
        for _, piece in chain([first], run):
            status(f"Simulated {piece.time[-1]:.0f} s")
            yield count, replace(piece, scenario=case.text)

    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        stream_hdf5(pieces(), path)
    except DivergenceError:
        path.unlink()
        raise
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error}. Make room, or write elsewhere.") from error
    status("Reading the run back for its statistics")
    (start,) = islice(result_pieces(path, _ROWS_SHOWN), 1)
    settled = min(math.ceil(start.ramp / start.dt - 1e-9), count // 2)
    return start, long_run(lambda: result_pieces(path, _ROWS_READ), settled)
