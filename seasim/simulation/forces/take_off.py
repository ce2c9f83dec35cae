"""A power take-off."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, finite, listed, positive
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.vectors import scaled
from seasim.errors import InputError, warn
from seasim.hydro.dofs import index_of, is_rotation
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.bodies.compiled.measures import (
    ANGLE,
    LENGTH,
    MEASURE,
    add_pair,
    measured,
    rate_of,
)
from seasim.simulation.bodies.measure import Measure
from seasim.simulation.bodies.point import Point
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import ARRAY, Record, record_at, vector
from seasim.simulation.elements.binding import Binding, Input
from seasim.simulation.elements.context import Context, OperatingPoint, context_of
from seasim.simulation.elements.description import (
    Description,
    Link,
)
from seasim.simulation.elements.interface import Force, LinearPart

_SETTINGS = "stiffness", "damping", "force_limit", "stroke_limit", "stop_stiffness", "stop_damping"
_TAKE_OFF = np.dtype(
    [
        ("direction", ARRAY),  # of a stroke that is linear in the position
        ("measure", MEASURE),  # or else this, less its value as drawn
        *((name, float) for name in ("as_drawn", "commanded", *_SETTINGS)),
    ]
)
_STROKE, _FORCE, _POWER = range(3)


@dataclass(frozen=True, eq=False)
class PowerTakeOff(Force):
    """A spring and a damper on one stroke, in SI units.

    Attributes
    ----------
    between : what makes the stroke. It is one of:

        - a degree of freedom that works against the seabed, such as ``"heave"``;
        - two of those, whose difference it is; or (n,) numbers, which weigh the position;
        - a joint's name; for a universal's second pin, ``"NAME.angle2"``;
        - two `Point`s, or their names. That is a ram, whose stroke is its gain in length.
    damping, stiffness : on the stroke.
    force_limit : the most that the spring and the damper give together.
    stroke_limit : the travel either way before an end stop is met.
    end_stop_stiffness, end_stop_damping : of the end stops, which only push.

    It records its `stroke`, its `force` and the `power` that it absorbs, without the end stops.
    A controller may command a `force`, which is added within the limit, and its `damping`.
    """

    between: Any
    damping: float = 0.0
    stiffness: float = 0.0
    _: KW_ONLY
    force_limit: float | None = None
    stroke_limit: float | None = None
    end_stop_stiffness: float | None = None
    end_stop_damping: float = 0.0
    name: str = "pto"

    def __post_init__(self) -> None:
        assign(self, stiffness=finite("stiffness", self.stiffness))
        for key in "damping", "end_stop_damping":
            assign(self, **{key: positive(key, getattr(self, key), or_zero=True)})
        for key in "force_limit", "stroke_limit", "end_stop_stiffness":
            if getattr(self, key) is not None:
                assign(self, **{key: positive(key, getattr(self, key))})
        if (self.stroke_limit is None) != (self.end_stop_stiffness is None):
            raise InputError("End stops need both stroke_limit and end_stop_stiffness.")
        if self.end_stop_damping and self.stroke_limit is None:
            warn(f"The end_stop_damping of '{self.name}' has no effect without a stroke_limit.")

    @property
    def is_linear(self) -> bool:
        return self.force_limit is None and self.stroke_limit is None and not self._ram_ends(())

    @property
    def _ends(self) -> list[Any]:
        return (
            [self.between] if isinstance(self.between, str | Point) else list(listed(self.between))
        )

    def _ram_ends(self, known: Sequence[Point]) -> list[Point]:
        """None, unless it is a ram. Those that are given by name must be `known`."""
        named = {point.name: point for point in known}
        ends = [named.get(end, end) if isinstance(end, str) else end for end in self._ends]
        points = [end for end in ends if isinstance(end, Point)]
        if points and not len(points) == len(ends) == 2:
            raise InputError(f"{self.label} is a ram, so between needs two points. Give both.")
        return points

    def _measure(self, assembly: Assembly) -> Measure | None:
        """Of a ram or a joint."""
        if ends := self._ram_ends(assembly.points):
            first, last = map(assembly.attached, ends)
            if np.array_equal(first.place, last.place):
                raise InputError(f"The two ends of {self.label} are at one place. Move one.")
            if first.frame is last.frame and not (first.shapes.any() or last.shapes.any()):
                raise InputError(
                    f"The two ends of {self.label} are on one body. Give each its body."
                )
            return Measure(LENGTH, first, last)
        if len(self._ends) > 1 or not isinstance(name := self._ends[0], str):
            return None
        if name in assembly.hydro.dofs or not any(joint.name for joint in assembly.joints):
            return None
        return assembly.stroke(name, f"{self.name}: between:")

    def direction(self, hydro: Any) -> Array:
        """(n,): from small motions as drawn to the stroke. Give the data, or the `Vessel`."""
        return self._direction(context_of(hydro).assembly)

    def _direction(self, assembly: Assembly) -> Array:
        hydro = assembly.hydro
        if measure := self._measure(assembly):
            return measure.expansion().slope
        if 1 <= len(ends := self._ends) <= 2 and all(isinstance(end, str) for end in ends):
            rows = np.eye(hydro.n)[[index_of(str(end), hydro.dofs, "between") for end in ends]]
            return rows[0] - rows[1:].sum(axis=0)
        return checked("between", ends, (hydro.n,))

    def bind(self, context: Context) -> Binding:
        direction = self._direction(context.assembly)
        assembly = context.assembly
        record = Record(
            _TAKE_OFF,
            direction=direction,
            stiffness=self.stiffness,
            damping=self.damping,
            force_limit=self.force_limit or np.inf,
            stroke_limit=self.stroke_limit or np.inf,
            stop_stiffness=self.end_stop_stiffness or 0.0,
            stop_damping=self.end_stop_damping,
        )
        measure = self._measure(assembly)
        turns = is_rotation(context.hydro.dofs)[direction != 0]
        stroke, force = (
            ("rad", "N m") if (measure.kind == ANGLE if measure else turns.all()) else ("m", "N")
        )
        signals = {"stroke": stroke, "force": force, "power": "W"}
        inputs = {
            "force": Input(force, record.view("commanded")),
            "damping": Input(f"{force} s/{stroke}", record.view("damping")),
        }
        if measure is None or not (assembly.exact or measure.kind == LENGTH):
            return Binding(_take_off, record, signals, inputs=inputs)
        record["measure"] = assembly.measure_record(measure)
        record["as_drawn"] = np.linalg.norm(measure.last.place - measure.first.place)
        frames = dict.fromkeys(end.frame for end in (measure.first, measure.last))
        bodies = list(filter(None, frames))
        return Binding(_between_bodies, record, signals, bodies=bodies, inputs=inputs)

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        assembly, position = point.context.assembly, point.position
        if covariance is not None or self._ram_ends(assembly.points):
            return super().linearise(point, covariance)
        direction = self._direction(assembly)
        stroke = abs(direction @ position)
        stiffness = self.stiffness
        damping = self.damping
        if abs(stiffness) * stroke > (self.force_limit or np.inf):
            stiffness = damping = 0.0
        if self.end_stop_stiffness and stroke > (self.stroke_limit or np.inf):
            stiffness = stiffness + self.end_stop_stiffness
            damping = damping + self.end_stop_damping
        along = np.outer(direction, direction)
        return LinearPart(stiffness * along, damping * along)

    def describe(self, context: Context) -> Description:
        assembly = context.assembly
        measure = self._measure(assembly)
        rams = [Link((measure.first, measure.last))] if measure and measure.kind == LENGTH else []
        return Description(
            linear=self.is_linear and not rams,
            fastest_rate=partial(self._fastest_rate, self._direction(assembly)),
            shapes=lambda: rams,
        )

    def _fastest_rate(self, direction: Array, per_inertia: Array) -> float:
        per_mass = max(direction @ per_inertia @ direction, 0.0)
        rates = [
            8 * np.sqrt((self.end_stop_stiffness or 0.0) * per_mass),
            10 * self.end_stop_damping * per_mass,
        ]
        if self.force_limit is not None:  # for as long as it is there, the linear part is undone
            rates += [25 * np.sqrt(abs(self.stiffness) * per_mass), 10 * self.damping * per_mass]
        return float(max(rates))


@inlined
def _push(pto: Any, stroke: float, rate: float, signals: Array) -> float:
    """With the end stops. It writes the signals, which are without them."""
    wanted = pto.commanded - pto.stiffness * stroke - pto.damping * rate
    force = min(max(wanted, -pto.force_limit), pto.force_limit)
    signals[_STROKE] = stroke
    signals[_FORCE] = force
    signals[_POWER] = -force * rate
    past = abs(stroke) - pto.stroke_limit
    if past > 0:
        side = math.copysign(1.0, stroke)
        force -= side * max(pto.stop_stiffness * past + pto.stop_damping * side * rate, 0.0)
    return force


@force_function
def _take_off(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    pto = record_at(address, _TAKE_OFF)
    direction = vector(pto.direction)
    stroke = 0.0
    rate = 0.0
    for i in range(n):
        stroke += direction[i] * position[i]
        rate += direction[i] * velocity[i]
    force = _push(pto, stroke, rate, signals)
    for i in range(n):
        load[i] = force * direction[i]
    return DONE


@force_function
def _between_bodies(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    pto = record_at(address, _TAKE_OFF)
    value, force, moment = measured(pto.measure, position)
    rate = rate_of(pto.measure, position, velocity, force, moment)
    size = _push(pto, value - pto.as_drawn, rate, signals)
    add_pair(pto.measure, position, scaled(size, force), scaled(size, moment), load)
    return DONE
