"""Lines that move: their kernel, brought to rest before it starts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.lanes import LANES
from seasim.errors import InputError, warn
from seasim.simulation.bodies.compiled.poses import VECTOR
from seasim.simulation.compiled.force_calls import call_once
from seasim.simulation.compiled.records import Record
from seasim.simulation.elements.binding import Binding
from seasim.simulation.forces.mooring.compiled import dynamics, lumped
from seasim.simulation.forces.mooring.line import MooringLine
from seasim.simulation.forces.mooring.network import Network, as_rows
from seasim.simulation.forces.mooring.still import Rest

_ROUGHEST, _LEFT_OVER = 5e-3, 1e-3  # of a line's tension
_PARTS_A_SEGMENT = 8  # of the time in which sound crosses it: no finer part is more accurate
_LONGEST_PART = 0.012  # of √(length/g), which keeps small waves accurate too
_MOST_PARTS = 2**12
_MOST_SETTLING = 3000  # steps
_STEEL = 7850.0  # kg/m³
_CREEP = 0.002  # of √(g·segment): the speed at which friction is complete
_SPARE = dict.fromkeys(("length", "mass", "axial_mass"), 1.0)  # a lane on which nothing acts


@dataclass(frozen=True)
class Surroundings:
    """What only moving lines feel. See `Mooring`."""

    current: tuple[float, ...]
    profile: dict[str, Any]  # of the sea's current, if that one is zero
    seabed_stiffness: float
    seabed_damping: float | None
    friction: float
    friction_damping: float | None


class MovingLines:
    """At rest with the bodies at `position`.

    `pulls` (points, 3) are theirs on the points then, and `catenaries` is where they started.
    """

    def __init__(
        self, network: Network, around: Surroundings, position: Array, lifts: Array | None
    ) -> None:
        self._network = network
        self.catenaries = Rest.at(network, position)
        batches = _batches(network.lines)
        self._record = record = _record(network, around, batches, self.catenaries, lifts)
        self._swing = math.sqrt(network.lengths.max() / network.g)
        self._posed = network.assembly.posed(position)
        self._settle(position)
        self.pulls = as_rows(record["points"]["pull"])

    def _settle(self, position: Array) -> None:
        """Let go from rest again and again, for ever longer, until nothing moves."""
        network, record, swing = self._network, self._record, self._swing
        record["parts_for_accuracy"] = record["parts_at_all"] = 1
        step, tensions = 1e-2 * swing, []
        for tries in range(_MOST_SETTLING):
            if (moved := self._let_go(position, step)) is None:
                step /= 3
                continue
            if moved < 1e-11 * network.lengths.max() * min(step / swing, 100):
                return
            tensions.append(record["state"][len(record["work"]) : -1, dynamics.TENSION].copy())
            step = min(2 * step, 1e4 * swing if tries < _MOST_SETTLING / 2 else swing)
        # A slack part may creep or flap in a current for ever, and yet pull on nothing.
        unsteady = np.ptp(tensions[-100:] or [0.0], axis=0) / record["ends"]["tension"]
        number = network.numbers[record["ends"]["line"][unsteady.argmax()]]
        while (moved := self._let_go(position, step)) is None and step > 1e-9 * swing:
            step /= 3
        if moved is None:
            raise InputError(f"Line {number} does not come to rest. Check it, and its segments.")
        if unsteady.max() > _ROUGHEST:
            warn(
                f"Line {number} is not quite at rest at the start. Leave out the first of the run."
            )

    def _let_go(self, position: Array, step: float) -> float | None:
        """One step with no history. Returns the longest move, unless it fails."""
        record = self._record
        signals = 4 * len(self._network.lines)
        state = record["state"]
        trial = record["trial"]
        count = len(record["work"])
        state[-1, :3], record["step"] = (-step, 1e300, 1), step
        if call_once(dynamics.moving_lines, record, self._posed, position.size, signals) is None:
            return None
        moved = np.abs(trial[:count] - state[:count])[:, : 3 * LANES].max()
        state[:] = trial
        nodes = state[:count].reshape(count, lumped.NODE_PLANES, LANES)
        nodes[:, lumped.VELOCITY :] = 0.0
        nodes[:, lumped.OLD_PLACE : lumped.OLD_VELOCITY] = nodes[:, : lumped.VELOCITY]
        state[count:-1, dynamics.OLD_TENSION] = state[count:-1, dynamics.TENSION]
        return float(moved)

    def kernel(self, step: float, begin: float) -> Binding:
        network, record = self._network, self._record
        segments = network.lengths / [line.segments for line in network.lines]
        crossing = (segments * np.sqrt(network.masses / network.stiffnesses)).min()
        record["step"], record["parts_tried"] = step, 0
        record["parts_for_accuracy"] = min(math.ceil(_PARTS_A_SEGMENT * step / crossing), 256)
        parts = math.ceil(step / (_LONGEST_PART * self._swing))
        record["fewest_parts"] = parts
        record["parts_at_all"] = parts * _MOST_PARTS
        record["state"][-1, :3] = begin, step / parts, parts
        return Binding(
            dynamics.moving_lines,
            record,
            network.signal_units(),
            dynamics.accept_lines,
            (record["state"], record["trial"], record["work"]),
            network.frames,
        )


def _batches(lines: Sequence[MooringLine]) -> list[list[int]]:
    alike: dict[int, list[int]] = {}
    for k, line in enumerate(lines):
        alike.setdefault(line.segments, []).append(k)
    return [ks[i : i + LANES] for ks in alike.values() for i in range(0, len(ks), LANES)]


def _record(
    network: Network,
    around: Surroundings,
    batches: list[list[int]],
    rest: Rest,
    lifts: Array | None,
) -> Record:
    free, first, carried = len(network.free), 0, set()
    spans, ends, properties, shapes = [], [], [], []
    # A slack line is judged by what hangs from it, or by a stretch that would not be noticed.
    tensions = np.maximum(rest.tensions, 1e-6 * network.stiffnesses)
    for number, batch in enumerate(batches):
        segments = network.lines[batch[0]].segments
        spans.append((first, first + segments, network.ends[batch].min() < free))
        for lane, k in enumerate(batch):
            for node, point in zip((first, first + segments), network.ends[k], strict=True):
                carries = point < free and point not in carried
                sizes = (tensions[k], network.breaks_at[k])
                ends.append((k, number, lane, node, point, carries, *sizes))
                carried.add(point)
        used = [_properties(network, around, k) for k in batch]
        lanes = used + [_SPARE] * (LANES - len(batch))
        properties.append([[lane.get(key, 0.0) for lane in lanes] for key in lumped.PROPERTIES])
        shapes.append(np.stack([rest.shape(k, segments) for k in np.resize(batch, LANES)], axis=2))
        first += segments + 1
    state = np.zeros((first + len(ends) + 1, lumped.NODE_PLANES, LANES))
    state[:first, :3] = state[:first, lumped.OLD_PLACE : lumped.OLD_VELOCITY] = np.vstack(shapes)
    work = np.zeros((first, lumped.WORK_PLANES, LANES))
    surface = np.add(around.current, [*around.profile["velocities"][0], 0.0])
    work[:, lumped.CURRENT : lumped.CURRENT + 3] = surface[:, None]
    return Record(
        dynamics.MOVING,
        **network.records(lifts),
        batches=np.array(spans, dynamics.BATCH),
        ends=np.array(ends, dynamics.END),
        lines=np.reshape(properties, (len(batches), -1)),
        **dict.fromkeys(("state", "trial"), state.reshape(len(state), -1)),
        work=work.reshape(first, -1),
        system=np.zeros((3 * free, 3 * free + 1)),
        velocities=np.zeros(len(network.points), VECTOR),
        profile=around.profile,
        roughest=_ROUGHEST,
        left_over=_LEFT_OVER,
    )


def _properties(network: Network, around: Surroundings, k: int) -> dict[str, float]:
    line = network.lines[k]
    length = line.length / line.segments
    per_length = line.mass_per_length
    mass, water = per_length * length, network.displaced[k] * length
    area = length * (line.diameter or math.sqrt(per_length / _STEEL * 4 / math.pi))
    pressure = network.rho / 2 * line.diameter * length
    stiffness = around.seabed_stiffness * area
    damping = 2 * math.sqrt(stiffness * (mass + line.added_mass * water))
    grip = around.friction_damping
    return {
        "length": length,
        "stiffness": line.axial_stiffness / length,
        "damping": line.damping_ratio * math.sqrt(line.axial_stiffness * per_length),
        "weight": network.weights[k] * length,
        "mass": mass + line.added_mass * water,
        "axial_mass": mass + line.axial_added_mass * water,
        "drag": line.drag * pressure,
        "axial_drag": line.axial_drag * math.pi * pressure,
        "seabed": network.seabeds[k],
        "bed_stiffness": stiffness,
        "bed_damping": damping if around.seabed_damping is None else around.seabed_damping * area,
        "friction": around.friction,
        "grip": mass * math.sqrt(network.g / length) / _CREEP if grip is None else grip,
        "whole": 1.0,
    }
