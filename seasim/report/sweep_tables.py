"""A sweep's tables, for both the page and the terminal."""

import numpy as np

from seasim.arrays import Array
from seasim.report.readings import still_readings
from seasim.report.tables import Table
from seasim.validation.design.sea_states import designs, named, sea_states
from seasim.validation.sweep import Sweep, SweptCase


def case_name(case: SweptCase) -> str:
    return named(case.values)


def idle_readings(sweep: Sweep) -> set[str]:
    """The signals of points and joints that change in no case."""
    return still_readings(
        {name: (x["minimum"], x["maximum"]) for name, x in sweep.extremes.items()}
    )


def summary_tables(sweep: Sweep) -> list[Table]:
    cases = {case.index: case for case in sweep.cases}
    units, idle = sweep.units, idle_readings(sweep)
    fatigue = {name: size for name, size in sweep.fatigue.items() if name not in idle}
    overall = [["Cases", f"{sweep.total}, of which {len(sweep.failed)} failed"]]
    if sweep.mean_power is not None:
        overall.append(["Mean power", f"{sweep.mean_power / 1e3:.4g} kW"])
    if sweep.operability is not None:
        overall.append(["Operability", f"{sweep.operability:.1%}"])
    for name, size in fatigue.items():
        text = f"{size:.4g} {units[name]} range at 1 Hz, slope {sweep.slope:g}"
        overall.append([f"Fatigue of {name}", text])
    extremes = [
        [
            f"{name} ({units[name]})",
            f"{x['minimum']:.4g}",
            f"{x['maximum']:.4g}",
            case_name(cases[x["maximum_case"]]),
        ]
        for name, x in sweep.extremes.items()
        if max(abs(x["minimum"]), abs(x["maximum"])) > 1e-6 and name not in idle
    ]
    count = len(designs(sea_states(sweep.cases), sweep.over)) if sweep.over else 1
    note = f"These are means over all {count} designs." if count > 1 and len(overall) > 1 else ""
    return [
        Table("Overall", [], overall, note),
        Table("Extremes", ["", "min", "max", "max in"], extremes),
    ]


def matrix_table(sweep: Sweep, title: str, matrix: Array) -> Table:
    (down, rows), (across, columns) = sweep.axes
    cells = [
        [
            "" if level is None else str(level),
            *("–" if x is np.ma.masked else f"{x:.3g}" for x in row),
        ]
        for level, row in zip(rows, matrix, strict=True)
    ]
    return Table(title, [f"{down} \\ {across}" if down else across, *map(str, columns)], cells)
