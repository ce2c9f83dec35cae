"""Quadratic drag on each degree of freedom."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, square_matrix
from seasim.hydro import HydroData
from seasim.simulation.compiled.force_calls import (
    DONE,
    force_function,
)
from seasim.simulation.compiled.records import (
    ARRAY,
    Record,
    items,
    record_at,
    structured,
)
from seasim.simulation.force_interface import Conditions, Force, Kernel

# One for each coefficient that is not zero.
_TERM = np.dtype(
    [("force", np.int64), ("motion", np.int64), ("coefficient", float), ("current", float)]
)
_DRAG = np.dtype([("terms", ARRAY)])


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

    def kernel(self, conditions: Conditions) -> Kernel:
        n = conditions.hydro.n
        current = np.zeros(n) if self.current is None else np.atleast_1d(self.current)
        current = checked(f"{self.name}: current", current, (n,))
        coefficients = self.matrix(n)
        i, j = np.nonzero(coefficients)
        terms = structured(
            _TERM, force=i, motion=j, coefficient=coefficients[i, j], current=current[j]
        )
        return Kernel(_drag, Record(_DRAG, terms=terms))

    def damps(self, hydro: HydroData) -> Array:
        return np.diag(self.matrix(hydro.n)) > 0


@force_function
def _drag(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    for term in items(record_at(address, _DRAG).terms, _TERM):
        relative = velocity[term.motion] - term.current
        load[term.force] -= term.coefficient * (relative * abs(relative))
    return DONE
