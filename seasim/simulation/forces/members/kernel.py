"""The compiled force of the flow on members' nodes."""

import math
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.compiled.vectors import Vector, cross, inner, minus, moved, plus, scaled
from seasim.hydro.frames import BodyFrame
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    VECTOR,
    add_wrench,
    axes_of,
    body_record,
    in_fixed_axes,
    pivot_place,
    read,
    spin_of,
    velocity_at,
    write,
)
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import ARRAY, Record, items, record_at, structured
from seasim.simulation.elements.interface import Kernel
from seasim.simulation.forces.members.nodes import COEFFICIENTS
from seasim.simulation.water.compiled import flows
from seasim.simulation.water.flow import Flow

_GAUSS = 1 / math.sqrt(3)
_GIVEN = *COEFFICIENTS, "side", "half", "one_sided"
_NODE = np.dtype(
    [
        *((name, VECTOR) for name in ("arm", "axis")),  # at rest, from the pivot
        *((name, float) for name in (*COEFFICIENTS, "half")),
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
        ("nodes", ARRAY),
        *((name, np.int64) for name in ("follows", "turns")),
        *((name, float) for name in ("specific_weight", "time")),
    ]
)


def members_kernel(
    nodes: Array, flow: Flow, frame: BodyFrame, specific_weight: float, follows: bool, turns: bool
) -> Kernel:
    own = structured(_NODE, column=flow.own_columns, **{name: nodes[name] for name in _GIVEN})
    for name, vectors in ("arm", nodes["place"] - frame.pivot), ("axis", nodes["axis"]):
        for axis, values in zip("xyz", vectors.T, strict=True):
            own[name][axis] = values
    record = Record(
        _MEMBERS,
        flow=flow.fields,
        body=body_record(frame),
        nodes=own,
        follows=follows,
        turns=turns,
        specific_weight=specific_weight,
        time=np.nan,
    )
    return Kernel(_members, record, bodies=[frame], field=flow.field)


@force_function
def _members(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    members = record_at(address, _MEMBERS)
    body, nodes = members.body, items(members.nodes, _NODE)
    axes, yaw = axes_of(body, position), position[body.yaw] if members.turns else 0.0
    heading = math.cos(yaw), math.sin(yaw)
    if members.follows or time != members.time:
        pivot = pivot_place(body, position)
        if not flows.begin(members.flow, time, pivot):
            return FAILED
        _find_surface(members, pivot, axes)
        _find_water(members, heading)
        members.time = time
    force = moment = 0.0, 0.0, 0.0
    sliding, spin = velocity_at(body, position, velocity, force), spin_of(body, position, velocity)
    for node in nodes:
        if node.wet:
            arm = in_fixed_axes(axes, moved(read(node.arm), node.shift, read(node.axis)))
            past = minus(read(node.water), plus(sliding, cross(spin, arm)))
            own = moved(read(node.push), node.wet, _drag(node, _axis(node, heading), past))
            force, moment = plus(force, own), plus(moment, cross(arm, own))
    add_wrench(body, force, moment, load)
    return DONE


@inlined
def _axis(node: Any, heading: tuple[float, float]) -> Vector:
    (x, y, z), (cos, sin) = read(node.axis), heading
    return cos * x - sin * y, sin * x + cos * y, z


@inlined
def _drag(node: Any, axis: Vector, past: Vector) -> Vector:
    along = inner(past, axis)
    across = moved(past, -along, axis)
    axial = node.axial_drag * along * (max(along, 0.0) if node.one_sided else abs(along))
    return moved(scaled(node.drag * math.sqrt(inner(across, across)), across), axial, axis)


@inlined
def _find_surface(members: Any, pivot: Vector, axes: tuple[Vector, Vector, Vector]) -> None:
    flow = members.flow
    for node in items(members.nodes, _NODE):
        place = plus(read(members.body.pivot), read(node.arm))
        node.z = place[2]
        if members.follows:
            place = plus(pivot, in_fixed_axes(axes, read(node.arm)))
        spot = flows.locate(flow, place, node.column)
        node.spot, node.along, node.across = spot
        if flow.stretching:
            node.z, node.surface = place[2], flows.elevation(flow, spot)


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
def _find_water(members: Any, heading: tuple[float, float]) -> None:
    flow, nodes = members.flow, items(members.nodes, _NODE)
    for k in range(len(nodes)):
        node, other = nodes[k], nodes[k - nodes[k].side]
        z, surface, node.wet = node.z, node.surface, 1.0
        if flow.stretching:
            middle, node.wet = _wet_part(node, other) if node.side < 0 else _wet_part(other, node)
            on = middle + node.side * _GAUSS * (node.wet - 1)
            node.shift, towards = on * node.half, -node.side * on / (2 * _GAUSS)
            z, surface = z + towards * (other.z - z), surface + towards * (other.surface - surface)
        if node.wet:
            spot, axis = (node.spot, node.along, node.across), _axis(node, heading)
            water, rate, head = flows.water_at(flow, spot, flows.stretched(flow, z, surface))
            along = (node.axial_inertia - node.inertia) * inner(rate, axis)
            along += node.area * members.specific_weight * head
            write(node.water, water)
            write(node.push, scaled(node.wet, moved(scaled(node.inertia, rate), along, axis)))
