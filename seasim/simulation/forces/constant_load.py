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
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Arrow,
    Description,
    Physics,
    those,
)
from seasim.simulation.elements.interface import Force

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

    def _force(self, hydro: HydroData) -> Array:
        return np.array(checked(f"{self.name}: force", listed(self.force), (hydro.n,)))

    def bind(self, context: Context) -> Binding:
        hydro = context.hydro
        force = self._force(hydro)
        if self.point is None:
            return Binding(_constant_load, Record(_LOAD, fixed=force))
        frames = body_frames(hydro)
        loaded = [k for k, frame in enumerate(frames) if force[[*frame.indices.values()]].any()]
        if len(loaded) > 1:
            raise InputError(f"{self.name}: a load with a point acts on one body. Split it in two.")
        place = checked(f"{self.name}: point", self.point, (3,))
        point = context.assembly.attachment(place, 1 + max(loaded, default=0), self.label)
        assert point.frame is not None
        frame = point.frame
        pulls = np.array([(point.record(), tuple(force[frame.six[:3]]))], _PULL)
        force[frame.six[:3]] = 0.0
        return Binding(_constant_load, Record(_LOAD, fixed=force, pulls=pulls), bodies=[frame])

    def describe(self, context: Context) -> Description:
        hydro, arrows = context.hydro, []
        for frame in context.assembly.all:
            pull = (frame.motion_at(frame.reference, hydro.n) @ self._force(hydro))[:3]
            place = frame.reference if self.point is None else np.asarray(self.point, float)
            arrows += [Arrow(frame, place, pull)] if pull.any() else []
        level = any(arrow.force[:2].any() for arrow in arrows)
        return Description(covers=those({Physics.STEADY_PUSH: level}), shapes=lambda: arrows)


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
