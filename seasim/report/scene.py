"""What there is to draw of a vessel: its bodies and its lines, at any position."""

from dataclasses import dataclass
from itertools import chain
from typing import TypeVar

import numpy as np

from seasim.arrays import Array
from seasim.hydro.data import SEA_WATER
from seasim.hydro.frames import BodyFrame, body_frames, whole_body
from seasim.hydro.mesh import Mesh
from seasim.hydro.travel import hull_places
from seasim.simulation import Vessel
from seasim.simulation.bodies.attachment import Attachment
from seasim.simulation.bodies.frames import Frames
from seasim.simulation.bodies.rotation import UP
from seasim.simulation.elements.description import Link, Solid
from seasim.simulation.forces import Member
from seasim.simulation.forces.members.member import DRAWN_SIDES
from seasim.simulation.theory_limits.hull import has_waterplane, hull_size, radii_of_gyration
from seasim.validation.lines import moorings

Drawn = TypeVar("Drawn")
_MOST_SLENDER = 8.0
_BOX_FACES = np.array(
    [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
)


@dataclass(frozen=True, eq=False)
class Shape:
    """A `mesh` in the global axes, with its body at rest. Its `kind` is a word for a legend."""

    frames: Frames
    frame: BodyFrame
    mesh: Mesh
    kind: str

    def corners(self, position: Array) -> Array:
        """(triangles, 3, 3) m."""
        return carried(self.frames, self.frame, self.mesh.vertices, position)[self.mesh.triangles]


def carried(frames: Frames, frame: BodyFrame, points: Array, position: Array) -> Array:
    """Where the body's `points` (..., 3) are at `position` (n,)."""
    pivot, turn = frames.pose(frame, position)
    return pivot + (points - frame.pivot) @ turn.T


def drawn(vessel: Vessel, kind: type[Drawn]) -> list[tuple[str, Drawn]]:
    """Each shape of that `kind` that a force describes, with the force's name."""
    described = vessel.descriptions.items()
    return [(f.name, x) for f, its in described for x in its.shapes() if isinstance(x, kind)]


def shapes_of(vessel: Vessel) -> list[Shape]:
    """Meshes, members and masts, and a box for each body that those do not show."""
    hydro = vessel.hydro
    found = []
    shown = dict.fromkeys(vessel.hydro.bodies, 0.0)
    frames = vessel.assembly
    for _, solid in drawn(vessel, Solid):
        found.append(Shape(frames, solid.frame, solid.mesh, solid.kind))
        shown[solid.frame.name] += solid.volume
    for k, frame in enumerate(body_frames(hydro)):
        if not frames.has_coefficients(frame):
            if not shown[frame.name]:
                found.append(Shape(frames, frame, _frame_of(vessel, frame), "body"))
        elif shown[frame.name] <= 0.3 * hull_size(vessel, frame) ** 3:
            box = _box(vessel, frame, k)
            found = [Shape(frames, frame, box, "a box of the hull's size"), *found]
            if arms := _arms(vessel, frame, box):
                found.append(Shape(frames, frame, Mesh.joined(arms), "to the fairleads"))
            if bars := _bars(vessel, frame, box):
                found.append(Shape(frames, frame, Mesh.joined(bars), "to the joints"))
    return found


def _attached(vessel: Vessel, frame: BodyFrame) -> list[Array]:
    """The places of the joints and the rams on a body."""
    assembly = vessel.assembly
    ends = [
        end for joint in assembly.joints if joint.type != "slider" for end in joint.ends(assembly)
    ]
    return [
        end.place
        for end in (*ends, *chain(*_rams(vessel)))
        if end.frame and end.frame.name == frame.name
    ]


def _rams(vessel: Vessel) -> list[tuple[Attachment, Attachment]]:
    return [link.ends for _, link in drawn(vessel, Link)]


def _bar(start: Array, end: Array, diameter: float) -> list[Mesh]:
    long_enough = np.linalg.norm(end - start) > diameter / 2
    return [Member(start, end, diameter, 0.0).mesh(DRAWN_SIDES)] if long_enough else []


def _frame_of(vessel: Vessel, frame: BodyFrame) -> Mesh:
    """A `Body` has no shape: a block at its centre of gravity, and a bar to each attachment."""
    (body,) = (body for body in vessel.bodies if body.name == frame.name)
    centre = body.centre_of_gravity
    places = _attached(vessel, frame)
    reach = max((np.linalg.norm(place - centre) for place in places), default=0.0)
    gyration = np.sqrt(np.trace(body.inertia) / body.mass)
    size = np.cbrt(body.volume) or 0.15 * reach or gyration or 1.0
    block = _bar(centre - size / 2 * UP, centre + size / 2 * UP, size)
    return Mesh.joined(
        [*block, *chain(*(_bar(centre, x, min(size, 0.15 * reach) / 2) for x in places))]
    )


def _bars(vessel: Vessel, frame: BodyFrame, box: Mesh) -> list[Mesh]:
    """From a hull's `box` to each joint and ram that lies outside it."""
    low = box.vertices.min(axis=0)
    high = box.vertices.max(axis=0)
    places = _attached(vessel, frame)
    diameter = (high - low).min() / 10
    return [bar for x in places for bar in _bar(np.clip(x, low, high), x, diameter)]


def place_at(on: Attachment, position: Array) -> Array:
    """Where an attached place is at `position` (n,)."""
    bent = on.place + on.shapes @ position
    return carried(on.frames, on.frame, bent, position) if on.frame else bent


def rams_at(vessel: Vessel, position: Array) -> list[Array]:
    """The two ends (2, 3) of each."""
    return [np.array([place_at(end, position) for end in ends]) for ends in _rams(vessel)]


def _arms(vessel: Vessel, frame: BodyFrame, box: Mesh) -> list[Mesh]:
    """To each fairlead that lies well outside the `box`, as those of a semi-submersible do."""
    middle = box.vertices.mean(axis=0)
    sides = np.ptp(box.vertices, axis=0)
    return [
        Member(
            np.clip(end, middle - sides / 2, middle + sides / 2), end, sides.min() / 8, 0.0
        ).mesh(DRAWN_SIDES)
        for mooring in moorings(vessel)
        for point in mooring.rest(vessel, vessel.equilibrium).network.points
        if point.body is not None and whole_body(vessel.hydro, point.body).name == frame.name
        if np.any(np.abs((end := point.position) - middle) > 0.6 * sides)
    ]


def _box(vessel: Vessel, frame: BodyFrame, k: int) -> Mesh:
    """Of the body's volume, with its length to its beam as its radii of gyration are."""
    hydro = vessel.hydro
    size = hull_size(vessel, frame) or 1.0
    known = hydro.buoyancy_centres is not None and hydro.buoyancy_centres[k, 2] < 0
    centre = np.append(hull_places(hydro)[k], min(frame.pivot[2], -size / 2))
    centre = np.asarray(hydro.buoyancy_centres)[k] if known else centre
    heights = centre[2] + size * np.array([-0.5, 0.5])
    area = size**2
    if has_waterplane(vessel, frame):
        heave = frame.indices["heave"]
        waterplane = vessel.hydrostatics[heave, heave] / (hydro.rho or SEA_WATER) / hydro.g
        draught = vessel.draught[k] or (
            -2 * centre[2] if known else min(size**3 / waterplane, size)
        )
        area = size**3 / draught
        heights = np.array([-draught, vessel.freeboard[k] or 0.5 * min(draught, size)])
    radii = radii_of_gyration(vessel, frame)
    slender = 1.0
    if radii and "pitch" in frame.indices:
        length = radii[frame.indices["pitch"]]
        slender = 12 * length**2 / area  # as a plate's
        if "roll" in frame.indices:
            slender = length / radii[frame.indices["roll"]]
        slender = float(np.clip(slender, 1 / _MOST_SLENDER, _MOST_SLENDER))
    half = np.sqrt(area * np.array([slender, 1 / slender])) / 2
    xs, ys = (centre[:2] + np.outer([-1, 1], half)).T
    vertices = np.array([[x, y, z] for x in xs for y in ys for z in heights])
    return Mesh(vertices, np.vstack([_BOX_FACES[:, :3], _BOX_FACES[:, [0, 2, 3]]]))


def lines_at(vessel: Vessel, position: Array, time: float = -np.inf) -> list[tuple[int, Array]]:
    """The number and the catenary (points, 3) of each line that is whole at `time`."""
    found = []
    for mooring in moorings(vessel):
        rest = mooring.rest(vessel, position)
        for k, (number, line) in enumerate(zip(rest.network.numbers, mooring.lines, strict=True)):
            if line.breaks_at is None or time < line.breaks_at:
                found.append((number, rest.shape(k, 400)))
    return found
