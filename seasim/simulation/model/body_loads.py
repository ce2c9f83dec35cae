"""What acts on a `Body` beyond a vertical force at its reference point."""

from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.compiled.vectors import cross, minus, plus
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.simulation.bodies.body import Body
from seasim.simulation.bodies.compiled.inertia import gyroscopic_wrench, turn_inertia
from seasim.simulation.bodies.compiled.poses import (
    BODY,
    UP,
    VECTOR,
    add_wrench,
    axes_of,
    earth_fixed,
    in_axes,
    pivot_place,
    pivot_velocity,
    spin_of,
    turned,
)
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import ARRAY, Record, matrix, record_at, vector
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import (
    Description,
    Physics,
    those,
)
from seasim.simulation.elements.interface import Force, LinearPart
from seasim.simulation.water.compiled.currents import PROFILE, current_at
from seasim.waves.current import tabulated

_LOADS = np.dtype(
    [
        ("body", BODY),
        ("righting", VECTOR),  # N m: each upward force times its arm
        ("current", PROFILE),
        ("speed", float),  # of the axes, which go with a ship under way
        *((name, ARRAY) for name in ("drag", "added_mass", "inertia")),
    ]
)


def lift_of(body: Body, hydro: HydroData) -> tuple[float, float]:
    """Its buoyancy, and its weight as an upward force, in N."""
    return (hydro.rho or SEA_WATER) * hydro.g * body.volume, -hydro.g * body.mass


def loads_on(body: Body) -> list[Force]:
    """None, if that force is all."""
    loads = _BodyLoads(body, name=f"{body.name}.water" if body.name else "weight")
    return [] if loads.is_linear and not body.added_mass.any() else [loads]


@dataclass(frozen=True, eq=False)
class _BodyLoads(Force):
    """The moments of its weight and buoyancy, its drag, and its added mass."""

    body: Body

    @property
    def _arms(self) -> Array:
        body = self.body
        arms = np.array([body.centre_of_buoyancy, body.centre_of_gravity]) - body.reference
        return arms * [[body.volume > 0], [True]]

    @property
    def is_linear(self) -> bool:
        return not (self._arms.any() or self.body.drag.any())

    def describe(self, context: Context) -> Description:
        body = self.body
        six = context.assembly.of_body(body).six
        spread = np.eye(context.hydro.n)[six]
        return Description(
            covers=those({Physics.CURRENT: body.drag.any() or body.added_mass.any()}),
            linear=self.is_linear,
            added_mass=spread.T @ body.added_mass @ spread,
            damps=[k for k, drag in zip(six, body.drag, strict=True) if drag],
        )

    def bind(self, context: Context) -> Binding:
        hydro, assembly, body = context.hydro, context.assembly, self.body
        if self.is_linear and not assembly.exact:
            return Binding()
        frame = assembly.of_body(body)
        record = Record(
            _LOADS,
            body=assembly.record(frame),
            righting=tuple(lift_of(body, hydro) @ self._arms),
            current=tabulated(context.currents, hydro.water_depth or np.inf),
            speed=hydro.speed,
            drag=body.drag,
            added_mass=body.added_mass * assembly.exact,
            inertia=np.zeros((6, 6)),
        )
        return Binding(_body_loads, record, bodies=[frame], inertia=record["inertia"])

    def linearise(self, point: OperatingPoint, covariance: Array | None = None) -> LinearPart:
        """Differences would give its drag a slope in still water."""
        part, context = super().linearise(point, covariance), point.context
        moving = context.currents or context.hydro.speed or covariance is not None
        return replace(part, damping=part.damping * bool(moving))


@force_function
def _body_loads(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    loads = record_at(address, _LOADS)
    body, drag = loads.body, vector(loads.drag)
    axes = axes_of(body, position)
    spin = spin_of(body, position)
    current = current_at(loads.current, pivot_place(body, position)[2])
    through = plus(minus(pivot_velocity(body, position), current), (loads.speed, 0.0, 0.0))
    turn_inertia(axes, matrix(loads.added_mass), matrix(loads.inertia))
    force, moment = gyroscopic_wrench(matrix(loads.inertia), through, spin)
    add_wrench(body, force, plus(moment, cross(turned(body, position, loads.righting), UP)), load)
    u, v, w = in_axes(axes, through)
    p, q, r = in_axes(axes, spin)
    force = -drag[0] * u * abs(u), -drag[1] * v * abs(v), -drag[2] * w * abs(w)
    moment = -drag[3] * p * abs(p), -drag[4] * q * abs(q), -drag[5] * r * abs(r)
    add_wrench(body, earth_fixed(axes, force), earth_fixed(axes, moment), load)
    return DONE
