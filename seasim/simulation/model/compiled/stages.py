"""One evaluation of the equation of motion with exact kinematics and inertia.

Everything here is about the pivots. The solver's terms are in *the solver's axes*, which are
earth-fixed, or turn with the first body's heading.
"""

from typing import Any

import numpy as np
from numba import types

from seasim.arrays import Array
from seasim.compiled.jit import ByAddress, call_at, inlined, loops_are_short
from seasim.compiled.vectors import minus
from seasim.simulation.bodies.compiled import linkage as joints
from seasim.simulation.bodies.compiled.heading_axes import (
    turn_by_heading,
    turn_matrix_by_heading,
    write_carried_rate,
)
from seasim.simulation.bodies.compiled.inertia import (
    add_to_whole,
    find_free_accelerations,
    find_joined_accelerations,
    gyroscopic_wrench,
    momentum_of,
    turn_inertia,
)
from seasim.simulation.bodies.compiled.linkage import LINKAGE
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    VECTOR,
    add_six,
    add_wrench,
    axes_of,
    moment_about_pivot,
    moment_of,
    moment_of_load,
    pivot_place,
    pivot_velocity,
    read,
    set_six,
    sliding_of,
    spin_of,
    turn_rate,
    turning_of,
)
from seasim.simulation.compiled.algebra import SPARSE, add_sparse_product, dot
from seasim.simulation.compiled.records import ARRAY, items, matrix, pointer, record_at, vector
from seasim.simulation.elements.compiled.calls import ENTRY, TABLE, add_turning, call_elements

ELEMENT_FAILED, SOLVED, LOCKED_UP = range(3)
# Each is (n,). The first is from the last accepted pose, and in the solver's axes at that pose.
INPUTS = "displacement", "solver_velocity", "solver_force", "applied"
OUTPUTS = "displacement_rate", "solver_acceleration", "twist_rate", "force"
ROOM = "earth_displacement", "through_water", "pivots", "load", "carried", "correction"
EQUATION = np.dtype(
    [
        *((address, np.int64) for address in ("linkage", "table")),
        ("within_joints", np.int64),  # the address of that function, if there are any
        *((name, ARRAY) for name in (*INPUTS, *OUTPUTS, *ROOM)),
        ("yaw_share", float),  # with the next, as in `SolverAxes`
        ("first_turned", np.int64),
        ("current", VECTOR),  # relative to which the damping acts
        ("masses", ARRAY),  # (6 for each whole body, 6), body-fixed
        ("linear_inertia", ARRAY),  # all the rest, in the solver's axes
        # Negated, and sparse. The last two are on the coordinates.
        *((name, ARRAY) for name in ("damping", "hydrostatics", "springs", "dampers")),
        ("steady_load", ARRAY),
        ("waves", ARRAY),  # their force, as a cubic B-spline's coefficients from `waves_from` s
        *((name, float) for name in ("waves_from", "spacing")),
        *((name, ARRAY) for name in ("inertia", "turned_mass", "free", "system")),
        ("gap", float),  # the widest that `close_joints` found
    ]
)
# What `report` writes, each (n,). The joints' strokes follow them.
REPORTED = "twist", "twist_rate", "reaction", "unbalanced"
_YAW = 5


def _evaluate(address: int, time: float) -> int:
    """From the `INPUTS` to the `OUTPUTS`, in five stages."""
    equation = record_at(address, EQUATION)
    linkage = record_at(equation.linkage, LINKAGE)
    table = record_at(equation.table, TABLE)
    position, velocity = vector(linkage.position), vector(linkage.velocity)

    _kinematics(equation, linkage)  # 1. Each body's pose and twist
    _water(equation, time)  # 2. The waves
    if not call_elements(table, time, position, velocity):  # 3. Each element's load
        return ELEMENT_FAILED
    _total_force(equation, linkage, table)  # 4. With the linear terms and the fluid memory
    solved = _accelerations(address, equation, linkage, table)  # 5. By the inertia and the joints
    return SOLVED if solved else LOCKED_UP


@inlined
def _kinematics(equation: Any, linkage: Any) -> None:
    """Each body's pose and twist, the coordinates, and the rate of the displacement."""
    loops_are_short()
    moved = vector(equation.earth_displacement)
    rate = vector(equation.displacement_rate)
    twist = vector(linkage.twist)
    before = _heading(equation, vector(linkage.before))
    _turn(equation, vector(equation.displacement), before, moved)
    joints.move_bodies(linkage, moved)
    now = _heading(equation, vector(linkage.position))
    _turn(equation, vector(equation.solver_velocity), now, twist)
    joints.follow_twist(linkage)
    _copy(twist, rate)
    for body in items(linkage.bodies, BODY):
        turning = turn_rate(turning_of(body, moved), turning_of(body, twist))
        set_six(body, rate, sliding_of(body, twist), turning)
    _turn(equation, rate, -before, rate)


