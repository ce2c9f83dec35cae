"""A steady current, which may vary with depth."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, positive
from seasim.errors import InputError, check_choice
from seasim.waves.seas import Components, Sea

PROFILES = "uniform", "power"
_LEVELS = 4097  # of a table that stands for any profile
_NO_WAVES = "A current alone has no waves. Add it to a sea."


@dataclass(frozen=True)
class Current(Sea):
    """Add it to a sea, or give it alone. It flows from the start, and does not change the waves.

    Attributes
    ----------
    speed : m/s at the surface.
    heading : degrees, towards which it flows.
    profile : ``"uniform"``; ``"power"``, the 1/7 law; or rows of the depth in m and the speed
        there. Those speeds are scaled to `speed` at the surface. They are linear between the rows,
        and stay level beyond them.
    depth : m, of the water, for the 1/7 law. By default it is that of the data.
    """

    speed: float
    heading: float = 0.0
    profile: Any = "uniform"
    _: KW_ONLY
    depth: float | None = None

    def __post_init__(self) -> None:
        assign(self, speed=positive("speed", self.speed, or_zero=True), ramp=None)
        self._check_common()
        if self.depth is not None:
            assign(self, depth=positive("depth", self.depth))
        if isinstance(self.profile, str):
            check_choice("profile", self.profile, PROFILES)
            return
        rows = checked("profile, as rows of depth and speed,", self.profile, (None, 2))
        if len(rows) < 2 or rows[0, 0] < 0 or np.any(np.diff(rows[:, 0]) <= 0):
            raise InputError(
                "profile needs two or more depths, in m below the surface and ascending from 0."
            )
        if rows[0, 1] <= 0:
            raise InputError("profile must begin with a speed above zero, which scales the rest.")
        assign(self, profile=tuple(map(tuple, rows.tolist())))

    @property
    def parts(self) -> tuple[Sea, ...]:
        return ()

    @property
    def currents(self) -> tuple["Current", ...]:
        return (self,)

    @property
    def peak_period(self) -> float:
        raise InputError(_NO_WAVES)

    def components(self, duration: float) -> Components:
        raise InputError(_NO_WAVES)

    def reach(self, water_depth: float) -> float:
        """The depth in m below which it no longer changes."""
        if self.profile != "power":
            return 0.0 if self.profile == "uniform" else self.profile[-1][0]
        if np.isinf(depth := self.depth or water_depth):
            raise InputError(
                "The current's 'power' profile needs the water's depth, which is infinite or not "
                "known. Give the current a depth."
            )
        return depth

    def velocity(self, z: Any, water_depth: float = np.inf) -> Array:
        """(..., 2) m/s along x and y, at the heights `z` (...) m."""
        below = np.maximum(-np.asarray(z, dtype=float), 0.0)
        if self.profile == "uniform":
            share = np.ones_like(below)
        elif self.profile == "power":
            share = np.maximum(1 - below / self.reach(water_depth), 0.0) ** (1 / 7)
        else:
            share = np.interp(below, *np.transpose(self.profile)) / self.profile[0][1]
        angle = np.radians(self.heading)
        return self.speed * share[..., None] * [np.cos(angle), np.sin(angle)]

    def __str__(self) -> str:
        shape = {"uniform": "", "power": " by the 1/7 law"}.get(self.profile, " by a table")
        return f"Current {self.speed:g} m/s{shape}, heading {self.heading:g}°"


def velocity_of(currents: Sequence[Current], z: Any, water_depth: float) -> Array:
    """(..., 2) m/s: their sum at the heights `z` (...) m."""
    return sum((each.velocity(z, water_depth) for each in currents), np.zeros((*np.shape(z), 2)))


def tabulated(currents: Sequence[Current], water_depth: float) -> dict[str, Any]:
    """Their sum at even steps of depth, as the fields of a compiled `PROFILE`."""
    reach = max((each.reach(water_depth) for each in currents), default=0.0)
    z = np.linspace(0, -reach, _LEVELS if reach else 2)
    per_depth = (z.size - 1) / reach if reach else 0.0
    return {"velocities": velocity_of(currents, z, water_depth), "per_depth": per_depth}
