"""`Description`: what an element is, for the vessel, the checks and the drawings."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING

from seasim.arrays import Array
from seasim.hydro.frames import BodyFrame
from seasim.hydro.mesh import Mesh
from seasim.simulation.bodies.attachment import Attachment

if TYPE_CHECKING:
    from seasim.simulation.elements.interface import Force


class Physics(Enum):
    """A part of the physics, which an element covers or omits."""

    DRIFT = "the mean drift force"
    SUM_FREQUENCIES = "the sum-frequency force"
    FULL_QTF = "the slow force beyond Newman's approximation"
    WAVE_FORCE = "a first-order wave force beyond the solver's"
    WETTED_POSE = "the water's pressure on the exact pose"  # which needs the exact inertia
    LARGE_ANGLES = "exact kinematics and inertia"
    CURRENT = "the sea's current"
    OWN_CURRENT = "a current in its drag, be it the sea's or its own"
    DRAG = "quadratic drag"
    DRAG_IN_WAVES = "the waves' own velocity in the drag"
    OBLIQUE_CURRENT = "the full speed of an oblique current"
    MOORING = "a steady pull, which spare buoyancy is there to carry"
    BALLAST = "ballast that floats the hull at the solver's draught"
    LINE_DYNAMICS = "the lines' own motion"
    STEADY_PUSH = "a level load, such as the wind's"


SECOND_ORDER = frozenset({Physics.DRIFT, Physics.SUM_FREQUENCIES})  # each may be counted once


@dataclass(frozen=True, eq=False)
class Solid:
    """A `mesh` on a body, in the earth-fixed axes as drawn. Its `kind` is a word for a legend.

    It shows `volume` m³ of that body's hull, which is otherwise drawn as a box.
    """

    frame: BodyFrame
    mesh: Mesh
    kind: str
    volume: float = 0.0


@dataclass(frozen=True, eq=False)
class Arrow:
    """A steady `force` (3,) at a `place` (3,) on a body, as drawn."""

    frame: BodyFrame
    place: Array
    force: Array


@dataclass(frozen=True, eq=False)
class Stream:
    """A ``"wind"`` or a ``"current"`` of the element's own, towards `heading` degrees."""

    kind: str
    heading: float


@dataclass(frozen=True, eq=False)
class Link:
    """A straight part between two places, such as a ram."""

    ends: tuple[Attachment, Attachment]


@dataclass(frozen=True, eq=False, kw_only=True)
class Description:
    """Every default is that of an element which only gives a force.

    Attributes
    ----------
    linear : whether its linear part and its `added_mass` are all of it.
    opaque : whether nothing is known of it. It may depend on time, or be what holds the vessel.
    exact_only_near : whether, outside a run, it is right only at the context's `near`. The search
        for equilibrium is then repeated until that stops moving.
    added_mass : (n, n) as drawn, which joins the inertia.
    damps : the degrees of freedom that it damps in a way that its linear part cannot show.
    fastest_rate : gives the rate in 1/s that a step must resolve in the part which is not linear,
        from the inverse of the inertia (n, n).
    period : s between its samples, at each of which a step must end.
    buoys : the body whose hydrostatics and wave force it gives in place of the data's.
    follows_waves : the body on which it meets the waves where that has moved to.
    brings : the forces that must act along with it.
    shapes : gives what there is to draw of it.
    """

    covers: Collection[Physics] = ()
    omits: Collection[Physics] = ()
    linear: bool = False
    opaque: bool = False
    exact_only_near: bool = False
    added_mass: Array | None = None
    damps: Sequence[int] = ()
    fastest_rate: Callable[[Array], float] | None = None
    period: float | None = None
    buoys: BodyFrame | None = None
    follows_waves: BodyFrame | None = None
    brings: Sequence["Force"] = ()
    shapes: Callable[[], Sequence[Solid | Arrow | Stream | Link]] = tuple


def those(parts: Mapping[Physics, object]) -> set[Physics]:
    """The `parts` whose value is true."""
    return {part for part, holds in parts.items() if holds}
