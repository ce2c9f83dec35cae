"""A power take-off."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, finite, positive
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.dofs import index_of, is_rotation
from seasim.simulation import sections
from seasim.simulation.force_interface import Force, Signals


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

    @property
    def is_linear(self) -> bool:
        return self.force_limit is None and self.stroke_limit is None

    def direction(self, hydro: HydroData) -> Array:
        ends = (
            [self.between] if isinstance(self.between, str) else list(np.atleast_1d(self.between))
        )
        if 1 <= len(ends) <= 2 and all(isinstance(end, str) for end in ends):
            rows = np.eye(hydro.n)[[index_of(str(end), hydro.dofs, "between") for end in ends]]
            return rows[0] - rows[1:].sum(axis=0)
        return checked("between", ends, (hydro.n,))

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        limits = self.force_limit or np.inf, self.stroke_limit or np.inf
        stops = self.end_stop_stiffness or 0.0, self.end_stop_damping
        row = [self.stiffness, self.damping, *limits, *stops, *self.direction(hydro)]
        return {sections.TAKE_OFFS: np.array([row])}

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        along = np.outer(self.direction(hydro), self.direction(hydro))
        return self.stiffness * along, self.damping * along

    def fastest_rate(self, hydro: HydroData, per_inertia: Array) -> float:
        per_mass = max(self.direction(hydro) @ per_inertia @ self.direction(hydro), 0.0)
        limited = self.force_limit is not None  # at its limit, the linear part must be undone
        stiffness = (self.end_stop_stiffness or 0.0) + limited * abs(self.stiffness)
        damping = self.end_stop_damping + limited * self.damping
        return float(max(8 * np.sqrt(stiffness * per_mass), 3 * damping * per_mass))

    def signals(self, hydro: HydroData, position: Array, velocity: Array) -> Signals:
        direction, limit = self.direction(hydro), self.force_limit or np.inf
        stroke, rate = position @ direction, velocity @ direction
        force = np.clip(-self.stiffness * stroke - self.damping * rate, -limit, limit)
        units = ("rad", "N m") if is_rotation(hydro.dofs)[direction != 0].all() else ("m", "N")
        return {
            "stroke": (units[0], stroke),
            "force": (units[1], force),
            "power": ("W", -force * rate),
        }