@inlined
def _water(equation: Any, time: float) -> None:
    """Begin the force with the waves' own. An element finds the flow at the points it needs."""
    loops_are_short()
    force = vector(equation.force)
    waves = matrix(equation.waves)
    _copy(vector(equation.solver_force), force)
    if len(waves):
        place = (time - equation.waves_from) / equation.spacing
        k = min(max(int(place), 1), len(waves) - 3)
        past, left = place - k, 1 - (place - k)
        first, last = left * left * left / 6, past * past * past / 6
        second = 2 / 3 - past * past + 3 * last
        for i in range(force.size):
            force[i] += first * waves[k - 1, i] + second * waves[k, i] + last * waves[k + 2, i]
            force[i] += (1 - first - second - last) * waves[k + 1, i]


@inlined
def _total_force(equation: Any, linkage: Any, table: Any) -> None:
    """It comes in the solver's axes, and leaves earth-fixed."""
    force = vector(equation.force)
    heading = _heading(equation, vector(linkage.position))
    _add_damping(equation, linkage, heading)
    _turn(equation, force, heading, force)
    _add_hydrostatics(equation, linkage)
    _add_loads_on_coordinates(equation, linkage, table)
    _add_wrenches(equation, linkage, table)


@inlined
def _add_damping(equation: Any, linkage: Any, heading: float) -> None:
    through_water = vector(equation.through_water)
    _copy(vector(linkage.twist), through_water)
    if equation.yaw_share:
        through_water[0] -= equation.current.x
        through_water[1] -= equation.current.y
    _turn(equation, through_water, -heading, through_water)
    add_sparse_product(items(equation.damping, SPARSE), through_water, vector(equation.force))


@inlined
def _add_hydrostatics(equation: Any, linkage: Any) -> None:
    """A stiffness is the gradient of ½qᵀCq, so its moments are about the Euler-rate axes."""
    loops_are_short()
    position, bodies = vector(linkage.position), items(linkage.bodies, BODY)
    load, pivots = vector(equation.load), vector(equation.pivots)
    for i in range(load.size):
        pivots[i] = position[i]
        load[i] = vector(equation.steady_load)[i]
    for body in bodies:
        shifted = minus(pivot_place(body, position), read(body.pivot))
        set_six(body, pivots, shifted, turning_of(body, position))
    add_sparse_product(items(equation.hydrostatics, SPARSE), pivots, load)
    for body in bodies:
        moment = moment_of(body, position, turning_of(body, load))
        set_six(body, load, sliding_of(body, load), moment)
    _add(load, vector(equation.force))


@inlined
def _add_loads_on_coordinates(equation: Any, linkage: Any, table: Any) -> None:
    """The applied force, the springs and dampers, and the elements that read no pose."""
    loops_are_short()
    position, load = vector(linkage.position), vector(equation.load)
    _copy(vector(equation.applied), load)
    add_sparse_product(items(equation.springs, SPARSE), position, load)
    add_sparse_product(items(equation.dampers, SPARSE), vector(linkage.velocity), load)
    _add_loads(table, False, load)
    for body in items(linkage.bodies, BODY):
        set_six(body, load, sliding_of(body, load), moment_of_load(body, position, load))
    _add(load, vector(equation.force))


@inlined
def _add_wrenches(equation: Any, linkage: Any, table: Any) -> None:
    """Of the elements that read the poses."""
    loops_are_short()
    load = vector(equation.load)
    _clear(load)
    _add_loads(table, True, load)
    for body in items(linkage.bodies, BODY):
        set_six(body, load, sliding_of(body, load), moment_about_pivot(body, load))
    _add(load, vector(equation.force))


@inlined
def _accelerations(address: int, equation: Any, linkage: Any, table: Any) -> bool:
    """Returns whether the joints let them be found. The force gains the gyroscopic terms."""
    loops_are_short()
    inertia, force = matrix(equation.inertia), vector(equation.force)
    rate, carried = vector(equation.twist_rate), vector(equation.carried)
    heading = _heading(equation, vector(linkage.position))

    _copy(vector(equation.linear_inertia), vector(equation.inertia))
    if equation.yaw_share:  # that inertia resists only the rate in the solver's axes
        turn_matrix_by_heading(inertia, heading, equation.first_turned)
        turning = _heading(equation, vector(linkage.velocity))
        write_carried_rate(vector(linkage.twist), turning, equation.first_turned, carried)
        for i in range(force.size):
            force[i] += dot(inertia[i], carried)
    _add_turning_inertia(equation, linkage, table)

    if not equation.within_joints:
        find_free_accelerations(inertia, force, matrix(equation.system), rate)
    elif call_at(equation.within_joints, (address,)) != SOLVED:
        return False
    in_solver_axes = vector(equation.solver_acceleration)
    for i in range(force.size):
        in_solver_axes[i] = rate[i] - carried[i]
    _turn(equation, in_solver_axes, -heading, in_solver_axes)
    return True


