"""A distance or an angle between two bodies, which a joint holds at zero or a take-off works on.

`compiled/measures.py` gives it at any pose. Here it is expanded about the pose as drawn.
"""

from dataclasses import dataclass, field, replace
from itertools import combinations_with_replacement
from typing import Any, Literal

import numpy as np

from seasim.arrays import Array
from seasim.hydro.frames import BodyFrame
from seasim.simulation.bodies.attachment import Attachment
from seasim.simulation.bodies.compiled.measures import ANGLE, LENGTH, PERPENDICULAR, SLIP

__all__ = ["ANGLE", "LENGTH", "PERPENDICULAR", "SLIP", "Expansion", "Measure"]


@dataclass(frozen=True, eq=False)
class Expansion:
    """value + slope·q + ½ q·curvature·q, for a number or a vector: (...), (..., n), (..., n, n)."""

    value: Array
    slope: Array
    curvature: Array

    def __sub__(self, other: "Expansion") -> "Expansion":
        return Expansion(
            self.value - other.value, self.slope - other.slope, self.curvature - other.curvature
        )

    def __matmul__(self, other: "Expansion") -> "Expansion":
        both = self.slope.T @ other.slope
        bent = np.tensordot(self.value, other.curvature, 1)
        bent += np.tensordot(other.value, self.curvature, 1)
        slope = self.value @ other.slope + other.value @ self.slope
        return Expansion(self.value @ other.value, slope, both + both.T + bent)


@dataclass(frozen=True, eq=False)
class Measure:
    """Between the places `first` and `last`. The directions are unit vectors, as drawn.

    ===============  ====================================================================
    `SLIP`           How far `last` is from `first`, along `direction`
    `PERPENDICULAR`  The product of `direction` and the last body's `other`
    `ANGLE`          How far `other` on the last body has turned from `other` on the first,
                     about `direction`
    `LENGTH`         The distance between the two places
    ===============  ====================================================================

    `direction` is `fixed_in` the first body, the last, or the ground.
    """

    kind: int
    first: Attachment
    last: Attachment
    direction: Array = field(default_factory=lambda: np.zeros(3))
    other: Array = field(default_factory=lambda: np.zeros(3))
    fixed_in: Literal["first", "last", "ground"] = "first"

    @property
    def _carrier(self) -> BodyFrame | None:
        return {"first": self.first.frame, "last": self.last.frame, "ground": None}[self.fixed_in]

    def record(self, turns_at: int = 0) -> tuple[Any, ...]:
        """A `MEASURE`. An angle is unwrapped by the last one, which is kept at `turns_at`."""
        directions = tuple(self.direction), tuple(self.other)
        ends = self.first.record(), self.last.record()
        return self.kind, *ends, *directions, self.first.frames.record(self._carrier), turns_at

    def expansion(self) -> Expansion:
        """To second order for what a joint holds. Of the others, only the slope is needed."""
        first, last = self.first, self.last
        if self.kind == PERPENDICULAR:
            return _carried(first, self.direction) @ _carried(last, self.other)
        if self.kind == ANGLE:
            return _carried(first, np.cross(self.direction, self.other)) @ _carried(
                last, self.other
            )
        apart = _place(last) - _place(first)
        along = self.direction if self.kind == SLIP else apart.value / np.linalg.norm(apart.value)
        return apart @ _carried(replace(first, frame=self._carrier), along)


def _carried(on: Attachment, vector: Array) -> Expansion:
    n = on.shapes.shape[1]
    slope = np.zeros((3, n))
    curvature = np.zeros((3, n, n))
    turns = list(zip(on.frame.six[3:], np.eye(3), strict=True)) if on.frame else []
    for k, axis in turns:
        slope[:, k] = np.cross(axis, vector)
    # The body rolls first and yaws last.
    for (i, first), (j, second) in combinations_with_replacement(turns, 2):
        curvature[:, i, j] = curvature[:, j, i] = np.cross(second, np.cross(first, vector))
    return Expansion(vector, slope, curvature)


def _place(on: Attachment) -> Expansion:
    curvature = _carried(on, on.arm).curvature
    for k in np.flatnonzero(on.shapes.any(axis=0)):
        turned = _carried(on, on.shapes[:, k]).slope
        curvature[:, k] += turned
        curvature[:, :, k] += turned
    return Expansion(on.place, on.slope, curvature)
