"""`Point`: a named place."""

from dataclasses import dataclass
from typing import Any

from seasim.arrays import assign, checked
from seasim.simulation.bodies.body import check_name


@dataclass(frozen=True, eq=False)
class Point:
    """A place on a body, or the end of a ram.

    Attributes
    ----------
    place : (3,) m in the earth-fixed axes, as drawn.
    body : a name, a number from 1, or ``"ground"``.

    Among a vessel's `points`, it records these signals, in SI units.

    ``x``, ``y``, ``z`` : its displacement; ``vx`` to ``vz`` and ``ax`` to ``az`` are the rates.
    ``felt_x`` to ``felt_z`` : what an accelerometer there reads in the body-fixed axes. At rest
        and upright, ``felt_z`` is +g.
    ``relative`` : ``z`` less the elevation of the undisturbed waves there.
    """

    name: str
    place: Any
    body: str | int = 1

    def __post_init__(self) -> None:
        check_name("point", self.name)
        assign(self, place=checked(f"Point '{self.name}': place", self.place, (3,)))
