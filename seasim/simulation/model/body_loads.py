"""What acts on a `Body` beyond a vertical force at its reference point."""

from dataclasses import dataclass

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
from seasim.simulation.elements.interface import Conditions, Force, Kernel
from seasim.simulation.elements.table import damping_by_differences, stiffness_by_differences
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

    @property
    def feels_current(self) -> bool:
        return bool(self.body.drag.any() or self.body.added_mass.any())

    def _spread(self, hydro: HydroData) -> Array:
        return np.eye(hydro.n)[self.assembly_of(hydro).of_body(self.body).six]

    def added_mass(self, hydro: HydroData) -> Array:
        return self._spread(hydro).T @ self.body.added_mass @ self._spread(hydro)

    def damps(self, hydro: HydroData) -> Array:
        return self.body.drag @ self._spread(hydro) > 0

    def kernel(self, conditions: Conditions) -> Kernel | None:
        hydro = conditions.hydro
        body = self.body
        assembly = self.assembly_of(conditions.hydro)
        if self.is_linear and not assembly.exact:
            return None
        frame = assembly.of_body(body)
        record = Record(
            _LOADS,
            body=assembly.record(frame),
            righting=tuple(lift_of(body, hydro) @ self._arms),
            current=tabulated(self.currents, hydro.water_depth or np.inf),
            speed=hydro.speed,
            drag=body.drag,
            added_mass=body.added_mass * assembly.exact,
            inertia=np.zeros((6, 6)),
        )
        return Kernel(_body_loads, record, bodies=[frame], inertia=record["inertia"])

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        stiffness = stiffness_by_differences(self, hydro, position)
        in_a_flow = bool(self.currents or hydro.speed)
        return stiffness, damping_by_differences(self, hydro, position) * in_a_flow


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
