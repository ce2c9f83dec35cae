"""Airy's waves, summed one by one."""

import numpy as np
from scipy.optimize import brentq

G = 9.80665


def wavenumbers(omega, depth, g=G):
    if np.isinf(depth):
        return omega**2 / g
    return np.array(
        [brentq(lambda k, w=w: g * k * np.tanh(k * depth) - w * w, 1e-9, 1e5) for w in omega]
    )


def summed(waves, time, places, depth=np.inf, stretching=None, g=G):
    """At `places` (nt or 1, count, 3): the elevation, velocity, acceleration and head."""
    k, angle = wavenumbers(waves.omega, depth, g), np.radians(waves.heading + 0 * waves.omega)
    x, y, z = np.moveaxis(np.asarray(places, float), -1, 0)[..., None]
    phase = waves.omega * np.reshape(time, (-1, 1, 1)) - k * (x * np.cos(angle) + y * np.sin(angle))
    wave = waves.amplitude * np.exp(1j * phase)
    surface = wave.real.sum(axis=-1, keepdims=True)
    wet, h = z <= (surface if stretching else 0), min(depth, 1e9)
    z = np.minimum(h * (z + h) / (h + surface) - h if stretching == "wheeler" else z, 0)
    up, down = np.exp(k * z), np.exp(-k * (2 * h + z))
    even, odd = ((up + sign * down) / (1 + np.exp(-2 * k * h)) * wave * wet for sign in (1, -1))
    flow = (
        g * k / waves.omega * np.stack([even * np.cos(angle), even * np.sin(angle), 1j * odd], -2)
    )
    rate = 1j * waves.omega * flow
    return surface[..., 0], flow.real.sum(axis=-1), rate.real.sum(axis=-1), even.real.sum(axis=-1)
