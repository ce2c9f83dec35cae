"""Quantities that the waves give at any time, place and level, read from a block of splines.

A block has the shape (quantities, columns, knots, levels). It is a quintic B-spline in time and a
cubic one in each of the rest. When the time or the hull leaves it, Python is called for the next.
"""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import call_at, inlined, loops_are_short
from seasim.compiled.lanes import LANES, at, load, store, total
from seasim.simulation.compiled.records import ARRAY, vector

_WHOLE = "quantities", "with_rates", "columns", "levels", "intervals", "first", "row", "ramp_power"
FIELD = np.dtype(
    [
        ("refill", np.int64),  # the address of that function, which returns 0 if it fails
        *((name, np.int64) for name in _WHOLE),  # `row` intervals have passed since the `first`
        # The columns are the caller's own, or a lattice of 1 or 2 dimensions, `side` to a side.
        *((name, np.int64) for name in ("dimensions", "side", "hop")),
        *((name, float) for name in ("x", "y", "along_x", "along_y")),  # its zero; a cell's inverse
        ("level_hop", np.int64),  # if the levels too follow the hull
        ("anchor", ARRAY),  # the lattice's middle and the middle level, in cells
        ("loaded", ARRAY),  # the block's own anchor
        *((name, float) for name in ("spacing", "ramp", "time")),
        ("block", ARRAY),
        ("weights", ARRAY),  # of the six knots, for the value and then for its rate
        ("now", ARRAY),  # (columns, quantities and then their rates, levels)
        ("stamps", ARRAY),  # when each column was brought up to date, and when all around it were
    ]
)
_FURTHEST = 1e12  # cells
# The cubic B-spline's four weights, by powers of the place between two knots.
_CUBIC = np.array([1, 4, 1, 0, -3, 0, 3, 0, 3, -6, 3, 0, -1, 3, -3, 1]) / 6
_QUINTIC = (
    np.array(
        [
            [1, 26, 66, 26, 1, 0],
            [-5, -50, 0, 50, 5, 0],
            [10, 20, -60, 20, 10, 0],
            [-10, 20, 0, -20, 10, 0],
            [5, -20, 30, -20, 5, 0],
            [-1, 5, -10, 10, -5, 1],
        ]
    )
    / 120
)
Spot = tuple[int, float, float]  # the first column around a place, and how far past the second


@inlined
def _cells(field: Any, x: float, y: float) -> tuple[float, float]:
    east, north = x - field.x, y - field.y
    return (
        east * field.along_x + north * field.along_y,
        north * field.along_x - east * field.along_y,
    )


@inlined
def move_to(field: Any, time: float, x: float, y: float, level: float) -> bool:
    """Make it ready for a hull at (x, y). Returns whether that could be done."""
    loops_are_short()
    anchor = vector(field.anchor)
    loaded = vector(field.loaded)
    along, across = _cells(field, x, y)
    if not abs(along) + abs(across) + abs(level) < _FURTHEST:
        return False
    if field.dimensions > 0 and abs(along - anchor[0]) > field.hop:
        anchor[0] = math.floor(along + 0.5)
    if field.dimensions > 1 and abs(across - anchor[1]) > field.hop:
        anchor[1] = math.floor(across + 0.5)
    if field.level_hop and abs(level - anchor[2]) > field.level_hop:
        anchor[2] = math.floor(level + 0.5)
    interval = math.floor(time / field.spacing)
    in_place = anchor[0] == loaded[0] and anchor[1] == loaded[1] and anchor[2] == loaded[2]
    if not (in_place and 0 <= interval - field.first < field.intervals):
        field.first = interval - interval % field.intervals
        if not call_at(field.refill, (field.first,)):
            return False
    field.row = interval - field.first
    if time != field.time:
        _weigh_knots(field, time, time / field.spacing - interval)
    return True


@inlined
def _weigh_knots(field: Any, time: float, past: float) -> None:
    loops_are_short()
    field.time = time
    weights = vector(field.weights)
    share = 1.0
    if time < field.ramp:
        angle = 2 * math.pi * time / field.ramp
        share = (angle - 4 / 3 * math.sin(angle) + math.sin(2 * angle) / 6) / (2 * math.pi)
        share = share**field.ramp_power
    for knot in range(6):
        value = rate = 0.0
        for power in range(5, -1, -1):
            rate = rate * past + value
            value = value * past + _QUINTIC[power, knot]
        weights[knot] = share * value
        weights[6 + knot] = share * rate / field.spacing


