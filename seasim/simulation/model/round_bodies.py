"""Hulls that are round about an upright axis.

A push on that axis has a moment about the vertical once the hull tilts. In truth the tilted inertia
takes it up. The linear inertia stays upright, so it would spin a spar, and only the moment about
the hull's own axis may act on its yaw.
"""

from collections.abc import Sequence

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.hydro.frames import BodyFrame, body_frames
from seasim.hydro.rigid_body import centre_of_gravity
from seasim.simulation.elements.interface import Force

_ALIKE = 0.1  # of roll and pitch
_ON_THE_AXIS = 0.005  # of the radius of gyration


def about_own_axes(
    forces: Sequence[Force], hydro: HydroData, mass: Array, stiffness: Array
) -> tuple[Force, ...]:
    """`forces`, told which bodies are round."""
    names = tuple(frame.name for frame in body_frames(hydro) if _is_round(frame, mass, stiffness))
    if not names or any(force.tilts_inertia for force in forces):
        return tuple(forces)
    return tuple(force if force.opaque else force.told(round_bodies=names) for force in forces)


def on_own_axes(force: Force, hydro: HydroData, position: Array, loads: Array) -> Array:
    """The `loads` (..., n) of a `force` at `position`, as they act on its round bodies."""
    for frame in body_frames(hydro):
        if frame.name in force.round_bodies:
            roll, pitch = position[frame.of(("roll", "pitch"))]
            own = np.cos(roll) * np.array([np.tan(pitch), -np.tan(roll), 1 / np.cos(pitch)])
            moments = loads @ np.linalg.pinv(frame.motion_at(frame.pivot, hydro.n))[:, 3:]
            gained = moments @ (own - [0, 0, 1])
            loads = loads + gained[..., None] * np.eye(hydro.n)[frame.indices["yaw"]]
    return loads


def _is_round(frame: BodyFrame, mass: Array, stiffness: Array) -> bool:
    if not frame.is_whole:
        return False
    back = np.linalg.pinv(frame.motion_at(frame.pivot, len(mass)))
    mass, stiffness = back.T @ mass @ back, back.T @ stiffness @ back
    off = np.hypot(*centre_of_gravity(mass)[:2])
    return bool(off <= _ON_THE_AXIS * np.sqrt(mass[3, 3] / mass[0, 0])) and all(
        np.ptp(np.linalg.eigvalsh(tilting)) <= _ALIKE * abs(tilting[0, 0])
        for tilting in (mass[3:5, 3:5], stiffness[3:5, 3:5])
    )
