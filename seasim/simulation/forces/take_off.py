"""A power take-off."""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, finite, listed, positive
from seasim.compiled.jit import loops_are_short
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dofs import index_of, is_rotation
from seasim.simulation.compiled.force_calls import (
    DONE,
    force_function,
)
from seasim.simulation.compiled.records import (
    ARRAY,
    Record,
    record_at,
    vector,
)
from seasim.simulation.elements.interface import Conditions, Force, Kernel

_SETTINGS = "stiffness", "damping", "force_limit", "stroke_limit", "stop_stiffness", "stop_damping"
_TAKE_OFF = np.dtype([("direction", ARRAY), *((name, float) for name in _SETTINGS)])
_STROKE, _FORCE, _POWER = range(3)


@dataclass(frozen=True, eq=False)
class PowerTakeOff(Force):
    """A spring and a damper on one stroke, in SI units.

    Attributes
    ----------
    between : a degree of freedom that works against the seabed, such as ``"heave"``; or two,
        whose difference is the stroke; or (n,) numbers, which make the stroke from the position.
    damping, stiffness : on the stroke.
    force_limit : the most that the spring and the damper give together.
    stroke_limit : the travel either way before an end stop is met.
    end_stop_stiffness, end_stop_damping : of the end stops, which only push.

    It records its `stroke`, its `force` and the `power` that it absorbs, without the end stops.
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
        return self.force_limit is None and self.stroke_limit is None

    def direction(self, hydro: HydroData) -> Array:
        ends = [self.between] if isinstance(self.between, str) else list(listed(self.between))
        if 1 <= len(ends) <= 2 and all(isinstance(end, str) for end in ends):
            rows = np.eye(hydro.n)[[index_of(str(end), hydro.dofs, "between") for end in ends]]
            return rows[0] - rows[1:].sum(axis=0)
        return checked("between", ends, (hydro.n,))

    def kernel(self, conditions: Conditions) -> Kernel:
        direction = self.direction(conditions.hydro)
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
        turns = is_rotation(conditions.hydro.dofs)[direction != 0].all()
        stroke, force = ("rad", "N m") if turns else ("m", "N")
        return Kernel(_take_off, record, {"stroke": stroke, "force": force, "power": "W"})

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        direction = self.direction(hydro)
        stroke, stiffness, damping = abs(direction @ position), self.stiffness, self.damping
        if abs(stiffness) * stroke > (self.force_limit or np.inf):
            stiffness = damping = 0.0
        if self.end_stop_stiffness and stroke > (self.stroke_limit or np.inf):
            stiffness, damping = (
                stiffness + self.end_stop_stiffness,
                damping + self.end_stop_damping,
            )
        return stiffness * np.outer(direction, direction), damping * np.outer(direction, direction)

    def fastest_rate(self, hydro: HydroData, per_inertia: Array) -> float:
        per_mass = max(self.direction(hydro) @ per_inertia @ self.direction(hydro), 0.0)
        rates = [
            8 * np.sqrt((self.end_stop_stiffness or 0.0) * per_mass),
            10 * self.end_stop_damping * per_mass,
        ]
        if self.force_limit is not None:  # for as long as it is there, the linear part is undone
            rates += [25 * np.sqrt(abs(self.stiffness) * per_mass), 10 * self.damping * per_mass]
        return float(max(rates))


@force_function
def _take_off(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loops_are_short()
    pto = record_at(address, _TAKE_OFF)
    direction, stroke, rate = vector(pto.direction), 0.0, 0.0
    for i in range(n):
        stroke += direction[i] * position[i]
        rate += direction[i] * velocity[i]
    force = -min(
        max(pto.stiffness * stroke + pto.damping * rate, -pto.force_limit), pto.force_limit
    )
    signals[_STROKE], signals[_FORCE], signals[_POWER] = stroke, force, -force * rate
    past = abs(stroke) - pto.stroke_limit
    if past > 0:
        side = math.copysign(1.0, stroke)
        force -= side * max(pto.stop_stiffness * past + pto.stop_damping * side * rate, 0.0)
    for i in range(n):
        load[i] = force * direction[i]
    return DONE
