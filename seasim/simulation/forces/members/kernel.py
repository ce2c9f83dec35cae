"""The compiled force of the flow on members' nodes."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.compiled.vectors import (
    Vector,
    cross,
    inner,
    minus,
    moved,
    plus,
    scaled,
    times,
    with_outer,
)
from seasim.hydro.frames import BodyFrame
from seasim.simulation.bodies.compiled.inertia import add_mass_along, write_point_masses
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    EARTH,
    VECTOR,
    Axes,
    add_wrench,
    axes_of,
    earth_fixed,
    heading_axes,
    moment_of,
    pivot_place,
    pivot_velocity,
    read,
    spin_of,
    write,
)
from seasim.simulation.bodies.frames import Frames
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import ARRAY, Record, items, matrix, record_at, structured
from seasim.simulation.elements.binding import Binding
from seasim.simulation.forces.members.nodes import COEFFICIENTS
from seasim.simulation.water.compiled import flows
from seasim.simulation.water.flow import Flow

AS_DRAWN, WITH_HEADING, WITH_BODY = range(3)  # how the nodes' axes point once the body has turned
_GAUSS = 1 / math.sqrt(3)
_GIVEN = *COEFFICIENTS, "side", "half", "one_sided"
_NODE = np.dtype(
    [
        *((name, VECTOR) for name in ("arm", "axis")),  # at rest, from the pivot
        *((name, float) for name in (*COEFFICIENTS, "half")),
        # Its added mass in every direction, and what it has more along its axis.
        *((name, float) for name in ("added_mass", "more_along")),
        *((name, np.int64) for name in ("side", "one_sided", "column")),
        # Where it finds the flow, the surface there, and its own height.
        ("spot", np.int64),
        *((name, float) for name in ("along", "across", "surface", "z")),
        # The share of its element that is wet, and how far that moves it along its axis.
        *((name, float) for name in ("wet", "shift")),
        *((name, VECTOR) for name in ("water", "push")),  # the velocity; all force but the drag
    ]
)
_MEMBERS = np.dtype(
    [
        ("flow", flows.FLOW),
        ("body", BODY),
        *((name, ARRAY) for name in ("nodes", "inertia")),
        *((name, np.int64) for name in ("follows", "rises", "turns")),
        *((name, float) for name in ("specific_weight", "time")),
    ]
)


def members_kernel(
    nodes: Array,
    flow: Flow,
    frames: Frames,
    frame: BodyFrame,
    specific_weight: float,
    *,
    follows: bool,
    rises: bool,
    turns: int,
) -> Binding:
    """If it `rises`, the wet part and the flow follow each node's height."""
    own = structured(_NODE, column=flow.own_columns, **{name: nodes[name] for name in _GIVEN})
    wet = nodes["height"] <= 0  # the added mass is that of what is under water at rest
    own["added_mass"] = wet * nodes["added_mass"]
    own["more_along"] = wet * (nodes["axial_added_mass"] - nodes["added_mass"])
    for name, vectors in ("arm", nodes["place"] - frame.pivot), ("axis", nodes["axis"]):
        for axis, values in zip("xyz", vectors.T, strict=True):
            own[name][axis] = values
    record = Record(
        _MEMBERS,
        flow=flow.fields,
        body=frames.record(frame),
        nodes=own,
        inertia=np.zeros((6, 6)),
        follows=follows,
        rises=rises,
        turns=turns,
        specific_weight=specific_weight,
        time=np.nan,
    )
    return Binding(_members, record, bodies=[frame], field=flow.field, inertia=record["inertia"])


