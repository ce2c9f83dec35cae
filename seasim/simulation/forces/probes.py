"""Gauges that record the undisturbed sea, and exert no force."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked
from seasim.simulation.bodies.compiled.points import ATTACHMENT, place_of
from seasim.simulation.compiled.force_calls import DONE, FAILED, force_function
from seasim.simulation.compiled.records import Record, record_at
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    Description,
)
from seasim.simulation.elements.interface import Force
from seasim.simulation.water.compiled import flows
from seasim.simulation.water.flow import Flow

_PROBE = np.dtype([("flow", flows.FLOW)])
_AIR_GAP = np.dtype([("flow", flows.FLOW), ("point", ATTACHMENT)])


@dataclass(frozen=True, eq=False)
class WaveProbe(Force):
    """Records `elevation`, in m, at a fixed `point` (2,) m in the global axes."""

    point: Any
    _: KW_ONLY
    name: str = "probe"

    def __post_init__(self) -> None:
        assign(self, point=checked(f"{self.name}: point, as x and y,", self.point, (2,)))

    @property
    def is_linear(self) -> bool:
        return True

    def bind(self, context: Context) -> Binding:
        flow = Flow(context.water(), np.append(self.point, 0.0)[None], None, head=True)
        record = Record(_PROBE, flow=flow.fields)
        return Binding(_probe, record, {"elevation": "m"}, field=flow.field)


@dataclass(frozen=True, eq=False)
class AirGap(Force):
    """Records `clearance`: the height in m of a point of a `body` over the sea beneath it.

    `point` (3,) m is in the global axes, with the body at rest. The hull's own waves are left out.
    """

    point: Any
    _: KW_ONLY
    body: str | int = 1
    name: str = "air_gap"

    def __post_init__(self) -> None:
        assign(self, point=checked(f"{self.name}: point", self.point, (3,)))

    @property
    def is_linear(self) -> bool:
        return True

    def describe(self, context: Context) -> Description:
        return Description(linear=True, follows_waves=context.assembly.named(self.body))

    def bind(self, context: Context) -> Binding:
        assembly = context.assembly
        frame = assembly.named(self.body)
        point = assembly.attachment(self.point, self.body, self.label)
        flow = Flow(context.water(), self.point[None], self.point, head=True)
        record = Record(_AIR_GAP, flow=flow.fields, point=point.record())
        return Binding(_air_gap, record, {"clearance": "m"}, bodies=[frame], field=flow.field)


@force_function
def _probe(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    flow = record_at(address, _PROBE).flow
    nowhere = (0.0, 0.0, 0.0)
    if not flows.begin(flow, time, nowhere):
        return FAILED
    signals[0] = flows.elevation(flow, flows.locate(flow, nowhere, 0))
    return DONE


@force_function
def _air_gap(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    gauge = record_at(address, _AIR_GAP)
    place = place_of(gauge.point, position)
    if not flows.begin(gauge.flow, time, place):
        return FAILED
    signals[0] = place[2] - flows.elevation(gauge.flow, flows.locate(gauge.flow, place, 0))
    return DONE
