"""The buoyancy of members on a body that has no hydrostatics of its own."""

from dataclasses import dataclass, field

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.hydro.frames import BodyFrame
from seasim.hydro.mesh import Mesh
from seasim.simulation.elements.interface import Conditions, Force, Kernel
from seasim.simulation.elements.table import stiffness_by_differences
from seasim.simulation.forces.pressure.kernel import pressure_kernel
from seasim.simulation.water.flow import Flow, Water


@dataclass(frozen=True, eq=False)
class _Buoyancy(Force):
    """The pressure of still water on a `mesh`. That of the waves is in Morison's equation."""

    mesh: Mesh
    body: str | int
    rho: float
    name: str = field(default="buoyancy", kw_only=True)

    def buoys(self, hydro: HydroData) -> BodyFrame:
        return self.assembly_of(hydro).named(self.body)

    def kernel(self, conditions: Conditions) -> Kernel:
        hydro = conditions.hydro
        calm = Flow(Water((), 0.0, hydro.g, np.inf), self.mesh.vertices, None)
        frames = self.assembly_of(hydro)
        specific_weight = self.rho * hydro.g
        return pressure_kernel(self.mesh, calm, frames, self.buoys(hydro), specific_weight, 0.0)

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        return stiffness_by_differences(self, hydro, position), np.zeros((hydro.n, hydro.n))


def buoyancy_of(meshes: list[Mesh], body: str | int, rho: float) -> list[Force]:
    """None without `meshes`, which are in the earth-fixed axes. Overlaps count twice."""
    return [_Buoyancy(Mesh.joined(meshes), body, rho)] if meshes else []
