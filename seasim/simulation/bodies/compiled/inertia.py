"""The inertia of a body at its pose, and the accelerations that the joints allow.

An inertia (6, 6) or a twist here is about the pivot, and earth-fixed unless it says otherwise.
"""

from typing import Any

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import Symmetric, Vector, cross, minus, plus, scaled, times
from seasim.simulation.bodies.compiled.linkage import (
    ACCELERATION,
    add_solution,
    find_constraints,
    find_free_motions,
    solve_constraints,
)
from seasim.simulation.bodies.compiled.poses import Axes, earth_fixed, in_axes, set_three, three
from seasim.simulation.compiled.algebra import dot, solve_in_place


@inlined
def momentum_of(inertia: Array, velocity: Vector, spin: Vector) -> tuple[Vector, Vector]:
    """The linear and the angular one, or the wrench for those accelerations."""
    return _half(inertia, 0, velocity, spin), _half(inertia, 3, velocity, spin)


@inlined
def _half(inertia: Array, first: int, velocity: Vector, spin: Vector) -> Vector:
    x, y, z = inertia[first], inertia[first + 1], inertia[first + 2]
    by_velocity = in_axes((three(x, 0), three(y, 0), three(z, 0)), velocity)
    return plus(by_velocity, in_axes((three(x, 3), three(y, 3), three(z, 3)), spin))


@inlined
def turn_inertia(axes: Axes, body_fixed: Array, inertia: Array) -> None:
    """Write the `inertia` that is `body_fixed` in those `axes`."""
    loops_are_short()
    for i in range(6):
        for first in 0, 3:
            set_three(inertia[i], first, earth_fixed(axes, three(body_fixed[i], first)))
    for k in range(6):
        for i in 0, 3:
            column = inertia[i, k], inertia[i + 1, k], inertia[i + 2, k]
            inertia[i, k], inertia[i + 1, k], inertia[i + 2, k] = earth_fixed(axes, column)


@inlined
def gyroscopic_wrench(inertia: Array, velocity: Vector, spin: Vector) -> tuple[Vector, Vector]:
    """On a body whose `inertia` turns with it, beyond −inertia·(the twist's rate).

    These are Kirchhoff's equations (Lamb, 1932, art. 124), which for a rigid mass are Newton's and
    Euler's. For an added mass, `velocity` is relative to the water.
    """
    linear, angular = momentum_of(inertia, velocity, spin)
    force, moment = momentum_of(inertia, cross(spin, velocity), (0.0, 0.0, 0.0))
    moment = minus(moment, plus(cross(spin, angular), cross(velocity, linear)))
    return minus(force, cross(spin, linear)), moment


@inlined
def write_point_masses(mass: float, first: Vector, second: Symmetric, inertia: Array) -> None:
    """Write the `inertia` of points, from Σm, Σm·r and Σm·r·rᵀ."""
    loops_are_short()
    for k in range(3):
        unit = 1.0 * (k == 0), 1.0 * (k == 1), 1.0 * (k == 2)
        set_three(inertia[k], 0, scaled(mass, unit))
        set_three(inertia[k], 3, cross(first, unit))
        set_three(inertia[3 + k], 0, cross(unit, first))
        polar = scaled(second[0] + second[1] + second[2], unit)
        set_three(inertia[3 + k], 3, minus(polar, times(second, unit)))


@inlined
def add_mass_along(mass: float, direction: Vector, lever: Vector, inertia: Array) -> None:
    """Add a `mass` at `lever` that resists an acceleration in one `direction` alone."""
    screw = (*direction, *cross(lever, direction))
    for i in range(6):
        for k in range(6):
            inertia[i, k] += mass * screw[i] * screw[k]


@inlined
def add_to_whole(body: Any, inertia: Array, whole: Array) -> None:
    """Add a body's `inertia` to the `whole` (n, n)."""
    loops_are_short()
    six = body.surge, body.sway, body.heave, body.roll, body.pitch, body.yaw
    for i in range(6):
        for k in range(6):
            whole[six[i], six[k]] += inertia[i, k]


@inlined
def find_free_accelerations(inertia: Array, force: Array, system: Array, twist_rate: Array) -> None:
    """Solve inertia·`twist_rate` = force. `system` is room to work in."""
    loops_are_short()
    n = force.size
    for i in range(n):
        for k in range(n):
            system[i, k] = inertia[i, k]
        system[i, n] = force[i]
    solve_in_place(system)
    for i in range(n):
        twist_rate[i] = system[i, n]


@inlined
def find_joined_accelerations(
    linkage: Any, inertia: Array, force: Array, free: Array, system: Array, twist_rate: Array
) -> bool:
    """Solve inertia·`twist_rate` = force + reactions, within the joints, unless they lock up.

    The reactions do no work on the `free` motions, so they drop out there. A body therefore needs
    no inertia in a motion that its joints forbid. `free` and `system` are room to work in.
    """
    loops_are_short()
    n, count = force.size, len(free)
    find_constraints(linkage)
    if not solve_constraints(linkage):
        return False
    find_free_motions(linkage, free)
    for k in range(n):
        twist_rate[k] = 0.0
    add_solution(linkage, ACCELERATION, twist_rate)
    for i in range(count):
        for j in range(count + 1):
            system[i, j] = 0.0
    for k in range(n):
        for j in range(count + 1):
            needed = (
                dot(inertia[k], free[j]) if j < count else force[k] - dot(inertia[k], twist_rate)
            )
            for i in range(count if needed else 0):
                system[i, j] += free[i, k] * needed
    solve_in_place(system)
    for i in range(count):
        for k in range(n):
            twist_rate[k] += system[i, count] * free[i, k]
    return True
