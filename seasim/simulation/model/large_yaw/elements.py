"""Two elements: Kirchhoff's terms, and the waves where the hull has slowly moved to."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasim.arrays import Array, symmetric_part
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import cross, minus, moved, plus, scaled
from seasim.hydro.ogilvie import reference_added_mass
from seasim.simulation.bodies.compiled.heading_axes import kirchhoff_terms
from seasim.simulation.bodies.compiled.inertia import momentum_of
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    EARTH,
    UP,
    VECTOR,
    add_wrench,
    earth_fixed,
    heading_axes,
    in_axes,
    level_axes,
    moment_of,
    pivot_place,
    pivot_velocity,
    read,
    spin_of,
)
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import ARRAY, Record, matrix, record_at
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.interface import Force
from seasim.simulation.model.terms import Terms
from seasim.simulation.water.compiled.fields import FIELD, level_at, move_to, spot_at, value_at
from seasim.simulation.water.turned_waves import LEVEL, WaveGains, field_of, first_order
from seasim.waves.local import Bands

_SLOW = 0.25  # of the frequency of the longer waves: what is slower moves the hull through them
_SIZE = 2.5  # radii of gyration in yaw
# Two filters in series, each with a value, a rate and an acceleration, smooth each of the first
# three. The last row holds the time of the last accepted step.
_X, _Y, _YAW, _CLOCK = range(4)
_HULL = np.dtype(
    [
        ("body", BODY),
        ("filters", ARRAY),
        ("cutoff", float),  # rad/s; zero in calm water
        *((name, np.int64) for name in ("field", "at_slow_yaw")),
        *((name, ARRAY) for name in ("added_mass", "in_the_drift")),
        ("current", VECTOR),
        ("yaw_share", float),  # with the next, as in `SolverAxes`
        ("with_forces", np.int64),
    ]
)


def turned_waves(context: Context, gains: WaveGains | None, at_slow_yaw: bool) -> Binding:
    """A force of the waves where the hull has slowly moved to. The fast part would add a drift."""
    assert context.mass is not None and context.loading is not None
    mass = context.assembly.about_pivots(context.mass)
    field = gains and field_of(gains, context.loading, _SIZE * np.sqrt(mass[5, 5] / mass[0, 0]))
    if not field:
        return Binding()
    binding = _binding(_waves, context, field=field, at_slow_yaw=at_slow_yaw)
    return replace(binding, from_waves=True)


def _slow_added_mass(terms: Terms) -> Array:
    """A(0). With A∞ instead, a round body that spins would not drift in a straight line."""
    model, limit = terms.radiation, terms.radiation.added_mass_inf
    added = reference_added_mass(terms.hydro) if limit is None else limit
    if model.states:
        slow = np.linalg.pinv(model.A)
        added = added - model.C @ slow @ slow @ model.B
    return symmetric_part(terms.assembly.about_pivots(added))[:6, :6]


def _binding(function: Any, context: Context, **fields: Any) -> Binding:
    assembly = context.assembly
    loading = context.loading
    frame = assembly.whole[0]
    filters = np.zeros((_CLOCK + 1, 6))
    cutoff = 0.0
    if loading is not None and context.start is not None:
        start = context.start
        cutoff = _SLOW * Bands(loading.waves, loading.hydro.g, np.inf).quantile(0.25)
        place = np.append(assembly.pose(frame, start)[0][:2], start[5])[:, None]
        rate = np.append(
            (assembly.twist_of(frame, start) @ context.start_velocity)[:2],
            context.start_velocity[5],
        )[:, None]
        # As if it had always moved so: each filter lags by √2 over its cutoff.
        filters[:_CLOCK, ::3] = place - rate * np.sqrt(2) / cutoff * [1, 2]
        filters[:_CLOCK, 1::3] = rate
        filters[_CLOCK, 0] = context.begin
    field = fields.pop("field", None)
    record = Record(
        _HULL,
        body=assembly.record(frame),
        filters=filters,
        cutoff=cutoff,
        yaw_share=assembly.solver_axes.share,
        with_forces=assembly.solver_axes.with_forces,
        field=field.record.address if field else 0,
        **fields,
    )
    return Binding(function, record, {}, _accept, record["filters"], [frame], field)


@dataclass(frozen=True, eq=False)
class Kirchhoff(Force):
    """The turn of the added momentum, and Munk's moment, by the velocity through the water."""

    terms: Terms

    def bind(self, context: Context) -> Binding:
        terms = self.terms
        added = _slow_added_mass(self.terms)
        added[: terms.assembly.solver_axes.first_turned] = 0.0  # a momentum that does not turn
        # A rigid mass gives a mean force and moment by its level momentum alone.
        level = terms.assembly.about_pivots(terms.mass)[:6, :6] * (np.arange(6) < 2)[:, None]
        in_waves = context.loading is not None and np.any(context.loading.hydro.excitation)
        fields = {"added_mass": added, "in_the_drift": (added + level) * in_waves}
        return _binding(_kirchhoff, context, current=tuple(terms.current), **fields)


