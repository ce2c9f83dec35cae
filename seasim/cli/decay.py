"""``seasim decay``."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from seasim.cli import output as show
from seasim.cli.options import Json, given
from seasim.errors import collected_warnings

if TYPE_CHECKING:
    from seasim.validation.decay import Decay, Tuning


def decay(
    record: Path,
    /,
    *,
    dof: str | None = None,
    scenario: Path | None = None,
    inertia: float | None = None,
    radiation_damping: float | None = None,
    column: str | None = None,
    unit: str | None = None,
    start: float | None = None,
    end: float | None = None,
    scale: float | None = None,
    json: Json = False,
) -> int:
    """Find the natural period and the linear and quadratic damping in a decay test.

    Parameters
    ----------
    record
        A table of the time and the motion, or a run's results.h5 or results.csv.
    dof
        The motion, such as roll, if the record has several or names none.
    scenario
        Tune this scenario's damping to the record, and print the lines to paste into it.
    inertia
        Instead of a scenario: the mass plus the added mass, in kg or kg m² at full scale.
    radiation_damping
        With --inertia: the damping that the model has already, in N s/m or N m s/rad.
    column
        The heading of the motion's column, if that does not name it.
    unit
        The unit of a column that states none; by default m or deg.
    start
        Leave out the record before this time, in s.
    end
        Leave out the record after this time, in s.
    scale
        50 takes the record of a 1:50 model to full scale.
    """
    with show.Progress() as status, collected_warnings() as warnings:
        from seasim.studies.decay import decay_of_file

        found, tuning = decay_of_file(
            record,
            scenario,
            dof=dof,
            reading=given(column=column, unit=unit),
            fitting=given(start=start, end=end, scale=scale),
            tuning=given(inertia=inertia, radiation_damping=radiation_damping),
            status=status,
        )
    show.print_warnings(warnings)
    if json:
        figures = {name: x for name, x in vars(found).items() if isinstance(x, str | float)}
        figures["damping_ratio"] = found.damping_ratio
        show.print_json({"decay": figures, "tuning": tuning, "warnings": warnings})
    else:
        _print_decay(found)
        _print_tuning(tuning, found.unit)
    return 0


def _print_decay(found: "Decay") -> None:
    from seasim.report.tables import Table

    factor, unit = (math.degrees(1), "deg") if found.unit == "rad" else (1.0, "m")
    rows = [
        ("Natural period", f"{found.period:.5g} s"),
        ("Linear damping", f"{found.linear:.4g} ± {found.linear_error:.2g} 1/s"),
        ("", f"{100 * found.damping_ratio:.3g} % of critical"),
        (
            "Quadratic damping",
            f"{found.quadratic:.4g} ± {found.quadratic_error:.2g} 1/{found.unit}",
        ),
        ("Released from", f"{factor * found.amplitude:.4g} {unit} at {found.release:.2f} s"),
        ("Comes to rest at", f"{factor * found.offset:.3g} {unit}"),
        ("Cycles used", f"{(found.time[-1] - found.time[0]) / found.period:.1f}"),
        ("Unexplained", f"{100 * found.misfit:.1f} % of the motion"),
    ]
    note = "The damping is per inertia, and includes the radiation."
    show.print_table(Table(f"Decay of {found.dof or 'the motion'}", (), rows, note))


def _print_tuning(tuning: "Tuning | None", unit: str) -> None:
    from seasim.report.tables import Table

    if tuning is None:
        show.say("\nAdd --scenario FILE for the lines to paste into it.")
        return
    mass, damping = ("kg m²", "N m s/rad") if unit == "rad" else ("kg", "N s/m")
    rows = [
        ("Inertia with added mass", f"{tuning.inertia:.4g} {mass}"),
        ("Radiation damping, left out", f"{tuning.radiation_damping:.4g} {damping}"),
    ]
    if tuning.model_period is not None and tuning.misfit is not None:
        rows.append(("Natural period", f"{tuning.model_period:.5g} s"))
        rows.append(("Unexplained once tuned", f"{100 * tuning.misfit:.1f} % of the motion"))
    show.print_table(Table("The model", (), rows))
    show.say("\nPaste these in place of the same keys:\n", "bold")
    show.say(tuning.toml.rstrip())
