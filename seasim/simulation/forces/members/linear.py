"""What members add to a vessel's linear terms."""

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.hydro.dispersion import fading, wavenumber
from seasim.hydro.frames import BodyFrame
from seasim.simulation.bodies.frames import Frames
from seasim.simulation.bodies.rotation import UP, about_the_vertical
from seasim.simulation.forces.members.kernel import AS_DRAWN, WITH_BODY, WITH_HEADING
from seasim.simulation.forces.members.nodes import (
    across_and_along,
)
from seasim.simulation.water.flow import Water
from seasim.waves.current import velocity_of


def added_mass_of(nodes: Array, frames: Frames, frame: BodyFrame) -> Array:
    """(n, n), with the body at rest."""
    moves = frames.motions_of(frame, nodes["place"] - frame.pivot, np.zeros(frames.hydro.n))
    masses = across_and_along(nodes, nodes["added_mass"], nodes["axial_added_mass"])
    return np.einsum("pai,paj->ij", moves, masses @ moves)


def wave_force_on(
    nodes: Array,
    hydro: HydroData,
    frames: Frames,
    frame: BodyFrame,
    position: Array,
    water: Water,
    rho: float,
    follows: bool,
    turns: int,
) -> Array:
    """(nf, nh, n) per metre of the data's waves, at rest at `position`. Drag needs a current."""
    assert hydro.headings is not None
    pivot, axes = frames.pose(frame, position)
    arms = (nodes["place"] - frame.pivot) @ axes.T
    places = nodes["place"].copy()
    places[:, 2] = nodes["height"]
    nodes = nodes.copy()
    if follows:
        places[:, :2] = (pivot + arms)[:, :2]
    turning = frames.twist_of(frame, position)[3:]
    if turns == WITH_BODY:
        nodes["axis"] = nodes["axis"] @ axes.T
    elif turns == WITH_HEADING:
        nodes["axis"] = about_the_vertical(nodes["axis"], position[frame.six[5]])
        turning = np.outer(UP, np.eye(hydro.n)[frame.six[5]])
    moves = frames.motions_of(frame, arms, position)
    inertia = across_and_along(nodes, nodes["inertia"], nodes["axial_inertia"]) @ moves
    current = np.pad(velocity_of(water.currents, places[:, 2], water.depth), ((0, 0), (0, 1)))
    damping = _drag_slope(nodes, current) @ moves
    if turns != AS_DRAWN:
        damping += _munk_slope(nodes, current) @ turning
    by_head = rho * water.g * np.einsum("p,pa,pai->pi", nodes["area"], nodes["axis"], moves)
    omega = hydro.omega[:, None]
    k = wavenumber(hydro.omega, water.g, water.depth)[:, None]
    evenly, oddly = fading(k, places[:, 2], water.depth)
    force = np.zeros((omega.size, hydro.headings.size, hydro.n), dtype=complex)
    for h, angle in enumerate(np.radians(hydro.headings)):
        ahead = np.array([np.cos(angle), np.sin(angle), 0.0])
        wave = np.exp(-1j * k * (places @ ahead))
        force[:, h] = (wave * evenly) @ by_head
        for share, direction in (wave * evenly, ahead), (1j * wave * oddly, np.eye(3)[2]):
            speed = water.g * k / omega * share
            force[:, h] += 1j * omega * (speed @ (direction @ inertia)) + speed @ (
                direction @ damping
            )
    return force


def _drag_slope(nodes: Array, current: Array) -> Array:
    """(count, 3, 3), against the water's velocity."""
    along = np.sum(current * nodes["axis"], axis=1)
    across = current - along[:, None] * nodes["axis"]
    speed = np.linalg.norm(across, axis=1)
    along = np.where(nodes["one_sided"], np.maximum(along, 0), np.abs(along))
    slope = across_and_along(nodes, nodes["drag"] * speed, 2 * nodes["axial_drag"] * along)
    scaled = across * (nodes["drag"] / np.maximum(speed, 1e-300))[:, None]
    return slope + scaled[:, :, None] * across[:, None]


def _munk_slope(nodes: Array, current: Array) -> Array:
    """(count, 3, 3): from the water's velocity to Munk's moment."""
    axis = nodes["axis"]
    more = nodes["axial_added_mass"] - nodes["added_mass"]
    slope = axis[:, :, None] * np.cross(axis, current)[:, None]
    slope += np.sum(axis * current, axis=1)[:, None, None] * np.cross(axis[:, None], np.eye(3))
    return more[:, None, None] * slope
