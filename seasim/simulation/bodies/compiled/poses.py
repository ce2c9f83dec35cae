"""Points on a body that turns by a finite angle. `seasim.hydro.frames` defines its pivot."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.compiled.vectors import Vector, cross, inner, minus, moved, plus, scaled
from seasim.hydro.dofs import RIGID
from seasim.hydro.frames import BodyFrame

VECTOR = np.dtype([("x", float), ("y", float), ("z", float)])
BODY = np.dtype(
    [
        *((motion, np.int64) for motion in RIGID),
        ("pivot", VECTOR),  # at rest, in the global axes
        ("reference", VECTOR),  # from the pivot
        ("is_round", np.int64),
    ]
)


def body_record(frame: BodyFrame, is_round: bool = False) -> tuple[Any, ...]:
    return *frame.six, tuple(frame.pivot), tuple(frame.reference - frame.pivot), is_round


@inlined
def read(field: Any) -> Vector:
    """The values of a `VECTOR`."""
    return field.x, field.y, field.z


@inlined
def write(field: Any, value: Vector) -> None:
    field.x, field.y, field.z = value


@inlined
def axes_of(body: Any, position: Array) -> tuple[Vector, Vector, Vector]:
    """The body's x, y and z axes, after its roll, then its pitch, then its yaw."""
    roll, pitch, yaw = position[body.roll], position[body.pitch], position[body.yaw]
    cos, sin, level, tilt = math.cos(yaw), math.sin(yaw), math.cos(pitch), math.sin(pitch)
    port, up = (-sin, cos, 0.0), (cos * tilt, sin * tilt, level)
    return (
        (cos * level, sin * level, -tilt),
        moved(scaled(math.cos(roll), port), math.sin(roll), up),
        moved(scaled(math.cos(roll), up), -math.sin(roll), port),
    )


@inlined
def in_fixed_axes(axes: tuple[Vector, Vector, Vector], arm: Vector) -> Vector:
    return moved(moved(scaled(arm[0], axes[0]), arm[1], axes[1]), arm[2], axes[2])


@inlined
def turned(body: Any, position: Array, arm: Any) -> Vector:
    """A `VECTOR` that is fixed in the body."""
    return in_fixed_axes(axes_of(body, position), read(arm))


@inlined
def spin_of(body: Any, position: Array, velocity: Array) -> Vector:
    """The angular velocity, in the fixed axes."""
    yaw, pitch = position[body.yaw], position[body.pitch]
    cos, sin, level = math.cos(yaw), math.sin(yaw), math.cos(pitch)
    others = -sin * velocity[body.pitch], cos * velocity[body.pitch], velocity[body.yaw]
    return moved(others, velocity[body.roll], (cos * level, sin * level, -math.sin(pitch)))


@inlined
def velocity_at(body: Any, position: Array, velocity: Array, arm: Vector) -> Vector:
    """Of the body's point at `arm` from the pivot, both in the fixed axes."""
    rates = velocity[body.roll], velocity[body.pitch], velocity[body.yaw]
    pivot = velocity[body.surge], velocity[body.sway], velocity[body.heave]
    sliding = plus(pivot, cross(read(body.reference), rates))
    return plus(sliding, cross(spin_of(body, position, velocity), arm))


@inlined
def pivot_place(body: Any, position: Array) -> Vector:
    """In the global axes."""
    angles = position[body.roll], position[body.pitch], position[body.yaw]
    x, y, z = cross(read(body.reference), angles)
    return (
        body.pivot.x + position[body.surge] + x,
        body.pivot.y + position[body.sway] + y,
        body.pivot.z + position[body.heave] + z,
    )


@inlined
def add_force(body: Any, arm: Vector, force: Vector, load: Array) -> None:
    """Add a `force` that acts at `arm` from the pivot, both in the fixed axes."""
    add_wrench(body, force, cross(arm, force), load)


@inlined
def add_wrench(body: Any, force: Vector, moment: Vector, load: Array) -> None:
    """Add a `force` and its `moment` about the pivot, both in the fixed axes."""
    (fx, fy, fz), (mx, my, mz) = force, minus(moment, cross(read(body.reference), force))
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
    mx, my, mz = cross(read(body.reference), (load[body.surge], load[body.sway], load[body.heave]))
    mx, my, mz = mx + load[body.roll], my + load[body.pitch], mz + load[body.yaw]
    pitch, cos, sin = (
        position[body.pitch],
        math.cos(position[body.yaw]),
        math.sin(position[body.yaw]),
    )
    turning[body.roll] += (mx * cos + my * sin) * math.cos(pitch) - mz * math.sin(pitch) - mx
    turning[body.pitch] += my * cos - mx * sin - my
    if body.is_round:
        turning[body.yaw] += inner((mx, my, mz), axes_of(body, position)[2]) - mz