@inlined
def _add_turning_inertia(equation: Any, linkage: Any, table: Any) -> None:
    """Each body's own mass at its pose, with its gyroscopic wrench; then the elements' masses."""
    loops_are_short()
    position, bodies = vector(linkage.position), items(linkage.bodies, BODY)
    inertia, mass = matrix(equation.inertia), matrix(equation.turned_mass)
    for k in range(len(bodies)):
        body = bodies[k]
        turn_inertia(axes_of(body, position), matrix(equation.masses)[6 * k : 6 * k + 6], mass)
        add_to_whole(body, mass, inertia)
        wrench = gyroscopic_wrench(mass, pivot_velocity(body, position), spin_of(body, position))
        add_six(body, vector(equation.force), *wrench)
    for entry in items(table.entries, ENTRY):
        if entry.inertia.rows:
            add_to_whole(items(entry.bodies, BODY)[0], matrix(entry.inertia), inertia)


@inlined
def _heading(equation: Any, position: Array) -> float:
    """Of the solver's axes; or, from the velocity, its rate."""
    return equation.yaw_share * position[_YAW] if equation.yaw_share else 0.0


@inlined
def _turn(equation: Any, values: Array, heading: float, turned: Array) -> None:
    turn_by_heading(values, heading, equation.first_turned, turned)


@inlined
def _copy(values: Array, to: Array) -> None:
    loops_are_short()
    for i in range(values.size):
        to[i] = values[i]


@inlined
def _clear(values: Array) -> None:
    loops_are_short()
    for i in range(values.size):
        values[i] = 0.0


@inlined
def _add(more: Array, total: Array) -> None:
    loops_are_short()
    for i in range(total.size):
        total[i] += more[i]


@inlined
def _add_loads(table: Any, earth_fixed: bool, total: Array) -> None:
    """Of the elements whose moments are `earth_fixed`, or of the others."""
    loops_are_short()
    for entry in items(table.entries, ENTRY):
        if (entry.bodies.rows > 0) == earth_fixed:
            _add(pointer(vector(table.outputs), entry.load), total)


def _within_joints(address: int) -> int:
    equation = record_at(address, EQUATION)
    solved = find_joined_accelerations(
        record_at(equation.linkage, LINKAGE),
        matrix(equation.inertia),
        vector(equation.force),
        matrix(equation.free),
        matrix(equation.system),
        vector(equation.twist_rate),
    )
    return SOLVED if solved else LOCKED_UP


def _close_joints(address: int) -> int:
    """Take from the displacement and the velocity what a step's error has put into the joints."""
    equation = record_at(address, EQUATION)
    linkage = record_at(equation.linkage, LINKAGE)
    change = vector(equation.correction)
    _kinematics(equation, linkage)
    joints.find_constraints(linkage)
    equation.gap = joints.widest_gap(linkage)
    if not joints.solve_constraints(linkage):
        return LOCKED_UP
    for side, values, position in (
        (joints.GAP, vector(equation.displacement), vector(linkage.before)),
        (joints.RATE, vector(equation.solver_velocity), vector(linkage.position)),
    ):
        _clear(change)
        joints.add_solution(linkage, side, change)
        _turn(equation, change, -_heading(equation, position), change)
        _add(change, values)
    return SOLVED


def _report(address: int, rate: Array, row: Array) -> int:
    """Write the table's outputs and the `REPORTED` vectors to `row`, for the twist's `rate`.

    Once only for each evaluation, since the elements' loads gain their inertia here.
    """
    equation = record_at(address, EQUATION)
    linkage = record_at(equation.linkage, LINKAGE)
    table = record_at(equation.table, TABLE)
    position = vector(linkage.position)
    outputs = vector(table.outputs)
    n = linkage.twist.rows
    for entry in items(table.entries, ENTRY):
        if entry.inertia.rows:
            body = items(entry.bodies, BODY)[0]
            slowing = minus((0.0, 0.0, 0.0), sliding_of(body, rate))
            turning = minus((0.0, 0.0, 0.0), turning_of(body, rate))
            force, moment = momentum_of(matrix(entry.inertia), slowing, turning)
            add_wrench(body, force, moment, pointer(outputs, entry.load))
    add_turning(table, position, n)
    for i in range(outputs.size):
        row[i] = outputs[i]
    for i in range(n):
        k = outputs.size + i
        inertia = matrix(equation.inertia)[i]
        needed = dot(inertia, vector(equation.twist_rate))
        row[k] = vector(linkage.twist)[i]
        row[k + n] = rate[i]
        row[k + 2 * n] = needed - vector(equation.force)[i]
        row[k + 3 * n] = needed - dot(inertia, rate)
    for i in range(linkage.strokes.rows):
        row[outputs.size + 4 * n + i] = position[position.size - linkage.strokes.rows + i]
    return SOLVED


_WHOLE, _FLOATS, _WHAT = types.int64, types.CPointer(types.float64), "the exact bodies"
evaluate = ByAddress(_evaluate, _WHOLE(_WHOLE, types.float64), _WHAT)
within_joints = ByAddress(_within_joints, _WHOLE(_WHOLE), _WHAT)
close_joints = ByAddress(_close_joints, _WHOLE(_WHOLE), _WHAT)
report = ByAddress(_report, _WHOLE(_WHOLE, _FLOATS, _FLOATS), _WHAT)
