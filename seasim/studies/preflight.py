"""Refuse a scenario that is past a limit at once: before the fit, and before numba is loaded."""

import math
from pathlib import Path

from seasim.errors import thread_warnings
from seasim.files import check_room
from seasim.formats.text import check_size_on_disk
from seasim.limits import check_cases, check_components, check_steps
from seasim.scenario.keys import Scenario
from seasim.scenario.reading import (
    beside,
    completed,
    flat_keys,
    is_openfast,
    located,
    read_scenario,
)

MANY_ROWS = 1e6
_CSV_BYTES = 10  # for each value


def preflight(path: Path) -> Scenario | None:
    """None for a solver's file. Whatever is doubtful is warned of when it is read again."""
    if path.suffix.lower() != ".toml" and not is_openfast(path):
        return None
    with thread_warnings():
        scenario = (
            completed(path, {"hydro": {"file": path.name}})
            if is_openfast(path)
            else read_scenario(path)[0]
        )
    for key, table in [("sea", scenario.sea), ("swell", scenario.swell)] + [
        ("loads", table) for table in scenario.loads
    ]:
        with located(path, key):
            if table.file:
                check_size_on_disk(beside(path, table.file))
    return scenario


def preflight_sweep(path: Path) -> None:
    if scenario := preflight(path):
        lists = [values for _, values in flat_keys(scenario.sweep.grid) if isinstance(values, list)]
        with located(path, "sweep"):
            check_cases(math.prod(map(len, lists)))


def preflight_run(path: Path, folder: Path | None, csv: bool | None) -> Scenario | None:
    if (scenario := preflight(path)) is None or not (duration := scenario.simulation.duration):
        return scenario
    output, dt = scenario.output, scenario.simulation.dt
    with located(path, "simulation"):
        check_steps(duration, dt or duration)
        if period := scenario.sea.tp or scenario.sea.te:
            check_components(duration, 5 * duration / period)  # it takes at least so many
    if (rows := rows_of(scenario)) > MANY_ROWS:
        folder, csv = results_folder(path, scenario, folder), output.csv if csv is None else csv
        check_room_for(folder, rows * 4, csv)  # for one motion, which needs no file read
        from seasim.scenario.data import solver_data

        with thread_warnings():
            hydro = None if output.channels else solver_data(path, scenario)
        motions = len(output.channels or ()) or (hydro.n if hydro else 0) + 6 * len(scenario.bodies)
        check_room_for(folder, rows * (2 + 2 * motions), csv)
    return scenario


def rows_of(scenario: Scenario) -> float:
    """About how many its result has; 1 if it gives no step."""
    duration = scenario.simulation.duration or 1.0
    return duration / (scenario.output.step or scenario.simulation.dt or duration)


def results_folder(path: Path, scenario: Scenario, given: Path | None) -> Path:
    return given or beside(path, scenario.output.folder or f"{path.stem}-results")


def check_room_for(folder: Path, values: float, csv: bool) -> None:
    remedy = "Under [output], give a longer step or fewer channels"
    check_room(folder, values * (8 + _CSV_BYTES * csv), remedy)
