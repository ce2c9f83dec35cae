"""The water's motion at a point, from the field that `seasim.simulation.water.flow` lays out."""

import math
from typing import Any

import numpy as np

from seasim.compiled.jit import inlined
from seasim.compiled.vectors import Vector, plus
from seasim.simulation.compiled.records import record_at
from seasim.simulation.water.compiled.currents import PROFILE, current_at
from seasim.simulation.water.compiled.fields import (
    FIELD,
    Spot,
    level_at,
    move_to,
    spot_at,
    value_at,
)

UNSTRETCHED, VERTICAL, WHEELER = range(3)
FLOW = np.dtype(
    [
        ("field", np.int64),  # its address, or 0 in calm water
        ("head", np.int64),  # the quantity that is the pressure over ρg; any velocities come first
        ("stretching", np.int64),
        *((name, float) for name in ("per_depth", "knee", "scale")),
        ("current", PROFILE),
    ]
)
_SHALLOWEST = 0.02  # of the depth: what is left under a trough, however deep that is
_NOTHING = 0.0, 0.0, 0.0


@inlined
def begin(flow: Any, time: float, hull: Vector) -> bool:
    return not flow.field or move_to(record_at(flow.field, FIELD), time, hull[0], hull[1], 0.0)


@inlined
def locate(flow: Any, place: Vector, own_column: int) -> Spot:
    if not flow.field:
        return 0, 0.0, 0.0
    return spot_at(record_at(flow.field, FIELD), place[0], place[1], own_column)


@inlined
def elevation(flow: Any, spot: Spot) -> float:
    if not flow.field:
        return 0.0
    field = record_at(flow.field, FIELD)
    return value_at(field, spot, level_at(field, 1.0), flow.head)


@inlined
def stretched(flow: Any, z: float, surface: float) -> float:
    """The height whose flow a point at `z` is given."""
    if flow.stretching == WHEELER:
        z = (z - surface) / max(1 + surface * flow.per_depth, _SHALLOWEST)
    return min(z, 0.0)


@inlined
def _level(flow: Any, z: float) -> tuple[int, Any]:
    place = 1 + flow.scale * (1 - math.sqrt(flow.knee / (flow.knee - z)))
    return level_at(record_at(flow.field, FIELD), place)


@inlined
def head_at(flow: Any, spot: Spot, z: float) -> float:
    """The waves' pressure over ρg, at a `z` that is `stretched` already."""
    if not flow.field:
        return 0.0
    return value_at(record_at(flow.field, FIELD), spot, _level(flow, z), flow.head)


@inlined
def _three(field: Any, spot: Spot, level: tuple[int, Any], first: int) -> Vector:
    x = value_at(field, spot, level, first)
    y = value_at(field, spot, level, first + 1)
    return x, y, value_at(field, spot, level, first + 2)


@inlined
def water_at(flow: Any, spot: Spot, z: float) -> tuple[Vector, Vector, float]:
    """The velocity; and, if the field has rates, the acceleration and `head_at`."""
    current = current_at(flow.current, z)
    if not flow.field:
        return current, _NOTHING, 0.0
    field = record_at(flow.field, FIELD)
    level = _level(flow, z)
    velocity = plus(current, _three(field, spot, level, 0))
    if not field.with_rates:
        return velocity, _NOTHING, 0.0
    head = value_at(field, spot, level, flow.head)
    return velocity, _three(field, spot, level, field.quantities), head
