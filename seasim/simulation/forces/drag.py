"""Quadratic drag on each degree of freedom."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, finite, listed, square_matrix
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import minus, plus
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dofs import motion_of
from seasim.hydro.frames import body_frames
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    EARTH,
    Axes,
    axes_of,
    earth_fixed,
    heading_axes,
    in_axes,
    moment_from_reference,
    set_six,
    sliding_of,
    spin_of,
    turning_of,
)
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import ARRAY, Record, items, record_at, structured, vector
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import (
    Description,
    Physics,
    Stream,
    those,
)
from seasim.simulation.elements.interface import Force, LinearPart
from seasim.waves import Current
from seasim.waves.current import velocity_of

_ALONE = -1
_OBLIQUE = 0.1  # the lesser of the current in surge and in sway, over the greater
# One for each coefficient that is not zero. The speed of `motion` may count that of a `partner`.
_TERM = np.dtype(
    [("force", np.int64), ("motion", np.int64), ("partner", np.int64), ("coefficient", float)]
)
_EARTH_FIXED, _HEADING, _BODY_FIXED = range(3)
_TURNING = np.dtype([("body", BODY), ("axes", np.int64)])
_DRAG = np.dtype([(name, ARRAY) for name in ("terms", "current", "relative", "bodies")])


@dataclass(frozen=True, eq=False)
class QuadraticDrag(Force):
    """force = −coefficients·(|u|·u), with u = v − current and the product taken by element.

    Attributes
    ----------
    coefficients : (n, n), or its diagonal (n,), in SI units.
    current : (n,) the water's velocity along each degree of freedom, in m/s; by default that of
        the sea's `Current`.
    current_heading : degrees. With it, `current` is one speed towards that heading.
    by_speed : for each body's surge and sway, |u| is the speed √(surge² + sway²). A round body
        then meets the same drag from every direction.
    body_axes : whether its axes roll, pitch and yaw with each body.
    still_water : whether it leaves out the sea's `Current`. HydroDyn's ``AddBQuad`` is so in both.
    """

    coefficients: Any
    current: Any = None
    _: KW_ONLY
    current_heading: float | None = None
    by_speed: bool = False
    body_axes: bool = False
    still_water: bool = False
    name: str = "drag"

    def matrix(self, n: int) -> Array:
        return square_matrix(f"{self.name}: coefficients", self.coefficients, n)

    def flow(self, hydro: HydroData, currents: Sequence[Current] = ()) -> Array:
        """(n,) m/s: its own current, or else the sea's `currents` at each body's pivot."""
        currents = () if self.still_water else currents
        flow = self._own_current(hydro)
        if flow.any() and currents:
            raise InputError(f"Both '{self.name}' and the sea have a current. Keep the sea's.")
        for frame in body_frames(hydro) if currents else ():
            velocity = velocity_of(currents, frame.pivot[2], hydro.water_depth or np.inf)
            for motion, speed in zip(("surge", "sway"), velocity, strict=True):
                flow[frame.of([motion])] = speed
        return flow

    def _own_current(self, hydro: HydroData) -> Array:
        if self.current is None:
            return np.zeros(hydro.n)
        if self.current_heading is None:
            return np.array(checked(f"{self.name}: current", listed(self.current), (hydro.n,)))
        speed = finite(f"{self.name}: current, with a current_heading,", self.current)
        angle = np.radians(finite(f"{self.name}: current_heading", self.current_heading))
        along = {"surge": speed * np.cos(angle), "sway": speed * np.sin(angle)}
        return np.array([along.get(motion_of(name), 0.0) for name in hydro.dofs])

    def partners(self, hydro: HydroData) -> Array:
        partners = np.full(hydro.n, _ALONE)
        for frame in body_frames(hydro) if self.by_speed else ():
            if {"surge", "sway"} <= set(frame.indices):
                pair = [frame.indices["surge"], frame.indices["sway"]]
                partners[pair] = pair[::-1]
        return partners

    def check(self, context: Context) -> None:
        hydro = context.hydro
        coefficients = self.matrix(hydro.n)
        current = self.flow(hydro)
        if self.current_heading and not self.current:
            warn("current_heading has no effect without a current.")
        if current.any() and not (coefficients * current).any():
            warn(f"The current of '{self.name}' has no effect, since no coefficient lies along it.")

    def bind(self, context: Context) -> Binding:
        hydro = context.hydro
        coefficients = self.matrix(hydro.n)
        partners = self.partners(hydro)
        i, j = np.nonzero(coefficients)
        terms = structured(
            _TERM, force=i, motion=j, partner=partners[j], coefficient=coefficients[i, j]
        )
        current = self.flow(hydro, context.currents)
        record = Record(_DRAG, terms=terms, current=current, relative=np.zeros(hydro.n))
        assembly = context.assembly
        if self.body_axes and len(assembly.whole) < len(assembly.all):
            raise InputError(f"{self.name}: body_axes needs all six motions of each body.")
        if not (self.body_axes or assembly.moves_far):
            return Binding(_drag, record)
        axes = [_BODY_FIXED if self.body_axes else _EARTH_FIXED] * len(assembly.whole)
        if assembly.large_yaw and not self.body_axes:
            axes[0] = _HEADING
        bodies = zip(map(assembly.record, assembly.whole), axes, strict=True)
        record.renew("bodies", np.array(list(bodies), _TURNING))
        return Binding(_turning_drag, record, bodies=assembly.whole)

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        """By the formula, since differences would give it a slope in still water."""
        hydro = point.context.hydro
        current = self.flow(hydro, point.context.currents)
        if covariance is not None or (self.body_axes and current.any()):
            return super().linearise(point, covariance)
        slope = np.zeros((hydro.n, hydro.n))
        for j, partner in enumerate(self.partners(hydro)):
            shared = [j] if partner == _ALONE else [j, partner]
            if speed := np.linalg.norm(current[shared]):
                slope[j, shared] = current[j] * current[shared] / speed
                slope[j, j] += speed
        return LinearPart(np.zeros_like(slope), self.matrix(hydro.n) @ slope)

    def describe(self, context: Context) -> Description:
        hydro = context.hydro
        flow = self.flow(hydro, context.currents)
        along = np.abs(flow)[[k for f in context.assembly.all for k in f.of(("surge", "sway"))]]
        oblique = along.size > 1 and along.min() > _OBLIQUE * along.max()
        by_axis = not (self.by_speed or context.assembly.large_yaw)
        hull = context.assembly.all[0]
        x, y = (hull.motion_at(hull.reference, hydro.n) @ flow)[:2]
        own = (x or y) and not context.currents
        covers = {Physics.CURRENT: not self.still_water, Physics.OWN_CURRENT: flow.any()}
        return Description(
            covers={Physics.DRAG, *those(covers)},
            omits=those({Physics.OBLIQUE_CURRENT: oblique and by_axis}),
            damps=np.flatnonzero(np.diag(self.matrix(hydro.n)) > 0).tolist(),
            shapes=lambda: [Stream("current", math.degrees(math.atan2(y, x)))] if own else [],
        )


@force_function
def _drag(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    drag = record_at(address, _DRAG)
    current = vector(drag.current)
    for term in items(drag.terms, _TERM):
        relative = velocity[term.motion] - current[term.motion]
        speed = abs(relative)
        if term.partner != _ALONE:
            speed = math.sqrt(relative**2 + (velocity[term.partner] - current[term.partner]) ** 2)
        load[term.force] -= term.coefficient * (relative * speed)
    return DONE


@inlined
def _axes(turning: Any, position: Array) -> Axes:
    if turning.axes == _HEADING:
        return heading_axes(turning.body, position)
    return axes_of(turning.body, position) if turning.axes == _BODY_FIXED else EARTH


@force_function
def _turning_drag(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    """On each body's velocity and angular velocity, in the axes that are chosen for it."""
    loops_are_short()
    drag = record_at(address, _DRAG)
    relative = vector(drag.relative)
    current = vector(drag.current)
    for i in range(n):
        relative[i] = velocity[i] - current[i]
    for turning in items(drag.bodies, _TURNING):
        body, axes = turning.body, _axes(turning, position)
        spin = minus(spin_of(body, position), turning_of(body, current))
        set_six(body, relative, in_axes(axes, sliding_of(body, relative)), in_axes(axes, spin))
    for term in items(drag.terms, _TERM):
        along = relative[term.motion]
        beside = 0.0 if term.partner == _ALONE else relative[term.partner]
        load[term.force] -= term.coefficient * along * math.sqrt(along**2 + beside**2)
    for turning in items(drag.bodies, _TURNING):
        body, axes = turning.body, _axes(turning, position)
        force = earth_fixed(axes, sliding_of(body, load))
        moment = earth_fixed(axes, turning_of(body, load))
        set_six(body, load, force, plus(moment, moment_from_reference(body, position, force)))
    return DONE
