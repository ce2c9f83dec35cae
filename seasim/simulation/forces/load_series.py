"""A load that is given in time."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.simulation.force_interface import Conditions, Force, Sampler


@dataclass(frozen=True, eq=False)
class LoadSeries(Force):
    """A `force` (nt, n) at `time` (nt,) seconds: linear between them, and zero outside."""

    time: Any
    force: Any
    name: str = field(default="series", kw_only=True)

    def __post_init__(self) -> None:
        assign(self, time=checked("time", self.time, (None,)))
        if self.time.size < 2 or np.any(np.diff(self.time) <= 0):
            raise InputError(f"{self.name}: time needs two or more values, strictly ascending.")
        assign(self, force=checked("force", self.force, (self.time.size, None)))

    def check(self, hydro: HydroData) -> None:
        checked(f"{self.name}: force", self.force, (None, hydro.n))

    def in_time(self, conditions: Conditions) -> Sampler:
        columns, duration = self.force.T.copy(), conditions.duration
        if np.isfinite(duration) and self.time[-1] < duration * (1 - 1e-9):
            warn(f"The load '{self.name}' ends at {self.time[-1]:g} s, and is zero from then on.")

        def sample(step: float, first: float, count: int) -> Array:
            time = step * (first + np.arange(count))
            time[np.isclose(time, self.time[-1], rtol=1e-12, atol=0)] = self.time[-1]
            return np.column_stack([np.interp(time, self.time, c, 0.0, 0.0) for c in columns])

        return sample
