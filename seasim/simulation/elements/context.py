"""What an element is told of its vessel, of a run, or of the point about which it is linearised."""

import copy
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.memo import once_for_each
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.water.flow import Water
from seasim.simulation.water.loading import Loading
from seasim.waves import Current


@dataclass(frozen=True, eq=False)
class Context:
    """What an element is about to meet. With no `start`, it is only checked or held at rest.

    Attributes
    ----------
    assembly : the bodies, with their joints, points and mode shapes.
    mass : (n, n) of those, once it is known.
    currents : of the sea.
    near : (n,) the equilibrium, as far as it is known.
    loading : the waves; None in calm water.
    duration : s.
    step : s between the accepted steps.
    begin : s, the time of the first of them.
    start, velocity : (n,) at that time. With no velocity it starts at rest.
    """

    assembly: Assembly
    _: KW_ONLY
    mass: Array | None = None
    currents: tuple[Current, ...] = ()
    near: Array | None = None
    loading: Loading | None = None
    duration: float = np.inf
    step: float = 0.0
    begin: float = 0.0
    start: Array | None = None
    velocity: Array | None = None

    @property
    def hydro(self) -> HydroData:
        """With every degree of freedom, those of each `Body` too."""
        return self.assembly.hydro

    @property
    def start_velocity(self) -> Array:
        return np.zeros(self.hydro.n) if self.velocity is None else self.velocity

    def water(self, currents: Sequence[Current] = (), depth: float | None = None) -> Water:
        """The waves, for an element that needs their flow. The `depth` is by default the data's."""
        if self.hydro.speed:
            raise InputError("The flow is not known under way. Leave out what needs it.")
        return Water.of(self.loading, self.hydro.g, depth or self.hydro.water_depth, currents)


@dataclass(frozen=True, eq=False)
class OperatingPoint:
    """The bodies at rest at `position` (n,), in the vessel's `context`.

    With `waves`, the force of small waves is wanted too, at that data's frequencies and headings.
    """

    context: Context
    position: Array
    waves: HydroData | None = None


def context_of(owner: Any) -> Context:
    """Of a `Vessel`; or of `HydroData`, whose bodies are then alone."""
    return _alone(owner) if isinstance(owner, HydroData) else owner.context


@once_for_each
def _alone(hydro: HydroData) -> Context:
    return Context(Assembly(copy.copy(hydro)))  # or the memo would keep its own key alive
