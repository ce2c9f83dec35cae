"""K(t) by each of the classic routes, the tail of the damping, and Ogilvie's A∞.

Each takes `HydroData`, uses its trusted samples in `band` (rad/s; by default the trusted band),
symmetrises them, and returns SI units. The three kernels agree as far as the data is causal.
Perez and Fossen (2008), "Time- vs. frequency-domain identification", sections 2.2 and 7.1.
"""

from typing import Any

import numpy as np
import scipy

from seasim.arrays import Array, Band, checked, positive, symmetric_part
from seasim.hydro.data import HydroData
from seasim.hydro.ogilvie import reference_added_mass, retardation_kernel
from seasim.hydro.quality import band_or_trusted, usable_samples

__all__ = [
    "added_mass_inf",
    "damping_tail",
    "kernel_by_inverse_fft",
    "kernel_from_added_mass",
    "kernel_from_damping",
]


def _response(hydro: HydroData, band: Band | None) -> "scipy.interpolate.CubicSpline":
    """K(iω) from rest to the top of the band."""
    usable = usable_samples(hydro, band_or_trusted(hydro, band))
    values = symmetric_part(hydro.radiation_response(reference_added_mass(hydro, band))[usable])
    omega = hydro.omega[usable]
    # Mirroring keeps the damping even and the added-mass term odd through zero.
    mirrored = np.concatenate([values[::-1].conj(), np.zeros_like(values[:1]), values])
    return scipy.interpolate.CubicSpline(np.concatenate([-omega[::-1], [0.0], omega]), mirrored)


def _integral(response: "scipy.interpolate.CubicSpline", time: Array) -> Array:
    """(2/π) ∫ K(iω)·[cos ωt, sin ωt] dω over the band, finely enough not to alias."""
    top = response.x[-1]
    omega = np.linspace(0, top, max(int(10 * top * time.max(initial=0)), 4 * response.x.size))
    weights = np.gradient(omega) * np.where((omega == 0) | (omega == top), 0.5, 1.0)
    values = 2 / np.pi * response(omega) * weights[:, None, None]
    chunks = np.array_split(time, 1 + time.size * omega.size // 2**22)
    phases = (np.outer(chunk, omega) for chunk in chunks)
    return np.concatenate([np.tensordot([np.cos(p), np.sin(p)], values, 1) for p in phases], axis=1)


def _times(time: Any) -> Array:
    return np.abs(checked("time", np.atleast_1d(time), (None,)))


def damping_tail(hydro: HydroData, omega: Any, band: Band | None = None) -> Array:
    """B(ω) above the band, falling as ω⁻² from its last sample: (len(omega), n, n)."""
    response = _response(hydro, band)
    top = response.x[-1]
    return (
        response(top).real
        * (top / checked("omega", np.atleast_1d(omega), (None,)))[:, None, None] ** 2
    )


def kernel_from_damping(
    hydro: HydroData, time: Any, *, band: Band | None = None, tail: bool = True
) -> Array:
    """K(t) = (2/π) ∫ B(ω) cos ωt dω at `time` (nt,) s: (nt, n, n). The tail falls as ω⁻²."""
    response, time = _response(hydro, band), _times(time)
    top = response.x[-1]
    beyond = top * (
        np.cos(top * time) - top * time * (np.pi / 2 - scipy.special.sici(top * time)[0])
    )
    return _integral(response, time)[0].real + tail * 2 / np.pi * np.multiply.outer(
        beyond, response(top).real
    )


def kernel_from_added_mass(
    hydro: HydroData, time: Any, *, band: Band | None = None, tail: bool = True
) -> Array:
    """K(t) = −(2/π) ∫ ω (A(ω) − A∞) sin ωt dω: (nt, n, n). In the tail A − A∞ falls as ω⁻²."""
    response, time = _response(hydro, band), _times(time)
    top = response.x[-1]
    beyond = top * (np.pi / 2 - scipy.special.sici(top * time)[0])
    return -_integral(response, time)[1].imag - tail * 2 / np.pi * np.multiply.outer(
        beyond, response(top).imag
    )


def kernel_by_inverse_fft(
    hydro: HydroData, dt: float, duration: float, *, band: Band | None = None
) -> Array:
    """K(t) at t = 0, dt, … duration seconds, from the whole of K(iω) with its tail: (nt, n, n)."""
    response = _response(hydro, band)
    top, count = response.x[-1], int(positive("duration", duration) / positive("dt", dt) + 1e-6) + 1
    finer = int(np.ceil(64 * top * dt / np.pi))
    span = max(4 * duration, 4 * np.pi / np.median(np.diff(response.x)))
    size = scipy.fft.next_fast_len(int(span * finer / dt), real=True)
    omega = 2 * np.pi * scipy.fft.rfftfreq(size, dt / finer)
    last, ratio = response(top), (top / np.maximum(omega, top))[:, None, None]
    values = np.where(
        ratio == 1, response(np.minimum(omega, top)), last.real * ratio**2 + 1j * last.imag * ratio
    )
    # The jump at t = 0 would ring, so an exponential with the same jump is transformed exactly.
    jump = -top * last.imag
    smooth = (
        scipy.fft.irfft(values - jump / (1j * omega[:, None, None] + top), size, axis=0)
        * finer
        / dt
    )
    return smooth[::finer][:count] + np.multiply.outer(np.exp(-top * dt * np.arange(count)), jump)


def added_mass_inf(hydro: HydroData, band: Band | None = None) -> Array:
    """A(ω) + (1/ω) ∫ K(t) sin ωt dt, as a median over the middle of the band: (n, n)."""
    return retardation_kernel(hydro, band=band).added_mass_inf
