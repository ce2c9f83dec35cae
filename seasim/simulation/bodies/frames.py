"""Where each body is drawn, and the places on it to which things are attached."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, check_choice, warn
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID, index_of
from seasim.hydro.frames import BodyFrame, body_frames, whole_body
from seasim.simulation.bodies.attachment import Attachment
from seasim.simulation.bodies.body import GROUND
from seasim.simulation.bodies.compiled.poses import MISSING, POSE_SIZE
from seasim.simulation.bodies.mode_shapes import ModeShapes
from seasim.simulation.bodies.motion import Reference, RigidMotion
from seasim.simulation.bodies.rotation import euler_rate_axes


@dataclass(frozen=True, eq=False)
class Frames:
    """The bodies of `hydro`."""

    hydro: HydroData
    mode_shapes: tuple[ModeShapes, ...] = ()
    _attached: dict[Any, Attachment] = field(default_factory=dict, init=False, repr=False)

    def __post_init__(self) -> None:
        if not all(isinstance(table, ModeShapes) for table in self.mode_shapes):
            raise InputError("mode_shapes must be a seasim.ModeShapes, or a list of them.")
        given = [k for table in self.mode_shapes for k in self._modes_of(table)]
        if twice := [k for k in given if given.count(k) > 1]:
            raise InputError(f"The mode {self.hydro.dofs[twice[0]]} has two shapes. Keep one.")

    @property
    def references_turn(self) -> bool:
        """See `Reference.turns`."""
        return False

    @cached_property
    def all(self) -> list[BodyFrame]:
        return body_frames(self.hydro)

    @cached_property
    def whole(self) -> list[BodyFrame]:
        """Those with all six motions."""
        return [frame for frame in self.all if frame.is_whole]

    def named(self, body: str | int) -> BodyFrame:
        """The whole body of that name, or number from 1."""
        return self.all[self.hydro.bodies.index(whole_body(self.hydro, body).name)]

    def owner_of(self, dof: int) -> BodyFrame:
        """The body that has that degree of freedom."""
        return next(frame for frame in self.all if dof in frame.indices.values())

    def reference(self, frame: BodyFrame) -> Reference:
        return Reference(frame.reference - frame.pivot, self.references_turn)

    @property
    def size(self) -> int:
        """Of the coordinates and the poses that follow them: the ground's, then each body's."""
        return self.hydro.n + POSE_SIZE * (1 + len(self.all))

    def record(self, frame: BodyFrame | None) -> tuple[Any, ...]:
        """A `BODY`; None is the ground."""
        if frame is None:
            return *[MISSING] * 6, self.hydro.n, (0, 0, 0), (0, 0, 0), False
        pose = self.hydro.n + POSE_SIZE * (1 + self.hydro.bodies.index(frame.name))
        indices = [frame.indices.get(motion, MISSING) for motion in RIGID]
        reference = self.reference(frame)
        return *indices, pose, tuple(frame.pivot), tuple(reference.lever), reference.turns

    def posed(self, position: Array) -> Array:
        """(size,): `position` (n,) and the poses, as an element is given them at rest."""
        poses = [np.zeros(3), np.eye(3).ravel(), np.zeros(6)]
        for frame in self.all:
            place, axes = self.pose(frame, position)
            poses += [place, axes.T.ravel(), np.zeros(6)]
        return np.concatenate([position, *poses])

    def pose(self, frame: BodyFrame, position: Array) -> tuple[Array, Array]:
        """Its pivot (3,), and its body-fixed axes as columns (3, 3), at `position` (n,)."""
        six = np.array([position[frame.indices[m]] if m in frame.indices else 0.0 for m in RIGID])
        motion = RigidMotion.of(self.reference(frame), six, np.zeros(6), np.zeros(6))
        return frame.pivot + motion.pose[:3], motion.axes

    def twist_of(self, frame: BodyFrame, position: Array) -> Array:
        """(..., 6, n): from the coordinates' rates at `position` (..., n) to the body's twist."""
        own = np.eye(self.hydro.n)[frame.of(RIGID)]
        picked = np.eye(6)[:, [m in frame.indices for m in RIGID]] @ own
        six = position @ picked.T
        reference = self.reference(frame)
        spin = euler_rate_axes(six[..., 3:]) @ picked[3:]
        if reference.turns:
            lever = RigidMotion(six, six, six).axes @ reference.lever
            swung = np.cross(spin, lever[..., None], axis=-2)
        else:
            swung = np.cross(picked[3:], reference.lever[:, None], axis=0) + 0 * spin
        return np.concatenate([picked[:3] - swung, spin], axis=-2)

    def motions_of(self, frame: BodyFrame, arms: Array, position: Array) -> Array:
        """(count, 3, n): from small motions about `position` to those of points on the body.

        Their `arms` (count, 3) reach from the pivot, in the earth-fixed axes.
        """
        twist = self.twist_of(frame, position)
        return twist[:3] + np.cross(twist[3:], arms[..., None], axis=-2)

    def attachment(self, place: Array, body: str | int, user: str) -> Attachment:
        """`user` is what a warning calls the thing that is attached."""
        key = tuple(place), str(body)
        if key not in self._attached:
            shapes = np.zeros((3, self.hydro.n))
            frame = None if body == GROUND and GROUND not in self.hydro.bodies else self.named(body)
            tables = [table for table in self.mode_shapes if self.named(table.body) is frame]
            for table in tables:
                shapes[:, self._modes_of(table)] = table.at(place).T
            shaped = [k for table in tables for k in self._modes_of(table)]
            if frame and (left := [k for k in _generalised(frame) if k not in shaped]):
                warn(
                    f"No shape is known for {', '.join(self.hydro.dofs[k] for k in left)}, so "
                    f"{user} moves as if {frame.label} were rigid, and those modes take none of "
                    "its load. Give the vessel's mode_shapes."
                )
            self._attached.setdefault(key, Attachment(self, frame, np.array(place), shapes))
        return self._attached[key]

    def warn_of_rigid(self, frame: BodyFrame, user: str) -> None:
        """For a `user` that never follows the mode shapes, if its body has generalised modes."""
        if _generalised(frame):
            warn(f"{user} takes {frame.label} as rigid: it neither moves with nor loads its modes.")

    def _modes_of(self, table: ModeShapes) -> list[int]:
        frame = self.named(table.body)
        count = table.displacements.shape[1]
        own = {self.hydro.dofs[k]: k for k in _generalised(frame)}
        for name in table.modes:
            index_of(name, self.hydro.dofs, "mode_shapes")
            check_choice("mode_shapes", name, own)
        modes = [own[name] for name in table.modes or own]
        if len(modes) != count:
            raise InputError(
                f"The table has {count} mode shapes, but they are for {len(modes)} generalised "
                f"modes of {frame.label}. Give one for each, or name the modes."
            )
        return modes


def _generalised(frame: BodyFrame) -> list[int]:
    return [k for motion, k in frame.indices.items() if motion not in RIGID]