@force_function
def _members(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    members = record_at(address, _MEMBERS)
    body = members.body
    nodes = items(members.nodes, _NODE)
    axes = directions = axes_of(body, position)
    if members.turns != WITH_BODY:
        directions = EARTH if members.turns == AS_DRAWN else heading_axes(body, position)
    if members.follows or members.turns != AS_DRAWN or time != members.time:
        pivot = pivot_place(body, position)
        if not flows.begin(members.flow, time, pivot):
            return FAILED
        _find_surface(members, pivot, axes)
        _find_water(members, directions)
        members.time = time
    force = moment = 0.0, 0.0, 0.0
    sliding = pivot_velocity(body, position)
    spin = spin_of(body, position)
    for node in nodes:
        if node.wet:
            arm = earth_fixed(axes, moved(read(node.arm), node.shift, read(node.axis)))
            past = minus(read(node.water), plus(sliding, cross(spin, arm)))
            own = moved(read(node.push), node.wet, _drag(node, _axis(node, directions), past))
            force = plus(force, own)
            moment = plus(moment, cross(arm, own))
    add_wrench(body, force, moment, load)
    _add_added_mass(members, position, velocity, directions, load)
    return DONE


@inlined
def _add_added_mass(
    members: Any, position: Array, velocity: Array, directions: Axes, load: Array
) -> None:
    """Write the inertia at this pose, and add the load that it needs while the twist is steady.

    As a node's axis turns, its added momentum does, and it feels Munk's moment (Rainey, 1989).
    """
    body = members.body
    nodes = items(members.nodes, _NODE)
    inertia = matrix(members.inertia)
    axes = axes_of(body, position)
    sliding = pivot_velocity(body, position)
    spin = turning = spin_of(body, position)
    if members.turns != WITH_BODY:
        turning = 0.0, 0.0, velocity[body.yaw] if members.turns == WITH_HEADING else 0.0
    mass = 0.0
    first = (0.0, 0.0, 0.0)
    second = (0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for node in nodes:
        if node.added_mass:
            arm = earth_fixed(axes, read(node.arm))
            mass = mass + node.added_mass
            first = moved(first, node.added_mass, arm)
            second = with_outer(second, scaled(node.added_mass, arm), arm)
    write_point_masses(mass, first, second, inertia)
    force = cross(cross(spin, first), spin)
    moment = cross(spin, times(second, spin))
    munk = (0.0, 0.0, 0.0)
    for node in nodes:
        if node.more_along:
            arm = earth_fixed(axes, read(node.arm))
            axis = _axis(node, directions)
            add_mass_along(node.more_along, axis, arm, inertia)
            through = moved(plus(sliding, cross(spin, arm)), -node.wet, read(node.water))
            tilting = cross(turning, axis)
            momentum = node.more_along * inner(axis, through)
            axial_rate = inner(tilting, through) + inner(axis, cross(spin, cross(spin, arm)))
            own = moved(scaled(-momentum, tilting), -node.more_along * axial_rate, axis)
            force = plus(force, own)
            moment = plus(moment, cross(arm, own))
            munk = moved(munk, momentum, cross(axis, through))
    if members.turns == WITH_HEADING:
        munk = moment_of(body, position, (0.0, 0.0, munk[2]))
    add_wrench(body, force, moment if members.turns == AS_DRAWN else plus(moment, munk), load)


@inlined
def _axis(node: Any, directions: Axes) -> Vector:
    return earth_fixed(directions, read(node.axis))


@inlined
def _drag(node: Any, axis: Vector, past: Vector) -> Vector:
    along = inner(past, axis)
    across = moved(past, -along, axis)
    axial = node.axial_drag * along * (max(along, 0.0) if node.one_sided else abs(along))
    return moved(scaled(node.drag * math.sqrt(inner(across, across)), across), axial, axis)


@inlined
def _find_surface(members: Any, pivot: Vector, axes: Axes) -> None:
    flow = members.flow
    for node in items(members.nodes, _NODE):
        place = plus(read(members.body.pivot), read(node.arm))
        node.z = place[2]
        if members.follows:
            place = plus(pivot, earth_fixed(axes, read(node.arm)))
        spot = flows.locate(flow, place, node.column)
        node.spot, node.along, node.across = spot
        if members.rises:
            node.z = place[2]
        if flow.stretching:
            node.surface = flows.elevation(flow, spot)


@inlined
def _wet_part(first: Any, second: Any) -> tuple[float, float]:
    """Of the element of those two nodes, which runs from -1 to 1: its middle and half length."""
    low, high = first.z - first.surface, second.z - second.surface
    middle, slope = (low + high) / 2, (high - low) / (2 * _GAUSS)
    if abs(slope) <= abs(middle):
        return 0.0, 1.0 if middle <= 0 else 0.0
    half = (1 - middle / abs(slope)) / 2
    return math.copysign(1 - half, -slope), half


@inlined
def _find_water(members: Any, directions: Axes) -> None:
    flow = members.flow
    nodes = items(members.nodes, _NODE)
    for k in range(len(nodes)):
        node, other = nodes[k], nodes[k - nodes[k].side]
        z, surface, node.wet = node.z, node.surface, 1.0
        if members.rises:
            middle, node.wet = _wet_part(node, other) if node.side < 0 else _wet_part(other, node)
            on = middle + node.side * _GAUSS * (node.wet - 1)
            node.shift = on * node.half
            towards = -node.side * on / (2 * _GAUSS)
            z = z + towards * (other.z - z)
            surface = surface + towards * (other.surface - surface)
        if node.wet:
            spot = (node.spot, node.along, node.across)
            axis = _axis(node, directions)
            water, rate, head = flows.water_at(flow, spot, flows.stretched(flow, z, surface))
            along = (node.axial_inertia - node.inertia) * inner(rate, axis)
            along += node.area * members.specific_weight * head
            write(node.water, water)
            write(node.push, scaled(node.wet, moved(scaled(node.inertia, rate), along, axis)))
