"""Keep what was asked for from an engine's chunks, and nothing else."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.simulation.balance.balancer import Balance
from seasim.simulation.balance.exact import ExactBalancer
from seasim.simulation.balance.linear import LinearBalancer
from seasim.simulation.elements.binding import Sampler
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.readings import Readings, has_readings
from seasim.simulation.result import Result
from seasim.simulation.water.loading import Loading

# By the field of `Result`, and the name within it if it has several.
Channels = dict[tuple[str, str], Array]


@dataclass(eq=False)
class Recorder:
    """Turns the chunks of one run into results.

    Attributes
    ----------
    step : s between rows, from the time `begin`.
    columns : the degrees of freedom to keep.
    inertia : the engine's M + A∞ if its chunks have all that the forces need, and otherwise None.
    with_forces : whether to keep those.
    """

    vessel: Vessel
    loading: Loading | None
    forces: ElementTable
    engine: str
    step: float
    columns: list[int]
    inertia: Array | None
    with_forces: bool
    begin: float = 0.0
    _units: dict[str, str] = field(default_factory=dict, init=False)
    energy: dict[str, float] = field(default_factory=dict, init=False)
    _last_power: dict[str, float] = field(default_factory=dict, init=False)
    _first_kinetic: float = field(default=0.0, init=False)

    def whole(self, chunks: Iterable[Chunk], count: int) -> Result:
        """The run in one result of `count` rows."""
        kept: Channels = {}
        for first, channels in self._channels(chunks):
            for key, values in channels.items():
                if len(values) == count:
                    kept[key] = np.ascontiguousarray(values)
                    continue
                if key not in kept:
                    kept[key] = np.empty((count, *values.shape[1:]))
                kept[key][first : first + len(values)] = values
        return self._result(0, kept)

    def stretches(self, chunks: Iterable[Chunk]) -> Iterator[Result]:
        """A result for each chunk, with the energy so far."""
        for first, channels in self._channels(chunks):
            yield self._result(first, {key: np.array(values) for key, values in channels.items()})

    def _result(self, first: int, channels: Channels) -> Result:
        fields: dict[str, Any] = {"forces": {}, "signals": {}}
        for (kind, name), values in channels.items():
            fields[kind] = fields[kind] | {name: values} if name else values
        rows = len(fields["position"])
        sea = self.loading and self.loading.sea
        return Result(
            self._time(first, rows),
            self._sampled(first, rows, 1, self._elevation)[:, 0],
            **fields,
            dofs=tuple(self.vessel.dofs[k] for k in self.columns),
            engine=self.engine,
            ramp=sea.ramp_duration if sea else 0.0,
            sea=" + ".join(map(str, [sea or "Calm water", *self.vessel.currents])),
            radiation=self.vessel.radiation if self.engine == "state-space" else None,
            signal_units=self.forces.signal_units | self._units,
            energy=dict(self.energy),
            large_yaw=self.vessel.large_yaw,
            pivots=self._pivots,
        )

    def _channels(self, chunks: Iterable[Chunk]) -> Iterator[tuple[int, Channels]]:
        first, vessel = 0, self.vessel
        kind = ExactBalancer if vessel.assembly.exact else LinearBalancer
        balancer = None if self.inertia is None else kind(vessel, self.forces, self.inertia)
        readings = Readings(vessel, self.loading) if has_readings(vessel) else None
        for chunk in chunks:
            rows, outputs = len(chunk.position), chunk.outputs
            if outputs is None:
                outputs = np.empty((rows, 0))
                if self.forces.width(bool(balancer)):
                    motion = self._time(first, rows), chunk.position, chunk.velocity
                    outputs = self.forces.along(*motion, bool(balancer))
            found = {("position", ""): chunk.position, ("velocity", ""): chunk.velocity}
            signals = self.forces.signals(outputs)
            sampled = partial(self._sampled, first, rows)
            balance = balancer.of(chunk, outputs, partial(sampled, vessel.n)) if balancer else None
            if balance and self.with_forces:
                found["given_acceleration", ""] = balance.acceleration
                found |= {("forces", name): force for name, force in balance.forces.items()}
                self._add_work(balance)
            if balance and readings:
                when = self._time(first, rows), partial(sampled, 1)
                for name, unit, values in readings.of(chunk, balance, *when):
                    self._units[name], signals[name] = unit, values
            if self.columns != list(range(vessel.n)):
                found = {key: values[:, self.columns] for key, values in found.items()}
            yield first, found | {("signals", name): values for name, values in signals.items()}
            first += rows

    def _add_work(self, balance: Balance) -> None:
        if not self.energy:
            self._first_kinetic = float(balance.kinetic[0])
        for name, rows in balance.powers.items():
            power = np.append(self._last_power.get(name, []), rows)
            work = float(np.trapezoid(power, dx=self.step))
            self.energy[name] = self.energy.get(name, 0) + work
            self._last_power[name] = power[-1]
        self.energy["inertia"] = self._first_kinetic - float(balance.kinetic[1])

    @property
    def _pivots(self) -> dict[str, Array]:
        assembly = self.vessel.assembly
        if assembly.references_turn or assembly.hydro.moved_by is None:
            return {}
        moved = [frame for frame in assembly.whole if (frame.pivot != frame.reference).any()]
        return {frame.name: frame.pivot - frame.reference for frame in moved}

    def _time(self, first: int, rows: int) -> Array:
        time = np.arange(first, first + rows, dtype=float)
        time *= self.step
        return time + self.begin if self.begin else time

    def _sampled(self, first: int, rows: int, width: int, sample: Sampler | None) -> Array:
        if sample is None:
            return np.zeros((rows, width))
        return sample(self.step, self.begin / self.step + first, rows)

    @cached_property
    def _elevation(self) -> Sampler | None:
        return self.loading.elevation.sample if self.loading else None
