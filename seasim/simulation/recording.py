"""Keep what was asked for from an engine's chunks, and nothing else."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.simulation.elements.interface import Sampler
from seasim.simulation.elements.table import ForceTable
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.equilibrium import NoEquilibriumError
from seasim.simulation.model.large_yaw import YAW, turned, turning_rate
from seasim.simulation.model.vessel import Vessel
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
    inertia : the engine's M + A∞ if the forces are wanted, and otherwise None.
    """

    vessel: Vessel
    loading: Loading | None
    forces: ForceTable
    engine: str
    step: float
    columns: list[int]
    inertia: Array | None
    begin: float = 0.0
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
        rows, sea = len(fields["position"]), self.loading and self.loading.sea
        return Result(
            self._time(first, rows),
            self._sampled(self._elevation, first, rows, 1)[:, 0],
            **fields,
            dofs=tuple(self.vessel.dofs[k] for k in self.columns),
            engine=self.engine,
            ramp=sea.ramp_duration if sea else 0.0,
            sea=" + ".join(map(str, [sea or "Calm water", *self.vessel.currents])),
            radiation=self.vessel.radiation if self.engine == "state-space" else None,
            signal_units=dict(self.forces.signal_units),
            energy=dict(self.energy),
            large_yaw=self.vessel.large_yaw,
        )

    def _channels(self, chunks: Iterable[Chunk]) -> Iterator[tuple[int, Channels]]:
        first, with_forces = 0, self.inertia is not None
        for chunk in chunks:
            rows, outputs = len(chunk.position), chunk.outputs
            if outputs is None:
                outputs = np.empty((rows, 0))
                if self.forces.width(with_forces):
                    motion = self._time(first, rows), chunk.position, chunk.velocity
                    outputs = self.forces.along(*motion, with_forces)
            found = {("position", ""): chunk.position, ("velocity", ""): chunk.velocity}
            if with_forces:
                on_it = self._on_a_turning_hull if self.vessel.large_yaw else self._on_the_hull
                forces, found["given_acceleration", ""] = on_it(first, chunk, outputs)
                found |= {("forces", name): force for name, force in forces.items()}
                self._add_work(forces, chunk.velocity)
            if self.columns != list(range(self.vessel.n)):
                found = {key: values[:, self.columns] for key, values in found.items()}
            found |= {("signals", name): x for name, x in self.forces.signals(outputs).items()}
            yield first, found
            first += rows

    def _on_the_hull(
        self, first: int, chunk: Chunk, outputs: Array
    ) -> tuple[dict[str, Array], Array]:
        """Each force on the hull, and the acceleration."""
        forces = self._applied(first, chunk, outputs)
        joined = self.vessel.free.shape[1] < self.vessel.n
        preload = chunk.position @ self._preload_stiffness.T if joined else 0.0
        return forces, self._add_inertia(forces, preload, chunk.acceleration)

    def _on_a_turning_hull(
        self, first: int, chunk: Chunk, outputs: Array
    ) -> tuple[dict[str, Array], Array]:
        """They balance in its own axes. In the fixed ones, `turning` makes their sum M·q̈."""
        assert chunk.in_own_axes is not None
        yaw, mass = chunk.position[:, YAW], self.vessel.mass
        velocity = turned(chunk.velocity, -yaw)
        own = self._applied(first, replace(chunk, velocity=velocity), outputs)
        for name in "restoring", *(force.name for force in self.vessel.forces):
            own[name] = turned(own[name], -yaw)
        own |= {name: np.array(force) for name, force in chunk.in_own_axes.items()}
        gaining = self._add_inertia(own, 0.0, chunk.acceleration)
        acceleration = turned(gaining + turning_rate(velocity), yaw)
        forces = {name: turned(force, yaw) for name, force in own.items()}
        forces["turning"] += acceleration @ mass.T - turned(gaining @ mass.T, yaw)
        return forces, acceleration

    def _applied(self, first: int, chunk: Chunk, outputs: Array) -> dict[str, Array]:
        """All that does not depend on the acceleration, or come `in_own_axes`."""
        assert chunk.memory is not None
        vessel, position, velocity = self.vessel, chunk.position, chunk.velocity
        at_speed = velocity @ vessel.speed_damping.T + position @ vessel.speed_stiffness.T
        hydrostatic = vessel.steady_load - position @ (vessel.stiffness + vessel.extra_stiffness).T
        forces = {
            "waves": self._sampled(self._wave_force, first, *position.shape),
            "radiation": -chunk.memory - at_speed,
            "restoring": hydrostatic + self.forces.turning(outputs),
            "damping": -velocity @ vessel.extra_damping.T,
        }
        if vessel.course_frequency:
            forces["course_keeping"] = (
                -position @ vessel.course_stiffness.T - velocity @ vessel.course_damping.T
            )
        loads = self.forces.loads(outputs)
        for force in vessel.forces:
            in_time = self._sampled(self._in_time[force.name], first, *position.shape)
            forces[force.name] = in_time + loads.get(force.name, 0.0)
        return forces

    def _add_inertia(self, forces: dict[str, Array], preload: Any, given: Array | None) -> Array:
        """Add the reactions and the added masses. Returns the acceleration, or that `given`."""
        assert self.inertia is not None
        vessel, total = self.vessel, np.sum(list(forces.values()), axis=0)
        acceleration = (total - preload) @ vessel.inverse(self.inertia).T
        if vessel.free.shape[1] < vessel.n:
            forces["joints"] = acceleration @ self.inertia.T - total
        acceleration = acceleration if given is None else given
        for force in vessel.forces:
            forces[force.name] -= acceleration @ force.added_mass(vessel.hydro).T
        forces["added_mass"] = (
            acceleration @ (vessel.mass + vessel.extra_added_mass - self.inertia).T
        )
        return acceleration

    def _add_work(self, forces: dict[str, Array], velocity: Array) -> None:
        kinetic = [float(v @ self.vessel.mass @ v) / 2 for v in velocity[[0, -1]]]
        if not self.energy:
            self._first_kinetic = kinetic[0]
        for name, force in forces.items():
            power = np.append(self._last_power.get(name, []), np.sum(force * velocity, axis=1))
            work = float(np.trapezoid(power, dx=self.step))
            self.energy[name], self._last_power[name] = self.energy.get(name, 0) + work, power[-1]
        self.energy["inertia"] = self._first_kinetic - kinetic[-1]

    def _time(self, first: int, rows: int) -> Array:
        time = np.arange(first, first + rows, dtype=float)
        time *= self.step
        return time + self.begin if self.begin else time

    def _sampled(self, sample: Sampler | None, first: int, rows: int, width: int) -> Array:
        if sample is None:
            return np.zeros((rows, width))
        return sample(self.step, self.begin / self.step + first, rows)

    @cached_property
    def _elevation(self) -> Sampler | None:
        return self.loading.elevation.sample if self.loading else None

    @cached_property
    def _wave_force(self) -> Sampler | None:
        return self.loading.force().sample if self.loading and not self.vessel.large_yaw else None

    @cached_property
    def _in_time(self) -> dict[str, Sampler | None]:
        conditions = self.forces.conditions
        if self.vessel.large_yaw:
            conditions = replace(conditions, loading=None)
        return {force.name: force.in_time(conditions) for force in self.vessel.forces}

    @cached_property
    def _preload_stiffness(self) -> Array:
        try:
            return self.vessel.preload_stiffness
        except NoEquilibriumError:  # an imposed motion needs none
            return np.zeros_like(self.vessel.mass)
