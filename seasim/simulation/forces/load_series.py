"""A load that is given in time."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.linalg import solveh_banded

from seasim.arrays import Array, assign, checked
from seasim.errors import InputError, warn
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
    Physics,
)
from seasim.simulation.elements.interface import Force

_REACH = 30  # samples, over which the effect of one on another falls below rounding


@dataclass(frozen=True, eq=False)
class LoadSeries(Force):
    """A `force` (nt, n) at `time` (nt,) seconds: linear between them, and zero outside.

    The hull gets its whole impulse, even if it is over within one time step.
    """

    time: Any
    force: Any
    name: str = field(default="series", kw_only=True)

    def __post_init__(self) -> None:
        assign(self, time=checked("time", self.time, (None,)))
        if self.time.size < 2 or np.any(np.diff(self.time) <= 0):
            raise InputError(f"{self.name}: time needs two or more values, strictly ascending.")
        assign(self, force=checked("force", self.force, (self.time.size, None)))

    def check(self, context: Context) -> None:
        checked(f"{self.name}: force", self.force, (None, context.hydro.n))

    def bind(self, context: Context) -> Binding:
        if context.start is not None:
            self._warn_if_short(context.duration)
        return Binding(in_time=self._sample, over_steps=self._sample_over_steps)

    def describe(self, context: Context) -> Description:
        return Description(covers={Physics.STEADY_PUSH})

    def _warn_if_short(self, duration: float) -> None:
        if np.isfinite(duration) and self.time[-1] < duration * (1 - 1e-9) and self.force[-1].any():
            warn(f"The load '{self.name}' ends at {self.time[-1]:g} s, and is zero from then on.")
        if self.time[-1] <= 0 or self.time[0] >= duration:
            warn(
                f"The load '{self.name}' runs from {self.time[0]:g} to {self.time[-1]:g} s, "
                "outside the run, so it has no effect. Count its time from the start of the run."
            )

    def _sample(self, step: float, first: float, count: int) -> Array:
        time = step * (first + np.arange(count))
        for end in self.time[[0, -1]]:
            time[np.isclose(time, end, rtol=1e-12, atol=0)] = end
        return self._at(time) * self._covers(time)[:, None]

    def _sample_over_steps(self, step: float, first: float, count: int) -> Array:
        before = min(int(first), _REACH)
        nodes = step * (first + np.arange(-before, count + _REACH))
        return self._nearest_polyline(nodes)[before : before + count]

    def _at(self, time: Array) -> Array:
        """Ascending `time` (k,). The end values go on outside."""
        low, high = np.searchsorted(self.time, time[[0, -1]])
        near = slice(max(low - 1, 0), high + 1)
        return np.column_stack([np.interp(time, self.time[near], f) for f in self.force[near].T])

    def _covers(self, time: Array) -> Array:
        return (time >= self.time[0]) & (time <= self.time[-1])

    def _nearest_polyline(self, nodes: Array) -> Array:
        """At even `nodes`, the load that is linear between them and nearest by least squares.

        It has the load's own impulse, at the same mean time, wherever the steps fall.
        """
        step = nodes[1] - nodes[0]
        low, high = np.searchsorted(self.time, nodes[[0, -1]])
        edges = np.union1d(nodes, self.time[low:high])
        middles = (edges[:-1] + edges[1:]) / 2
        left = np.minimum(np.searchsorted(nodes, edges[:-1], side="right") - 1, nodes.size - 2)
        width = (np.diff(edges) / step * self._covers(middles))[:, None]
        values = self._at(edges)
        impulse = width * (values[:-1] + values[1:]) / 2
        along = ((middles - nodes[left]) / step)[:, None]
        to_the_right = impulse * along + width**2 * np.diff(values, axis=0) / 12
        shares = np.zeros((nodes.size, values.shape[1]))
        firsts = np.flatnonzero(np.diff(left, prepend=-1))
        shares[:-1] += np.add.reduceat(impulse - to_the_right, firsts)
        shares[1:] += np.add.reduceat(to_the_right, firsts)
        overlaps = np.array([[1 / 6], [2 / 3]]) * np.ones(nodes.size)
        overlaps[1, [0, -1]] = 1 / 3
        return solveh_banded(overlaps, shares)
