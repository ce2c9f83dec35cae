"""A wind turbine's thrust."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, finite
from seasim.compiled.jit import inlined
from seasim.compiled.vectors import inner, scaled
from seasim.errors import InputError, warn
from seasim.hydro.frames import BodyFrame, turn_about
from seasim.simulation.bodies.compiled.points import ATTACHMENT, add_force, velocity_of
from seasim.simulation.bodies.compiled.poses import VECTOR, read, turned
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import ARRAY, Record, matrix, record_at
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
    Physics,
    Solid,
    Stream,
)
from seasim.simulation.elements.interface import Force
from seasim.simulation.forces.members.member import DRAWN_SIDES, Member

_ROTOR = np.dtype(
    [
        ("hub", ATTACHMENT),
        *((name, VECTOR) for name in ("shaft", "downwind")),
        *((name, ARRAY) for name in ("thrust", "wind")),
    ]
)
_FASTEST_WIND = 150.0  # m/s


@dataclass(frozen=True, eq=False)
class RotorThrust(Force):
    """The thrust that a table gives for the wind which the moving hub meets, along the shaft.

    It records `thrust` in N, and `wind`, the free wind in m/s. Outside the table the thrust is
    that of its nearer end.

    Attributes
    ----------
    thrust : rows of the wind speed in m/s and the thrust in N.
    wind : m/s; or rows of the time in s and the speed, whose mean sets the equilibrium.
    hub : (3,) m in the global axes, with the `body` at rest.
    heading : degrees, towards which the wind blows. The rotor faces it, and turns with the hull.
    tilt : degrees by which the shaft's upwind end is raised.
    """

    thrust: Any
    wind: Any
    hub: Any
    _: KW_ONLY
    heading: float = 0.0
    tilt: float = 0.0
    body: str | int = 1
    name: str = "rotor"

    def __post_init__(self) -> None:
        assign(
            self,
            thrust=_rows("thrust", self.thrust, "wind speed"),
            hub=checked("hub", self.hub, (3,)),
        )
        assign(self, heading=finite("heading", self.heading), tilt=finite("tilt", self.tilt))
        steady = not isinstance(self.wind, list | tuple) and not np.ndim(self.wind)
        assign(self, wind=finite("wind", self.wind) if steady else _rows("wind", self.wind, "time"))
        if not (
            np.all(self._speeds >= 0)
            and max(self._speeds.max(), self.thrust[-1, 0]) < _FASTEST_WIND
        ):
            raise InputError(
                f"A wind speed is outside 0 to {_FASTEST_WIND:g} m/s. Check the order of the "
                "columns, and give a direction by the heading."
            )

    @property
    def _speeds(self) -> Array:
        return self.wind[:, 1] if np.ndim(self.wind) else np.array([self.wind])

    @property
    def mean_wind(self) -> float:
        if not np.ndim(self.wind):
            return self.wind
        return float(np.trapezoid(self._speeds, self.wind[:, 0]) / np.ptp(self.wind[:, 0]))

    def check(self, context: Context) -> None:
        super().check(context)
        (low, high), speeds = self.thrust[[0, -1], 0], self._speeds
        if speeds.min() < low or speeds.max() > high:
            warn(
                f"The wind leaves the thrust table of '{self.name}', from {low:g} to {high:g} m/s, "
                "so the thrust stays at that of its end. Add rows."
            )
        below, above = np.interp(self.mean_wind * np.array([0.97, 1.03]), *self.thrust.T)
        if above < below:
            warn(
                f"The thrust of '{self.name}' falls as the wind rises, which takes damping from "
                "the pitch. A floater's controller avoids that, so the motion is overstated."
            )

    def bind(self, context: Context) -> Binding:
        assembly = context.assembly
        wind = np.array([[0.0, self.mean_wind]])
        frame = assembly.named(self.body)
        if np.ndim(self.wind) and context.start is not None:
            wind, end = self.wind, context.duration
            if wind[0, 0] > context.begin or wind[-1, 0] < end * (1 - 1e-9) < np.inf:
                raise InputError(
                    f"The wind of '{self.name}' runs from {wind[0, 0]:g} to {wind[-1, 0]:g} s, "
                    "which does not span the run. Lengthen the record, or shorten the run."
                )
        facing = turn_about(2, np.radians(self.heading))
        record = Record(
            _ROTOR,
            hub=assembly.attachment(self.hub, self.body, self.label).record(),
            shaft=tuple(facing @ turn_about(1, np.radians(self.tilt))[:, 0]),
            downwind=tuple(facing[:, 0]),
            thrust=self.thrust,
            wind=wind,
        )
        return Binding(_thrust, record, {"thrust": "N", "wind": "m/s"}, bodies=[frame])

    def describe(self, context: Context) -> Description:
        frame = context.assembly.named(self.body)
        return Description(covers={Physics.STEADY_PUSH}, shapes=lambda: self._shapes(frame))

    def _shapes(self, frame: BodyFrame) -> list[Solid | Stream]:
        wind, foot = Stream("wind", self.heading), np.append(frame.pivot[:2], 0.0)
        if not (height := float(np.linalg.norm(self.hub - foot))):
            return [wind]
        mast = Member(foot, self.hub, 0.04 * height, 0.0)
        return [wind, Solid(frame, mast.mesh(DRAWN_SIDES), "to the hub")]


def _rows(name: str, value: Any, first: str) -> Array:
    rows = checked(f"{name}, as rows of the {first} and the {name},", value, (None, 2))
    if len(rows) < 2 or np.any(np.diff(rows[:, 0]) <= 0):
        raise InputError(f"{name} needs two or more rows, in which the {first} ascends.")
    return rows


@inlined
def _looked_up(rows: Array, x: float) -> float:
    low, high = 0, len(rows) - 1
    if not rows[low, 0] < x < rows[high, 0]:
        return rows[low if x <= rows[low, 0] else high, 1]
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if rows[middle, 0] <= x else (low, middle)
    share = (x - rows[low, 0]) / (rows[high, 0] - rows[low, 0])
    return rows[low, 1] + share * (rows[high, 1] - rows[low, 1])


@force_function
def _thrust(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    rotor = record_at(address, _ROTOR)
    wind = _looked_up(matrix(rotor.wind), time)
    met = wind - inner(velocity_of(rotor.hub, position, velocity), read(rotor.downwind))
    signals[0] = _looked_up(matrix(rotor.thrust), met)
    signals[1] = wind
    thrust = scaled(signals[0], turned(rotor.hub.body, position, rotor.shaft))
    add_force(rotor.hub, position, thrust, load)
    return DONE
