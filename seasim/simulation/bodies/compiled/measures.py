"""A distance or an angle between two bodies, at any pose. `bodies/measure.py` defines each kind."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.compiled.vectors import Vector, cross, inner, minus, moved, plus, scaled
from seasim.simulation.bodies.compiled.points import (
    ATTACHMENT,
    add_bending,
    inward_acceleration,
    place_of,
    velocity_of,
)
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    VECTOR,
    add_wrench,
    nearest_turn,
    pivot_place,
    spin_of,
    turned,
)

SLIP, PERPENDICULAR, ANGLE, LENGTH = range(4)
MEASURE = np.dtype(
    [
        ("kind", np.int64),
        *((name, ATTACHMENT) for name in ("first", "last")),
        *((name, VECTOR) for name in ("direction", "other")),
        ("carrier", BODY),  # with which `direction` turns
        ("turns_at", np.int64),  # where `position` holds an angle's last value
    ]
)
_NOTHING = 0.0, 0.0, 0.0


@inlined
def _apart(measure: Any, position: Array) -> Vector:
    return minus(place_of(measure.last, position), place_of(measure.first, position))


@inlined
def measured(measure: Any, position: Array) -> tuple[float, Vector, Vector]:
    """Its value, and the force and the moment on the last body of a unit push on it."""
    first, last = measure.first.body, measure.last.body
    direction = turned(measure.carrier, position, measure.direction)
    other = turned(last, position, measure.other)
    if measure.kind == PERPENDICULAR:
        return inner(direction, other), _NOTHING, cross(other, direction)
    if measure.kind == ANGLE:
        zero = turned(first, position, measure.other)
        angle = math.atan2(inner(direction, cross(zero, other)), inner(zero, other))
        return nearest_turn(angle, position[measure.turns_at]), _NOTHING, direction
    apart = _apart(measure, position)
    if measure.kind == LENGTH:
        direction = scaled(1 / math.sqrt(inner(apart, apart)), apart)
    return inner(apart, direction), direction, _NOTHING


@inlined
def _parting(measure: Any, position: Array, velocity: Array) -> Vector:
    last = velocity_of(measure.last, position, velocity)
    return minus(last, velocity_of(measure.first, position, velocity))


@inlined
def rate_of(measure: Any, position: Array, velocity: Array, force: Vector, moment: Vector) -> float:
    """With the `force` and the `moment` that `measured` gave."""
    first = spin_of(measure.first.body, position)
    last = spin_of(measure.last.body, position)
    carried = cross(spin_of(measure.carrier, position), _apart(measure, position))
    slipping = minus(_parting(measure, position, velocity), carried)
    return inner(force, slipping) + inner(moment, minus(last, first))


@inlined
def second_rate_of(measure: Any, position: Array, velocity: Array) -> float:
    """Of a slip or a perpendicular, while the twists are steady."""
    spin = spin_of(measure.carrier, position)
    last = spin_of(measure.last.body, position)
    direction = turned(measure.carrier, position, measure.direction)
    if measure.kind == PERPENDICULAR:
        other = turned(measure.last.body, position, measure.other)
        rate = cross(last, other)
        second = cross(last, rate)
    else:
        other = _apart(measure, position)
        rate = _parting(measure, position, velocity)
        second = inward_acceleration(measure.last, position, velocity)
        second = minus(second, inward_acceleration(measure.first, position, velocity))
    by_turning = inner(cross(spin, direction), moved(cross(other, spin), 2.0, rate))
    return inner(direction, second) + by_turning


@inlined
def add_pair(measure: Any, position: Array, force: Vector, moment: Vector, load: Array) -> None:
    """Add a `force` and a `moment` on the last place, and their reaction on the first body."""
    place = place_of(measure.last, position)
    for end, side in (measure.last, 1.0), (measure.first, -1.0):
        about = plus(moment, cross(minus(place, pivot_place(end.body, position)), force))
        add_wrench(end.body, scaled(side, force), scaled(side, about), load)
        add_bending(end, position, scaled(side, force), load)
