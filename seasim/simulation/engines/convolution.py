"""The convolution engine: Cummins' equation as written. It never sees the fitted model."""

import numpy as np

from seasim.arrays import Array
from seasim.hydro.ogilvie import retardation_kernel, trapezoid_weights
from seasim.simulation import kernels, sections
from seasim.simulation.engines.step_by_step import Stepping, substeps_for_forces
from seasim.simulation.loading import Loading
from seasim.simulation.vessel import Vessel


class Convolution(Stepping):
    """The trapezoidal rule, in time and in memory."""

    def __init__(
        self,
        vessel: Vessel,
        loading: Loading | None,
        duration: float,
        dt: float,
        start: Array,
        every: int,
        memory: float | None,
    ) -> None:
        substeps = substeps_for_forces(vessel, dt)
        super().__init__(
            vessel,
            loading,
            loading.force().sample if loading else None,
            duration,
            dt / substeps,
            substeps,
        )
        dt, kernel = self.step, retardation_kernel(vessel.hydro, dt=self.step, memory=memory)
        taps = kernel.values * (dt * trapezoid_weights(len(kernel.values)))[:, None, None]
        self.inertia = vessel.mass + kernel.added_mass_inf
        # The present velocity's share of the memory is taken implicitly, as damping.
        damping = vessel.damping + taps[0]
        effective = self.inertia + dt / 2 * damping + dt**2 / 4 * vessel.restoring
        self.matrices = np.array([vessel.inverse(effective), damping, vessel.restoring, taps[0]])
        self.entries = np.array(np.nonzero(taps.any(axis=0)))
        past = taps[:0:-1, self.entries[0], self.entries[1]].T
        self.taps = np.ascontiguousarray(
            np.pad(past, ((0, 0), (-past.shape[1] % 16, 0)))
        )  # whole vectors
        self.history = np.zeros((vessel.n, 2 * self.taps.shape[1]))
        own = {sections.WORK: np.zeros((6, vessel.n)), sections.CORRECTION: np.zeros((1, 1))}
        first = self.pack(own, start, every)
        load = self.packed[sections.FORCING][0] + first - vessel.restoring @ start
        self.packed[sections.WORK][[0, 2, 3]] = start, vessel.inverse(self.inertia) @ load, first

    def motion(self) -> tuple[Array, Array]:
        work = self.packed[sections.WORK]
        return work[0], work[1]

    def fill(self, every: int, out: Array) -> int:
        packed = self.packed.buffer, self.packed.layout
        return kernels.run_convolution(
            *packed, self.taps, self.entries, self.matrices, self.history, every, out
        )
