"""The compiled integral of the pressure, which is linear over each triangle's wet part."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.compiled.vectors import Vector, cross, minus, moved, plus, scaled
from seasim.hydro.frames import BodyFrame
from seasim.hydro.mesh import Mesh, areas_of
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    VECTOR,
    add_wrench,
    axes_of,
    earth_fixed,
    pivot_place,
    read,
)
from seasim.simulation.bodies.frames import Frames
from seasim.simulation.compiled.algebra import indices, indices_in
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import ARRAY, Record, items, record_at, vector
from seasim.simulation.elements.binding import Binding
from seasim.simulation.water.compiled import flows
from seasim.simulation.water.flow import Flow

# In the body's axes and about its pivot: a vertex, and what a unit pressure on it alone gives.
_VERTEX = np.dtype([("arm", VECTOR), ("force", VECTOR), ("moment", VECTOR)])
_HULL = np.dtype(
    [
        ("flow", flows.FLOW),
        ("body", BODY),
        *((name, ARRAY) for name in ("vertices", "triangles", "depths", "heads")),
        ("specific_weight", float),
        ("always_dry", float),  # the height above which the waves need not be found
    ]
)


def pressure_kernel(
    mesh: Mesh,
    flow: Flow,
    frames: Frames,
    frame: BodyFrame,
    specific_weight: float,
    always_dry: float,
) -> Binding:
    """`mesh` is in the global axes."""
    arms = mesh.vertices - frame.pivot
    vertices = np.zeros((len(mesh.vertices), 3, 3))
    corners = arms[mesh.triangles]
    inward = -areas_of(corners)[:, None]
    levers = corners + corners.sum(axis=1, keepdims=True)
    vertices[:, 0] = arms
    np.add.at(vertices[:, 1], mesh.triangles, inward / 3)
    np.add.at(vertices[:, 2], mesh.triangles, np.cross(levers, inward) / 12)
    record = Record(
        _HULL,
        flow=flow.fields,
        body=frames.record(frame),
        vertices=vertices.ravel().view(_VERTEX),
        triangles=indices(mesh.triangles),
        **dict.fromkeys(("depths", "heads"), np.zeros(len(arms))),
        specific_weight=specific_weight,
        always_dry=always_dry,
    )
    return Binding(_pressure, record, bodies=[frame], field=flow.field)


@force_function
def _pressure(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    hull = record_at(address, _HULL)
    pivot = pivot_place(hull.body, position)
    axes = axes_of(hull.body, position)
    if not flows.begin(hull.flow, time, pivot):
        return FAILED
    force, moment = _on_vertices(hull, pivot, axes)
    more_force, more_moment = _at_the_waterline(hull)
    force = scaled(hull.specific_weight, earth_fixed(axes, plus(force, more_force)))
    moment = scaled(hull.specific_weight, earth_fixed(axes, plus(moment, more_moment)))
    add_wrench(hull.body, force, moment, load)
    return DONE


@inlined
def _on_vertices(
    hull: Any, pivot: Vector, axes: tuple[Vector, Vector, Vector]
) -> tuple[Vector, Vector]:
    """With no pressure on a dry one, this is right for all but the triangles that the sea cuts."""
    flow = hull.flow
    vertices = items(hull.vertices, _VERTEX)
    depths = vector(hull.depths)
    heads = vector(hull.heads)
    force = moment = 0.0, 0.0, 0.0
    for k in range(len(vertices)):
        place = plus(pivot, earth_fixed(axes, read(vertices[k].arm)))
        depths[k], heads[k] = -place[2], 0.0
        if place[2] < hull.always_dry:
            spot = flows.locate(flow, place, 0)
            surface = flows.elevation(flow, spot)
            depths[k] += surface
            if depths[k] > 0:
                head = flows.head_at(flow, spot, flows.stretched(flow, place[2], surface))
                heads[k] = head = head - place[2]
                force = moved(force, head, read(vertices[k].force))
                moment = moved(moment, head, read(vertices[k].moment))
    return force, moment


@inlined
def _integrals(
    share: float, heads: Vector, a: Vector, b: Vector, c: Vector
) -> tuple[float, Vector]:
    """Of the head and of its product with the place, over a triangle of that `share` of one."""
    summed = heads[0] + heads[1] + heads[2]
    weighted = moved(scaled(heads[0] + summed, a), heads[1] + summed, b)
    return share * summed / 3, scaled(share / 12, moved(weighted, heads[2] + summed, c))


@inlined
def _at_the_waterline(hull: Any) -> tuple[Vector, Vector]:
    """What the triangles that are cut have, less what `_on_vertices` gave them."""
    triangles = indices_in(hull.triangles)
    vertices = items(hull.vertices, _VERTEX)
    depths = vector(hull.depths)
    heads = vector(hull.heads)
    force = moment = 0.0, 0.0, 0.0
    for first in range(0, triangles.size, 3):
        i = triangles[first]
        j = triangles[first + 1]
        k = triangles[first + 2]
        first_wet = depths[i] > 0
        second_wet = depths[j] > 0
        third_wet = depths[k] > 0
        if first_wet == second_wet == third_wet:
            continue
        if first_wet == second_wet:  # so that the odd one comes first
            i, j, k = k, i, j
        elif first_wet == third_wet:
            i, j, k = j, k, i
        a = read(vertices[i].arm)
        b = read(vertices[j].arm)
        c = read(vertices[k].arm)
        to_b = depths[i] / (depths[i] - depths[j])
        to_c = depths[i] / (depths[i] - depths[k])
        ab = moved(a, to_b, minus(b, a))
        ac = moved(a, to_c, minus(c, a))
        head, lever = _integrals(-1.0, (heads[i], heads[j], heads[k]), a, b, c)
        if depths[i] > 0:
            more, further = _integrals(to_b * to_c, (heads[i], 0.0, 0.0), a, ab, ac)
        else:
            more, further = _integrals(1 - to_b, (0.0, heads[j], heads[k]), ab, b, c)
            head, lever = head + more, plus(lever, further)
            more, further = _integrals(to_b * (1 - to_c), (0.0, heads[k], 0.0), ab, c, ac)
        head, lever = head + more, plus(lever, further)
        inward = scaled(0.5, cross(minus(c, a), minus(b, a)))
        force = moved(force, head, inward)
        moment = plus(moment, cross(lever, inward))
    return force, moment
