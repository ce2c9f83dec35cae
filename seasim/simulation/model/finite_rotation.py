"""`FiniteRotation`, which is another way to write ``large_angles=True``."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from seasim.simulation.elements.interface import Force


@dataclass(frozen=True, eq=False)
class FiniteRotation(Force):
    """Among a vessel's forces, it sets `large_angles`.

    What the exact inertia adds to the recorded forces is then under its `name`, not ``turning``.
    """

    name: str = field(default="rotation", kw_only=True)


def name_of_remainder(forces: Sequence[Force]) -> str:
    """Under which a result records what the exact inertia adds to the forces."""
    return next((force.name for force in forces if isinstance(force, FiniteRotation)), "turning")
