"""Linear wave theory."""

import numpy as np

from seasim.arrays import Array


def wavenumber(omega: Array, g: float, depth: float | None = None) -> Array:
    """The k in rad/m with ω² = g·k·tanh(k·depth). None is deep water."""
    deep = np.square(omega) / g
    if depth is None or np.isinf(depth):
        return deep
    k = deep / np.sqrt(np.tanh(deep * depth))
    for _ in range(6):  # Newton, from a start that is within 5 %
        tanh = np.tanh(k * depth)
        k = k - (k * tanh - deep) / (tanh + k * depth * (1 - tanh**2))
    return k


def frequency(k: Array, g: float, depth: float | None = None) -> Array:
    """The ω in rad/s of waves with wavenumber `k`."""
    return np.sqrt(g * k * (1.0 if depth is None else np.tanh(k * depth)))


def elevation_at(point: Array, k: Array, headings: Array) -> Array:
    """The wave at (x, y) m over that at the origin: (len(k), len(headings)), complex."""
    angle = np.radians(headings)
    return np.exp(-1j * np.outer(k, point[0] * np.cos(angle) + point[1] * np.sin(angle)))


def encounter_frequency(
    omega: Array, heading: Array | float, speed: float, g: float, depth: float | None
) -> Array:
    """ω − kU cos β in rad/s. It is negative for waves that the ship overtakes."""
    return omega - wavenumber(omega, g, depth) * speed * np.cos(np.radians(heading))


def fading(k: Array, z: Array, depth: float) -> tuple[Array, Array]:
    """cosh k(z + h)/cosh kh, and the same with sinh above. `k` and `z` ≤ 0 broadcast."""
    direct = np.exp(k * z)
    if np.isinf(depth):
        return direct, direct
    mirrored, whole = np.exp(-k * (2 * depth + np.maximum(z, -depth))), 1 + np.exp(-2 * k * depth)
    return (direct + mirrored) / whole, (direct - mirrored) / whole
