"""The signals of named points and joints, over some rows of a run."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from seasim.arrays import Array
from seasim.simulation.balance.balancer import Balance
from seasim.simulation.bodies.assembling import small_stroke_rows
from seasim.simulation.bodies.attachment import Attachment
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.bodies.joint_loads import joint_loads
from seasim.simulation.bodies.linkage import Linkage
from seasim.simulation.bodies.motion import RigidMotion
from seasim.simulation.bodies.point import Point
from seasim.simulation.bodies.rotation import UP, times
from seasim.simulation.elements.binding import Sampler
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.water.loading import Loading
from seasim.simulation.water.surface import Surface

Reading = tuple[str, str, Array]  # its name, its unit, and its values


def has_readings(vessel: Vessel) -> bool:
    return bool(vessel.assembly.points) or any(joint.name for joint in vessel.assembly.joints)


class Readings:
    """They need the acceleration and the reactions, and so follow each row's balance of forces."""

    def __init__(self, vessel: Vessel, loading: Loading | None) -> None:
        self.vessel, self.assembly = vessel, vessel.assembly
        self._surfaces = {
            point: Surface(loading, point.place, self.assembly.points_follow_waves)
            for point in self.assembly.points
            if loading
        }

    def of(
        self, chunk: Chunk, balance: Balance, time: Array, sampled: Callable[[Sampler], Array]
    ) -> Iterator[Reading]:
        named = [joint for joint in self.assembly.joints if joint.name]
        exact = chunk.exact
        strokes = exact.strokes if exact else chunk.position @ self._stroke_rows.T
        if named:
            loads = joint_loads(self._linkage, named, chunk.position, balance.reaction)
            for joint, load in zip(named, loads, strict=True):
                yield from self._of_joint(joint, chunk.position, strokes, load)
        for point in self.assembly.points:
            yield from self._of_point(point, chunk, balance, time, sampled)

    def _of_joint(
        self, joint: Joint, position: Array, strokes: Array, load: Array
    ) -> Iterator[Reading]:
        for (owner, name), values in zip(self.assembly.strokes, strokes.T, strict=True):
            if owner is joint:
                yield f"{joint.name}.{name}", "m" if name == "travel" else "rad", values
        if joint.type == "ball":
            yield f"{joint.name}.angle", "rad", self.assembly.whole_turn(joint, position)
        for name, unit, values in ("force", "N", load[:, :3]), ("moment", "N m", load[:, 3:]):
            yield f"{joint.name}.{name}", unit, np.linalg.norm(values, axis=1)
            yield from _by_axis(f"{joint.name}.{name}_", unit, values)

    def _of_point(
        self,
        point: Point,
        chunk: Chunk,
        balance: Balance,
        time: Array,
        sampled: Callable[[Sampler], Array],
    ) -> Iterator[Reading]:
        on = self.assembly.attached(point)
        coordinates = chunk.position, chunk.velocity, balance.acceleration
        motion = self._motion(on, chunk, coordinates)
        moved, velocity, acceleration = motion.at(
            on.arm, tuple(x @ on.shapes.T for x in coordinates)
        )
        felt = times(motion.axes.swapaxes(1, 2), acceleration + self.vessel.hydro.g * UP)
        yield from _by_axis(f"{point.name}.", "m", moved)
        yield from _by_axis(f"{point.name}.v", "m/s", velocity)
        yield from _by_axis(f"{point.name}.a", "m/s²", acceleration)
        yield from _by_axis(f"{point.name}.felt_", "m/s²", felt)
        surface = self._surfaces.get(point)
        wave = surface.at(time, point.place + moved, sampled) if surface else 0.0
        yield f"{point.name}.relative", "m", moved[:, 2] - wave

    def _motion(self, on: Attachment, chunk: Chunk, coordinates: tuple[Array, ...]) -> RigidMotion:
        if on.frame is None:
            return RigidMotion(*np.zeros((3, len(chunk.position), 6)))
        six = on.frame.six
        if chunk.exact is None:
            return RigidMotion.of(
                self.assembly.reference(on.frame), *(x[:, six] for x in coordinates)
            )
        pose = self.assembly.pivot_positions(chunk.position)[:, six]
        return RigidMotion(pose, chunk.exact.twist[:, six], chunk.exact.twist_rate[:, six])

    @cached_property
    def _linkage(self) -> Linkage:
        return Linkage(self.assembly)

    @cached_property
    def _stroke_rows(self) -> Array:
        return small_stroke_rows(self.assembly)


def _by_axis(prefix: str, unit: str, vectors: Array) -> Iterator[Reading]:
    return ((prefix + axis, unit, values) for axis, values in zip("xyz", vectors.T, strict=True))
