"""Where a vessel that may turn by any angle comes to rest."""

from collections.abc import Sequence

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.simulation.bodies.constraints import Constraints
from seasim.simulation.elements.interface import Conditions, Force
from seasim.simulation.elements.table import ForceTable
from seasim.simulation.model.equilibrium import static_equilibrium
from seasim.simulation.model.large_yaw import YAW, hinge_motion, swung, turn_of, turned

_FIRST, _STEP = np.radians([1.0, 6.0])


def turned_equilibrium(
    hydro: HydroData,
    forces: Sequence[Force],
    restoring: Array,
    steady_load: Array,
    constraints: Constraints,
    free: Array,
    negligible: float,
) -> tuple[Array, Array]:
    """`static_equilibrium`, at the first stable heading to which the loads turn it from zero.

    Newton's method alone might find the unstable one. A moment of `negligible` N m turns nothing.
    """
    from scipy.optimize import brentq

    steady = [force for force in forces if not force.opaque]
    table, hinge = ForceTable(steady, Conditions(hydro)), hinge_motion(free)
    others, unjoined = free[:, free[YAW] == 0], Constraints.joined([], hydro.n)
    position = np.zeros(hydro.n)

    def loads() -> Array:
        return table.at_rest(position[None])[0] + steady_load - restoring @ position

    def moment(yaw: float) -> float:
        if hinge is not None:
            position[:] = swung(hinge, yaw)
            return float(loads() @ turned(hinge, yaw))
        position[YAW] = yaw
        if others.size:
            terms = hydro, steady, restoring, steady_load, unjoined, others
            position[:] = static_equilibrium(*terms, start=position, roughly=True)[0]
        return float(loads()[YAW])

    last = 0.0 if abs(first := moment(0.0)) > negligible else _FIRST
    if last == 0 or moment(last) > negligible:
        way = 1.0 if last else np.sign(first)
        for yaw in way * _STEP * np.arange(1, 2 * np.pi / _STEP + 1):
            if way * moment(yaw) <= 0:
                moment(brentq(moment, last, yaw, xtol=1e-10) if way * moment(last) > 0 else last)
                break
            last = yaw
        else:
            moment(0.0)
    else:
        moment(0.0)
    if hinge is None:
        return static_equilibrium(hydro, steady, restoring, steady_load, unjoined, free, position)
    turn = turn_of(position[YAW])
    return position, turn @ constraints.stiffness(0 * position, loads() @ turn) @ turn.T
