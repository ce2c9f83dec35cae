"""Put every entry of a radiation matrix on one scale, and find its decoupled blocks."""

from collections.abc import Sequence

import numpy as np

from seasim.arrays import Array, connected_groups, diagonals, nearest_semidefinite
from seasim.hydro.data import STANDARD_GRAVITY, HydroData
from seasim.hydro.dofs import is_rotation

SILENT = 1e-8
_NEGLIGIBLE, _SMALL = 1e-3, 0.05  # of a motion's inertia times the frequency
_BEARABLE_NOISE = 0.08  # of the peak


def inverse_scale(omega: Array, response: Array, dofs: Sequence[str]) -> Array:
    """1/√(peak |Kii|) for each degree of freedom, and 0 for one that radiates nothing.

    A degree of freedom is silent below 1e-8 of the largest of its kind. Where every rotation
    is noise, as about the centre of a sphere, the translations set the level through the
    length g/ω² of the waves that they radiate most.
    """
    size = np.abs(diagonals(response))
    peak = size.max(axis=0)
    rotation = is_rotation(dofs)
    level = np.where(rotation, peak[rotation].max(initial=0), peak[~rotation].max(initial=0))
    radiates = peak > SILENT * level
    if rotation.any() and not rotation.all():
        strongest = omega[size[:, ~rotation].max(axis=1).argmax()]
        length = STANDARD_GRAVITY / max(strongest, 1e-3 * omega[-1]) ** 2
        if peak[rotation].max() < SILENT**1.5 * peak[~rotation].max() * length**2:
            radiates &= ~rotation
    return np.where(radiates, 1 / np.sqrt(np.where(radiates, peak, 1.0)), 0.0)


def held_down(hydro: HydroData, omega: Array, response: Array, factor: Array) -> Array:
    """`factor`, lowered for a motion whose `response` (nf, n, n) hardly counts beside its inertia.

    One that is negligible there is never scaled up to the others. Nor is one that is merely small,
    if it is rough or its damping negative.
    """
    size = np.abs(diagonals(response))
    added_mass = np.abs(np.median(diagonals(hydro.added_mass), axis=0))
    mass = 0.0 if hydro.mass is None else np.abs(np.diag(hydro.mass))
    # The frequency comes from the motions that radiate well, since noise peaks anywhere.
    share = (size / omega[:, None]).max(axis=0) / np.maximum(added_mass, 1e-300) * (factor > 0)
    typical = np.median(omega[size.argmax(axis=0)][share >= share.max() / 5])
    noise = diagonals(nearest_semidefinite(-scaled(response.real, factor))).max(axis=0)
    if omega.size > 4:
        rough = np.quantile(roughness(omega, diagonals(response)), 0.9, axis=0)
        noise = np.maximum(noise, rough * factor**2)
    floor = size.max(axis=0) * (noise / _BEARABLE_NOISE) ** 2
    floor = np.minimum(floor, _SMALL * typical * (added_mass + mass))
    floor = np.maximum(floor, _NEGLIGIBLE * typical * added_mass)
    return factor / np.sqrt(np.maximum(floor * factor**2, 1.0))


def scaled(matrices: Array, factor: Array) -> Array:
    """Entry ij of each matrix times factor[i]·factor[j]."""
    return matrices * np.outer(factor, factor)


def coupled_blocks(scaled_response: Array, threshold: float) -> list[Array]:
    """Groups of radiating degrees of freedom, with couplings below `threshold` cut.

    A coupling is measured by its norm over frequency against those of its two diagonal terms.
    """
    norm = np.linalg.norm(scaled_response, axis=0)
    own = np.sqrt(np.diag(norm))
    groups = connected_groups(norm > threshold * np.outer(own, own))
    return [group for group in groups if own[group].any()]


def roughness(omega: Array, values: Array) -> Array:
    """Each sample's distance from the cubic through four neighbours: (nf, entries)."""
    windows = np.arange(omega.size - 4)[:, None] + np.arange(5)
    gaps = omega[windows][:, :, None] - omega[windows][:, None, :] + np.eye(5)
    weights = 1 / gaps.prod(axis=2)
    weights /= np.abs(weights).max(axis=1, keepdims=True)
    return np.pad(
        np.abs(np.einsum("wk,wke->we", weights, values[windows])), ((2, 2), (0, 0)), "edge"
    )
