"""Points on a body that turns by a finite angle. `seasim.hydro.frames` defines its pivot."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.hydro.dofs import RIGID
from seasim.hydro.frames import BodyFrame

Vector = tuple[float, float, float]
VECTOR = np.dtype([("x", float), ("y", float), ("z", float)])
BODY = np.dtype(
    [
        *((motion, np.int64) for motion in RIGID),
        ("pivot", VECTOR),  # at rest, in the global axes
        ("reference", VECTOR),  # from the pivot
    ]
)


def body_record(frame: BodyFrame) -> tuple[Any, ...]:
    return *frame.six, tuple(frame.pivot), tuple(frame.reference - frame.pivot)


@inlined
def turned(body: Any, position: Array, arm: Any) -> Vector:
    """A `VECTOR` that is fixed in the body, after its roll, then its pitch, then its yaw."""
    x, y, z = arm.x, arm.y, arm.z
    roll, pitch, yaw = position[body.roll], position[body.pitch], position[body.yaw]
    y, z = y * math.cos(roll) - z * math.sin(roll), y * math.sin(roll) + z * math.cos(roll)
    x, z = x * math.cos(pitch) + z * math.sin(pitch), z * math.cos(pitch) - x * math.sin(pitch)
    x, y = x * math.cos(yaw) - y * math.sin(yaw), x * math.sin(yaw) + y * math.cos(yaw)
    return x, y, z


@inlined
def _cross(a: Vector, b: Vector) -> Vector:
    (ax, ay, az), (bx, by, bz) = a, b
    return ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx


@inlined
def _reference(body: Any) -> Vector:
    return body.reference.x, body.reference.y, body.reference.z


@inlined
def pivot_place(body: Any, position: Array) -> Vector:
    """In the global axes."""
    angles = position[body.roll], position[body.pitch], position[body.yaw]
    x, y, z = _cross(_reference(body), angles)
    return (
        body.pivot.x + position[body.surge] + x,
        body.pivot.y + position[body.sway] + y,
        body.pivot.z + position[body.heave] + z,
    )


@inlined
def add_force(body: Any, arm: Vector, force: Vector, load: Array) -> None:
    """Add a `force` that acts at `arm` from the pivot, both in the fixed axes."""
    (x, y, z), (fx, fy, fz) = arm, force
    mx, my, mz = _cross((x - body.reference.x, y - body.reference.y, z - body.reference.z), force)
    load[body.surge] += fx
    load[body.sway] += fy
    load[body.heave] += fz
    load[body.roll] += mx
    load[body.pitch] += my
    load[body.yaw] += mz


@inlined
def add_turning(body: Any, position: Array, load: Array, turning: Array) -> None:
    """Add what a `load` in the fixed axes gains about the axes on which the body rolls and pitches.

    Without it, a yawed hull would heel under a moment that only trims it.
    """
    mx, my, mz = _cross(_reference(body), (load[body.surge], load[body.sway], load[body.heave]))
    mx, my, mz = mx + load[body.roll], my + load[body.pitch], mz + load[body.yaw]
    pitch, cos, sin = (
        position[body.pitch],
        math.cos(position[body.yaw]),
        math.sin(position[body.yaw]),
    )
    turning[body.roll] += (mx * cos + my * sin) * math.cos(pitch) - mz * math.sin(pitch) - mx
    turning[body.pitch] += my * cos - mx * sin - my
