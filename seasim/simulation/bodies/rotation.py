"""Finite rotations, for whole arrays of poses at once. `compiled/poses.py` has them for a step.

A body rolls about x, then pitches about y, then yaws about z, all three axes being earth-fixed.
Those are its Euler angles, and arrays of them are (..., 3) in rad.
"""

import numpy as np

from seasim.arrays import Array

UP = np.array([0.0, 0.0, 1.0])


def body_axes(angles: Array) -> Array:
    """(..., 3, 3): the body-fixed axes as columns, in the earth-fixed ones."""
    ahead, port, _ = np.moveaxis(euler_rate_axes(angles), -1, 0)
    up = np.cross(ahead, port)
    cos = np.cos(angles[..., :1])
    sin = np.sin(angles[..., :1])
    return np.stack([ahead, cos * port + sin * up, cos * up - sin * port], axis=-1)


def euler_rate_axes(angles: Array) -> Array:
    """(..., 3, 3): the axes of roll, pitch and yaw as columns. Times the rates, it is the spin."""
    pitch, yaw = angles[..., 1], angles[..., 2]
    ahead = np.stack([np.cos(yaw) * np.cos(pitch), np.sin(yaw) * np.cos(pitch), -np.sin(pitch)], -1)
    port = np.stack([-np.sin(yaw), np.cos(yaw), np.zeros_like(yaw)], -1)
    return np.stack([ahead, port, np.broadcast_to(UP, port.shape)], axis=-1)


def angular_motion(angles: Array, rates: Array, accelerations: Array) -> tuple[Array, Array]:
    """The angular velocity and acceleration, earth-fixed, from those of the Euler angles."""
    axes = euler_rate_axes(angles)
    rolling, pitching, yawing = np.moveaxis(axes * rates[..., None, :], -1, 0)
    carried = np.cross(pitching + yawing, rolling) + np.cross(yawing, pitching)
    return rolling + pitching + yawing, times(axes, accelerations) + carried


def euler_accelerations(angles: Array, rates: Array, spin_rate: Array) -> Array:
    """Of the Euler angles, from the angular acceleration: `angular_motion` the other way."""
    left = spin_rate - angular_motion(angles, rates, np.zeros_like(rates))[1]
    level = about_the_vertical(left, -angles[..., 2])
    pitch = angles[..., 1]
    roll = level[..., 0] * np.cos(pitch) / (np.cos(pitch) ** 2 + 1e-14)  # finite at 90° too
    return np.stack([roll, level[..., 1], level[..., 2] + roll * np.sin(pitch)], axis=-1)


def about_the_vertical(vectors: Array, yaw: Array | float) -> Array:
    """`vectors` (..., 3), turned by `yaw` (...). Any further columns stay as they are."""
    level = (vectors[..., 0] + 1j * vectors[..., 1]) * np.exp(1j * yaw)
    turned = np.array(vectors)
    turned[..., 0], turned[..., 1] = level.real, level.imag
    return turned


def times(matrices: Array, vectors: Array) -> Array:
    """Each of `matrices` (..., i, j) times its own of `vectors` (..., j)."""
    return np.einsum("...ij,...j->...i", matrices, vectors)
