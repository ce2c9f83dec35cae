"""`FiniteRotation`, which is another way to write ``large_angles=True``."""

from dataclasses import dataclass, field

from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import Description, Physics
from seasim.simulation.elements.interface import Force


@dataclass(frozen=True, eq=False)
class FiniteRotation(Force):
    """Among a vessel's forces, it sets `large_angles`.

    What the exact inertia adds to the recorded forces is then under its `name`, not ``turning``.
    """

    name: str = field(default="rotation", kw_only=True)

    def bind(self, context: Context) -> Binding:
        return Binding()

    def describe(self, context: Context) -> Description:
        return Description(covers={Physics.LARGE_ANGLES})
