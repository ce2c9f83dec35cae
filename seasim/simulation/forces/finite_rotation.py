"""What Newton's and Euler's equations add to the linear inertia of a body that has turned.

That depends on the acceleration, and on a spar it outweighs the inertia in yaw. So the other forces
are worked out from the last change of velocity, and the exact equations are solved under them.
"""

import math
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import Vector, cross, inner, moved, plus, scaled
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID, motion_of
from seasim.hydro.frames import body_frames
from seasim.hydro.rigid_body import centre_of_gravity
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    VECTOR,
    axes_of,
    body_record,
    in_fixed_axes,
    read,
)
from seasim.simulation.compiled.algebra import dot, solve_in_place
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import ARRAY, Record, matrix, record_at, vector
from seasim.simulation.elements.interface import Conditions, Force, Kernel, VesselTerms

Axes = tuple[Vector, Vector, Vector]
# Rows of six about the pivot. At the last accepted step: the rates, this force, and the others over
# that step. Then the same at the last call, the others of two earlier steps, the time and count.
_RATES, _OWN, _OTHERS, _NEW_RATES, _NEW_OWN, _NEW_OTHERS, _EARLIER, _EARLIEST, _CLOCK = range(9)
_BODY = np.dtype(
    [
        ("body", BODY),
        ("at_pivot", ARRAY),  # (6, 6), from the vessel's motions
        *((name, ARRAY) for name in ("rigid", "added", "carried")),  # about the pivot
        ("linear", ARRAY),  # their sum
        ("free", ARRAY),  # (free, 6)
        ("centre", VECTOR),  # of gravity, from the pivot
        ("righting", float),  # N m for each rad of roll
        *((name, ARRAY) for name in ("state", "system", "gains", "twist", "wrench", "needed")),
    ]
)


@dataclass(frozen=True, eq=False)
class FiniteRotation(Force):
    """The gyroscopic and centripetal terms of one rigid body, and the turn of its own inertia.

    They pass motion between roll, pitch and yaw once those reach a few degrees together. The
    members' added mass turns too, and the solver's stays in the fixed axes, as in HydroDyn.
    """

    name: str = field(default="rotation", kw_only=True)
    has_axes: ClassVar[bool] = True
    tilts_inertia: ClassVar[bool] = True
    vessel: ClassVar[VesselTerms]  # on a copy

    def on_vessel(self, vessel: VesselTerms) -> Force:
        if self.turns:
            raise InputError(f"large_yaw turns the inertia itself. Leave out '{self.name}'.")
        return self.told(vessel=vessel)

    def check(self, hydro: HydroData) -> None:
        if tuple(map(motion_of, hydro.dofs)) != RIGID or hydro.speed:
            raise InputError(f"'{self.name}' is for one rigid body at rest, with all six motions.")

    def kernel(self, conditions: Conditions) -> Kernel:
        hydro, vessel, (frame,) = conditions.hydro, self.vessel, body_frames(conditions.hydro)
        at_pivot = frame.motion_at(frame.pivot, 6)
        back, free = np.linalg.inv(at_pivot), (at_pivot @ vessel.free).T
        terms = vessel.mass, vessel.extra_added_mass, hydro.added_mass[0], vessel.stiffness
        rigid, carried, added, stiffness = (back.T @ each @ back for each in terms)
        state = np.zeros((_CLOCK + 1, 6))
        state[_CLOCK, 0] = conditions.begin
        record = Record(
            _BODY,
            body=body_record(frame),
            at_pivot=at_pivot,
            rigid=rigid,
            added=added,
            carried=carried,
            linear=rigid + carried + added,
            free=free / np.sqrt(np.diag(free @ rigid @ free.T))[:, None],
            centre=tuple(centre_of_gravity(rigid)),
            righting=stiffness[3, 3],
            state=state,
            system=np.zeros((len(free), len(free) + 1)),
            **dict.fromkeys(("gains", "twist", "wrench", "needed"), np.zeros(6)),
        )
        return Kernel(_rotation, record, accept=_accept, state=record["state"])


@inlined
def _three(values: Array, first: int) -> Vector:
    return values[first], values[first + 1], values[first + 2]


@inlined
def _in_own_axes(axes: Axes, given: Vector) -> Vector:
    return inner(axes[0], given), inner(axes[1], given), inner(axes[2], given)


@inlined
def _turned_inertia(own: Any, axes: Axes, spin: Vector) -> Vector:
    rigid = matrix(own.rigid)
    local = _in_own_axes(axes, spin)
    x, y = inner(_three(rigid[3], 3), local), inner(_three(rigid[4], 3), local)
    return in_fixed_axes(axes, (x, y, inner(_three(rigid[5], 3), local)))


