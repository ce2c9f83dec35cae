"""Constraints to second order in the motion, which is what a preloaded joint needs.

A joint that carries a steady reaction λ adds the stiffness −λ·∂²g/∂q², where g(q) = 0 is the
constraint. That is what holds up a buoyant flap, and what turns a ship on a turret.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from scipy import linalg

from seasim.arrays import Array
from seasim.hydro.dofs import RIGID
from seasim.hydro.frames import BodyFrame

_AXES = dict(zip(RIGID[3:], np.eye(3), strict=True))


@dataclass(frozen=True, eq=False)
class Constraints:
    """g(q) ≈ `rows`·q + ½ q·`curvature`·q, with shapes (count, n) and (count, n, n)."""

    rows: Array
    curvature: Array

    @classmethod
    def joined(cls, parts: Iterable["Constraints"], n: int) -> "Constraints":
        parts = [cls(np.zeros((0, n)), np.zeros((0, n, n))), *parts]
        return cls(np.vstack([p.rows for p in parts]), np.vstack([p.curvature for p in parts]))

    def independent(self) -> "Constraints":
        """Without those that follow from the others."""
        if not self.rows.any():
            return self.joined([], self.rows.shape[1])
        triangle, order = linalg.qr(self.rows.T, mode="r", pivoting=True)
        kept = order[: np.sum(np.abs(np.diag(triangle)) > 1e-9 * abs(triangle[0, 0]))]
        return Constraints(self.rows[kept], self.curvature[kept])

    def stiffness(self, position: Array, load: Array) -> Array:
        """(n, n), from the reactions that carry `load` (n,) at `position`."""
        if not self.curvature.any():
            return np.zeros(self.curvature.shape[1:])
        directions = self.rows + self.curvature @ position
        return np.tensordot(np.linalg.lstsq(directions.T, load)[0], self.curvature, 1)


@dataclass(frozen=True, eq=False)
class Carried:
    """A vector (3,) that a body carries, with its `slope` (3, n) and `curvature` (3, n, n)."""

    value: Array
    slope: Array
    curvature: Array

    @classmethod
    def direction(cls, frame: BodyFrame | None, value: Array, n: int) -> "Carried":
        """With no `frame`, it is fixed to the seabed."""
        slope, curvature = np.zeros((3, n)), np.zeros((3, n, n))
        turns = [(frame.indices[m], _AXES[m]) for m in _AXES if m in frame.indices] if frame else []
        for k, axis in turns:
            slope[:, k] = np.cross(axis, value)
        # The body rolls first and yaws last.
        for (i, first), (j, second) in combinations_with_replacement(turns, 2):
            curvature[:, i, j] = curvature[:, j, i] = np.cross(second, np.cross(first, value))
        return cls(value, slope, curvature)

    @classmethod
    def displacement(cls, frame: BodyFrame | None, point: Array, n: int) -> "Carried":
        """Of the global `point`."""
        if frame is None:
            return cls.direction(None, np.zeros(3), n)
        arm = cls.direction(frame, point - frame.pivot, n)
        return cls(np.zeros(3), frame.motion_at(point, n)[:3], arm.curvature)

    def __sub__(self, other: "Carried") -> "Carried":
        return Carried(
            self.value - other.value, self.slope - other.slope, self.curvature - other.curvature
        )

    def square_to(self, other: "Carried") -> Constraints:
        """That the product of the two stays zero."""
        row = self.value @ other.slope + other.value @ self.slope
        both = self.slope.T @ other.slope
        bent = np.tensordot(self.value, other.curvature, 1) + np.tensordot(
            other.value, self.curvature, 1
        )
        return Constraints(row[None], (both + both.T + bent)[None])
