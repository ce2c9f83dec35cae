"""Compiled loops that sample wave records."""

import math

import numpy as np
from numba import njit

from seasim.arrays import Array


@njit(cache=True, nogil=True, fastmath={"contract"})
def sample_spline(coefficients: Array, stride: float, first: float, out: Array) -> None:
    """A periodic quintic B-spline (channels, knots) at (first + k)·stride knots."""
    knots = coefficients.shape[1]
    for channel in range(out.shape[1]):
        c = coefficients[channel]
        k = 0
        while k < len(out):
            knot = math.floor((first + k) * stride)
            j = knot - 2
            if 0 <= j < knots - 5:
                a, b, d, e, f, g = c[j], c[j + 1], c[j + 2], c[j + 3], c[j + 4], c[j + 5]
            else:
                a, b, d = c[j % knots], c[(j + 1) % knots], c[(j + 2) % knots]
                e, f, g = c[(j + 3) % knots], c[(j + 4) % knots], c[(j + 5) % knots]
            p0 = (a + f + 26 * (b + e) + 66 * d) * (1 / 120)
            p1 = (f - a + 10 * (e - b)) * (1 / 24)
            p2 = (a + f + 2 * (b + e) - 6 * d) * (1 / 12)
            p3 = (f - a + 2 * (b - e)) * (1 / 12)
            p4 = (a + f - 4 * (b + e) + 6 * d) * (1 / 24)
            p5 = (g - a + 5 * (b - f) + 10 * (e - d)) * (1 / 120)
            u = (first + k) * stride - knot
            while True:
                out[np.uint64(k), np.uint64(channel)] = p0 + u * (
                    p1 + u * (p2 + u * (p3 + u * (p4 + u * p5)))
                )
                k += 1
                u = (first + k) * stride - knot
                if u >= 1 or k == len(out):
                    break


@njit(cache=True, nogil=True)
def sample_harmonics(omega: Array, amplitude: Array, step: float, first: float, out: Array) -> None:
    """Re Σ amplitude[channel, w]·exp(iωt) at t = (first + k)·step."""
    out[:] = 0.0
    for w in range(omega.size):
        turn = np.exp(1j * omega[w] * step)
        phase = 0j
        for k in range(len(out)):
            # Turning is cheaper than a sine; starting afresh now and then keeps it exact.
            phase = phase * turn if k % 256 else np.exp(1j * omega[w] * step * (first + k))
            for channel in range(out.shape[1]):
                out[k, channel] += (amplitude[channel, w] * phase).real
