"""`Body`: a rigid body for which no solver gave coefficients."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, positive, square_matrix
from seasim.errors import InputError
from seasim.hydro.rigid_body import inertia_about_origin

GROUND = "ground"


def check_name(kind: str, name: Any) -> None:
    """A name begins those of channels, such as ``tip.z``."""
    plain = isinstance(name, str) and name.isprintable() and "." not in name
    if not (plain and name == name.strip() and 0 < len(name) <= 200):
        raise InputError(
            f"A {kind} is named {str(name)[:40]!r}. Give it 1 to 200 characters on one line, with "
            "no full stop and no space at either end."
        )
    if name == GROUND or name.isdigit():
        raise InputError(f"A {kind} cannot be named '{name}', which means a body. Rename it.")


@dataclass(frozen=True, eq=False)
class Body:
    """An arm, a hanging load or a heave plate. It has its weight, and six motions of its own.

    Attributes
    ----------
    name : its motions are ``NAME.surge`` to ``NAME.yaw``.
    mass : kg.
    centre_of_gravity : (3,) m in the earth-fixed axes, as drawn. It is the reference point.
    inertia : (3,) or (3, 3) kg m² about that centre. It may be zero where no joint lets it turn.
    volume : m³ that it displaces, wherever it is. Leave it out if a `HullPressure`, or `Members`
        with an added mass, are on it: they buoy it by their own shape, and let it feel the waves.
    centre_of_buoyancy : (3,) m, as drawn; by default the centre of gravity.
    added_mass : (6,) or (6, 6), constant, about the centre of gravity.
    drag : (6,): the force against each motion is drag·|u|·u, with u its velocity through the water.
        That counts the current where it is, and the speed of a ship under way.

    The last two act in the body-fixed axes.
    """

    name: str
    mass: float
    centre_of_gravity: Any
    inertia: Any = (0.0, 0.0, 0.0)
    _: KW_ONLY
    volume: float = 0.0
    centre_of_buoyancy: Any = None
    added_mass: Any = (0.0,) * 6
    drag: Any = (0.0,) * 6

    def __post_init__(self) -> None:
        self._check_name()
        of = f"Body '{self.name}': "
        centre = checked(of + "centre_of_gravity", self.centre_of_gravity, (3,))
        lifted = centre if self.centre_of_buoyancy is None else self.centre_of_buoyancy
        assign(
            self,
            mass=positive(of + "mass", self.mass),
            centre_of_gravity=centre,
            inertia=_semidefinite(of + "inertia", self.inertia, 3),
            volume=positive(of + "volume", self.volume, or_zero=True),
            centre_of_buoyancy=checked(of + "centre_of_buoyancy", lifted, (3,)),
            added_mass=_semidefinite(of + "added_mass", self.added_mass, 6),
            drag=checked(of + "drag", self.drag, (6,)),
        )
        if self.drag.min() < 0:
            raise InputError(f"{of}drag must be zero or more, but it is {self.drag.min():g}.")

    def _check_name(self) -> None:
        check_name("body", self.name)

    @property
    def reference(self) -> Array:
        """(3,) m: the point whose motion its surge, sway and heave are."""
        return self.centre_of_gravity

    @property
    def mass_matrix(self) -> Array:
        """(6, 6), about its reference point."""
        return inertia_about_origin(
            self.mass, self.centre_of_gravity - self.reference, self.inertia
        )


class BareHull(Body):
    """The hull of a vessel that has a mass but no data. Its reference point is the origin."""

    def _check_name(self) -> None:
        pass

    @property
    def reference(self) -> Array:
        return np.zeros(3)


def _semidefinite(name: str, given: Any, size: int) -> Array:
    matrix = square_matrix(name, given, size)
    rounding = 1e-9 * np.abs(matrix).max()
    if np.abs(matrix - matrix.T).max() > rounding or np.linalg.eigvalsh(matrix)[0] < -rounding:
        raise InputError(
            f"{name} must be symmetric, and negative in no direction. Check its signs."
        )
    return matrix
