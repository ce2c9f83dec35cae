"""`flow_at`: the undisturbed water at fixed points."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, listed, positive
from seasim.compiled.jit import compiled
from seasim.errors import InputError
from seasim.hydro.data import SEA_WATER, STANDARD_GRAVITY
from seasim.simulation.compiled.records import Record, record_at
from seasim.simulation.water.compiled import flows
from seasim.simulation.water.flow import Flow, Water, check_stretching
from seasim.threads import one_blas_thread
from seasim.waves import Sea

_RECORD = np.dtype([("flow", flows.FLOW)])
_RADIANS_A_GROUP = 10.0  # of the usual wave


@dataclass(frozen=True, eq=False)
class Kinematics:
    """The flow at each time and point. Out of the water all but the elevation are zero.

    Attributes
    ----------
    elevation : (nt, count) m, of the surface above each point.
    velocity, acceleration : (nt, count, 3) m/s and m/s². The acceleration is the local one.
    pressure : (nt, count) Pa, without the static part.
    """

    elevation: Array
    velocity: Array
    acceleration: Array
    pressure: Array


def flow_at(
    sea: Sea,
    points: Any,
    time: Any,
    *,
    depth: float = np.inf,
    stretching: str | None = None,
    duration: float | None = None,
    rho: float = SEA_WATER,
    g: float = STANDARD_GRAVITY,
) -> Kinematics:
    """Airy's waves and the current, as members and hulls meet them.

    Parameters
    ----------
    points : (count, 3) m in the global axes.
    time : (nt,) s, ascending from zero or later.
    depth : m.
    stretching : with None the water ends at z = 0. With ``"vertical"`` it reaches the surface, with
        the flow of z = 0 above that. With ``"wheeler"`` (1970) the whole column is stretched.
    duration : s. It fixes an irregular sea's record as it does in `simulate`; by default the last
        of `time`.
    """
    if not isinstance(sea, Sea):
        raise InputError(f"sea must be a sea such as Jonswap, not {type(sea).__name__}.")
    check_stretching(stretching)
    points = checked("points", points, (None, 3))
    time = checked("time", listed(time), (None,))
    if not (points.size and time.size) or time[0] < 0 or np.any(np.diff(time) < 0):
        raise InputError("Give one or more points, and times that ascend from zero or later.")
    depth = depth if depth == np.inf else positive("depth", depth)
    if points[:, 2].min() < -depth:
        raise InputError(f"A point is at z = {points[:, 2].min():g} m, below the seabed. Raise it.")
    duration = float(time[-1]) if duration is None else positive("duration", duration)
    parts = [part.components(duration) for part in sea.parts]
    waves = sea.waves_alone
    water = Water(parts, waves.ramp_duration if waves else 0, positive("g", g), depth, sea.currents)
    values = np.zeros((time.size, len(points), 8))
    for near in _neighbours(points, water):
        values[:, near] = _sampled(water, points[near], time, stretching)
    pressure = positive("rho", rho) * g * values[..., 7]
    return Kinematics(values[..., 0], values[..., 1:4], values[..., 4:7], pressure)


def _neighbours(points: Array, water: Water) -> list[Array]:
    """In groups, since the shortest waves are lost over a long way."""
    side = _RADIANS_A_GROUP / water.bands.usual_k if water.highest_crest else np.inf
    tiles = (points[:, :2] - points[:, :2].min(axis=0)) // side
    which = np.unique(tiles, axis=0, return_inverse=True)[1].ravel()
    return [np.flatnonzero(which == k) for k in range(which.max() + 1)]


def _sampled(water: Water, points: Array, time: Array, stretching: str | None) -> Array:
    flow = Flow(water, points, None, stretching, velocity=True, acceleration=True)
    record = Record(_RECORD, flow=flow.fields)
    values = np.zeros((time.size, len(points), 8))
    with one_blas_thread():
        _sample(record.address, time, points[:, 2].copy(), flow.own_columns, values)
    if flow.field:
        flow.field.raise_any_error()
    return values


@compiled("the flow")
def _sample(address: int, time: Array, heights: Array, columns: Array, values: Array) -> None:
    flow = record_at(address, _RECORD).flow
    nowhere = (0.0, 0.0, 0.0)
    for row in range(time.size):
        if not flows.begin(flow, time[row], nowhere):
            return
        for k in range(heights.size):
            spot = flows.locate(flow, nowhere, columns[k])
            out = values[row, k]
            out[0] = flows.elevation(flow, spot)
            if heights[k] <= (out[0] if flow.stretching else 0.0):
                water = flows.water_at(flow, spot, flows.stretched(flow, heights[k], out[0]))
                (out[1], out[2], out[3]), (out[4], out[5], out[6]), out[7] = water
