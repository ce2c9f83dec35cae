"""The elevation of the undisturbed waves at a point of a body."""

from collections.abc import Callable

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.simulation.compiled.records import Record, record_at
from seasim.simulation.water.compiled import flows
from seasim.simulation.water.flow import Flow, Water
from seasim.simulation.water.loading import Loading

_RECORD = np.dtype([("flow", flows.FLOW)])


class Surface:
    """At a `place` (3,) as drawn, which goes with a ship under way; or one that it `follows`."""

    def __init__(self, loading: Loading, place: Array, follows: bool) -> None:
        self._in_place = None if follows else loading.elevation_at(place[:2])
        if follows:
            hydro = loading.hydro
            water = Water.of(loading, hydro.g, hydro.water_depth or np.inf)
            self._flow = Flow(water, place[None], place, head=True)
            self._record = Record(_RECORD, flow=self._flow.fields)

    def at(self, time: Array, places: Array, sampled: Callable[..., Array]) -> Array:
        """(rows,) m at `places` (rows, 3). `sampled` gives a record's values at `time` (rows,)."""
        if self._in_place is not None:
            return sampled(self._in_place.sample)[:, 0]
        elevation = np.full(time.size, np.nan)
        _along(self._record.address, time, np.ascontiguousarray(places), elevation)
        if self._flow.field:
            self._flow.field.raise_any_error()
        return elevation


@compiled("the flow")
def _along(address: int, time: Array, places: Array, elevation: Array) -> None:
    flow = record_at(address, _RECORD).flow
    for row in range(time.size):
        place = places[row, 0], places[row, 1], places[row, 2]
        if not flows.begin(flow, time[row], place):
            return
        elevation[row] = flows.elevation(flow, flows.locate(flow, place, 0))
