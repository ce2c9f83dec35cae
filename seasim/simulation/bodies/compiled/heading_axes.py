"""Between the earth-fixed axes and level ones that follow the first body's heading.

The vectors that turn are that body's sliding and turning, or with a `first` of 3 its turning alone.
"""

import math

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import Vector, cross, scaled
from seasim.simulation.bodies.compiled.inertia import momentum_of
from seasim.simulation.bodies.compiled.poses import UP


@inlined
def turn_by_heading(values: Array, heading: float, first: int, turned: Array) -> None:
    """Copy `values` (n,), with the first body's six turned about the vertical."""
    loops_are_short()
    for i in range(values.size):
        turned[i] = values[i]
    if heading:
        cos, sin = math.cos(heading), math.sin(heading)
        for k in range(first, 6, 3):
            x, y = turned[k], turned[k + 1]
            turned[k], turned[k + 1] = cos * x - sin * y, sin * x + cos * y


@inlined
def turn_matrix_by_heading(matrix: Array, heading: float, first: int) -> None:
    """Turn the first body's columns and rows of `matrix` (n, n), in place."""
    loops_are_short()
    cos, sin = math.cos(heading), math.sin(heading)
    for k in range(first, 6, 3):
        for i in range(len(matrix)):
            x, y = matrix[i, k], matrix[i, k + 1]
            matrix[i, k] = cos * x - sin * y
            matrix[i, k + 1] = sin * x + cos * y
        for i in range(len(matrix)):
            x, y = matrix[k, i], matrix[k + 1, i]
            matrix[k, i] = cos * x - sin * y
            matrix[k + 1, i] = sin * x + cos * y


@inlined
def write_carried_rate(twist: Array, yaw_rate: float, first: int, rate: Array) -> None:
    """The earth-fixed `rate` of the first body's twist, if that is steady in the heading's axes."""
    for k in range(first, 6, 3):
        rate[k] = -yaw_rate * twist[k + 1]
        rate[k + 1] = yaw_rate * twist[k]


@inlined
def kirchhoff_terms(
    inertia: Array, velocity: Vector, spin: Vector, yaw_rate: float
) -> tuple[Vector, Vector, float]:
    """For an `inertia` that turns with the heading alone: a force, a moment, and Munk's yaw moment.

    All is in the heading's axes. `gyroscopic_wrench` is the same for one that turns with the body.
    """
    linear, angular = momentum_of(inertia, velocity, spin)
    munk = -cross(velocity, linear)[2] - cross(spin, angular)[2]
    return scaled(yaw_rate, cross(linear, UP)), scaled(yaw_rate, cross(angular, UP)), munk
