"""Joints and locks for small motions: what they leave free, and the stiffness of their preload.

A joint that carries a steady reaction λ adds the stiffness −λ·∂²g/∂q², where g(q) = 0 is the
constraint. That is what holds up a buoyant flap, and what turns a ship on a turret.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from seasim.arrays import Array
from seasim.simulation.bodies.measure import Expansion

_DEPENDENT = 1e-9  # of the largest row


@dataclass(frozen=True, eq=False)
class Constraints:
    """g(q) ≈ `rows`·q + ½ q·`curvature`·q, with shapes (count, n) and (count, n, n)."""

    rows: Array
    curvature: Array

    @classmethod
    def of(cls, held: Sequence[Expansion], n: int) -> "Constraints":
        """Without those that follow from the others."""
        rows = np.reshape([each.slope for each in held], (-1, n))
        kept = np.arange(0)
        if rows.any():
            triangle, order = linalg.qr(rows.T, mode="r", pivoting=True)
            kept = order[: _rank(triangle)]
        return cls(rows[kept], np.reshape([held[k].curvature for k in kept.tolist()], (-1, n, n)))

    def stiffness(self, position: Array, load: Array) -> Array:
        """(n, n), from the reactions that carry `load` (n,) at `position`."""
        if not self.curvature.any():
            return np.zeros(self.curvature.shape[1:])
        directions = self.rows + self.curvature @ position
        return np.tensordot(np.linalg.lstsq(directions.T, load)[0], self.curvature, 1)


def free_motions(rows: Array, locked: Array) -> Array:
    """T (n, free) with position = T·p, where each p is one of the degrees of freedom itself.

    `rows` (count, n) stay zero, as do the degrees of freedom that are `locked` (n,).
    """
    G = rows[:, ~locked]
    T = np.eye(G.shape[1])
    if G.any():
        triangle, order = linalg.qr(G, mode="r", pivoting=True)
        rank = _rank(triangle)
        T = T[:, order[rank:]]
        T[order[:rank]] = -linalg.solve_triangular(triangle[:rank, :rank], triangle[:rank, rank:])
        T = np.where(np.abs(T) > 1e-12, T, 0.0)[:, np.argsort(order[rank:])]
    return np.eye(locked.size)[:, ~locked] @ T


def _rank(triangle: Array) -> int:
    return int(np.sum(np.abs(np.diag(triangle)) > _DEPENDENT * abs(triangle[0, 0])))