@inlined
def _find_wrench(own: Any, axes: Axes, hinges: Axes, gains: Array, rates: Vector) -> None:
    """The load that the body needs, for the `gains` of all six rates and the angles' `rates`."""
    loops_are_short()
    twist, wrench = vector(own.twist), vector(own.wrench)
    rolling, pitching = scaled(rates[0], hinges[0]), scaled(rates[1], hinges[1])
    yawing, sliding = scaled(rates[2], hinges[2]), _three(gains, 0)
    spin = plus(rolling, plus(pitching, yawing))
    faster = plus(cross(plus(pitching, yawing), rolling), cross(yawing, pitching))
    faster = plus(faster, in_fixed_axes(hinges, _three(gains, 3)))
    (twist[0], twist[1], twist[2]), (twist[3], twist[4], twist[5]) = sliding, faster
    for i in range(6):
        wrench[i] = dot(matrix(own.added)[i], twist)
    for k in 0, 3:
        given = _three(twist, k)
        twist[k], twist[k + 1], twist[k + 2] = _in_own_axes(axes, given)
    for k in 0, 3:
        carried = matrix(own.carried)
        local = dot(carried[k], twist), dot(carried[k + 1], twist), dot(carried[k + 2], twist)
        wrench[k], wrench[k + 1], wrench[k + 2] = plus(
            _three(wrench, k), in_fixed_axes(axes, local)
        )
    arm, mass = in_fixed_axes(axes, read(own.centre)), matrix(own.rigid)[0, 0]
    at_centre = plus(plus(sliding, cross(faster, arm)), cross(spin, cross(spin, arm)))
    moment = plus(_turned_inertia(own, axes, faster), cross(spin, _turned_inertia(own, axes, spin)))
    moment = plus(moved(moment, mass, cross(arm, sliding)), _three(wrench, 3))
    wrench[0], wrench[1], wrench[2] = moved(_three(wrench, 0), mass, at_centre)
    wrench[3], wrench[4], wrench[5] = inner(moment, hinges[0]), inner(moment, hinges[1]), moment[2]


@inlined
def _find_others(own: Any, time: float) -> None:
    """The sum of the other forces now, in `needed`. An engine takes each as linear over a step."""
    loops_are_short()
    state, gains, needed = matrix(own.state), vector(own.gains), vector(own.needed)
    step = time - state[_CLOCK, 0]
    for i in range(6):
        gains[i] = (state[_NEW_RATES, i] - state[_RATES, i]) / step if step > 0 else 0.0
    for i in range(6):
        mean = dot(matrix(own.linear)[i], gains) - (state[_OWN, i] + state[_NEW_OWN, i]) / 2
        state[_NEW_OTHERS, i] = mean if step > 0 else 0.0
        if state[_CLOCK, 1] < 3:
            needed[i] = (
                state[_NEW_OTHERS, i] + min(state[_CLOCK, 1], 1) * (mean - state[_OTHERS, i]) / 2
            )
        else:  # by a parabola: a trial velocity holds the forces still, which is of first order
            needed[i] = (
                4.25 * state[_OTHERS, i] - 5 * state[_EARLIER, i] + 1.75 * state[_EARLIEST, i]
            )


@force_function
def _rotation(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    own = record_at(address, _BODY)
    state, at_pivot, free = matrix(own.state), matrix(own.at_pivot), matrix(own.free)
    system, gains = matrix(own.system), vector(own.gains)
    wrench, needed = vector(own.wrench), vector(own.needed)
    for i in range(6):
        state[_NEW_RATES, i] = 0.0
        for j in range(6):
            state[_NEW_RATES, i] += at_pivot[i, j] * velocity[j]
    _find_others(own, time)
    axes, rates, count = axes_of(own.body, position), _three(state[_NEW_RATES], 3), len(free)
    hinges = axes[0], (-math.sin(position[5]), math.cos(position[5]), 0.0), (0.0, 0.0, 1.0)
    # The righting moment is level, and the axis of roll has pitched.
    unrighted = own.righting * position[3] * (1 - math.cos(position[4]))
    needed[3] += unrighted if time > state[_CLOCK, 0] else 0.0

    # A column for each free motion, and then one for the load that the rates alone need.
    gains[:] = 0.0
    for k in range(count + 1):
        given, turning = (free[k], (0.0, 0.0, 0.0)) if k < count else (gains, rates)
        _find_wrench(own, axes, hinges, given, turning)
        for i in range(count):
            along = dot(free[i], wrench)
            system[i, k] = along if k < count else dot(free[i], needed) - along
    solve_in_place(system)
    for k in range(count):
        for i in range(6):
            gains[i] += system[k, count] * free[k, i]
    _find_wrench(own, axes, hinges, gains, rates)
    wrench[3] -= unrighted
    # Nothing was known at the start, so the first step makes up that half step's impulse.
    share = 1.0 if state[_CLOCK, 1] else 1.5
    for i in range(6):
        state[_NEW_OWN, i] = share * (dot(matrix(own.linear)[i], gains) - wrench[i])
        for j in range(6):
            load[j] += at_pivot[i, j] * state[_NEW_OWN, i]
    return DONE


@force_function
def _accept(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    state = matrix(record_at(address, _BODY).state)
    for i in range(6):
        state[_EARLIEST, i], state[_EARLIER, i] = state[_EARLIER, i], state[_OTHERS, i]
        for row in range(_NEW_RATES):
            state[row, i] = state[_NEW_RATES + row, i]
    state[_CLOCK, 0], state[_CLOCK, 1] = (
        time,
        state[_CLOCK, 1] + 1 if time > state[_CLOCK, 0] else 0.0,
    )
    return DONE
