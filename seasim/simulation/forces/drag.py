"""Quadratic drag on each degree of freedom."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from seasim.arrays import Array, checked, listed, square_matrix
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import inner, minus
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID, motion_of
from seasim.hydro.frames import body_frames
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    axes_of,
    body_record,
    in_fixed_axes,
    spin_of,
)
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import ARRAY, Record, items, record_at, structured, vector
from seasim.simulation.elements.interface import Conditions, Force, Kernel
from seasim.simulation.elements.table import damping_by_differences, stiffness_by_differences
from seasim.waves.current import velocity_of

_ALONE = -1
# One for each coefficient that is not zero. The speed of `motion` may count that of a `partner`.
_TERM = np.dtype(
    [("force", np.int64), ("motion", np.int64), ("partner", np.int64), ("coefficient", float)]
)
_DRAG = np.dtype([("terms", ARRAY), ("current", ARRAY), ("relative", ARRAY), ("body", BODY)])


@dataclass(frozen=True, eq=False)
class QuadraticDrag(Force):
    """force = −coefficients·(|u|·u), with u = v − current and the product taken by element.

    Attributes
    ----------
    coefficients : (n, n), or its diagonal (n,), in SI units.
    current : (n,) the water's velocity along each degree of freedom, in m/s; by default that of
        the sea's `Current`.
    by_speed : for each body's surge and sway, |u| is the speed √(surge² + sway²). A round body
        then meets the same drag from every direction.
    body_axes : whether its axes roll, pitch and yaw with the one body.
    still_water : whether it leaves out the sea's `Current`. HydroDyn's ``AddBQuad`` is so in both.
    """

    coefficients: Any
    current: Any = None
    _: KW_ONLY
    by_speed: bool = False
    body_axes: bool = False
    still_water: bool = False
    name: str = "drag"
    has_axes: ClassVar[bool] = True

    def matrix(self, n: int) -> Array:
        return square_matrix(f"{self.name}: coefficients", self.coefficients, n)

    @property
    def feels_current(self) -> bool:
        return not self.still_water

    def flow(self, hydro: HydroData) -> Array:
        """(n,) m/s: its own current, or else the sea's at the depth of each body's pivot."""
        given = np.zeros(hydro.n) if self.current is None else listed(self.current)
        flow = np.array(checked(f"{self.name}: current", given, (hydro.n,)))
        if flow.any() and self.currents:
            raise InputError(f"Both '{self.name}' and the sea have a current. Keep the sea's.")
        for frame in body_frames(hydro) if self.currents else ():
            velocity = velocity_of(self.currents, frame.pivot[2], hydro.water_depth or np.inf)
            for motion, speed in zip(("surge", "sway"), velocity, strict=True):
                flow[frame.of([motion])] = speed
        return flow

    def partners(self, hydro: HydroData) -> Array:
        partners = np.full(hydro.n, _ALONE)
        for frame in body_frames(hydro) if self.by_speed else ():
            if {"surge", "sway"} <= set(frame.indices):
                pair = [frame.indices["surge"], frame.indices["sway"]]
                partners[pair] = pair[::-1]
        return partners

    def check(self, hydro: HydroData) -> None:
        coefficients, current = self.matrix(hydro.n), self.flow(hydro)
        if current.any() and not (coefficients * current).any():
            warn(f"The current of '{self.name}' has no effect, since no coefficient lies along it.")

    def kernel(self, conditions: Conditions) -> Kernel:
        hydro = conditions.hydro
        coefficients, partners = self.matrix(hydro.n), self.partners(hydro)
        i, j = np.nonzero(coefficients)
        terms = structured(
            _TERM, force=i, motion=j, partner=partners[j], coefficient=coefficients[i, j]
        )
        record = Record(_DRAG, terms=terms, current=self.flow(hydro), relative=np.zeros(hydro.n))
        if not self.body_axes:
            return Kernel(_turning_drag if self.turns else _drag, record)
        if tuple(map(motion_of, hydro.dofs)) != RIGID:
            raise InputError(f"{self.name}: body_axes needs one body, with all six motions.")
        record["body"] = body_record(frame := body_frames(hydro)[0])
        return Kernel(_body_drag, record, bodies=[frame])

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        if (self.turns or self.body_axes) and self.flow(hydro).any():
            stiffness = stiffness_by_differences(self, hydro, position)
            return stiffness, damping_by_differences(self, hydro, position)
        current, slope = self.flow(hydro), np.zeros((hydro.n, hydro.n))
        for j, partner in enumerate(self.partners(hydro)):
            shared = [j] if partner == _ALONE else [j, partner]
            if speed := np.linalg.norm(current[shared]):
                slope[j, shared] = current[j] * current[shared] / speed
                slope[j, j] += speed
        return np.zeros_like(slope), self.matrix(hydro.n) @ slope

    def damps(self, hydro: HydroData) -> Array:
        return np.diag(self.matrix(hydro.n)) > 0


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
def _add_terms(drag: Any, own: Array, load: Array) -> None:
    loops_are_short()
    for term in items(drag.terms, _TERM):
        along, beside = own[term.motion], 0.0 if term.partner == _ALONE else own[term.partner]
        load[term.force] -= term.coefficient * along * math.sqrt(along**2 + beside**2)


@force_function
def _body_drag(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    drag = record_at(address, _DRAG)
    own, current, axes = vector(drag.relative), vector(drag.current), axes_of(drag.body, position)
    sliding = velocity[0] - current[0], velocity[1] - current[1], velocity[2] - current[2]
    spin = minus(spin_of(drag.body, position, velocity), (current[3], current[4], current[5]))
    for i in range(3):
        own[i], own[3 + i] = inner(axes[i], sliding), inner(axes[i], spin)
    _add_terms(drag, own, load)
    for k in 0, 3:
        load[k], load[k + 1], load[k + 2] = in_fixed_axes(axes, (load[k], load[k + 1], load[k + 2]))
    return DONE


@force_function
def _turning_drag(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    """On one rigid body, in axes that turn with its yaw."""
    loops_are_short()
    drag, cos, sin = record_at(address, _DRAG), math.cos(position[5]), math.sin(position[5])
    own = vector(drag.relative)
    for i in range(n):
        own[i] = velocity[i] - vector(drag.current)[i]
    own[0], own[1] = cos * own[0] + sin * own[1], cos * own[1] - sin * own[0]
    _add_terms(drag, own, load)
    load[0], load[1] = cos * load[0] - sin * load[1], sin * load[0] + cos * load[1]
    return DONE
