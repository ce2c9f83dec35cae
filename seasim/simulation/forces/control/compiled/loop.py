"""A controller between its sensors and its commands: measure, delay, call the law, and hold."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import call_at, inlined, loops_are_short
from seasim.compiled.vectors import Vector, minus, moved, scaled
from seasim.simulation.bodies.compiled.points import ATTACHMENT, place_of, velocity_of
from seasim.simulation.bodies.compiled.poses import UP, axes_of, in_axes, set_three, three
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import ARRAY, items, matrix, record_at, vector

# What a sensor reads. The first is written by the table, or is a known series alone.
GIVEN, POSITION, VELOCITY, ACCELERATION, STROKE = range(5)
PLACE, POINT_VELOCITY, POINT_ACCELERATION, FELT = range(5, 9)
SENSOR = np.dtype(
    [
        ("kind", np.int64),
        ("index", np.int64),  # in the position or the velocity; or a point's axis
        ("point", ATTACHMENT),
        ("delay", np.int64),  # samples
    ]
)
# For each sensor, the velocity at the last accepted step, and then its mean rate over that step.
LAST, RATE, RATES_SIZE = 0, 3, 6
NOT_A_MOTION = -1
CONTROLLER = np.dtype(
    [
        *((name, np.int64) for name in ("address", "law", "refill")),  # itself, and two functions
        *((name, float) for name in ("period", "g")),
        ("sensors", ARRAY),
        ("strokes", ARRAY),  # (sensors, n): from the position to a linear joint's stroke
        ("given", ARRAY),  # (sensors,)
        ("known", ARRAY),  # (samples, sensors) what is added to each: the waves and the noise
        ("known_from", np.int64),  # the sample of its first row
        ("rates", ARRAY),  # (sensors, RATES_SIZE)
        ("times", ARRAY),  # the values below
        ("history", ARRAY),  # (longest delay + 1, sensors), in a ring
        *((name, ARRAY) for name in ("measured", "commands", "state", "parameters")),
        ("motions", ARRAY),  # for each command, the one that it pushes, or NOT_A_MOTION
        ("shown", ARRAY),  # the places in `state` that are signals
    ]
)
LAST_TIME, TAKEN = range(2)  # s of the last accepted step, or NaN; the samples so far


@force_function
def hold(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    controller = record_at(address, CONTROLLER)
    commands, motions = vector(controller.commands), vector(controller.motions)
    for k in range(commands.size):
        signals[k] = commands[k]
        if motions[k] != NOT_A_MOTION:
            load[int(motions[k])] += commands[k]
    shown = vector(controller.shown)
    for k in range(shown.size):
        signals[commands.size + k] = vector(controller.state)[int(shown[k])]
    return DONE


@inlined
def _note_velocities(controller: Any, time: float, position: Array, velocity: Array) -> None:
    loops_are_short()
    sensors, times = items(controller.sensors, SENSOR), vector(controller.times)
    step = time - times[LAST_TIME]
    if step < 1e-9 * controller.period:
        return
    for k in range(len(sensors)):
        sensor, rates = sensors[k], matrix(controller.rates)[k]
        if sensor.kind == ACCELERATION:
            now = velocity[sensor.index], 0.0, 0.0
        elif sensor.kind == POINT_ACCELERATION or sensor.kind == FELT:
            now = velocity_of(sensor.point, position, velocity)
        else:
            continue
        if not math.isnan(step):
            set_three(rates, RATE, scaled(1 / step, minus(now, three(rates, LAST))))
        set_three(rates, LAST, now)
    times[LAST_TIME] = time


@force_function
def accept(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    _note_velocities(record_at(address, CONTROLLER), time, position, velocity)
    return DONE


@inlined
def _of_point(sensor: Any, rate: Vector, g: float, position: Array, velocity: Array) -> Vector:
    if sensor.kind == PLACE:
        return place_of(sensor.point, position)
    if sensor.kind == POINT_VELOCITY:
        return velocity_of(sensor.point, position, velocity)
    if sensor.kind == FELT:
        return in_axes(axes_of(sensor.point.body, position), moved(rate, g, UP))
    return rate


@inlined
def _reading(controller: Any, k: int, position: Array, velocity: Array) -> float:
    """Of sensor `k`, without what is known beforehand."""
    loops_are_short()
    sensor, rate = items(controller.sensors, SENSOR)[k], three(matrix(controller.rates)[k], RATE)
    if sensor.kind == GIVEN:
        return vector(controller.given)[k]
    if sensor.kind == POSITION:
        return position[sensor.index]
    if sensor.kind == VELOCITY:
        return velocity[sensor.index]
    if sensor.kind == ACCELERATION:
        return rate[0]
    if sensor.kind == STROKE:
        row, stroke = matrix(controller.strokes)[k], 0.0
        for i in range(row.size):
            stroke += row[i] * position[i]
        return stroke
    return _of_point(sensor, rate, controller.g, position, velocity)[sensor.index]


@force_function
def update(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    controller = record_at(address, CONTROLLER)
    times, history = vector(controller.times), matrix(controller.history)
    if math.isnan(times[LAST_TIME]):
        _note_velocities(controller, time, position, velocity)
    sample = int(time / controller.period + 0.5)
    if not 0 <= sample - controller.known_from < controller.known.rows:  # noqa: SIM102
        if call_at(controller.refill, (sample,)) != DONE:
            return FAILED
    known, taken = matrix(controller.known)[sample - controller.known_from], int(times[TAKEN])
    for k in range(known.size):
        history[taken % len(history), k] = _reading(controller, k, position, velocity) + known[k]
        late = max(taken - items(controller.sensors, SENSOR)[k].delay, 0)
        vector(controller.measured)[k] = history[late % len(history), k]
    times[TAKEN] += 1
    if call_at(controller.law, (address, time)) != DONE:
        return FAILED
    for values in vector(controller.commands), vector(controller.state):
        for k in range(values.size):
            if not math.isfinite(values[k]):
                return FAILED
    return DONE
