"""What an element is. `docs/contributing.md` shows how to write one."""

from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import Description
from seasim.simulation.elements.table import ElementTable

_NUDGE, _VELOCITY_NUDGE = 1e-5, 1e-7  # m or rad; and their rates


@dataclass(frozen=True, eq=False)
class LinearPart:
    """The force is −`stiffness`·q − `damping`·q̇, each (n, n), for small motions about a point.

    `wave_force` (nf, nh, n) is what it takes from a metre of each small wave, if that was wanted.
    """

    stiffness: Array
    damping: Array
    wave_force: Array | None = None

    @classmethod
    def zero(cls, n: int) -> "LinearPart":
        return cls(np.zeros((n, n)), np.zeros((n, n)))


@dataclass(frozen=True, eq=False, kw_only=True)
class Force:
    """The base of every element. `name` labels it in results; by default it is the kind."""

    name: str = "force"

    @property
    def label(self) -> str:
        """What messages call it."""
        return f"'{self.name}'"

    @property
    def is_linear(self) -> bool:
        """As far as that can be told without a vessel. Its description has the last word."""
        return False

    def bind(self, context: Context) -> Binding:
        """Its compiled function and its record, for one run."""
        raise InputError(f"{self.label} has no method bind. docs/contributing.md shows one.")

    def describe(self, context: Context) -> Description:
        """The physics that it covers and omits, and its shapes for the drawings."""
        return Description(linear=self.is_linear)

    def linearise(self, point: OperatingPoint) -> LinearPart:
        """By default, from central differences."""
        table = ElementTable([self], replace(point.context, near=point.position))
        n, position = table.n, point.position
        nudges = _NUDGE * np.eye(n)
        stiffness = table.at_rest(position - nudges) - table.at_rest(position + nudges)
        if np.isnan(stiffness).any():
            raise table.failure("at rest")
        there, nudges = np.tile(position, (n, 1)), _VELOCITY_NUDGE * np.eye(n)
        damping = table.at_start(there, -nudges) - table.at_start(there, nudges)
        return LinearPart(stiffness.T / (2 * _NUDGE), damping.T / (2 * _VELOCITY_NUDGE))

    def check(self, context: Context) -> None:
        """Refuse a vessel that it does not suit, and warn of doubts. It is called once."""
        self.bind(context)
