"""The set-up from above and from the side, where a slip of sign or heading shows at once."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from seasim.arrays import Array
from seasim.hydro.frames import body_frames
from seasim.report.scene import carried, drawn, lines_at, place_at, rams_at, shapes_of
from seasim.report.style import DATA, DOUBT, MODEL, OTHER, legend, panels
from seasim.simulation import Vessel
from seasim.simulation.elements.description import Arrow, Stream
from seasim.waves import Sea

_CURRENT, _WIND, _WATER = "#00897b", "#7b1fa2", "#e3f1fb"
_FILLS = {
    "hull": "#78909c",
    "members": "#546e7a",
    "body": "#607d8b",
    "to the joints": "#90a4ae",
    "to the hub": "#90a4ae",
    "to the fairleads": "#cfd8dc",
}
_BOX, _RAM = "#b8c4cb", "#c62828"
_MOST_AS_VECTORS, _MOST_NAMED = 600, 12
_ROOM = 2.0  # times the reach of the bodies
_VIEWS = [0, 1], [0, 2]


def set_up_figure(vessel: Vessel, sea: Sea | None) -> Figure:
    """At the vessel's equilibrium, and to scale."""
    figure, axes = panels(["from above", "from the side"], "x (m)", height=4.2)
    position = vessel.equilibrium
    shapes = shapes_of(vessel)
    placed = [shape.corners(position) for shape in shapes]
    points = np.vstack([corners.reshape(-1, 3) for corners in placed])
    centre = (points.min(axis=0) + points.max(axis=0)) / 2
    reach = _ROOM * np.ptp(points, axis=0).max() / 2
    for axis, view in zip(axes, _VIEWS, strict=True):
        for shape, corners in zip(shapes, placed, strict=True):
            fill = _FILLS.get(shape.kind, _BOX)
            many = len(corners) > _MOST_AS_VECTORS
            style: dict[str, Any] = {"color": fill, "lw": 0.3, "joinstyle": "round", "zorder": 1.8}
            axis.add_collection(PolyCollection([*corners[..., view]], rasterized=many, **style))
            axis.plot([], [], "s", color=fill, ms=7, label=shape.kind)
        box = axis.get_position().size * figure.get_size_inches()
        low, high = centre[view] + np.outer([-1, 1], reach * box / box.min())
        axis.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), ylabel=f"{'xyz'[view[1]]} (m)")
        _draw_attached(axis, view, vessel, centre, reach)
    axes[1].axhspan(centre[2] - 3 * reach, 0, color=_WATER, zorder=0)
    if np.isfinite(depth := vessel.hydro.water_depth or np.inf):
        axes[1].axhspan(-depth - 3 * reach, -depth, color="#e8dfd0", zorder=0.1)
    _draw_flows(axes[0], list(_flows(vessel, sea)), centre[:2], reach)
    return legend(figure)


def _draw_attached(axis: Any, view: list[int], vessel: Vessel, centre: Array, reach: float) -> None:
    position = vessel.equilibrium
    frames = body_frames(vessel.hydro)
    for number, shape in lines_at(vessel, position):
        axis.plot(*shape[:, view].T, color=DATA, lw=0.8, label="line")
        seen = shape[np.linalg.norm(shape - centre, axis=1) < 0.85 * reach]
        if view[1] == 1 and len(seen):
            far = seen[np.linalg.norm(seen - centre, axis=1).argmax()]
            axis.text(*far[:2], str(number), bbox={"fc": "white", "ec": "none", "pad": 1})
    for frame in frames:
        place = carried(vessel.assembly, frame, frame.reference, position)[view]
        axis.plot(*place, "+", color=DATA, ms=7, label="reference point")
        if frame.name and 1 < len(frames) <= _MOST_NAMED:
            middle = (vessel.hydro.buoyancy_centres, vessel.hydro.bodies.index(frame.name))
            own = frame.pivot if middle[0] is None else middle[0][middle[1]]
            if view[1] == 2 or np.ptp([each.pivot[:2] for each in frames], axis=0).any():
                axis.text(
                    *carried(vessel.assembly, frame, own, position)[view],
                    f"  {frame.name[:20]}",
                    va="top",
                )
    for joint in vessel.joints:
        on = joint.ends(vessel.assembly)[0]
        place = place_at(on, position)
        along = np.atleast_2d(joint.axis)[0]
        along = (
            place_at(replace(on, place=on.place + along / np.linalg.norm(along)), position) - place
        )
        way = 0.15 * reach * along * (joint.type not in ("fixed", "ball"))
        ends = np.array([place - way, place, place + way])[:, view]
        axis.plot(*ends.T, "o-", markevery=[1], color=OTHER, ms=5, label=joint.type)
    for ends in rams_at(vessel, position):
        axis.plot(*ends[:, view].T, "o-", color=_RAM, lw=2.5, ms=4, label="ram")
    for point in vessel.points:
        place = place_at(vessel.assembly.attached(point), position)[view]
        axis.plot(*place, "x", color=DATA, ms=5, label="point")
        if len(vessel.points) <= _MOST_NAMED:
            axis.text(*place, f" {point.name[:20]}", va="bottom", fontsize="small", clip_on=True)
    for name, place, way in _loads(vessel):
        if np.linalg.norm(way[view]) > 0.05:
            _arrow(axis, place[view], (place + 0.35 * reach * way)[view], DOUBT, name)


def _loads(vessel: Vessel) -> Iterator[tuple[str, Array, Array]]:
    """The name, the place and the direction of each steady force."""
    for name, arrow in drawn(vessel, Arrow):
        place = carried(vessel.assembly, arrow.frame, arrow.place, vessel.equilibrium)
        yield name[:20], place, arrow.force / np.linalg.norm(arrow.force)


def _flows(vessel: Vessel, sea: Sea | None) -> Iterator[tuple[str, float, str]]:
    """The name, the heading in degrees and the colour of each."""
    for part in sea.parts if sea else ():
        yield "waves", part.main_heading, MODEL
    for current in vessel.currents:
        yield "current", current.heading, _CURRENT
    for _, stream in drawn(vessel, Stream):
        yield stream.kind, stream.heading, _WIND if stream.kind == "wind" else _CURRENT


def _draw_flows(
    axis: Any, flows: list[tuple[str, float, str]], centre: Array, reach: float
) -> None:
    """Each comes from upstream, side by side with any that would cover it."""
    for k, (name, heading, color) in enumerate(flows):
        way = np.array([np.cos(np.radians(heading)), np.sin(np.radians(heading))])
        turns = [(heading - other + 180) % 360 - 180 for _, other, _ in flows[:k]]
        near = [turn for turn in turns if abs(turn) < 15]
        lane = centre + 0.15 * reach * np.copysign(len(near), sum(near)) * way[::-1] * [1, -1]
        tail, head = lane - 0.85 * reach * way, lane - 0.58 * reach * way
        _arrow(axis, tail, head, color, f"{name}, {heading % 360:.4g}°")


def _arrow(axis: Any, tail: Array, head: Array, color: str, label: str) -> None:
    style = {"arrowstyle": "-|>", "color": color, "lw": 2, "shrinkA": 0, "shrinkB": 0}
    axis.annotate("", head, tail, arrowprops=style, annotation_clip=False)
    axis.plot([], [], color=color, lw=2, label=f" {label}")  # a leading _ would hide it
