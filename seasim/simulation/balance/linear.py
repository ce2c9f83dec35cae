"""The balance of forces on bodies whose inertia and joints are linear."""

from functools import cached_property

import numpy as np

from seasim.arrays import Array
from seasim.simulation.balance.balancer import Balance, Balancer, Forces
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.equilibrium import NoEquilibriumError


class LinearBalancer(Balancer):
    def _balance(self, chunk: Chunk, outputs: Array, given: Forces) -> Balance:
        vessel, velocity = self.vessel, chunk.velocity
        forces = self._linear_terms(chunk, given, chunk.position, velocity)
        forces["restoring"] += self.table.turning(outputs)
        for name, load in self.table.loads(outputs).items():
            forces[name] += load
        if chunk.applied is not None:
            forces["applied"] = chunk.applied
        joined = vessel.free.shape[1] < vessel.n
        total = np.sum(list(forces.values()), axis=0)
        preload = chunk.position @ self._preload_stiffness.T if joined else 0.0
        acceleration = (total - preload) @ vessel.inverse(self.inertia).T
        reaction = acceleration @ self.inertia.T - total
        if joined:
            forces["joints"] = reaction
        acceleration = acceleration if chunk.acceleration is None else chunk.acceleration
        for force, description in vessel.descriptions.items():
            if description.added_mass is not None:
                forces[force.name] -= acceleration @ description.added_mass.T
        forces["added_mass"] = -acceleration @ self._added_mass.T
        powers = {name: np.sum(force * velocity, axis=1) for name, force in forces.items()}
        kinetic = np.einsum("ti,ij,tj->t", velocity[[0, -1]], vessel.mass, velocity[[0, -1]]) / 2
        # The linear joints turn their preload with the bodies, which its own pose would do again.
        reaction = (reaction + preload) @ vessel.assembly.from_pivots
        return Balance(forces, powers, acceleration, kinetic, reaction)

    @cached_property
    def _preload_stiffness(self) -> Array:
        try:
            return self.vessel.preload_stiffness
        except NoEquilibriumError:  # an imposed motion needs none
            return np.zeros_like(self.vessel.mass)
