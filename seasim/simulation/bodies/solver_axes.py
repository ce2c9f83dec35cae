"""`SolverAxes`: those in which the added mass, the memory and the wave force act.

`compiled/heading_axes.py` has the same for one step.
"""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, symmetric_part
from seasim.simulation.bodies.rotation import about_the_vertical

_YAW = 5


@dataclass(frozen=True)
class SolverAxes:
    """They are earth-fixed, but the first body's are level ones that turn by a `share` of its yaw.

    Without `with_forces`, that holds for its moments and its turning alone.
    Every array is (..., n), and the twists and the loads are about the pivots.
    """

    share: float
    with_forces: bool = True

    @property
    def first_turned(self) -> int:
        """Where the vectors that turn begin, among the first body's six."""
        return 0 if self.with_forces else 3

    def from_earth(self, values: Array, position: Array) -> Array:
        """Earth-fixed twists or loads, in these axes at `position`."""
        if not self.share:
            return values
        turned = np.array(values)
        for k in range(self.first_turned, 6, 3):
            turned[..., k:] = about_the_vertical(turned[..., k:], -self._heading(position))
        return turned

    def rate_from_earth(self, twist: Array, rate: Array, position: Array, velocity: Array) -> Array:
        """The rate of change of `from_earth(twist)`, from the earth-fixed `rate` of the twist."""
        seen = np.array(rate)
        for k in range(self.first_turned, 6, 3) if self.share else ():
            seen[..., k] += self._heading(velocity) * twist[..., k + 1]
            seen[..., k + 1] -= self._heading(velocity) * twist[..., k]
        return self.from_earth(seen, position)

    def with_earth_fixed_force(self, loads: Array, position: Array) -> Array:
        """`loads` in these axes, with the force turned back. The moment stays as it is."""
        if not (self.share and self.with_forces):
            return loads
        return about_the_vertical(loads, self._heading(position))

    def _heading(self, values: Array) -> Array:
        return self.share * values[..., _YAW]


def slenderness(added_mass: Array) -> float:
    """0 for a round hull and nearly 1 for a ship, from its added mass (2, 2) in roll and pitch."""
    least, greatest = np.sort(np.abs(np.linalg.eigvalsh(symmetric_part(added_mass))))
    return float(1 - least / greatest) if greatest else 0.0
