"""Coefficients in the motions that joints and locks leave free."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.hydro.data import HydroData
from seasim.hydro.dofs import is_rotation
from seasim.hydro.operations import in_coordinates
from seasim.memo import once_for_each


@dataclass(frozen=True, eq=False)
class Subspace:
    """Positions `basis`·p, (n, k) by (k,), where p is the degrees of freedom `named` (k,)."""

    basis: Array
    named: Array

    @classmethod
    def of(cls, dofs: Sequence[str], motions: Array) -> "Subspace":
        """The span of `motions` (n, k). A turn about a hinge is named after its rotation."""
        named: list[int] = []
        rows = np.linalg.qr(motions)[0]
        for k in np.argsort(~is_rotation(dofs), kind="stable").tolist():
            if (size := np.linalg.norm(rows[k])) > 1e-6:
                named.append(k)
                rows = rows - np.outer(rows @ rows[k], rows[k]) / size**2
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
            fields = in_coordinates(hydro, self.basis, **of_bodies)
            dofs = tuple(hydro.dofs[k] for k in self.named)
            known[key] = replace(hydro, **fields, dofs=dofs, other_speeds=())
        return known[key]


@once_for_each
def _projections(hydro: HydroData) -> dict[bytes, HydroData]:
    return {}
