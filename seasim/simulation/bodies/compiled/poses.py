"""Each body's pose and twist, which an element reads, and the wrench that it gives back.

The `position` that an element is given holds the n coordinates, and after them a pose for the
ground and for each body. `seasim.hydro.frames` defines a body's pivot.
"""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.compiled.vectors import Vector, cross, inner, minus, moved, plus, scaled
from seasim.hydro.dofs import RIGID

Axes = tuple[Vector, Vector, Vector]
VECTOR = np.dtype([("x", float), ("y", float), ("z", float)])
BODY = np.dtype(
    [
        *((motion, np.int64) for motion in RIGID),  # the index of each, or MISSING
        ("pose", np.int64),  # where its pose begins
        ("pivot", VECTOR),  # as drawn
        ("reference", VECTOR),  # from the pivot
        ("reference_turns", np.int64),  # see `Reference`
    ]
)
MISSING = -1
# Within a pose, all earth-fixed: the pivot's place, the body's axes, and its twist.
PLACE, AXES, VELOCITY, SPIN, POSE_SIZE = 0, 3, 12, 15, 18
UP = 0.0, 0.0, 1.0
EARTH = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), UP
_VERTICAL = 1e-7  # the cosine of a pitch at which roll and yaw can no longer be told apart


@inlined
def read(field: Any) -> Vector:
    """The values of a `VECTOR`."""
    return field.x, field.y, field.z


@inlined
def write(field: Any, value: Vector) -> None:
    field.x, field.y, field.z = value


@inlined
def three(values: Array, first: int) -> Vector:
    return values[first], values[first + 1], values[first + 2]


@inlined
def set_three(values: Array, first: int, given: Vector) -> None:
    values[first], values[first + 1], values[first + 2] = given


@inlined
def _of(values: Array, index: int) -> float:
    return 0.0 if index == MISSING else values[index]


@inlined
def sliding_of(body: Any, values: Array) -> Vector:
    """The body's surge, sway and heave among `values` (n,)."""
    return _of(values, body.surge), _of(values, body.sway), _of(values, body.heave)


@inlined
def turning_of(body: Any, values: Array) -> Vector:
    return _of(values, body.roll), _of(values, body.pitch), _of(values, body.yaw)


@inlined
def set_six(body: Any, values: Array, sliding: Vector, turning: Vector) -> None:
    """For a body with all six motions."""
    values[body.surge], values[body.sway], values[body.heave] = sliding
    values[body.roll], values[body.pitch], values[body.yaw] = turning


@inlined
def _add(values: Array, index: int, more: float) -> None:
    if index != MISSING:
        values[index] += more


@inlined
def add_six(body: Any, values: Array, sliding: Vector, turning: Vector) -> None:
    _add(values, body.surge, sliding[0])
    _add(values, body.sway, sliding[1])
    _add(values, body.heave, sliding[2])
    _add(values, body.roll, turning[0])
    _add(values, body.pitch, turning[1])
    _add(values, body.yaw, turning[2])


@inlined
def pivot_place(body: Any, position: Array) -> Vector:
    return three(position, body.pose + PLACE)


@inlined
def axes_of(body: Any, position: Array) -> Axes:
    """The body-fixed x, y and z axes."""
    first = body.pose + AXES
    return three(position, first), three(position, first + 3), three(position, first + 6)


@inlined
def level_axes(heading: float) -> Axes:
    cos, sin = math.cos(heading), math.sin(heading)
    return (cos, sin, 0.0), (-sin, cos, 0.0), UP


@inlined
def heading_axes(body: Any, position: Array) -> Axes:
    """Those that turn with the body's yaw alone."""
    return level_axes(position[body.yaw])


@inlined
def pivot_velocity(body: Any, position: Array) -> Vector:
    return three(position, body.pose + VELOCITY)


@inlined
def spin_of(body: Any, position: Array) -> Vector:
    """The angular velocity."""
    return three(position, body.pose + SPIN)


@inlined
def earth_fixed(axes: Axes, given: Vector) -> Vector:
    """A vector that is `given` in those `axes`."""
    return moved(moved(scaled(given[0], axes[0]), given[1], axes[1]), given[2], axes[2])


@inlined
def in_axes(axes: Axes, given: Vector) -> Vector:
    """The parts of an earth-fixed vector along those `axes`."""
    return inner(axes[0], given), inner(axes[1], given), inner(axes[2], given)


@inlined
def turned(body: Any, position: Array, fixed: Any) -> Vector:
    """A `VECTOR` that is fixed in the body."""
    return earth_fixed(axes_of(body, position), read(fixed))


@inlined
def add_wrench(body: Any, force: Vector, moment: Vector, load: Array) -> None:
    """Add a `force` and its `moment` about the pivot, both earth-fixed."""
    add_six(body, load, force, minus(moment, cross(read(body.reference), force)))


@inlined
def moment_from_reference(body: Any, position: Array, force: Vector) -> Vector:
    """What `add_wrench` would leave of the moment of a `force` at the reference point."""
    if not body.reference_turns:
        return 0.0, 0.0, 0.0
    return cross(minus(turned(body, position, body.reference), read(body.reference)), force)


@inlined
def moment_about_pivot(body: Any, load: Array) -> Vector:
    """Of what `add_wrench` added."""
    return plus(turning_of(body, load), cross(read(body.reference), sliding_of(body, load)))


@inlined
def _euler_rate_axes(angles: Vector) -> Axes:
    cos = math.cos(angles[2])
    sin = math.sin(angles[2])
    level = math.cos(angles[1])
    return (cos * level, sin * level, -math.sin(angles[1])), (-sin, cos, 0.0), UP


@inlined
def _set_axes(body: Any, position: Array, axes: Axes) -> None:
    for k in range(3):
        set_three(position, body.pose + AXES + 3 * k, axes[k])


