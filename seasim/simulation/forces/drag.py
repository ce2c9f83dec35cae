"""Quadratic drag on each degree of freedom."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, square_matrix
from seasim.hydro import HydroData
from seasim.simulation import sections
from seasim.simulation.force_interface import Force


@dataclass(frozen=True, eq=False)
class QuadraticDrag(Force):
    """force = −coefficients·(|v − current|·(v − current)), with the product taken by element.

    Attributes
    ----------
    coefficients : (n, n), or its diagonal (n,), in SI units.
    current : (n,) the water's velocity along each degree of freedom, in m/s.
    """

    coefficients: Any
    current: Any = None
    name: str = field(default="drag", kw_only=True)

    def matrix(self, n: int) -> Array:
        return square_matrix(f"{self.name}: coefficients", self.coefficients, n)

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        n = hydro.n
        current = np.zeros(n) if self.current is None else np.atleast_1d(self.current)
        current = checked(f"{self.name}: current", current, (n,))
        # One row for each velocity that meets drag: its index, its current and its column.
        table = np.column_stack([np.arange(n), current, self.matrix(n).T])
        return {sections.DRAG: table[self.matrix(n).any(axis=0)]}
