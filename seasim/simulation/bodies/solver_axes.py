"""`SolverAxes`: those in which the added mass, the memory and the wave force act.

`compiled/heading_axes.py` has the same for one step.
"""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.simulation.bodies.rotation import about_the_vertical

_VECTORS = 0, 3  # where the first body's sliding and its turning begin
_YAW = 5


@dataclass(frozen=True)
class SolverAxes:
    """They are earth-fixed, unless the first body's are level ones that `follow_heading`.

    Every array is (..., n), and the twists and the loads are about the pivots.
    """

    follow_heading: bool

    def from_earth(self, values: Array, position: Array) -> Array:
        """Earth-fixed twists or loads, in these axes at `position`."""
        if not self.follow_heading:
            return values
        turned = np.array(values)
        for k in _VECTORS:
            turned[..., k:] = about_the_vertical(turned[..., k:], -position[..., _YAW])
        return turned

    def rate_from_earth(self, twist: Array, rate: Array, position: Array, velocity: Array) -> Array:
        """The rate of change of `from_earth(twist)`, from the earth-fixed `rate` of the twist."""
        seen = np.array(rate)
        for k in _VECTORS if self.follow_heading else ():
            seen[..., k] += velocity[..., _YAW] * twist[..., k + 1]
            seen[..., k + 1] -= velocity[..., _YAW] * twist[..., k]
        return self.from_earth(seen, position)

    def with_earth_fixed_force(self, loads: Array, position: Array) -> Array:
        """`loads` in these axes, with the force turned back. The moment stays as it is."""
        return about_the_vertical(loads, position[..., _YAW]) if self.follow_heading else loads