@dataclass(frozen=True, eq=False)
class FirstOrderWaves(Force):
    """The solver's first-order force, on a hull with `large_yaw`."""

    def bind(self, context: Context) -> Binding:
        if context.loading is None:
            return Binding()
        return turned_waves(context, first_order(context.loading.hydro), at_slow_yaw=True)


@inlined
def _slow(hull: Any, which: int, time: float) -> tuple[float, float]:
    """The slow part, and its rate."""
    last = matrix(hull.filters)[which]
    step = time - matrix(hull.filters)[_CLOCK, 0]
    return last[3] + step * (last[4] + step / 2 * last[5]), last[4] + step * last[5]


@force_function
def _kirchhoff(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    hull = record_at(address, _HULL)
    body, added = hull.body, matrix(hull.added_mass)
    axes = level_axes(hull.yaw_share * position[body.yaw])
    sliding_axes = axes if hull.with_forces else EARTH
    yawing = hull.yaw_share * velocity[body.yaw]
    over_ground = pivot_velocity(body, position)
    spin = in_axes(axes, spin_of(body, position))
    current = in_axes(axes, read(hull.current))
    through_water = minus(in_axes(sliding_axes, over_ground), current)
    force, moment, munk = kirchhoff_terms(added, through_water, spin, yawing)
    # In the turning axes even a steady current changes.
    pushed, twisted = momentum_of(added, scaled(yawing, cross(current, UP)), (0.0, 0.0, 0.0))
    force = plus(force, pushed)
    moment = plus(moment, twisted)
    if hull.cutoff:  # the drift force holds the products of the fast motions already
        slow = (_slow(hull, _X, time)[1], _slow(hull, _Y, time)[1], 0.0)
        turning = _slow(hull, _YAW, time)[1]
        fast_yawing = yawing - hull.yaw_share * turning
        fast = (
            in_axes(sliding_axes, minus(over_ground, slow)),
            moved(spin, -turning, UP),
            fast_yawing,
        )
        pushed, twisted, yawed = kirchhoff_terms(matrix(hull.in_the_drift), *fast)
        force = minus(force, pushed)
        moment = minus(moment, twisted)
        munk = munk - yawed
    on_yaw = moment_of(body, position, (0.0, 0.0, hull.yaw_share * munk))
    moment = plus(earth_fixed(axes, moment), on_yaw)
    add_wrench(body, scaled(1.0 * hull.with_forces, earth_fixed(axes, force)), moment, load)
    return DONE


@force_function
def _waves(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    hull = record_at(address, _HULL)
    body = hull.body
    field = record_at(hull.field, FIELD)
    x = _slow(hull, _X, time)[0]
    y = _slow(hull, _Y, time)[0]
    yaw = (_slow(hull, _YAW, time)[0] if hull.at_slow_yaw else position[body.yaw]) / LEVEL
    if not move_to(field, time, x, y, yaw):
        return FAILED
    spot = spot_at(field, x, y, 0)
    level = level_at(field, yaw - matrix(field.anchor)[2, 0] + field.levels // 2)
    for i in range(6):
        load[i] = value_at(field, spot, level, i)
    force = (load[0], load[1], load[2])
    moment = (load[3], load[4], load[5])
    for i in range(6):
        load[i] = 0.0
    axes = heading_axes(body, position)
    moment = plus(moment, cross(read(body.reference), force))
    add_wrench(body, earth_fixed(axes, force), earth_fixed(axes, moment), load)
    return DONE


@force_function
def _accept(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    hull = record_at(address, _HULL)
    filters = matrix(hull.filters)
    x, y, _ = pivot_place(hull.body, position)
    values = x, y, position[hull.body.yaw]
    for which in range(_CLOCK if hull.cutoff else 0):
        _filter(filters[which], values[which], hull.cutoff, time - filters[_CLOCK, 0])
    filters[_CLOCK, 0] = time
    return DONE


@inlined
def _filter(state: Array, value: float, cutoff: float, step: float) -> None:
    """Two Butterworth filters of second order, each by Verlet's step."""
    loops_are_short()
    damping = math.sqrt(2) * cutoff
    for k in 0, 3:
        state[k + 1] += step / 2 * state[k + 2]
        state[k] += step * state[k + 1]
        pull = cutoff**2 * (value - state[k]) - damping * state[k + 1]
        state[k + 2] = pull / (1 + damping * step / 2)
        state[k + 1] += step / 2 * state[k + 2]
        value = state[k]
