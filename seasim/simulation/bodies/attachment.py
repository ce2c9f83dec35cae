"""`Attachment`: a place on a body, at which a joint, a line or a load acts."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from seasim.arrays import Array
from seasim.hydro.frames import BodyFrame
from seasim.simulation.bodies.compiled.points import MODE
from seasim.simulation.compiled.records import array_field

if TYPE_CHECKING:
    from seasim.simulation.bodies.frames import Frames


@dataclass(frozen=True, eq=False)
class Attachment:
    """A place that a body carries; with no `frame`, one on the ground.

    Attributes
    ----------
    place : (3,) m in the earth-fixed axes, as drawn.
    shapes : (3, n): how each generalised mode moves it, in the body-fixed axes.
    """

    frames: "Frames"
    frame: BodyFrame | None
    place: Array
    shapes: Array

    @property
    def arm(self) -> Array:
        """(3,) m from the pivot."""
        return self.place - (self.frame.pivot if self.frame else 0.0)

    @property
    def slope(self) -> Array:
        """(3, n): from small motions to its displacement."""
        if self.frame is None:
            return self.shapes
        return self.frame.motion_at(self.place, self.shapes.shape[1])[:3] + self.shapes

    @cached_property
    def _modes(self) -> Array:
        moving = np.flatnonzero(self.shapes.any(axis=0))
        return np.array([(k, tuple(self.shapes[:, k])) for k in moving], MODE)

    def record(self) -> tuple[Any, ...]:
        """An `ATTACHMENT`, which is good for as long as its `frames` are kept."""
        return self.frames.record(self.frame), tuple(self.arm), array_field(self._modes)
