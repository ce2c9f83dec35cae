"""From the names that a controller measures to its sensors."""

import re
import zlib
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.bodies.attachment import Attachment
from seasim.simulation.elements.binding import Sampler
from seasim.simulation.forces.control.compiled import loop
from seasim.simulation.water.loading import Loading

_AHEAD = re.compile(r"(.+?) *\+ *(\d+\.?\d*|\.\d+)")
_OF_A_POINT = {
    "": loop.PLACE,
    "v": loop.POINT_VELOCITY,
    "a": loop.POINT_ACCELERATION,
    "felt_": loop.FELT,
}


@dataclass(frozen=True, eq=False)
class Waves:
    """`factor` times one `column` of the record that `sampler` picks, so many s `ahead`."""

    sampler: Callable[[Loading], Sampler]
    column: int = 0
    factor: float = 1.0
    ahead: float = 0.0

    def at(self, loading: Loading, period: float, first: int, count: int) -> Array:
        values = self.sampler(loading)(period, first + self.ahead / period, count)
        return self.factor * values[:, self.column]


@dataclass(frozen=True, eq=False)
class Sensor:
    """It reads what its `kind` says, plus an `offset` and any `waves`. See `compiled/loop.py`."""

    kind: int = loop.GIVEN
    index: int = 0
    point: Attachment | None = None
    stroke: Array | None = None
    offset: float = 0.0
    waves: Waves | None = None


def own_sensors(assembly: Assembly) -> dict[str, Sensor]:
    """By name, all that can be measured without another element."""
    found = {"elevation": Sensor(waves=Waves(lambda loading: loading.elevation.sample))}
    for k, name in enumerate(assembly.hydro.dofs):
        found[name] = Sensor(loop.POSITION, k)
        found[f"{name}.velocity"] = Sensor(loop.VELOCITY, k)
        found[f"{name}.acceleration"] = Sensor(loop.ACCELERATION, k)
        if not assembly.large_yaw:
            found[f"{name}.wave_force"] = Sensor(waves=Waves(lambda sea: sea.force().sample, k))
    for k, ((joint, signal), measure) in enumerate(assembly.strokes.items()):
        if joint.name:
            exact = Sensor(loop.POSITION, assembly.size + k)
            linear = Sensor(loop.STROKE, stroke=measure.expansion().slope)
            found[f"{joint.name}.{signal}"] = exact if assembly.exact else linear
    for point in assembly.points:
        on = assembly.attached(point)
        for prefix, kind in _OF_A_POINT.items():
            for k, axis in enumerate("xyz"):
                offset = -point.place[k] if kind == loop.PLACE else 0.0
                found[f"{point.name}.{prefix}{axis}"] = Sensor(kind, k, on, offset=offset)
        if not assembly.points_follow_waves:
            surface = Waves(_elevation_at(point.place), factor=-1.0)
            found[f"{point.name}.relative"] = replace(found[f"{point.name}.z"], waves=surface)
    return found


def _elevation_at(place: Array) -> Callable[[Loading], Sampler]:
    return lambda loading: loading.elevation_at(place[:2]).sample


def sensor_for(name: str, own: dict[str, Sensor], assembly: Assembly, user: str) -> Sensor | None:
    """None if it must be another element's signal. `user` begins a message."""
    if name in own:
        return own[name]
    if (ahead := _AHEAD.fullmatch(name)) and (now := own.get(ahead[1])):
        if now.kind != loop.GIVEN or now.waves is None:
            raise InputError(f"{user} '{name}', but only the waves are known ahead. Leave out '+'.")
        return replace(now, waves=replace(now.waves, ahead=float(ahead[2])))
    owner, _, signal = (ahead[1] if ahead else name).rpartition(".")
    if signal == "wave_force" and owner in assembly.hydro.dofs:
        reason = "with large_yaw that depends on the heading. Measure the elevation"
    elif signal == "relative" and any(point.name == owner for point in assembly.points):
        reason = "at large angles that is found only after the run. Measure an AirGap"
    elif _is_found_afterwards(owner, signal, assembly):
        reason = "that is found only after the run. Measure a take-off or a point"
    else:
        return None
    raise InputError(f"{user} '{name}', but {reason} instead.")


def _is_found_afterwards(owner: str, signal: str, assembly: Assembly) -> bool:
    """A joint's loads, and a ball's whole turn."""
    kinds = [joint.type for joint in assembly.joints if joint.name == owner]
    is_load = re.fullmatch(r"(force|moment)(_[xyz])?", signal)
    return bool(kinds and (is_load or (signal == "angle" and kinds == ["ball"])))


def noise_at(seed: int, owner: str, sensor: int, first: int, count: int) -> Array:
    """(count,) of unit deviation. A block that begins at the sample `first` is always the same."""
    key = [seed, zlib.crc32(owner.encode()), sensor, first]
    return np.random.default_rng(key).standard_normal(count)
