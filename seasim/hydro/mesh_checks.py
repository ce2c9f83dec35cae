"""Whether triangles enclose a body, and face out of it."""

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro.mesh import Mesh, areas_of

_LEAK = 1e-4  # of the whole area


def closed_outwards(corners: Array) -> Mesh:
    """The triangles (count, 3, 3), joined at their corners. A vertex may lie along an edge."""
    if not corners.size or not (mesh := Mesh.of(corners)).triangles.size:
        raise InputError("The mesh has no triangles with any area. Export it again.")
    middle = mesh.vertices.mean(axis=0)
    corners = mesh.corners - middle
    areas, (edges, counts) = areas_of(corners), _unpaired(mesh)
    ends, loops = mesh.vertices[edges] - middle, _groups(edges, len(mesh.vertices))[edges[:, 0]]
    gaps = np.zeros((len(mesh.vertices), 3))
    np.add.at(gaps, loops, counts[:, None] * np.cross(ends[:, 0], ends[:, 1]) / 2)
    sizes = np.linalg.norm(gaps, axis=1)
    if sizes.sum() > _LEAK * np.linalg.norm(areas, axis=1).sum():
        worst = loops == sizes.argmax()
        raise InputError(_open(ends[worst].reshape(-1, 3) + middle, counts[worst], sizes.max()))
    shells = _groups(mesh.triangles, len(mesh.vertices))
    volumes = np.bincount(shells[mesh.triangles[:, 0]], np.sum(corners[:, 0] * areas, axis=1) / 3)
    if volumes.sum() < 0:
        warn("The mesh's normals point into the hull, so they were turned round.")
        mesh, volumes = Mesh(mesh.vertices, mesh.triangles[:, ::-1]), -volumes
    whole = ~np.isin(np.arange(volumes.size), shells[edges])
    if np.any(volumes[whole] < -_LEAK * volumes.sum()):
        raise InputError(
            "One part of the mesh faces inwards, and the rest outwards. Turn its normals, or "
            "remove it if it is a tank."
        )
    return mesh


def _unpaired(mesh: Mesh) -> tuple[Array, Array]:
    """The edges (count, 2) that are not run equally often each way, and by how many times."""
    starts, ends = mesh.triangles.ravel(), np.roll(mesh.triangles, -1, axis=1).ravel()
    size = len(mesh.vertices)
    keys, which = np.unique(
        np.minimum(starts, ends) * size + np.maximum(starts, ends), return_inverse=True
    )
    counts = np.bincount(which, np.sign(ends - starts))
    return np.column_stack(np.divmod(keys, size))[counts != 0], counts[counts != 0]


def _groups(links: Array, vertices: int) -> Array:
    """(vertices,) a label that those share which the rows of `links` join."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    pairs = links.ravel(), np.roll(links, 1, axis=1).ravel()
    graph = coo_array((np.ones(links.size), pairs), shape=(vertices, vertices))
    return connected_components(graph, directed=False)[1]


def _open(rim: Array, counts: Array, area: float) -> str:
    place = ", ".join(f"{x:z.3g}" for x in rim[0])
    if np.all(np.abs(counts) == 2):
        return f"Some of the mesh's normals point inwards, near ({place}). Turn them outwards."
    remedy = "Close it, and remove any inner or repeated faces."
    if np.ptp(rim[:, 2]) < 1e-3 * np.ptp(rim, axis=0).max():
        remedy = "A solver's mesh ends at the waterline: add the topsides and the deck."
    return f"The mesh is not closed: it has a gap of {area:.3g} m² near ({place}). {remedy}"
