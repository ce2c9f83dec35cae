"""Coefficients in the motions that joints and locks leave free."""

from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.hydro.data import HydroData
from seasim.hydro.dofs import is_rotation
from seasim.hydro.operations import in_coordinates
from seasim.hydro.quality import quality
from seasim.memo import once_for_each


@dataclass(frozen=True, eq=False)
class Subspace:
    """Positions `basis`·p, (n, k) by (k,), where p is the degrees of freedom `named` (k,)."""

    basis: Array
    named: Array

    @classmethod
    def of(cls, hydro: HydroData, motions: Array) -> "Subspace":
        """The span of `motions` (n, k), named after those that hold most of its kinetic energy.

        A rotation that holds a fair share comes first, so that a hinge's turn is called one.
        """
        inertia = np.abs(np.diag(hydro.added_mass[0] + (0 if hydro.mass is None else hydro.mass)))
        weight = np.sqrt(inertia / (inertia.max() or 1.0) + 1e-12)
        rows, named = np.linalg.qr(weight[:, None] * motions)[0], []
        for _ in range(motions.shape[1]):
            size = np.linalg.norm(rows, axis=1)
            # Rounded, so that equal shares are not told apart by their last digits.
            named.append(k := int(np.round(size * (1 + 2 * is_rotation(hydro.dofs)), 6).argmax()))
            rows = rows - np.outer(rows @ rows[k], rows[k]) / size[k] ** 2
        basis = motions @ np.linalg.inv(motions[sorted(named)])
        return cls(np.where(np.abs(basis) > 1e-12, basis, 0.0), np.sort(named))

    @property
    def pick(self) -> Array:
        """(k, n): from a position to p."""
        return np.eye(len(self.basis))[self.named]

    def data(self, hydro: HydroData) -> HydroData:
        """The coefficients of p. They no longer tell where each body is."""
        known, key = _projections(hydro), self.basis.tobytes()
        if key not in known:
            of_bodies = dict.fromkeys(("origins", "volumes", "buoyancy_centres", "moved_by"))
            fields = in_coordinates(_without_noise(hydro), self.basis, **of_bodies)
            dofs = tuple(hydro.dofs[k] for k in self.named)
            # A motion that moves no water is no sign of a missing file.
            source = hydro.source if fields["added_mass"].any() else ""
            known[key] = replace(hydro, **fields, dofs=dofs, other_speeds=(), source=source)
        return known[key]


def _without_noise(hydro: HydroData) -> HydroData:
    """Only beside all the others can a motion be seen to radiate nothing."""
    radiates = quality(hydro).per_peak > 0
    kept, limit = np.outer(radiates, radiates), hydro.added_mass_inf
    steady = np.median(hydro.added_mass, axis=0) if limit is None else limit
    added_mass = np.where(kept, hydro.added_mass, steady)
    return replace(hydro, added_mass=added_mass, damping=hydro.damping * kept)


@once_for_each
def _projections(hydro: HydroData) -> dict[bytes, HydroData]:
    return {}