@inlined
def set_twist(body: Any, position: Array, velocity: Vector, spin: Vector) -> None:
    set_three(position, body.pose + VELOCITY, velocity)
    set_three(position, body.pose + SPIN, spin)


@inlined
def _swing(body: Any, position: Array, rates: Vector, spin: Vector) -> tuple[Vector, Vector]:
    """What the body's turn adds to the pivot's displacement and velocity, in its coordinates."""
    lever = read(body.reference)
    if not body.reference_turns:
        return cross(turning_of(body, position), lever), cross(rates, lever)
    there = turned(body, position, body.reference)
    return minus(there, lever), cross(spin, there)


@inlined
def find_pose(body: Any, position: Array, velocity: Array) -> None:
    """Write the body's pose and twist, from its coordinates and their rates."""
    angles = turning_of(body, position)
    rates = turning_of(body, velocity)
    ahead, port, _ = rate_axes = _euler_rate_axes(angles)
    up = cross(ahead, port)
    cos = math.cos(angles[0])
    sin = math.sin(angles[0])
    across = moved(scaled(cos, port), sin, up)
    above = moved(scaled(cos, up), -sin, port)
    _set_axes(body, position, (ahead, across, above))
    spin = earth_fixed(rate_axes, rates)
    swung, swinging = _swing(body, position, rates, spin)
    place = plus(read(body.pivot), minus(sliding_of(body, position), swung))
    set_three(position, body.pose + PLACE, place)
    set_twist(body, position, minus(sliding_of(body, velocity), swinging), spin)


@inlined
def about_euler_rate_axes(body: Any, position: Array, moment: Vector) -> Vector:
    """The parts of an earth-fixed `moment` that work on the roll, the pitch and the yaw."""
    yaw = _of(position, body.yaw)
    pitching = moment[1] * math.cos(yaw) - moment[0] * math.sin(yaw)
    return inner(moment, axes_of(body, position)[0]), pitching, moment[2]


# The rest is for a body with all six motions, whose pose is stepped rather than its angles.


@inlined
def nearest_turn(angle: float, last: float, period: float = 2 * math.pi) -> float:
    """`angle`, plus the whole periods that bring it nearest to `last`."""
    return angle + period * math.floor((last - angle) / period + 0.5)


@inlined
def move_pose(body: Any, before: Array, shift: Vector, turn: Vector, position: Array) -> None:
    """From its pose `before`, by an earth-fixed `shift` and the rotation vector `turn`."""
    set_three(position, body.pose + PLACE, plus(pivot_place(body, before), shift))
    half = math.sqrt(inner(turn, turn)) / 2
    size = math.sin(half) / half if half else 1.0
    first, second = size * math.cos(half), size * size / 2  # of Rodrigues' formula
    for k in range(body.pose + AXES, body.pose + AXES + 9, 3):
        across = cross(turn, three(before, k))
        axis = moved(moved(three(before, k), first, across), second, cross(turn, across))
        set_three(position, k, axis)
    _find_angles(body, before, position)


@inlined
def turn_rate(turn: Vector, spin: Vector) -> Vector:
    """Of the rotation vector of `move_pose`, to fourth order (Munthe-Kaas, 1999)."""
    across = cross(turn, spin)
    return moved(moved(spin, -0.5, across), 1 / 12, cross(turn, across))


@inlined
def _find_angles(body: Any, before: Array, position: Array) -> None:
    """Of all the Euler angles of the pose, those that go on from the ones `before`."""
    x, y, z = axes_of(body, position)
    yaw = before[body.yaw]
    if abs(x[0]) + abs(x[1]) > _VERTICAL:
        yaw = nearest_turn(math.atan2(x[1], x[0]), yaw, math.pi)
    position[body.yaw] = yaw
    ahead, port, _ = heading_axes(body, position)
    position[body.pitch] = nearest_turn(math.atan2(-x[2], inner(x, ahead)), before[body.pitch])
    roll = math.atan2(-inner(z, port), inner(y, port))
    position[body.roll] = nearest_turn(roll, before[body.roll])


@inlined
def _reciprocal_axes(body: Any, position: Array) -> Axes:
    """Their products with the spin are the Euler rates. They stay finite at 90° of pitch."""
    ahead, port, _ = heading_axes(body, position)
    x = axes_of(body, position)[0]
    level = inner(x, ahead)
    rolling = scaled(level / (level * level + _VERTICAL**2), ahead)
    return rolling, port, moved(UP, -x[2], rolling)


@inlined
def find_coordinates(body: Any, position: Array, velocity: Array) -> None:
    """`find_pose` the other way, once the Euler angles are known."""
    spin = spin_of(body, position)
    rates = in_axes(_reciprocal_axes(body, position), spin)
    swung, swinging = _swing(body, position, rates, spin)
    sliding = plus(minus(pivot_place(body, position), read(body.pivot)), swung)
    set_six(body, position, sliding, turning_of(body, position))
    set_six(body, velocity, plus(pivot_velocity(body, position), swinging), rates)


@inlined
def moment_of(body: Any, position: Array, on_angles: Vector) -> Vector:
    """The earth-fixed moment that does the same work as those on the three Euler angles."""
    return earth_fixed(_reciprocal_axes(body, position), on_angles)


@inlined
def moment_of_load(body: Any, position: Array, load: Array) -> Vector:
    """About the pivot and earth-fixed, for a `load` (n,) on the coordinates."""
    force = sliding_of(body, load)
    on_angles = turning_of(body, load)
    if not body.reference_turns:
        return moment_of(body, position, moment_about_pivot(body, load))
    lever = turned(body, position, body.reference)
    return plus(moment_of(body, position, on_angles), cross(lever, force))
