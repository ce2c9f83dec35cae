"""The state-space engine one step at a time, with the force linear over each."""

import math

import numpy as np

from seasim.arrays import Array
from seasim.simulation import kernels, sections
from seasim.simulation.engines.discretisation import exact_maps, for_the_kernel
from seasim.simulation.engines.step_by_step import Stepping, substeps_for_forces
from seasim.simulation.loading import Loading
from seasim.simulation.vessel import Vessel

_LINEAR = np.array([[1.0, 0.0], [-1.0, 1.0]])


class StateSpaceStepping(Stepping):
    def __init__(
        self,
        vessel: Vessel,
        loading: Loading | None,
        duration: float,
        dt: float,
        start: Array,
        every: int = 1,
    ) -> None:
        substeps = substeps_for_forces(vessel, dt)
        if loading is not None:
            substeps = max(substeps, math.ceil(dt / loading.longest_step))
        waves = None if loading is None else loading.force((dt / substeps, 1)).sample
        super().__init__(vessel, loading, waves, duration, dt / substeps, substeps)
        n, (A, B) = vessel.n, vessel.system
        *_, maps = exact_maps(A, B, _LINEAR, self.step, 1)
        maps = for_the_kernel(maps)
        work = np.zeros((4, max(maps.shape) + -max(maps.shape) % 8))
        work[1, :n] = start
        own = {sections.STEP: maps, sections.CORRECTION: maps[-n:], sections.WORK: work}
        own[sections.MEMORY] = np.pad(vessel.radiation.C, ((0, 0), (2 * n, 0)))
        first = self.pack(own, start, every)
        self.packed[sections.WORK][2, :n] = first

    def motion(self) -> tuple[Array, Array]:
        state, n = self.packed[sections.WORK][1], self.vessel.n
        return state[:n], state[n : 2 * n]

    def fill(self, every: int, out: Array) -> int:
        return kernels.run_steps(self.packed.buffer, self.packed.layout, every, out)
