"""``seasim ss-fitting``."""

import sys
from pathlib import Path
from typing import Any

from seasim.cli import output as show
from seasim.cli.options import AS_THE_FILES_SAY, Force, Json, Reading
from seasim.errors import InputError, collected_warnings, warn


def ss_fitting(
    file: Path,
    /,
    *,
    method: str | None = None,
    reading: Reading = AS_THE_FILES_SAY,
    force: Force = False,
    json: Json = False,
) -> int:
    """Run an input file of NREL's SS_Fitting, and write ROOT.ss for HydroDyn.

    Parameters
    ----------
    file
        The .inp file. An existing ROOT.ss is kept as ROOT.ss.bak.
    method
        Instead of the file's. 'passive' gives a model that cannot add energy.
    """
    with collected_warnings() as warnings:
        from seasim.studies.ss_fitting import run_ss_fitting

        # No spinner here: it would draw over the questions of a manual reduction.
        fitted = run_ss_fitting(file, method, reading.options, _ask_order, lambda text: None, force)
    show.print_fitted(fitted, warnings, as_json=json)
    return 0


def _ask_order(entry: str, singular_values: Any) -> int | None:
    listed = " ".join(f"{value / singular_values[0]:.2g}" for value in singular_values[:12])
    show.say(f"{entry}: Hankel singular values {listed}", stderr=True)
    show.say("States to keep (Enter to go by R²):", stderr=True)
    try:
        answer = sys.stdin.readline()
    except (OSError, AttributeError):  # no standard input at all
        answer = ""
    if not answer:
        warn("Manual reduction was asked for, but no answers came, so R² chose the orders.")
    if answer.strip() and not answer.strip().isdecimal():
        raise InputError(f"The states of {entry} must be a whole number, not '{answer.strip()}'.")
    return int(answer) if answer.strip() else None
