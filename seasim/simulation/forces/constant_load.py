"""A steady load."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, listed
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.frames import body_frames
from seasim.simulation.bodies.compiled.points import ATTACHMENT, add_force
from seasim.simulation.bodies.compiled.poses import VECTOR, read
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import ARRAY, Record, items, record_at, vector
from seasim.simulation.elements.interface import Conditions, Force, Kernel
from seasim.simulation.elements.table import stiffness_by_differences

_PULL = np.dtype([("point", ATTACHMENT), ("force", VECTOR)])
_LOAD = np.dtype([("fixed", ARRAY), ("pulls", ARRAY)])


@dataclass(frozen=True, eq=False)
class ConstantLoad(Force):
    """A steady `force` (n,) in N and N m, such as wind or thrust.

    Attributes
    ----------
    point : (3,) m in the global axes, with the body at rest. The force then acts at that point
        of the hull and its moment follows as the hull turns, as a tow line's does.
    """

    force: Any
    _: KW_ONLY
    point: Any = None
    name: str = "load"

    def kernel(self, conditions: Conditions) -> Kernel:
        hydro = conditions.hydro
        force = np.array(checked(f"{self.name}: force", listed(self.force), (hydro.n,)))
        if self.point is None:
            return Kernel(_constant_load, Record(_LOAD, fixed=force))
        frames = body_frames(hydro)
        loaded = [k for k, frame in enumerate(frames) if force[[*frame.indices.values()]].any()]
        if len(loaded) > 1:
            raise InputError(f"{self.name}: a load with a point acts on one body. Split it in two.")
        place = checked(f"{self.name}: point", self.point, (3,))
        point = self.assembly_of(hydro).attachment(place, 1 + max(loaded, default=0), self.label)
        assert point.frame is not None
        frame = point.frame
        pulls = np.array([(point.record(), tuple(force[frame.six[:3]]))], _PULL)
        force[frame.six[:3]] = 0.0
        return Kernel(_constant_load, Record(_LOAD, fixed=force, pulls=pulls), bodies=[frame])

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        nothing = np.zeros((hydro.n, hydro.n))
        if self.point is None:
            return nothing, nothing
        return stiffness_by_differences(self, hydro, position), nothing


@force_function
def _constant_load(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    record = record_at(address, _LOAD)
    for i in range(n):
        load[i] = vector(record.fixed)[i]
    for pull in items(record.pulls, _PULL):
        add_force(pull.point, position, read(pull.force), load)
    return DONE
