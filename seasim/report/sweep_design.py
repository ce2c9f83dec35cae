"""The sections of a sweep's page that hold its design values."""

from collections.abc import Sequence
from textwrap import shorten
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from seasim.report.page import Section
from seasim.report.style import DATA, MODEL, OTHER, legend, panels
from seasim.report.sweep_design_tables import seeds_table, site_tables, worst_sea_states
from seasim.validation.design.gumbel import fit_gumbel, reduced_variate
from seasim.validation.design.sea_states import named
from seasim.validation.design.short_term import SeedExtremes
from seasim.validation.lines import is_line_detail
from seasim.validation.sweep import Sweep
from seasim.validation.sweep_summary import DesignValues

_MOST_PANELS = 18


def design_sections(sweep: Sweep, found: DesignValues) -> list[Section]:
    """Call it inside `styled`."""
    sections = []
    if tables := site_tables(sweep, found):
        text = f"Summed over {', '.join(sweep.over or [])}, for each design by itself."
        sections.append(Section("Design values for the site", text, tables=tables))
    if worst := worst_sea_states(sweep, found):
        lowest = worst_sea_states(sweep, found, minima=True)
        tables = [seeds_table(sweep, "Maxima", worst), seeds_table(sweep, "Minima", lowest)]
        text = (
            "For each channel, in the sea state where they are greatest. The plots are of the "
            "records' own maxima: points that bend away from the line do not follow Gumbel's law."
        )
        figure = gumbel_figure(worst[:_MOST_PANELS], sweep.units)
        sections.append(Section("Extremes over the seeds", text, [figure], tables))
        every = [x for x in found.short_term if not x.minima and not is_line_detail(x.channel)]
        if len(every) > len(worst):
            title = "Maxima in each sea state"
            sections.append(Section(title, "", tables=[seeds_table(sweep, title, every)]))
    return sections


def gumbel_figure(found: Sequence[SeedExtremes], units: dict[str, str]) -> Figure:
    """Each seed's maximum on Gumbel paper, where the law is a straight line."""
    titles = [f"{each.channel} ({units[each.channel]})" for each in found]
    figure, axes = panels(titles, "reduced variate, −ln(−ln P)", height=2.4)
    for axis, each in zip(axes, found, strict=True):
        _draw_fit(axis, np.sort(each.observed))
        name = shorten(named(each.values), 50, placeholder=" …")
        axis.text(0.03, 0.97, name, transform=axis.transAxes, va="top")
    return legend(figure)


def _draw_fit(axis: Any, maxima: Any) -> None:
    law = fit_gumbel(maxima)
    # Gringorten's plotting positions.
    places = reduced_variate((np.arange(maxima.size) + 0.56) / (maxima.size + 0.12))
    reduced = np.linspace(places[0] - 0.2, max(places[-1] + 0.2, 2.6), 16)
    value, low, high = np.array([[*vars(law.at(float(y))).values()] for y in reduced]).T
    axis.fill_between(reduced, low, high, color=MODEL, alpha=0.15, lw=0, label="95 % limits")
    axis.plot(reduced, value, color=MODEL, label="Gumbel fit")
    axis.plot(places, maxima, "o", color=DATA, markersize=3.2, label="seeds")
    for y, marker, label in (
        (0.0, "s", "most probable"),
        (np.euler_gamma, "D", "mean"),
        (float(reduced_variate(0.9)), "^", "90 %"),
    ):
        axis.plot(
            y,
            law.at(y).value,
            marker,
            color=OTHER,
            markersize=6.5,
            mfc="none",
            mew=1.4,
            label=label,
        )
