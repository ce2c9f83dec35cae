"""A hull's surface as triangles, and the integrals over its wet part."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array

_SAME_PLACE = 1e-7  # of the mesh's size


@dataclass(frozen=True, eq=False)
class Mesh:
    """`triangles` (count, 3) pick `vertices` (nv, 3) m, anticlockwise as seen from the water."""

    vertices: Array
    triangles: Array

    @classmethod
    def of(cls, corners: Array, *, keep_slivers: bool = False) -> "Mesh":
        """From (count, 3, 3), with the corners that coincide made one."""
        places = np.reshape(corners, (-1, 3))
        grain = _SAME_PLACE * np.ptp(places, axis=0).max() or 1.0
        cells = np.round((places - places[0]) / grain).astype(np.int64)
        _, first, which = np.unique(cells, axis=0, return_index=True, return_inverse=True)
        triangles = which.reshape(-1, 3)
        distinct = np.all(triangles != np.roll(triangles, 1, axis=1), axis=1)
        return cls(places[first], triangles[distinct | keep_slivers])

    @classmethod
    def joined(cls, meshes: Sequence["Mesh"]) -> "Mesh":
        firsts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes)])
        triangles = [mesh.triangles + first for mesh, first in zip(meshes, firsts, strict=False)]
        return cls(np.vstack([mesh.vertices for mesh in meshes]), np.vstack(triangles))

    @property
    def corners(self) -> Array:
        """(count, 3, 3): by triangle, corner and axis."""
        return self.vertices[self.triangles]

    @property
    def edges(self) -> Array:
        """(count, 3) m, from each corner to the next."""
        return np.linalg.norm(np.roll(self.corners, -1, axis=1) - self.corners, axis=2)

    def refined(self, longest: float, most: int) -> "Mesh":
        """The same surface, with its longest edges halved until none is over `longest` m.

        It stops short at about `most` triangles.
        """
        mesh = self
        while len(mesh.triangles) < most and (edges := mesh.edges).max(initial=0) > longest:
            split = edges.max(axis=1) > max(longest, edges.max() / 2)
            order = (edges[split].argmax(axis=1)[:, None] + np.arange(3)) % 3
            a, b, c = np.take_along_axis(mesh.triangles[split], order, axis=1).T
            ends, which = np.unique(np.sort([a, b], axis=0).T, axis=0, return_inverse=True)
            middle = len(mesh.vertices) + which.ravel()
            halves = np.hstack([[a, middle, c], [middle, b, c]]).T
            vertices = np.vstack([mesh.vertices, mesh.vertices[ends].mean(axis=1)])
            mesh = Mesh(vertices, np.vstack([mesh.triangles[~split], halves]))
        return mesh

    def hydrostatics(self, point: Array) -> tuple[float, Array, Array]:
        """Below z = 0: the volume, its centre (3,), and the buoyancy's (6, 6) stiffness over ρg."""
        wet = below_water(self.corners)
        middles = ((wet + np.roll(wet, 1, axis=1)) / 2).reshape(-1, 3)  # exact for quadratics
        upward = np.repeat(areas_of(wet)[:, 2], 3) / 3
        (x, y, _), z = (middles - point).T, middles[:, 2]
        volume = float(upward @ z)
        moments = np.array([x * z, y * z, z * (z / 2 - point[2])]) @ upward
        lifts, stiffness = np.array([np.ones_like(x), y, -x]), np.zeros((6, 6))
        stiffness[2:5, 2:5] = -(lifts * upward) @ lifts.T + np.diag([0, 1, 1]) * moments[2]
        stiffness[3:5, 5] = -moments[:2]
        return volume, point + moments / (volume or 1.0), stiffness


def areas_of(corners: Array) -> Array:
    """(count, 3) m², along each outward normal."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def below_water(corners: Array) -> Array:
    """The triangles (count, 3, 3), cut off at z = 0."""
    wet = corners[..., 2] < 0
    pieces = [corners[wet.all(axis=1)]]
    for count in 1, 2:
        cut = wet.sum(axis=1) == count
        odd = (wet[cut] == (count == 1)).argmax(axis=1)
        order = (odd[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(corners[cut], order[..., None], axis=1).swapaxes(0, 1)
        ab, ac = (a + (p - a) * (a[:, 2:] / (a[:, 2:] - p[:, 2:])) for p in (b, c))
        kept = [(a, ab, ac)] if count == 1 else [(ab, b, c), (ab, c, ac)]
        pieces += [np.stack(three, axis=1) for three in kept]
    return np.concatenate(pieces)
