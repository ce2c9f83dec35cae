"""Analyse a decay test in a file, and tune a scenario's damping to it."""

from pathlib import Path
from typing import Any

from seasim.errors import InputError, naming
from seasim.formats import load, read_decay
from seasim.formats.text import read_bytes
from seasim.simulation import Result
from seasim.studies.status import Status, fit_progress
from seasim.validation.decay import Decay, Tuning, fit_decay, tune_damping


def decay_of_file(
    path: Path,
    scenario: Path | None,
    *,
    dof: str | None,
    reading: dict[str, Any],
    fitting: dict[str, Any],
    tuning: dict[str, Any],
    status: Status,
) -> tuple[Decay, Tuning | None]:
    """The options go to `read_decay`, `fit_decay` and `tune_damping`."""
    record: Any
    if read_bytes(path, 4, limited=False) != b"\x89HDF":
        record = read_decay(path, dof, **reading)
    elif reading:
        raise InputError(f"{path}: --{min(reading)} is for a table. Choose a motion with --dof.")
    elif not isinstance(record := load(path), Result):
        raise InputError(f"{path} holds a model. Give a run's results.h5, or a table.")
    status("Fitting the decay")
    with naming(path):
        decay = fit_decay(record, dof=dof, **fitting)
    if scenario is None and not tuning:
        return decay, None
    from seasim.scenario.case import load_case

    vessel = None if scenario is None else load_case(scenario, progress=fit_progress(status)).vessel
    status("Tuning the damping")
    with naming(f"{path} with {scenario}" if scenario else path):
        return decay, tune_damping(decay, vessel, **tuning)
