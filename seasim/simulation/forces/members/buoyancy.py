"""The buoyancy of members on a body that has no hydrostatics of its own."""

from dataclasses import dataclass, field

import numpy as np

from seasim.hydro.mesh import Mesh
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
)
from seasim.simulation.elements.interface import Force
from seasim.simulation.forces.pressure.kernel import pressure_kernel
from seasim.simulation.water.flow import Flow, Water


@dataclass(frozen=True, eq=False)
class _Buoyancy(Force):
    """The pressure of still water on a `mesh`. That of the waves is in Morison's equation."""

    mesh: Mesh
    body: str | int
    rho: float
    name: str = field(default="buoyancy", kw_only=True)

    def describe(self, context: Context) -> Description:
        return Description(buoys=context.assembly.named(self.body))

    def bind(self, context: Context) -> Binding:
        frames, g = context.assembly, context.hydro.g
        calm = Flow(Water((), 0.0, g, np.inf), self.mesh.vertices, None)
        return pressure_kernel(self.mesh, calm, frames, frames.named(self.body), self.rho * g, 0.0)


def buoyancy_of(meshes: list[Mesh], body: str | int, rho: float) -> list[Force]:
    """None without `meshes`, which are in the earth-fixed axes. Overlaps count twice."""
    return [_Buoyancy(Mesh.joined(meshes), body, rho)] if meshes else []
