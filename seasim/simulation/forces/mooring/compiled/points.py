"""The points at which lines end: the free ones first, then those of each hull, then the fixed."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import Vector, plus
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    VECTOR,
    add_force,
    axes_of,
    in_fixed_axes,
    pivot_place,
    read,
    write,
)

HULL = np.dtype([("body", BODY), ("first", np.int64), ("end", np.int64)])
POINT = np.dtype(
    [
        ("place", VECTOR),
        ("pull", VECTOR),  # of its lines
        ("load", VECTOR),  # any steady force, with the weight in air of a free one
        # On a hull:
        ("arm", VECTOR),  # from the pivot, at rest
        ("lever", VECTOR),  # that arm as it has turned
        ("lift", float),  # the spare buoyancy that carries its lines, if the hull is ballasted
        ("lift_lever", VECTOR),
        # If it is free:
        ("buoyancy", float),
        ("size", float),  # the height above the water at which it has lost that buoyancy
        ("inertia", float),
        ("drag", float),  # N s²/m²
        ("seabed", float),
    ]
)


@inlined
def follow_hulls(hulls: Array, points: Array, position: Array) -> None:
    loops_are_short()
    for hull in hulls:
        axes, pivot = axes_of(hull.body, position), pivot_place(hull.body, position)
        for k in range(hull.first, hull.end):
            point = points[k]
            write(point.lever, in_fixed_axes(axes, read(point.arm)))
            write(point.place, plus(pivot, read(point.lever)))
            # The hydrostatics about the pivot hold the height at which the buoyancy acts.
            write(point.lift_lever, in_fixed_axes(axes, (point.arm.x, point.arm.y, 0.0)))


@inlined
def pull_hulls(hulls: Array, points: Array, load: Array) -> None:
    loops_are_short()
    for hull in hulls:
        for k in range(hull.first, hull.end):
            point = points[k]
            add_force(hull.body, read(point.lever), plus(read(point.pull), read(point.load)), load)
            add_force(hull.body, read(point.lift_lever), (0.0, 0.0, point.lift), load)


@inlined
def steady_force(point: Any, height: float) -> tuple[Vector, float]:
    """On a free point, and its vertical stiffness as it leaves the water."""
    dry = min(max(height / point.size, 0.0), 1.0)
    force = point.load.x, point.load.y, point.load.z + (1 - dry) * point.buoyancy
    return force, point.buoyancy / point.size if 0 < dry < 1 else 0.0
