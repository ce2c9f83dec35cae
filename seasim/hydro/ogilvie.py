"""Ogilvie's relations: the memory kernel and A∞ from the damping.

    K(t) = (2/π) ∫ B(ω) cos ωt dω        A∞ = A(ω) + (1/ω) ∫ K(t) sin ωt dt

Perez and Fossen (2008), "Time- vs. frequency-domain identification".
"""

from dataclasses import dataclass

import numpy as np
import scipy

from seasim.arrays import Array, Band, nearest_semidefinite, positive, symmetric_part
from seasim.errors import InputError, warn
from seasim.hydro.data import HydroData
from seasim.hydro.quality import band_or_trusted, quality, usable_samples
from seasim.hydro.scaling import coupled_blocks, scaled
from seasim.limits import MOST_VALUES

_DECAYED = 1e-3  # of the kernel's peak
_UNCOUPLED = 1e-4


@dataclass(frozen=True, eq=False)
class Kernel:
    """The memory kernel at t = 0, dt, 2 dt, …, and the A∞ that belongs with it.

    Attributes
    ----------
    values : (taps, n, n) in N/m per m and s; zero past the last tap.
    added_mass_inf : (n, n).
    """

    dt: float
    values: Array
    added_mass_inf: Array

    @property
    def time(self) -> Array:
        return self.dt * np.arange(len(self.values))


def retardation_kernel(
    hydro: HydroData,
    *,
    dt: float | None = None,
    memory: float | None = None,
    band: Band | None = None,
) -> Kernel:
    """The cosine transform of the trusted damping, with a tail that decays as ω⁻².

    Parameters
    ----------
    dt : s; by default sixteen samples to a period at the top of the band.
    memory : s; by default until the kernel has decayed to 0.1 % of its peak.
    band : rad/s; by default the trusted band.

    Notes
    -----
    Negative damping is clipped, so the kernel cannot feed energy into the hull. Its end is
    tapered and its integral brought back to zero, so that a steady drift meets no force.
    """
    band = band_or_trusted(hydro, band)
    usable = usable_samples(hydro, band)
    omega = hydro.omega[usable]
    dt = np.pi / (8 * omega[-1]) if dt is None else positive("dt", dt)
    # The transform's period must dwarf both the memory and the echo of the sample spacing.
    span = 4 * np.pi / np.median(np.diff(omega))
    if memory is not None:
        span = max(span, 2 * positive("memory", memory))
    if span / dt * hydro.n**2 > 5 * MOST_VALUES:
        raise InputError(
            f"A memory of {span / 2:.3g} s at dt = {dt:.3g} s is past the limit of "
            f"{5 * MOST_VALUES:.0e} values. Shorten memory, or lengthen dt."
        )
    count = scipy.fft.next_fast_len(int(span / dt) + 8, real=True)
    factor = quality(hydro).factor
    damping = scaled(symmetric_part(hydro.damping[usable]), factor)
    grid = np.arange(count + 1) * np.pi / (count * dt)

    values = np.zeros((count + 1, hydro.n, hydro.n))
    for block in coupled_blocks(damping, _UNCOUPLED):
        rows, columns = np.ix_(block, block)
        dense = extended_damping(omega, damping[:, rows, columns], grid)
        values[:, rows, columns] = scipy.fft.dct(dense, type=1, axis=0) / (count * dt)
    values = values[: count // 2 + 1]
    taps = _decayed_after(values, _DECAYED) if memory is None else max(round(memory / dt), 4)
    if memory is not None and taps < _decayed_after(values, 0.05):
        warn(
            f"memory = {memory:g} s cuts the kernel off before it has decayed, so the motions will "
            f"be wrong. Use {dt * _decayed_after(values, _DECAYED):.2g} s, or leave it out."
        )
    values = _closed_off(values[:taps])
    values = scaled(values, np.divide(1, factor, out=np.zeros_like(factor), where=factor > 0))
    return Kernel(dt, values, _matching_added_mass(omega, hydro.added_mass[usable], values, dt))


def reference_added_mass(hydro: HydroData, band: Band | None = None) -> Array:
    """The file's A∞, or else its estimate by Ogilvie's relation: (n, n)."""
    if hydro.added_mass_inf is not None:
        return hydro.added_mass_inf
    return retardation_kernel(hydro, band=band).added_mass_inf


def extended_damping(omega: Array, damping: Array, grid: Array) -> Array:
    """Scaled damping (nf, k, k) on `grid`: splined, semi-definite, and ω⁻² above the data."""
    damping = nearest_semidefinite(damping)
    knots, known = np.append(0.0, omega), np.concatenate([np.zeros_like(damping[:1]), damping])
    spline = scipy.interpolate.CubicSpline(knots, known, bc_type=("clamped", "not-a-knot"))
    inside = grid <= omega[-1]
    tail = damping[-1] * (omega[-1] / grid[~inside, None, None]) ** 2
    return np.concatenate([nearest_semidefinite(spline(grid[inside])), tail])


def _decayed_after(values: Array, level: float) -> int:
    size = np.abs(values)
    peak = np.sqrt(np.diag(size.max(axis=0)))
    alive = np.flatnonzero((size > level * np.outer(peak, peak)).any(axis=(1, 2)))
    # The taper takes the last quarter, which should start where the kernel has died.
    return min(len(values), max(4 * int(alive.max(initial=0)) // 3, 8))


def trapezoid_weights(taps: int) -> Array:
    """Quadrature weights, per unit dt, for a kernel that is zero past its last tap."""
    return np.append(0.5, np.ones(taps - 1))


def _closed_off(values: Array) -> Array:
    along = np.arange(len(values)) / len(values)
    values = values * np.sin(np.pi / 2 * np.minimum(4 * (1 - along), 1.0))[:, None, None] ** 2
    weights = trapezoid_weights(len(values))
    bump = np.cos(np.pi / 2 * along) ** 2
    return values - bump[:, None, None] * np.tensordot(weights, values, 1) / (weights @ bump)


def _matching_added_mass(omega: Array, added_mass: Array, values: Array, dt: float) -> Array:
    """The median of Ogilvie's A∞ over the middle of the band, where both sides are sound."""
    middle = np.flatnonzero((omega >= 0.15 * omega[-1]) & (omega <= 0.65 * omega[-1]))
    if middle.size < 3:
        middle = np.arange(omega.size)
    middle = middle[:: 1 + middle.size // 60]
    sines = np.sin(np.outer(omega[middle], dt * np.arange(len(values)))) / omega[middle, None]
    estimates = added_mass[middle] + dt * np.tensordot(sines, values, 1)
    return symmetric_part(np.median(estimates, axis=0))
