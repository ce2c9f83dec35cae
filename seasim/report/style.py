"""One look for every figure, and its way into a page."""

import base64
import io
import math
from collections.abc import Sequence
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from seasim.report.quick_axes import QuickAxes

DATA, MODEL, OTHER, DOUBT, SHADE = "#1b2a38", "#0b72b9", "#e07b00", "#c62828", "#eceff1"
UNDER = "#f8c584"  # a broad curve that another lies on top of
FREQUENCY = "frequency (rad/s)"

_STYLE: Any = {
    "axes.edgecolor": "#90a0ab",
    "axes.formatter.limits": (-3, 4),
    "axes.grid": True,
    "axes.labelsize": 9,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "right",
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.titley": 1.0,
    "font.size": 8.5,
    "grid.color": "#e3e8ec",
    "grid.linewidth": 0.6,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 2.6,
    "svg.fonttype": "none",  # text stays text, which is quicker and can be in any script
    "svg.hashsalt": "seasim",
    "text.parse_math": False,  # names come from users' files
    "text.usetex": False,
}
_WIDTH = 10.5  # inches


def styled() -> Any:
    """A context in which to make and save figures."""
    return matplotlib.rc_context(_STYLE)


def panels(
    titles: Sequence[str], xlabel: str, *, columns: int = 3, height: float = 2.0
) -> tuple[Figure, list[Any]]:
    """A grid of axes, each `height` inches tall with its title. Fixed margins keep it quick."""
    columns = max(min(columns, len(titles)), 1)
    rows = max(math.ceil(len(titles) / columns), 1)
    total = rows * height + 0.6
    figure = Figure(figsize=(_WIDTH, total))
    gap = 0.55 if columns > 1 else 0.3
    margins = {"left": 0.075, "right": 0.985, "top": 1 - 0.55 / total, "bottom": 0.45 / total}
    grid = figure.add_gridspec(rows, columns, wspace=0.1 * columns, hspace=gap / (height - gap))
    grid.update(**margins)
    axes = [
        figure.add_subplot(grid[divmod(k, columns)], title=t, axes_class=QuickAxes)
        for k, t in enumerate(titles)
    ]
    for axis in axes:
        axis.ticklabel_format(axis="x", style="plain", useOffset=False)
    for axis in axes[-columns:]:
        axis.set_xlabel(xlabel)
    return figure, axes


def legend(figure: Figure) -> Figure:
    """One legend above the panels, naming each labelled curve once."""
    handles: dict[str, Any] = {}
    for axis in figure.axes:
        curves, labels = axis.get_legend_handles_labels()
        handles.update(zip(labels, curves, strict=True))
    figure.legend(
        handles.values(),
        list(handles),
        loc="upper center",
        ncols=10,
        columnspacing=1,
        handlelength=1.4,
        borderaxespad=0,
    )
    return figure


def data_uri(figure: Figure) -> str:
    buffer = io.BytesIO()
    figure.savefig(
        buffer, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Type", "Format"))
    )
    return "data:image/svg+xml;base64," + base64.b64encode(buffer.getvalue()).decode()
