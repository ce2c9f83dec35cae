"""All that acts on a turning hull beyond its linear terms, as one compiled force.

The engine's velocity is in the hull's own axes, so its surge and sway are only the distances run
along them. This follows the true place, calls the vessel's forces there, and turns their sum back.
"""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.simulation.compiled.algebra import SPARSE, add_sparse_product, dot
from seasim.simulation.compiled.force_calls import (
    DONE,
    FAILED,
    TABLE,
    accept,
    evaluate,
    force_function,
)
from seasim.simulation.compiled.records import ARRAY, items, matrix, record_at, vector
from seasim.simulation.water.compiled.fields import FIELD, level_at, move_to, spot_at, value_at

# The state at the last accepted step: its time, the true place, and the engine's own.
TIME, X, Y, RUN_X, RUN_Y, HEADING, STATE_SIZE = range(7)
# Two filters in series, each with a value, a rate and an acceleration, smooth each of these.
SLOW_X, SLOW_Y, SLOW_YAW, MOMENTUM_X, MOMENTUM_Y, SLOW_COUNT = range(6)
# The signals: the true place, the force of turning, each field's, and the vessel's outputs.
PLACE, CORIOLIS, WAVES = 0, 2, 8
WAVE = np.dtype([("field", np.int64), ("at_slow_yaw", np.int64)])
TURNING = np.dtype(
    [
        ("forces", np.int64),  # the address of the vessel's table
        *((name, ARRAY) for name in ("state", "filters", "waves", "springs", "steady_load")),
        *((name, ARRAY) for name in ("position", "velocity", "total")),  # in the fixed axes
        ("momentum", ARRAY),  # (2, 6): from the velocity, with the added mass of slow motion
        ("mass", float),  # the mean of those ahead and aside
        ("series", ARRAY),  # loads in the fixed axes, a row for each step from `series_from`
        *((name, float) for name in ("series_from", "step", "cutoff", "x", "y", "per_level")),
    ]
)


@inlined
def _true_motion(hull: Any, q: Array, v: Array) -> tuple[float, float]:
    """Returns the cosine and the sine of the yaw."""
    loops_are_short()
    state, position, velocity = vector(hull.state), vector(hull.position), vector(hull.velocity)
    for i in range(2, 6):
        position[i], velocity[i] = q[i], v[i]
    midway, ahead, aside = (q[5] + state[HEADING]) / 2, q[0] - state[RUN_X], q[1] - state[RUN_Y]
    position[0] = state[X] + math.cos(midway) * ahead - math.sin(midway) * aside
    position[1] = state[Y] + math.sin(midway) * ahead + math.cos(midway) * aside
    cos, sin = math.cos(q[5]), math.sin(q[5])
    velocity[0], velocity[1] = cos * v[0] - sin * v[1], sin * v[0] + cos * v[1]
    return cos, sin


@inlined
def _momentum(hull: Any, v: Array) -> tuple[float, float]:
    return dot(matrix(hull.momentum)[0], v), dot(matrix(hull.momentum)[1], v)


@inlined
def _slow(hull: Any, which: int, time: float) -> float:
    last, step = matrix(hull.filters)[which], time - vector(hull.state)[TIME]
    return last[3] + step * (last[4] + step / 2 * last[5])


@inlined
def _rate(hull: Any, which: int, time: float) -> float:
    last, step = matrix(hull.filters)[which], time - vector(hull.state)[TIME]
    return last[4] + step * last[5]


@force_function
def turning(
    address: int, time: float, n: int, q: Array, v: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    hull = record_at(address, TURNING)
    table, position, total = (
        record_at(hull.forces, TABLE),
        vector(hull.position),
        vector(hull.total),
    )
    cos, sin = _true_motion(hull, q, v)
    if not evaluate(table, time, position, vector(hull.velocity), total):
        return FAILED
    add_sparse_product(items(hull.springs, SPARSE), position, total)
    row = min(max(int(time / hull.step - hull.series_from + 0.5), 0), hull.series.rows - 1)
    for i in range(6):
        load[i] = total[i] + vector(hull.steady_load)[i] + matrix(hull.series)[row, i]
    load[0], load[1] = cos * load[0] + sin * load[1], cos * load[1] - sin * load[0]

    # In waves Kirchhoff's terms get the slow part of the momentum, since the drift force holds the
    # products of the fast parts already.
    ahead, aside = _momentum(hull, v)
    if hull.cutoff:
        east, north = _slow(hull, MOMENTUM_X, time), _slow(hull, MOMENTUM_Y, time)
        ahead, aside = cos * east + sin * north, cos * north - sin * east
    signals[PLACE], signals[PLACE + 1] = position[0], position[1]
    signals[CORIOLIS], signals[CORIOLIS + 1] = v[5] * aside, -v[5] * ahead
    if hull.cutoff:  # the momentum that a round hull would have too has no moment
        east, north = hull.mass * _rate(hull, SLOW_X, time), hull.mass * _rate(hull, SLOW_Y, time)
        ahead, aside = ahead - cos * east - sin * north, aside - cos * north + sin * east
    signals[CORIOLIS + 5] = v[1] * ahead - v[0] * aside

    first = WAVES
    for wave in items(hull.waves, WAVE):
        yaw = _slow(hull, SLOW_YAW, time) if wave.at_slow_yaw else q[5]
        if not _wave_force(hull, record_at(wave.field, FIELD), time, yaw, signals, first):
            return FAILED
        first += 6
    for k in range(CORIOLIS, first):
        load[(k - CORIOLIS) % 6] += signals[k]
    outputs = vector(table.outputs)
    for k in range(outputs.size):
        signals[first + k] = outputs[k]
    return DONE


@inlined
def _wave_force(hull: Any, field: Any, time: float, yaw: float, out: Array, first: int) -> bool:
    loops_are_short()
    x, y = hull.x + _slow(hull, SLOW_X, time), hull.y + _slow(hull, SLOW_Y, time)
    if not move_to(field, time, x, y, yaw * hull.per_level):
        return False
    spot = spot_at(field, x, y, 0)
    level = level_at(field, yaw * hull.per_level - vector(field.anchor)[2] + field.levels // 2)
    for i in range(6):
        out[first + i] = value_at(field, spot, level, i)
    return True


@force_function
def accept_turning(
    address: int, time: float, n: int, q: Array, v: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    hull = record_at(address, TURNING)
    state, position = vector(hull.state), vector(hull.position)
    cos, sin = _true_motion(hull, q, v)
    ahead, aside = _momentum(hull, v)
    inputs = position[0], position[1], q[5], cos * ahead - sin * aside, sin * ahead + cos * aside
    for which in range(SLOW_COUNT if hull.cutoff else 0):
        _filter(matrix(hull.filters)[which], inputs[which], hull.cutoff, time - state[TIME])
    state[TIME], state[X], state[Y] = time, position[0], position[1]
    state[RUN_X], state[RUN_Y], state[HEADING] = q[0], q[1], q[5]
    ran = accept(record_at(hull.forces, TABLE), time, position, vector(hull.velocity))
    return DONE if ran else FAILED


@inlined
def _filter(own: Array, value: float, cutoff: float, step: float) -> None:
    """Two Butterworth filters of second order, each by Verlet's step."""
    loops_are_short()
    damping = math.sqrt(2) * cutoff
    for k in 0, 3:
        own[k + 1] += step / 2 * own[k + 2]
        own[k] += step * own[k + 1]
        own[k + 2] = (cutoff**2 * (value - own[k]) - damping * own[k + 1]) / (
            1 + damping * step / 2
        )
        own[k + 1] += step / 2 * own[k + 2]
        value = own[k]
