"""What describes one mooring line."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from seasim.arrays import assign, checked, positive, whole
from seasim.errors import InputError
from seasim.simulation.forces.mooring.point import MooringPoint

_MOST_SEGMENTS = 2000
_MAY_BE_ZERO = "diameter", "drag", "axial_drag", "added_mass", "axial_added_mass", "damping_ratio"


@dataclass(frozen=True, eq=False)
class MooringLine:
    """One uniform line. The keys from `segments` on matter only to lines that move.

    Attributes
    ----------
    fairlead, anchor : a `MooringPoint`, or (3,) m in the global axes with the body at rest. A
        plain fairlead is on `body`, and a plain anchor is fixed.
    length : unstretched, m.
    mass_per_length : in air, kg/m.
    diameter : of the volume that it displaces, m.
    axial_stiffness : EA, N.
    body : its name, or its number from 1.
    number : in signals and messages; by default its place in the mooring, from 1.
    breaking_load : N, against which the tension is reported. The line does not break at it.
    breaks_at : the time in s at which it parts, at its fairlead.
    drag, axial_drag : coefficients on the `diameter`, and on the circumference.
    added_mass, axial_added_mass : over the mass of the water that it displaces.
    damping_ratio : internal, of a segment's own vibration.
    """

    fairlead: Any
    anchor: Any
    length: float
    mass_per_length: float
    diameter: float
    axial_stiffness: float
    body: str | int = 1
    _: KW_ONLY
    number: int | None = None
    breaking_load: float | None = None
    breaks_at: float | None = None
    segments: int = 30
    drag: float = 1.2
    axial_drag: float = 0.2
    added_mass: float = 1.0
    axial_added_mass: float = 0.0
    damping_ratio: float = 1.0

    def __post_init__(self) -> None:
        plain = [
            k for k in ("fairlead", "anchor") if not isinstance(getattr(self, k), MooringPoint)
        ]
        assign(self, **{key: checked(key, getattr(self, key), (3,)) for key in plain})
        given = [key for key in ("breaking_load", "breaks_at") if getattr(self, key) is not None]
        for key in "length", "mass_per_length", "axial_stiffness", *given:
            assign(self, **{key: positive(key, getattr(self, key))})
        for key in _MAY_BE_ZERO:
            assign(self, **{key: positive(key, getattr(self, key), or_zero=True)})
        assign(self, segments=whole("segments", self.segments, 1))
        if self.number is not None:
            assign(self, number=whole("number", self.number, 0))
        if self.segments > _MOST_SEGMENTS:
            raise InputError(f"segments is {self.segments}, past the limit of {_MOST_SEGMENTS}.")
        if len(plain) == 2 and self.anchor[2] >= self.fairlead[2]:
            raise InputError(
                "A line's anchor must lie below its fairlead. z points up. For a bollard, give a "
                "point that is fixed."
            )
        if self.anchor is self.fairlead:
            raise InputError(f"{self.anchor.label} is at both ends of a line. Correct one.")

    def ends(self) -> tuple[MooringPoint, MooringPoint]:
        """The anchor and the fairlead."""
        anchor, fairlead = self.anchor, self.fairlead
        if not isinstance(anchor, MooringPoint):
            anchor = MooringPoint(anchor, fixed=True)
        if not isinstance(fairlead, MooringPoint):
            fairlead = MooringPoint(fairlead, body=self.body)
        return anchor, fairlead