@inlined
def _bring_up(field: Any, column: int) -> None:
    loops_are_short()
    block = vector(field.block)
    now = vector(field.now)
    weights = vector(field.weights)
    n = field.levels
    out = column * field.now.columns
    step = field.columns * (field.intervals + 5)
    for rates, count in (0, field.quantities), (6, field.with_rates):
        a = at(weights, rates)
        b = at(weights, rates + 1)
        c = at(weights, rates + 2)
        d = at(weights, rates + 3)
        e = at(weights, rates + 4)
        f = at(weights, rates + 5)
        for quantity in range(count):
            k = (quantity * step + column * (field.intervals + 5) + field.row) * n
            for _ in range(n // LANES):
                early = load(block, k, LANES) * a + load(block, k + n, LANES) * b
                middle = load(block, k + 2 * n, LANES) * c + load(block, k + 3 * n, LANES) * d
                late = load(block, k + 4 * n, LANES) * e + load(block, k + 5 * n, LANES) * f
                store(now, out, early + middle + late)
                k, out = k + LANES, out + LANES


@inlined
def _split(place: float, count: int) -> tuple[int, float]:
    """The first of four coefficients among `count`, and how far `place` is past the second."""
    place = min(place, count - 2.0) if place > 1 else 1.0
    first = min(int(place) - 1, count - 4)
    return first, place - first - 1


@inlined
def spot_at(field: Any, x: float, y: float, own_column: int) -> Spot:
    loops_are_short()
    column, along, across = own_column, 0.0, 0.0
    if field.dimensions:
        along, across = _cells(field, x, y)
        anchor = vector(field.anchor)
        column, along = _split(along - at(anchor, 0) + field.side // 2, field.side)
        if field.dimensions > 1:
            row, across = _split(across - at(anchor, 1) + field.side // 2, field.side)
            column += row * field.side
    stamps = vector(field.stamps)
    if at(stamps, 2 * column + 1) != field.time:
        stamps[2 * column + 1] = field.time
        for k in range(1 << 2 * field.dimensions):
            near = column + k % 4 + k // 4 * field.side
            if stamps[2 * near] != field.time:
                stamps[2 * near] = field.time
                _bring_up(field, near)
    return column, along, across


@inlined
def level_at(field: Any, place: float) -> tuple[int, Any]:
    """The first of the four levels around `place`, and their weights as lanes."""
    first, past = _split(place, field.levels)
    weights = load(_CUBIC, 12, 4) * past + load(_CUBIC, 8, 4)
    return first, (weights * past + load(_CUBIC, 4, 4)) * past + load(_CUBIC, 0, 4)


@inlined
def _blend(a: Any, b: Any, c: Any, d: Any, past: float) -> Any:
    before = 1 - past
    first = before * before * before * (1 / 6)
    last = past * past * past * (1 / 6)
    second = 2 / 3 - past * past + 3 * last
    return a * first + b * second + c * (1 - first - second - last) + d * last


@inlined
def _along(now: Array, k: int, stride: int, past: float) -> Any:
    third = load(now, k + 2 * stride, 4)
    fourth = load(now, k + 3 * stride, 4)
    return _blend(load(now, k, 4), load(now, k + stride, 4), third, fourth, past)


@inlined
def value_at(field: Any, spot: Spot, level: tuple[int, Any], quantity: int) -> float:
    """The rates count on from the last quantity."""
    column, along, across = spot
    now = vector(field.now)
    stride = field.now.columns
    k = column * stride + quantity * field.levels + level[0]
    row = field.side * stride
    if field.dimensions == 0:
        return total(load(now, k, 4) * level[1])
    if field.dimensions == 1:
        return total(_along(now, k, stride, along) * level[1])
    first = _along(now, k, stride, along)
    second = _along(now, k + row, stride, along)
    third = _along(now, k + 2 * row, stride, along)
    fourth = _along(now, k + 3 * row, stride, along)
    return total(_blend(first, second, third, fourth, across) * level[1])
