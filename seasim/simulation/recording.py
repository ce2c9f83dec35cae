"""Keep what was asked for from an engine's chunks, and nothing else."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.simulation.force_interface import Sampler, evaluate
from seasim.simulation.loading import Loading
from seasim.simulation.vessel import Vessel


@dataclass(frozen=True, eq=False)
class Recorder:
    """`inertia` is the engine's M + A∞ if the forces are wanted, and otherwise None."""

    vessel: Vessel
    loading: Loading | None
    step: float
    count: int
    columns: list[int]
    inertia: Array | None

    def record(self, chunks: Iterable[Array]) -> dict[str, Any]:
        """The fields of a `Result` that holds the whole run."""
        kept: dict[tuple[str, str], Array] = {}
        totals: dict[str, Any] = {}
        for first, found in self._channels(chunks, totals):
            for key, values in found.items():
                if len(values) == self.count:
                    kept[key] = values
                else:
                    if key not in kept:
                        kept[key] = np.empty((self.count, *values.shape[1:]))
                    kept[key][first : first + len(values)] = values
        return _fields(kept, totals)

    def pieces(self, chunks: Iterable[Array]) -> Iterator[tuple[int, dict[str, Any]]]:
        """Each chunk's first row and its fields, with the energy so far."""
        totals: dict[str, Any] = {}
        for first, found in self._channels(chunks, totals):
            yield first, _fields({key: np.array(values) for key, values in found.items()}, totals)

    def _channels(
        self, chunks: Iterable[Array], totals: dict[str, Any]
    ) -> Iterator[tuple[int, dict[tuple[str, str], Array]]]:
        vessel, first = self.vessel, 0
        timed = self._timed() if self.inertia is not None else {}
        units, energy, last = {}, dict[str, float](), dict[str, float]()
        for chunk in chunks:
            position, velocity = chunk[:2]
            motions = {("position", ""): position, ("velocity", ""): velocity}
            if self.inertia is not None:
                forces, motions["given_acceleration", ""] = self._forces(timed, first, chunk)
                motions |= {("forces", name): force for name, force in forces.items()}
                for name, load in forces.items():
                    power = np.append(last.get(name, []), np.sum(load * velocity, axis=1))
                    energy[name] = energy.get(name, 0.0) + float(np.trapezoid(power, dx=self.step))
                    last[name] = power[-1]
                energy["inertia"] = -float(velocity[-1] @ self.inertia @ velocity[-1]) / 2
            found = motions
            if self.columns != list(range(vessel.n)):
                found = {key: values[:, self.columns] for key, values in motions.items()}
            for force in vessel.forces:
                for name, (unit, values) in force.signals(vessel.hydro, position, velocity).items():
                    found["signals", f"{force.name}.{name}"], units[f"{force.name}.{name}"] = (
                        values,
                        unit,
                    )
            totals.update(signal_units=units, energy=dict(energy))
            yield first, found
            first += len(position)

    def _timed(self) -> dict[str, Sampler | None]:
        timed = {
            f.name: f.in_time(self.vessel.hydro, self.loading, np.inf) for f in self.vessel.forces
        }
        return timed | {"waves": self.loading.force().sample if self.loading else None}

    def _forces(
        self, timed: dict[str, Sampler | None], first: int, chunk: Array
    ) -> tuple[dict[str, Array], Array]:
        """Each force on the hull, and the acceleration that they give."""
        assert self.inertia is not None
        vessel, (position, velocity, memory) = self.vessel, chunk
        time = self.step * np.arange(first, first + len(position))

        def in_time(name: str) -> Array:
            sample = timed[name]
            return sample(self.step, first, time.size) if sample else np.zeros_like(position)

        forces = {"waves": in_time("waves"), "radiation": -memory}
        forces["radiation"] -= (
            velocity @ vessel.speed_damping.T + position @ vessel.speed_stiffness.T
        )
        forces["restoring"] = -position @ (vessel.stiffness + vessel.extra_stiffness).T
        forces["damping"] = -velocity @ vessel.extra_damping.T
        for force in vessel.forces:
            forces[force.name] = in_time(force.name) + evaluate(
                [force], vessel.hydro, time, position, velocity
            )
        total = np.sum(list(forces.values()), axis=0)
        acceleration = total @ vessel.inverse(self.inertia).T
        if vessel.free.shape[1] < vessel.n:
            forces["joints"] = acceleration @ self.inertia.T - total
        return forces, acceleration


def _fields(channels: dict[tuple[str, str], Array], totals: dict[str, Any]) -> dict[str, Any]:
    fields: dict[str, Any] = {"forces": {}, "signals": {}} | totals
    for (field, name), values in channels.items():
        fields[field] = fields[field] | {name: values} if name else values
    return fields
