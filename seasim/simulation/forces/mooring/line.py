"""What describes one mooring line."""

from dataclasses import dataclass
from typing import Any

from seasim.arrays import assign, checked, positive
from seasim.errors import InputError


@dataclass(frozen=True, eq=False)
class MooringLine:
    """One uniform line, from an anchor on a flat seabed to a fairlead on a body.

    Attributes
    ----------
    fairlead, anchor : (3,) m in the global axes, with the body at rest.
    length : unstretched, m.
    mass_per_length : in air, kg/m.
    diameter : of the volume that it displaces, m.
    axial_stiffness : EA, N.
    body : its name, or its number from 1.
    """

    fairlead: Any
    anchor: Any
    length: float
    mass_per_length: float
    diameter: float
    axial_stiffness: float
    body: str | int = 1

    def __post_init__(self) -> None:
        for key in "fairlead", "anchor":
            assign(self, **{key: checked(key, getattr(self, key), (3,))})
        for key in "length", "mass_per_length", "diameter", "axial_stiffness":
            assign(self, **{key: positive(key, getattr(self, key), or_zero=key == "diameter")})
        if self.anchor[2] >= self.fairlead[2]:
            raise InputError("A line's anchor must lie below its fairlead. z points up.")
