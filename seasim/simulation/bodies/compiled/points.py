"""A place that a body carries, and that bends with its generalised modes."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import Vector, cross, inner, moved, plus
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    VECTOR,
    add_wrench,
    axes_of,
    earth_fixed,
    pivot_place,
    pivot_velocity,
    read,
    spin_of,
    turned,
)
from seasim.simulation.compiled.records import ARRAY, items

MODE = np.dtype([("dof", np.int64), ("displacement", VECTOR)])
ATTACHMENT = np.dtype([("body", BODY), ("arm", VECTOR), ("modes", ARRAY)])


@inlined
def _with_modes(point: Any, position: Array, rigid: Vector, sizes: Array) -> Vector:
    loops_are_short()
    for mode in items(point.modes, MODE):
        rigid = moved(rigid, sizes[mode.dof], read(mode.displacement))
    return earth_fixed(axes_of(point.body, position), rigid)


@inlined
def lever_of(point: Any, position: Array) -> Vector:
    """From the pivot, earth-fixed."""
    return _with_modes(point, position, read(point.arm), position)


@inlined
def place_of(point: Any, position: Array) -> Vector:
    return plus(pivot_place(point.body, position), lever_of(point, position))


@inlined
def velocity_of(point: Any, position: Array, velocity: Array) -> Vector:
    swinging = cross(spin_of(point.body, position), lever_of(point, position))
    bending = _with_modes(point, position, (0.0, 0.0, 0.0), velocity)
    return plus(plus(pivot_velocity(point.body, position), swinging), bending)


@inlined
def inward_acceleration(point: Any, position: Array, velocity: Array) -> Vector:
    """The centripetal and Coriolis parts, which it has even while the twist is steady."""
    spin = spin_of(point.body, position)
    bending = _with_modes(point, position, (0.0, 0.0, 0.0), velocity)
    return cross(spin, moved(cross(spin, lever_of(point, position)), 2.0, bending))


@inlined
def add_bending(point: Any, position: Array, force: Vector, load: Array) -> None:
    """Add the generalised modes' share of a `force` there."""
    loops_are_short()
    for mode in items(point.modes, MODE):
        load[mode.dof] += inner(force, turned(point.body, position, mode.displacement))


@inlined
def add_force(point: Any, position: Array, force: Vector, load: Array) -> None:
    """Add an earth-fixed `force` that acts there."""
    add_wrench(point.body, force, cross(lever_of(point, position), force), load)
    add_bending(point, position, force, load)
