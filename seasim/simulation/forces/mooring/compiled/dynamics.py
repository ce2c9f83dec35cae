"""Step moving lines over one step of the vessel, in as many equal parts as their tensions need."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.lanes import LANES, load, store
from seasim.compiled.vectors import Vector, inner, minus, moved, plus, scaled
from seasim.simulation.bodies.compiled.points import velocity_of
from seasim.simulation.bodies.compiled.poses import VECTOR, read, write
from seasim.simulation.compiled.algebra import solve_in_place
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import ARRAY, items, matrix, record_at, vector
from seasim.simulation.forces.mooring.compiled import lumped
from seasim.simulation.forces.mooring.compiled.lumped import (
    CHANGE,
    CURRENT,
    FORCE,
    LEFT_OVER,
    ON_SEABED,
    PAST_VELOCITY,
    PLACE,
    VELOCITY,
    WHOLE,
)
from seasim.simulation.forces.mooring.compiled.points import (
    FAIRLEAD,
    POINT,
    follow_hulls,
    pull_hulls,
    steady_force,
)
from seasim.simulation.water.compiled.currents import PROFILE, current_at

_MOST_CORRECTIONS = 12
# Lines of as many segments, side by side, from the node `first` to the node `last`.
BATCH = np.dtype([("first", np.int64), ("last", np.int64), ("has_free_end", np.int64)])
# Two for each lane in use: the anchor's, and then the fairlead's.
END = np.dtype(
    [
        *((key, np.int64) for key in ("line", "batch", "lane", "node", "point")),
        ("carries_point", np.int64),  # one end at each free point stands for that point
        ("tension", float),  # N, the size against which errors are judged
        ("breaks_at", float),
    ]
)
# The state has a row for each node, then one for each end, and then the clock's.
TENSION, OLD_TENSION = range(2)
TIME, LAST_PART, PARTS = range(3)
MOVING = np.dtype(
    [
        *((key, ARRAY) for key in ("fairleads", "points", "batches", "ends", "lines")),
        *((key, ARRAY) for key in ("state", "trial", "work", "system", "velocities")),
        ("profile", PROFILE),
        ("step", float),  # the usual one, in which the parts are counted
        ("roughest", float),  # the second difference of a tension, over its size
        ("left_over", float),  # the force that Newton's method may leave, likewise
        ("fewest_parts", np.int64),
        ("parts_for_accuracy", np.int64),  # the most
        ("parts_at_all", np.int64),
        ("parts_tried", np.int64),  # in the step that is not yet accepted
        ("just_accepted", np.int64),  # so that `trial` is the same as `state`
        ("failed", np.int64),  # the line that was furthest from a balance
    ]
)


@force_function
def moving_lines(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    mooring = record_at(address, MOVING)
    fairleads = items(mooring.fairleads, FAIRLEAD)
    points = items(mooring.points, POINT)
    state = matrix(mooring.state)
    trial = matrix(mooring.trial)
    follow_hulls(fairleads, points, position)
    for fairlead in fairleads:
        speed = velocity_of(fairlead.on, position, velocity)
        write(items(mooring.velocities, VECTOR)[fairlead.point], speed)
    if time > state[-1, TIME]:
        if not _step(mooring, time):
            return FAILED
    else:  # no time has passed, so the forces are as the last step left them
        _copy(vector(mooring.state), vector(mooring.trial))
    trial[-1, TIME] = time
    _report(mooring, time, signals)
    pull_hulls(fairleads, points, position, load)
    return DONE


@force_function
def accept_lines(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    mooring = record_at(address, MOVING)
    _copy(vector(mooring.trial), vector(mooring.state))
    mooring.parts_tried, mooring.just_accepted = 0, 1
    return DONE


@inlined
def _copy(source: Array, target: Array) -> None:
    for k in range(0, source.size, LANES):
        store(target, k, load(source, k, LANES))


@inlined
def _at(array: Array, end: Any, plane: int) -> Vector:
    row, k = array[end.node], plane * LANES + end.lane
    return row[k], row[k + LANES], row[k + 2 * LANES]


@inlined
def _set(array: Array, end: Any, plane: int, value: Vector) -> None:
    row, k = array[end.node], plane * LANES + end.lane
    row[k], row[k + LANES], row[k + 2 * LANES] = value


@inlined
def _step(mooring: Any, time: float) -> bool:
    state = matrix(mooring.state)
    trial = matrix(mooring.trial)
    parts = max(int(state[-1, PARTS]), mooring.parts_tried)
    step = time - state[-1, TIME]
    while parts <= mooring.parts_at_all:
        if not mooring.just_accepted:
            _copy(vector(mooring.state), vector(mooring.trial))
        mooring.just_accepted = 0
        allowed = mooring.roughest if parts < mooring.parts_for_accuracy else 1e100
        roughest = 0.0
        count = math.ceil(parts * step / mooring.step * (1 - 1e-6))
        for part in range(1, count + 1):
            roughest = max(roughest, _part(mooring, time, part / count, step / count))
            if roughest > allowed:
                break
        if roughest <= allowed:
            eases = roughest < mooring.roughest / 6 or parts > mooring.parts_for_accuracy
            mooring.parts_tried = parts
            trial[-1, PARTS] = max(parts // 2, mooring.fewest_parts) if eases else parts
            return True
        parts *= 2
    return False


@inlined
def _part(mooring: Any, time: float, share: float, length: float) -> float:
    """Go on to that `share` of the step. Returns how rough the tensions are, or infinity."""
    loops_are_short()
    batches = items(mooring.batches, BATCH)
    lines = matrix(mooring.lines)
    trial = matrix(mooring.trial)
    work = matrix(mooring.work)
    ratio = length / trial[-1, LAST_PART]
    lag = length * (1 + ratio) / (1 + 2 * ratio)
    trial[-1, LAST_PART] = length
    for k in range(len(batches)):
        lumped.predict(batches[k], lines[k : k + 1], trial, work, ratio, lag)
    _hold_ends(mooring, time, share)
    if mooring.profile.per_depth:
        _find_current(mooring)
    balanced = False
    for _ in range(_MOST_CORRECTIONS):
        for k in range(len(batches)):
            batch, line = batches[k], lines[k : k + 1]
            skip = batch.last - batch.first if balanced else 1  # then only the ends are wanted
            lumped.stretch(batch, line, trial, work, lag, max(skip - 1, 1))
            lumped.assemble(batch, line, trial, work, lag, skip)
        if balanced:
            return _roughness(mooring, ratio)
        for batch in batches:
            lumped.factor(batch, work)
        if mooring.system.rows:
            _move_free_points(mooring, lag)
        for k in range(len(batches)):
            if batches[k].has_free_end:
                lumped.sweep_up(batches[k], work, 1.0)
            lumped.sweep_down(batches[k], work)
            lumped.correct(batches[k], lines[k : k + 1], trial, work, lag)
        balanced = _left_over(mooring) <= mooring.left_over
    return math.inf


@inlined
def _find_current(mooring: Any) -> None:
    """At the depth at which each node is expected."""
    trial = matrix(mooring.trial)
    work = matrix(mooring.work)
    for node in range(len(work)):
        for lane in range(LANES):
            x, y, _ = current_at(mooring.profile, trial[node, (PLACE + 2) * LANES + lane])
            work[node, CURRENT * LANES + lane] = x
            work[node, (CURRENT + 1) * LANES + lane] = y


@inlined
def _hold_ends(mooring: Any, time: float, share: float) -> None:
    """Each end that is not free follows the cubic between its motions at the ends of the step."""
    loops_are_short()
    state = matrix(mooring.state)
    trial = matrix(mooring.trial)
    step = time - state[-1, TIME]
    for end in items(mooring.ends, END):
        whole = 1.0 if time - (1 - share) * step < end.breaks_at else 0.0
        matrix(mooring.lines)[end.batch, WHOLE * LANES + end.lane] = whole
        if 3 * end.point >= mooring.system.rows:
            start = _at(state, end, PLACE)
            first = _at(state, end, VELOCITY)
            last = read(items(mooring.velocities, VECTOR)[end.point])
            place = read(items(mooring.points, POINT)[end.point].place)
            mean = scaled(1 / step, minus(place, start))
            cubic = moved(plus(first, last), -2.0, mean)
            square = minus(minus(mean, first), cubic)
            so_far = moved(first, share, moved(square, share, cubic))
            _set(trial, end, PLACE, moved(start, share * step, so_far))
            _set(trial, end, VELOCITY, moved(first, 2 * share, moved(square, 1.5 * share, cubic)))


@inlined
def _left_over(mooring: Any) -> float:
    worst = 0.0
    for end in items(mooring.ends, END):
        left = matrix(mooring.lines)[end.batch, LEFT_OVER * LANES + end.lane] / end.tension
        if not left <= worst:
            worst = left if left > 0 else math.inf
            mooring.failed = end.line
    return worst


@inlined
def _roughness(mooring: Any, ratio: float) -> float:
    loops_are_short()
    ends = items(mooring.ends, END)
    trial = matrix(mooring.trial)
    worst = 0.0
    for k in range(len(ends)):
        force = _at(matrix(mooring.work), ends[k], FORCE)
        known = trial[mooring.work.rows + k]
        tension = math.sqrt(inner(force, force))
        if not tension < math.inf:
            return math.inf
        expected = known[TENSION] + ratio * (known[TENSION] - known[OLD_TENSION])
        worst = max(worst, abs(tension - expected) / max(tension, ends[k].tension))
        known[OLD_TENSION], known[TENSION] = known[TENSION], tension
    return worst


@inlined
def _move_free_points(mooring: Any, lag: float) -> None:
    """Reduce each line to its ends, solve for the free points, and give the ends their CHANGE."""
    loops_are_short()
    ends = items(mooring.ends, END)
    batches = items(mooring.batches, BATCH)
    system = matrix(mooring.system)
    work = matrix(mooring.work)
    for i in range(len(system)):
        for j in range(len(system) + 1):
            system[i, j] = 0.0
    # Each of the six motions of a line's ends alone, and then the forces with both ends held.
    for motion in range(7):
        side = motion // 3
        axis = motion % 3
        loaded = 1.0 if motion == 6 else 0.0
        unit = 1.0 * (axis == 0), 1.0 * (axis == 1), 1.0 * (axis == 2)
        for k in range(len(ends)):
            _set(work, ends[k], CHANGE, scaled(1.0 * (k % 2 == side), unit))
        for batch in batches:
            if batch.has_free_end:
                lumped.sweep_up(batch, work, loaded)
                lumped.sweep_down(batch, work)
                lumped.react(batch, work, loaded)
        for k in range(len(ends)):
            column = len(system) if loaded else 3 * ends[k - k % 2 + side].point + axis
            if 3 * ends[k].point < len(system) and (loaded or column < len(system)):
                force = scaled(1.0 if loaded else -1.0, _at(work, ends[k], FORCE))
                for i in range(3):
                    system[3 * ends[k].point + i, column] += force[i]
    for end in ends:
        if end.carries_point:
            _add_point(mooring, end, lag)
    solve_in_place(system)
    for end in ends:
        k = 3 * end.point
        if k < len(system):
            _set(work, end, CHANGE, (system[k, -1], system[k + 1, -1], system[k + 2, -1]))


@inlined
def _add_point(mooring: Any, end: Any, lag: float) -> None:
    system = matrix(mooring.system)
    trial = matrix(mooring.trial)
    point = items(mooring.points, POINT)[end.point]
    velocity = _at(trial, end, VELOCITY)
    flow = minus(_at(matrix(mooring.work), end, CURRENT), velocity)
    drag = point.drag * math.sqrt(inner(flow, flow))
    mass = point.inertia / lag
    force, surfacing = steady_force(point, _at(trial, end, PLACE)[2])
    lost = minus(_at(matrix(mooring.work), end, PAST_VELOCITY), velocity)
    force = moved(moved(force, drag, flow), mass, lost)
    first = 3 * end.point
    for i in range(3):
        system[first + i, -1] += force[i]
        system[first + i, first + i] += mass + 2 * drag + (lag * surfacing if i == 2 else 0.0)


@inlined
def _report(mooring: Any, time: float, signals: Array) -> None:
    """The pull on each point, and the signals."""
    loops_are_short()
    ends = items(mooring.ends, END)
    points = items(mooring.points, POINT)
    for point in points:
        write(point.pull, (0.0, 0.0, 0.0))
    for k in range(len(ends)):
        end = ends[k]
        details = len(ends) // 2 + 3 * ends[k].line
        force = _at(matrix(mooring.work), end, FORCE)
        force = scaled(0.0 if k % 2 and time >= end.breaks_at else 1.0, force)
        write(points[end.point].pull, plus(read(points[end.point].pull), force))
        signals[end.line if k % 2 else details] = math.sqrt(inner(force, force))
        if not k % 2:
            signals[details + 1] = max(force[2], 0.0)
            signals[details + 2] = matrix(mooring.lines)[end.batch, ON_SEABED * LANES + end.lane]
