"""A point at which mooring lines end or meet."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from seasim.arrays import assign, checked, positive
from seasim.errors import InputError

_SIZES = "mass", "volume", "drag_area", "added_mass"


@dataclass(frozen=True, eq=False)
class MooringPoint:
    """Lines that share this object are joined. It is free, unless it is `fixed` or on a `body`.

    Attributes
    ----------
    position : (3,) m in the global axes, with the bodies at rest. If free, only a first guess.
    body : its name, or its number from 1.
    mass, volume : kg and m³, of a clump weight or a buoy.
    drag_area : its drag coefficient times its area, m².
    added_mass : over the mass of the water that it displaces.
    force : (3,) N, steady.
    name : for messages and plots.
    """

    position: Any
    _: KW_ONLY
    fixed: bool = False
    body: str | int | None = None
    mass: float = 0.0
    volume: float = 0.0
    drag_area: float = 0.0
    added_mass: float = 0.0
    force: Any = (0.0, 0.0, 0.0)
    name: str = ""

    def __post_init__(self) -> None:
        for key in "position", "force":
            assign(self, **{key: checked(key, getattr(self, key), (3,))})
        assign(self, **{key: positive(key, getattr(self, key), or_zero=True) for key in _SIZES})
        if self.fixed and self.body is not None:
            raise InputError(f"{self.label} is both fixed and on a body. Keep one.")
        if not self.is_free and (self.mass or self.volume or self.drag_area or self.force.any()):
            raise InputError(
                f"{self.label} is not free, so it can have no mass, volume, drag or force. "
                "Leave them out, or give them to the vessel."
            )

    @property
    def is_free(self) -> bool:
        return not self.fixed and self.body is None

    @property
    def label(self) -> str:
        x, y, z = self.position
        return f"Point {self.name}" if self.name else f"The point at ({x:g}, {y:g}, {z:g})"
