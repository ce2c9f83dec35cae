"""Put every entry of a radiation matrix on one scale, and find its decoupled blocks."""

from collections.abc import Sequence

import numpy as np

from seasim.arrays import Array, connected_groups, diagonals
from seasim.hydro.data import STANDARD_GRAVITY
from seasim.hydro.dofs import is_rotation

SILENT = 1e-8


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
