"""`Member`: one round member, which may taper."""

from collections.abc import Hashable
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, listed
from seasim.errors import InputError
from seasim.hydro.mesh import Mesh

ALONG = "drag", "added_mass", "pressure", "axial_drag", "axial_added_mass", "axial_pressure"
AT_ENDS = "end_drag", "end_added_mass", "end_pressure", "one_sided"
_SIDES = 48
DRAWN_SIDES = 16


@dataclass(frozen=True, eq=False)
class Member:
    """From `start` to `end`, each (3,) m in the global axes with the body at rest.

    Every other value is one number, or one for each end. The coefficients are HydroDyn's, and
    `docs/wave-loads.md` gives their formulas.

    Attributes
    ----------
    diameter : m.
    drag, added_mass, pressure : Cd, Ca and Cp across it. With no `added_mass`, the solver's files
        are taken to cover the member, and it adds its drag alone.
    axial_drag, axial_added_mass, axial_pressure : the same along it, where it tapers.
    end_drag, end_added_mass, end_pressure : on what is left bare of its ends. Each face takes
        ¼ρ·Cd·A·|w|w, so that a thin plate has the usual drag from its two.
    one_sided : whether an end's drag is doubled, but acts only as the water leaves the face.
    joints : names for its two ends. Ends of one name, or by default at one place, cover each other.
    """

    start: Any
    end: Any
    diameter: Any
    drag: Any
    _: KW_ONLY
    added_mass: Any = None
    pressure: Any = 1.0
    axial_drag: Any = 0.0
    axial_added_mass: Any = 0.0
    axial_pressure: Any = 1.0
    end_drag: Any = 0.0
    end_added_mass: Any = 0.0
    end_pressure: Any = 1.0
    one_sided: Any = False
    joints: tuple[Hashable, Hashable] | None = None

    def __post_init__(self) -> None:
        assign(self, start=checked("start", self.start, (3,)), end=checked("end", self.end, (3,)))
        for key in "diameter", *ALONG, *AT_ENDS:
            if key == "added_mass" and self.covered:
                continue
            values = listed(getattr(self, key))
            pair = checked(key, [*values] * 2 if len(values) == 1 else values, (2,))
            if pair.min() < 0:
                raise InputError(f"{key} must be zero or more, but it is {pair.min():g}.")
            assign(self, **{key: pair})
        if not self.diameter.any():
            raise InputError("diameter must be above zero at one end at least.")
        if self.length <= 1e-9 * self.diameter.max():
            raise InputError("start and end are the same point. Give a plate a small thickness.")
        if self.covered and (self.axial_added_mass.any() or self.end_added_mass.any()):
            raise InputError(
                "With no added_mass a member adds its drag alone, so its other added masses would "
                "be lost. Give added_mass too, or leave them out."
            )

    @property
    def covered(self) -> bool:
        """Whether the solver's files hold all of its force but the drag."""
        return self.added_mass is None

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    @property
    def axis(self) -> Array:
        return (self.end - self.start) / self.length

    def mesh(self, sides: int = _SIDES) -> Mesh:
        """Its closed surface in the global axes, as a prism of the same volume."""
        first = np.cross(self.axis, np.eye(3)[np.abs(self.axis).argmin()])
        first /= np.linalg.norm(first)
        angle, step = np.linspace(0, 2 * np.pi, sides, endpoint=False, retstep=True)
        ring = np.outer(np.cos(angle), first) + np.outer(np.sin(angle), np.cross(self.axis, first))
        radii = self.diameter / 2 * np.sqrt(step / np.sin(step))
        vertices = [
            self.start + radii[0] * ring,
            self.end + radii[1] * ring,
            [self.start, self.end],
        ]
        a = np.arange(sides)
        b, hub = (a + 1) % sides, np.full(sides, 2 * sides)
        faces = (
            (a, b, b + sides),
            (a, b + sides, a + sides),
            (hub, b, a),
            (hub + 1, a + sides, b + sides),
        )
        return Mesh(np.vstack(vertices), np.hstack(faces).T)
