"""The matrices that take a linear vessel over one interval of its force."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasim.arrays import Array, connected_groups
from seasim.simulation.compiled.records import Record
from seasim.simulation.engines.compiled.memory_apart import MEMORY, exchange
from seasim.simulation.engines.discretisation import exact_maps
from seasim.simulation.engines.large_memory import longest_step_apart, maps_apart
from seasim.simulation.model.equation import Equation


@dataclass(frozen=True, eq=False)
class StepMaps:
    """From the state, and the coefficients of the force on `dofs`, to what follows.

    Attributes
    ----------
    dofs, radiation_states : which of the vessel's they are.
    last : to the state at the end: the position and the velocity of `dofs`, and then either the
        `radiation_states` or the terms that `exchange` trades.
    motions : to the position and the velocity alone, at the start of each step.
    memory : the fields of what `exchange` must step after each interval, if there is one.
    """

    dofs: Array
    radiation_states: Array
    last: Array
    motions: list[Array]
    memory: dict[str, Any] | None = None

    @classmethod
    def of(
        cls, dofs: Array, states: Array, maps: list[Array], memory: dict[str, Any] | None = None
    ) -> "StepMaps":
        return cls(dofs, states, maps[-1], [each[: 2 * dofs.size] for each in maps[:-1]], memory)

    def new_memory(self) -> Record | None:
        """At rest, for one run."""
        return Record(MEMORY, **self.memory, exchange=exchange.address) if self.memory else None

    def repeated(self, intervals: int) -> "StepMaps":
        """Over several intervals, each of which moves on by one coefficient of the force."""
        (states, inputs), m = self.last.shape, self.dofs.size
        known = np.eye(inputs + (intervals - 1) * m)
        state, motions = known[:states], []
        for k in range(intervals):
            own = np.vstack([state, known[states + k * m : inputs + k * m]])
            motions += [motion @ own for motion in self.motions]
            state = self.last @ own
        return replace(self, last=state, motions=motions)


def maps_by_part(
    vessel: Equation, spline: Array, step: float, steps: int, *, forced: bool
) -> list[StepMaps]:
    """For each part that moves by itself: a symmetric hull falls into two."""
    n = vessel.n
    if longest_step_apart(vessel.radiation) < np.inf:
        apart = maps_apart(vessel, spline, step, steps, forced)
        return [StepMaps.of(np.arange(n), np.arange(0), *apart)]
    (A, B), parts = vessel.system, []
    linked = A != 0
    linked[:, :n] |= B != 0  # a joint or an inertia may be all that couples two motions
    for group in connected_groups(linked):
        if (dofs := group[group < n]).size:
            inputs = B[np.ix_(group, dofs if forced else dofs[:0])]
            maps = exact_maps(A[np.ix_(group, group)], inputs, spline, step, steps)
            parts.append(StepMaps.of(dofs, group[2 * dofs.size :] - 2 * n, list(maps)))
    return parts
