"""The points at which lines end: the free ones first, then those of each hull, then the fixed."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import Vector, cross, plus
from seasim.simulation.bodies.compiled.points import ATTACHMENT, add_bending, add_force, place_of
from seasim.simulation.bodies.compiled.poses import (
    VECTOR,
    add_wrench,
    axes_of,
    earth_fixed,
    read,
    write,
)

FAIRLEAD = np.dtype(
    [
        ("point", np.int64),
        ("on", ATTACHMENT),
        ("lift", float),  # the spare buoyancy that carries its lines, if the hull is ballasted
    ]
)
POINT = np.dtype(
    [
        ("place", VECTOR),
        ("pull", VECTOR),  # of its lines
        ("load", VECTOR),  # any steady force, with the weight in air of a free one
        # If it is free:
        ("buoyancy", float),
        ("size", float),  # the height above the water at which it has lost that buoyancy
        ("inertia", float),
        ("drag", float),  # N s²/m²
        ("seabed", float),
    ]
)


@inlined
def follow_hulls(fairleads: Array, points: Array, position: Array) -> None:
    loops_are_short()
    for fairlead in fairleads:
        write(points[fairlead.point].place, place_of(fairlead.on, position))


@inlined
def pull_hulls(fairleads: Array, points: Array, position: Array, load: Array) -> None:
    loops_are_short()
    for fairlead in fairleads:
        point = points[fairlead.point]
        on = fairlead.on
        lift = (0.0, 0.0, fairlead.lift)
        add_force(on, position, plus(read(point.pull), read(point.load)), load)
        if fairlead.lift:
            # The hydrostatics about the pivot hold the height at which the buoyancy acts.
            lever = earth_fixed(axes_of(on.body, position), (on.arm.x, on.arm.y, 0.0))
            add_wrench(on.body, lift, cross(lever, lift), load)
            add_bending(on, position, lift, load)


@inlined
def steady_force(point: Any, height: float) -> tuple[Vector, float]:
    """On a free point, and its vertical stiffness as it leaves the water."""
    dry = min(max(height / point.size, 0.0), 1.0)
    force = point.load.x, point.load.y, point.load.z + (1 - dry) * point.buoyancy
    return force, point.buoyancy / point.size if 0 < dry < 1 else 0.0
