"""The matrices that take a linear vessel over one interval of its force."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, connected_groups
from seasim.simulation.compiled.records import Record
from seasim.simulation.engines.discretisation import exact_maps
from seasim.simulation.engines.large_memory import longest_step_apart, maps_apart
from seasim.simulation.equation import Equation


@dataclass(frozen=True, eq=False)
class StepMaps:
    """From the state, and the coefficients of the force on `dofs`, to what follows.

    Attributes
    ----------
    last : to the state at the end, which begins with the position and the velocity of `dofs`.
    motions : to those two alone, at the start of each step.
    memory : what `exchange` must step after each interval, if the state leaves it out.
    """

    dofs: Array
    last: Array
    motions: list[Array]
    memory: Record | None = None

    @classmethod
    def of(cls, dofs: Array, maps: list[Array], memory: Record | None = None) -> "StepMaps":
        return cls(dofs, maps[-1], [motion[: 2 * dofs.size] for motion in maps[:-1]], memory)

    @property
    def memory_address(self) -> int:
        return self.memory.address if self.memory else 0

    def start(self, position: Array) -> Array:
        """The state at rest at `position` (n,)."""
        return np.pad(position[self.dofs], (0, len(self.last) - self.dofs.size))


def whole_maps(vessel: Equation, spline: Array, step: float) -> StepMaps:
    dofs = np.arange(vessel.n)
    if longest_step_apart(vessel.radiation) < np.inf:
        return StepMaps.of(dofs, *maps_apart(vessel, spline, step, 1, True))
    return StepMaps.of(dofs, list(exact_maps(*vessel.system, spline, step, 1)))


def maps_by_part(
    vessel: Equation, spline: Array, step: float, steps: int, *, forced: bool
) -> Iterator[StepMaps]:
    """For each part that moves by itself: a symmetric hull falls into two."""
    n = vessel.n
    if longest_step_apart(vessel.radiation) < np.inf:
        yield StepMaps.of(np.arange(n), *maps_apart(vessel, spline, step, steps, forced))
        return
    A, B = vessel.system
    for group in connected_groups(A != 0):
        if (dofs := group[group < n]).size:
            inputs = B[np.ix_(group, dofs if forced else dofs[:0])]
            maps = exact_maps(A[np.ix_(group, group)], inputs, spline, step, steps)
            yield StepMaps.of(dofs, list(maps))
