"""Axes that draw their scales in a few strokes.

matplotlib makes five artists for each tick, which takes most of the time of a page of panels.
These keep its locators and formatters, and draw a grid line and a label at each major tick.
"""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis, XAxis, YAxis
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import IdentityTransform

_GAP = 4.0  # points


class QuickAxes(Axes):
    gridded, labelled_on_the_right = True, False

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        for spine in self.spines.values():
            spine.get_position()  # which places it, as making a tick otherwise would

    def _init_axis(self) -> None:
        self.xaxis, self.yaxis = _Across(self), _Up(self)
        for side in "left", "right", "top", "bottom":
            self.spines[side].register_axis(self.yaxis if side in ("left", "right") else self.xaxis)


class _NoTicks(Axis):
    """These settings would make the ticks."""

    def set_clip_path(self, *arguments: Any, **options: Any) -> None:
        pass

    def set_tick_params(self, *arguments: Any, **options: Any) -> None:
        pass


class _Across(_NoTicks, XAxis):
    def draw(self, renderer: Any) -> None:
        box, gap = self.axes.bbox, renderer.points_to_pixels(_GAP)
        places, labels, offset = _ticks(self, box.x0, box.x1)
        _draw_grid(self, renderer, [[(x, box.y0), (x, box.y1)] for x in places])
        text = _text(self, ha="center", va="top")
        below = 2 * gap + renderer.points_to_pixels(text.get_fontsize())
        for x, label in zip(places, labels, strict=True):
            _draw(text, renderer, x, box.y0 - gap, label)
        _draw(_text(self, ha="right", va="top"), renderer, box.x1, box.y0 - below, offset)
        self.label.set_y(box.y0 - below)
        self.label.draw(renderer)


class _Up(_NoTicks, YAxis):
    def draw(self, renderer: Any) -> None:
        box, gap = self.axes.bbox, renderer.points_to_pixels(_GAP)
        places, labels, offset = _ticks(self, box.y0, box.y1)
        _draw_grid(self, renderer, [[(box.x0, y), (box.x1, y)] for y in places])
        on_the_right = self.axes.labelled_on_the_right  # type: ignore[attr-defined]
        text = _text(self, ha="left" if on_the_right else "right", va="center_baseline")
        for y, label in zip(places, labels, strict=True):
            _draw(text, renderer, box.x1 + gap if on_the_right else box.x0 - gap, y, label)
        text.set_text(max(labels, key=len, default=""))
        self.label.set_x(box.x0 - text.get_window_extent(renderer).width - 2.5 * gap)
        self.label.draw(renderer)
        _draw(_text(self, ha="left", va="baseline"), renderer, box.x0, box.y1 + gap, offset)


def _ticks(axis: Any, start: float, end: float) -> tuple[list[float], list[str], str]:
    """The pixels from `start` to `end` and the labels of those in view, and their common factor."""
    values, formatter = axis.get_majorticklocs(), axis.get_major_formatter()
    labels, scale = formatter.format_ticks(values), axis.get_transform().transform
    low, high = scale(np.array(axis.get_view_interval()))
    shares = (scale(np.asarray(values, dtype=float)) - low) / (high - low)
    shown = np.flatnonzero(np.abs(shares - 0.5) <= 0.5 + 1e-9)
    places = start + (end - start) * shares[shown]
    return places.tolist(), [labels[k] for k in shown], formatter.get_offset()


def _draw_grid(axis: Any, renderer: Any, ends: list[list[tuple[float, float]]]) -> None:
    if axis.axes.gridded and ends:
        x, y = np.array([point for line in ends for point in (*line, (np.nan, np.nan))]).T
        color, width = matplotlib.rcParams["grid.color"], matplotlib.rcParams["grid.linewidth"]
        Line2D(x, y, transform=IdentityTransform(), color=color, linewidth=width).draw(renderer)


def _text(axis: Any, **alignment: Any) -> Text:
    text = Text(transform=IdentityTransform(), **alignment)
    text.set_figure(axis.figure)
    return text


def _draw(text: Text, renderer: Any, x: float, y: float, label: str) -> None:
    text.set_position((x, y))
    text.set_text(label)
    text.draw(renderer)
