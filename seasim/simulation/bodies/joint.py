"""`Joint`: what one body may do relative to another."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, listed
from seasim.errors import InputError, check_choice
from seasim.hydro import HydroData
from seasim.simulation.bodies.attachment import Attachment
from seasim.simulation.bodies.body import GROUND, check_name
from seasim.simulation.bodies.frames import Frames
from seasim.simulation.bodies.measure import ANGLE, PERPENDICULAR, SLIP, Measure

JOINT_TYPES = ("slider", "hinge", "fixed", "ball", "universal")


@dataclass(frozen=True, eq=False)
class Joint:
    """A rigid link, which may turn by any angle if the vessel has `large_angles`.

    Attributes
    ----------
    type : a ``"slider"`` moves along the axis, a ``"hinge"`` turns about it, a ``"ball"`` turns
        every way, a ``"universal"`` every way but about the axis, and a ``"fixed"`` not at all.
    bodies : two names, or numbers from 1. One alone is joined to the ground.
    point, axis : (3,) in the earth-fixed axes, as drawn, with the point in m. A universal joint's
        axis may be (2, 3) instead: the pin that the first body holds, and then the last body's.
    name : with one, it can be given a start and carry a take-off, and it records these signals.

    ``angle``, ``travel`` : of the last body named, from the pose as drawn. An angle is right-handed
        and is not wrapped. A universal's second pin has ``angle2``; a ball's is the whole turn.
    ``force_x`` to ``moment_z`` : on that body, earth-fixed, and about the joint's point on it.
    ``force``, ``moment`` : the sizes of those.
    """

    type: str
    bodies: Sequence[str | int]
    point: Any = (0.0, 0.0, 0.0)
    axis: Any = (0.0, 0.0, 1.0)
    _: KW_ONLY
    name: str | None = None

    def __post_init__(self) -> None:
        check_choice("type", self.type, JOINT_TYPES)
        if self.name is not None:
            check_name("joint", self.name)
        pins = self.type == "universal" and len(listed(self.axis)) == 2
        assign(
            self,
            bodies=tuple(listed(self.bodies)),
            point=checked("point", self.point, (3,)),
            axis=checked("axis", self.axis, (2, 3) if pins else (3,)),
        )
        different = 1 <= len(set(map(str, self.bodies))) == len(self.bodies) <= 2
        if not (different and self.axis.any(axis=-1).all()) or self.bodies == (GROUND,):
            raise InputError(
                f"{self.label[0].upper()}{self.label[1:]} needs one or two different bodies, and "
                "an axis that is not zero."
            )
        if pins and abs(np.dot(*_unit(self.axis))) > 1e-3:
            raise InputError(f"The two pins of {self.label} must be at right angles. Correct axis.")

    @property
    def label(self) -> str:
        """What messages call it."""
        if self.name:
            return f"the joint '{self.name}'"
        x, y, z = self.point
        kind = self.type if self.type in ("slider", "hinge") else f"{self.type} joint"
        return f"the {kind} at ({x:g}, {y:g}, {z:g})"

    def constraints(self, hydro: HydroData) -> Array:
        """Rows G with G·position = 0, for small motions."""
        return np.array([held.expansion().slope for held in self.held(Frames(hydro))])

    def ends(self, frames: Frames) -> tuple[Attachment, Attachment]:
        """Its point on the first body, or on the ground, and on the last."""
        names = (GROUND, *self.bodies)[-2:]
        first, last = (frames.attachment(self.point, body, self.label) for body in names)
        if first.frame is last.frame:
            assert first.frame is not None
            raise InputError(
                f"The two bodies of {self.label} are both {first.frame.label}. Name another."
            )
        return first, last

    def held(self, frames: Frames) -> list[Measure]:
        """What it keeps at zero."""
        ends = self.ends(frames)
        x, y, axis = self._directions
        if self.type == "slider":
            slips = [Measure(SLIP, *ends, along) for along in (x, y)]
        else:  # in earth-fixed axes a hanging weight stays one reaction, however the bodies tilt
            slips = [Measure(SLIP, *ends, along, fixed_in="ground") for along in (x, y, axis)]
        right_angles = {"ball": [], "universal": [(x, y)], "hinge": [(axis, x), (axis, y)]}.get(
            self.type, [(axis, x), (axis, y), (x, y)]
        )
        return [
            *slips,
            *(Measure(PERPENDICULAR, *ends, *pair) for pair in right_angles),
        ]

    def strokes(self, frames: Frames) -> dict[str, Measure]:
        """What it leaves free, by the name of its signal. A ball has none of its own."""
        ends = self.ends(frames)
        x, y, axis = self._directions
        if self.type == "universal":
            second = Measure(ANGLE, *ends, y, x, fixed_in="last")
            return {"angle": Measure(ANGLE, *ends, x, y), "angle2": second}
        if self.type == "hinge":
            return {"angle": Measure(ANGLE, *ends, axis, x)}
        return {"travel": Measure(SLIP, *ends, axis)} if self.type == "slider" else {}

    @property
    def _directions(self) -> tuple[Array, Array, Array]:
        """Three at right angles. The last is the axis, and the others are a universal's pins."""
        if self.axis.ndim == 2:
            first = _unit(self.axis[0])
            axis = _unit(np.cross(*self.axis))
        else:
            axis = _unit(self.axis)
            nearest = np.eye(3)[int(abs(axis[0]) > np.sqrt(0.5))]
            first = _unit(nearest - axis * (nearest @ axis))
        return first, np.cross(axis, first), axis


def _unit(vectors: Array) -> Array:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
