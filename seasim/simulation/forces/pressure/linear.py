"""The Froude-Krylov force on a mesh: that of small waves, as if the hull did not disturb them."""

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.hydro.dispersion import fading, wavenumber
from seasim.hydro.frames import BodyFrame
from seasim.hydro.mesh import Mesh, areas_of, below_water
from seasim.simulation.bodies.frames import Frames

_RADIANS_AN_EDGE = 1.0  # of the data's shortest wave
_MOST_TRIANGLES = 12_000
_VALUES_AT_ONCE = 2**18


def froude_krylov(
    mesh: Mesh, hydro: HydroData, frames: Frames, frame: BodyFrame, position: Array
) -> Array:
    """(nf, nh, n) for the data's waves, at rest at `position`. `mesh` is in the global axes."""
    assert hydro.headings is not None
    depth = hydro.water_depth or np.inf
    pivot, axes = frames.pose(frame, position)
    k = wavenumber(hydro.omega, hydro.g, depth)
    force = np.zeros((k.size, hydro.headings.size, hydro.n), dtype=complex)
    if not (wet := below_water((mesh.corners - frame.pivot) @ axes.T + pivot)).size:
        return force
    corners = Mesh.of(wet).refined(_RADIANS_AN_EDGE / k[-1], _MOST_TRIANGLES).corners
    # The middles of the edges integrate a quadratic exactly, and two triangles share each.
    middles = Mesh.of((corners + np.roll(corners, 1, axis=1)) / 2, keep_slivers=True)
    inward = np.zeros_like(middles.vertices)
    arms = middles.vertices - pivot
    np.add.at(inward, middles.triangles, -areas_of(corners)[:, None] / 3)
    loads = np.einsum("pa,pai->pi", inward, frames.motions_of(frame, arms, position)).astype(
        np.float32
    )
    angles = np.radians(hydro.headings)
    aheads = np.column_stack([np.cos(angles), np.sin(angles)])
    for rows in np.array_split(
        np.arange(k.size), min(1 + k.size * len(arms) // _VALUES_AT_ONCE, k.size)
    ):
        fades = fading(k[rows, None], middles.vertices[:, 2], depth)[0]
        fades = np.where(fades > 1e-12, fades, 0).astype(np.float32)
        for h, ahead in enumerate(aheads):
            phase = np.outer(k[rows], arms[:, :2] @ ahead).astype(np.float32)
            summed = (fades * np.cos(phase)) @ loads - 1j * ((fades * np.sin(phase)) @ loads)
            force[rows, h] = summed * np.exp(-1j * k[rows, None] * (pivot[:2] @ ahead))
    return (hydro.rho or SEA_WATER) * hydro.g * force
