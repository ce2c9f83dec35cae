"""The tables and the page of a sweep."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FixedFormatter, FixedLocator, FormatStrFormatter, MaxNLocator

from seasim.arrays import Array
from seasim.report.page import Section, render_page
from seasim.report.quick_axes import QuickAxes
from seasim.report.readings import is_reading_detail
from seasim.report.style import panels, styled
from seasim.report.sweep_design import design_sections
from seasim.report.sweep_tables import case_name, idle_readings, matrix_table, summary_tables
from seasim.report.tables import Table
from seasim.validation.lines import is_line_detail
from seasim.validation.sweep import Sweep, SweptCase
from seasim.validation.sweep_summary import design_values, sweep_verdicts

_MOST_LISTED = 20


def render_sweep(sweep: Sweep) -> str:
    failed, units = sweep.failed, sweep.units
    design = design_values(sweep)
    # A case's breaches have a section of their own.
    marked = {str(breach) for case in sweep.past_limits for breach in case.breaches or []}
    counts = Counter(text for case in sweep.cases for text in case.warnings if text not in marked)
    warnings = [f"In {n} of the cases: {text}" for text, n in counts.most_common(_MOST_LISTED)]
    warnings += design.missing

    def by_channel(names: Sequence[str], figure: str) -> dict[str, Array]:
        def value(name: str) -> Callable[[SweptCase], float | None]:
            return lambda case: case.channels.get(name, {}).get(figure)

        return {f"{name} ({units[name]})": sweep.matrix(value(name)) for name in names}

    with styled():
        sections = [Section("Summary", "", tables=summary_tables(sweep))]
        if failed:
            rows = [[case_name(case), str(case.error)] for case in failed[:_MOST_LISTED]]
            sections.append(
                Section("Failures", "cases.csv has them all.", tables=[Table("", [], rows)])
            )
        sections += design_sections(sweep, design)
        if sweep.past_limits:
            sections.append(_limits_section(sweep))
        if sweep.mean_power is not None:
            power = sweep.matrix(lambda case: case.power) / 1e3
            table = matrix_table(sweep, "Mean power (kW)", power)
            figure = _maps(sweep, {table.title: power})
            sections.append(
                Section("Power matrix", "Absorbed by all take-offs.", [figure], [table])
            )
        if sweep.limits:
            share = 100 * sweep.matrix(sweep.operable)
            table = matrix_table(sweep, "Operable (%)", share)
            limits = ", ".join(f"{name} {x:g} {units[name]}" for name, x in sweep.limits.items())
            text = f"Standard deviations within: {limits}."
            sections.append(
                Section("Operability", text, [_maps(sweep, {table.title: share})], [table])
            )
        idle = idle_readings(sweep)
        shown = [name for name in sweep.moving if name not in idle]
        moving = [name for name in shown if not (is_line_detail(name) or is_reading_detail(name))]
        counted = [name for name in sweep.fatigue if name not in idle]
        for title, names, key in (
            ("Standard deviations", moving, "std"),
            ("Maxima", moving, "maximum"),
            ("Fatigue: equivalent ranges at 1 Hz", counted, "equivalent_range"),
        ):
            if names:
                sections.append(Section(title, "", [_maps(sweep, by_channel(names, key))]))
        summary = "Each cell of a matrix is the weighted mean over the keys that are not its axes."
        return render_page(sweep.title, summary, sweep_verdicts(sweep), warnings, sections)


def _limits_section(sweep: Sweep) -> Section:
    share = sweep.matrix(lambda case: None if case.breaches is None else 100 * bool(case.breaches))
    worst_first = sorted(sweep.past_limits, key=lambda case: case.theory != "fail")
    rows = [
        [case_name(case), str(case.theory), " ".join(b.finding for b in case.breaches or [])]
        for case in worst_first[:_MOST_LISTED]
    ]
    tables = [matrix_table(sweep, "Cases past a limit (%)", share), Table("", [], rows)]
    text = "These cases stay in every figure on this page. cases.csv marks them all."
    return Section("Limits of the theory", text, tables=tables)


def _maps(sweep: Sweep, matrices: dict[str, Array]) -> Figure:
    (down, rows), (across, columns) = sweep.axes
    figure, axes = panels(list(matrices), across, height=2.2 if len(matrices) > 1 else 3.2)
    for axis, matrix in zip(axes, matrices.values(), strict=True):
        axis.gridded = False
        _add_scale(axis, axis.imshow(matrix, origin="lower", aspect="auto", cmap="Blues"))
        axis.set_facecolor("#b0b0b0")
        axis.set_ylabel(down)
        for scale, levels in (axis.xaxis, columns), (axis.yaxis, rows):
            places = range(0, len(levels), -(-len(levels) // 8))
            labels = ["" if levels[k] is None else str(levels[k])[:8] for k in places]
            scale.set(major_locator=FixedLocator(places), major_formatter=FixedFormatter(labels))
    return figure


def _add_scale(axis: Any, image: Any) -> None:
    """A colour bar. matplotlib's own takes longer to draw than the map."""
    ends = MaxNLocator().nonsingular(*image.get_clim())
    image.set_clim(ends)
    box = axis.get_position()
    axis.set_position([box.x0, box.y0, 0.84 * box.width, box.height])
    bar = axis.inset_axes([1.03, 0, 0.04, 1], axes_class=QuickAxes)
    bar.gridded, bar.labelled_on_the_right = False, True
    bar.imshow(
        np.arange(64)[:, None], image.cmap, aspect="auto", origin="lower", extent=(0, 1, *ends)
    )
    bar.xaxis.set_major_locator(FixedLocator([]))
    bar.spines[:].set_visible(True)
    bar.yaxis.set_major_formatter(FormatStrFormatter("%.3g"))
