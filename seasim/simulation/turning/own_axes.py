"""A turning vessel as a plain one in its own axes, and the way back from there."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.frames import body_frames
from seasim.hydro.ogilvie import reference_added_mass
from seasim.simulation.compiled.algebra import entries_of
from seasim.simulation.compiled.records import Record
from seasim.simulation.elements.interface import Conditions, Force, Kernel, Sampler
from seasim.simulation.elements.table import ForceTable
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.large_yaw import SLIDING, UPRIGHT, YAW, turned
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.turning import kernel
from seasim.simulation.turning.waves import LEVEL, field_of, first_order
from seasim.simulation.water.field import Field
from seasim.waves.local import Bands

_SLOW = 0.25  # of the frequency of the longer waves: what is slower moves the hull through them
_SIZE = 2.5  # radii of gyration in yaw
# Kirchhoff's terms are those of level motion. With a part of the others, a round hull would spin.
_LEVEL = np.array([1, 1, 0, 0, 0, 1])
_STEPS_A_RADIAN = 4.0  # of a motion whose spring is not in the exact step


class OwnAxes(Force):
    """The one force of `stepped`, which an engine runs under `conditions` in place of `vessel`.

    Its `forces` are the vessel's own, once the engine is made. A motion that is `imposed` needs no
    equilibrium.
    """

    def __init__(self, vessel: Vessel, conditions: Conditions, *, imposed: bool = False) -> None:
        super().__init__(name="large_yaw")
        self.vessel, self.loading = vessel, conditions.loading
        self.conditions, nothing = replace(conditions, loading=None), np.zeros((6, 6))
        self._rest = np.zeros(6) if imposed else vessel.equilibrium
        self.stepped = vessel.changed(
            large_yaw=False,
            forces=(self,),
            stiffness=nothing,
            extra_stiffness=nothing,
            steady_load=np.zeros(6),
            _at_rest=(self._rest, nothing),
        )
        linear = [force.linear_part(vessel.hydro, self._rest) for force in vessel.forces]
        self._linear = np.sum(
            [(vessel.stiffness + vessel.extra_stiffness, nothing), *linear], axis=0
        )
        self.fields: dict[str, Field] = {}

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        """Only the terms of heave, roll and pitch are the same at every heading."""
        upright = np.zeros((2, 6, 6))
        upright[:, UPRIGHT, UPRIGHT] = self._linear[:, UPRIGHT, UPRIGHT]
        return upright[0], upright[1]

    def fastest_rate(self, hydro: HydroData, per_inertia: Array) -> float:
        left = per_inertia @ (self._linear - self.linear_part(hydro, self._rest))
        spring, damper = np.abs(np.linalg.eigvals(left)).max(axis=1)
        rates = [force.fastest_rate(hydro, per_inertia) for force in self.vessel.forces]
        rates += [2 / self.loading.longest_step] if self.loading else []
        return float(max(_STEPS_A_RADIAN * max(np.sqrt(spring), damper), *rates, 0.0))

    def kernel(self, conditions: Conditions) -> Kernel:
        vessel, start = self.vessel, np.asarray(conditions.start)
        conditions = replace(conditions, loading=self.loading)
        self.forces, cutoff = ForceTable(vessel.forces, conditions), self._make_fields()
        filters = np.zeros((kernel.SLOW_COUNT, 6))
        filters[: kernel.MOMENTUM_X, ::3] = start[[0, 1, YAW], None]
        waves = [(field.record.address, name == "waves") for name, field in self.fields.items()]
        momentum = _slow_inertia(vessel)[SLIDING] * _LEVEL
        self._record = record = Record(
            kernel.TURNING,
            forces=self.forces.record.address,
            state=[conditions.begin, *start[SLIDING], *start[SLIDING], start[YAW]],
            filters=filters,
            waves=np.array(waves, kernel.WAVE),
            springs=entries_of(-(vessel.stiffness + vessel.extra_stiffness)),
            steady_load=vessel.steady_load,
            **dict.fromkeys(("position", "velocity", "total"), np.zeros(6)),
            momentum=momentum,
            mass=np.trace(momentum) / 2,
            series=np.zeros((1, 6)),
            step=conditions.step,
            cutoff=cutoff,
            **dict(zip("xy", body_frames(vessel.hydro)[0].pivot, strict=False)),
            per_level=1 / LEVEL,
        )
        count = kernel.WAVES + 6 * len(waves) + self.forces.width(True)
        anchors = (field.anchor for field in self.fields.values())
        state = record["state"], record["filters"], *anchors, *self.forces.states
        signals = dict.fromkeys(map(str, range(count)), "")
        return Kernel(kernel.turning, record, signals, kernel.accept_turning, state)

    def _make_fields(self) -> float:
        """Returns the frequency in rad/s below which a motion is slow, or 0 in calm water."""
        if self.loading is None:
            return 0.0
        loading, mass = self.loading, self.vessel.mass
        size = _SIZE * np.sqrt(mass[YAW, YAW] / mass[0, 0])
        gains = {force.name: force.wave_gains(loading) for force in self.vessel.forces}
        for name, own in ({"waves": first_order(loading.hydro)} | gains).items():
            if field := own and field_of(own, loading, size):
                self.fields[name] = field
        return _SLOW * Bands(loading.waves, loading.hydro.g, np.inf).quantile(0.25)

    def over_steps(self, conditions: Conditions) -> Sampler | None:
        """An engine would take these loads to turn with the hull, so they go to the kernel."""
        samplers = list(
            filter(None, (force.over_steps(conditions) for force in self.vessel.forces))
        )
        if not samplers:
            return None

        def hand_over(step: float, first: float, count: int) -> Array:
            self._record.renew("series", sum(sample(step, first, count) for sample in samplers))
            self._record["series_from"] = first
            return np.zeros((count, 6))

        hand_over(conditions.step, 0, 2)
        return hand_over

    def failure(self, when: str) -> InputError:
        for field in self.fields.values():
            field.raise_any_error()
        if not np.isfinite(self._record["position"]).all() or not self.vessel.forces:
            return super().failure(when)
        return self.forces.failure(when)

    def position(self, stepped: Array) -> Array:
        """The true one (6,), for the engine's at the last accepted step."""
        return np.append(self._record["state"][[kernel.X, kernel.Y]], stepped[2:])

    def in_fixed_axes(self, chunks: Iterable[Chunk]) -> Iterator[Chunk]:
        """Of the engine's rows, all but the memory and the acceleration are turned."""
        for chunk in chunks:
            assert chunk.outputs is not None
            first = kernel.WAVES + 6 * len(self.fields)
            own = np.hsplit(chunk.outputs[:, kernel.CORIOLIS : first], 1 + len(self.fields))
            yield replace(
                chunk,
                position=np.hstack([chunk.outputs[:, SLIDING], chunk.position[:, 2:]]),
                velocity=turned(chunk.velocity, chunk.position[:, YAW]),
                outputs=chunk.outputs[:, first : first + self.forces.width(True)],
                in_own_axes=dict(zip(("turning", *self.fields), own, strict=True)),
            )


def distances_run(position: Array) -> Array:
    """The engine's positions (nt, 6) that the kernel takes for these true ones."""
    midway = (position[1:, YAW] + position[:-1, YAW]) / 2
    runs = turned(np.diff(position, axis=0), -midway).cumsum(axis=0)
    return np.vstack([position[:1], position[0] + runs])


def _slow_inertia(vessel: Vessel) -> Array:
    """M + A(0). With A∞ instead, a round body that spins would not drift in a straight line."""
    model, limit = vessel.radiation, vessel.radiation.added_mass_inf
    added = reference_added_mass(vessel.hydro) if limit is None else limit
    if model.states:
        slow = np.linalg.pinv(model.A)
        added = added - model.C @ slow @ slow @ model.B
    return vessel.mass + vessel.extra_added_mass + added
