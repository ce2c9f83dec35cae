"""Lines that are always at rest: their kernel, and their shapes."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.simulation.compiled.force_calls import call_once
from seasim.simulation.compiled.records import Record, structured
from seasim.simulation.elements.binding import Binding
from seasim.simulation.forces.mooring.compiled.catenary import HANG, LINE
from seasim.simulation.forces.mooring.compiled.statics import STILL, still_lines
from seasim.simulation.forces.mooring.network import Network, as_rows

_LIGHTEST = 1e-12  # of EA, for a whole line: the catenary needs some weight


def still_kernel(network: Network, friction: float, lifts: Array | None, stepping: bool) -> Binding:
    """Unless it is `stepping`, it solves to rounding, so that differences give its stiffness."""
    lightest = _LIGHTEST * network.stiffnesses / network.lengths
    free = len(network.free)
    weights = np.where(np.abs(network.weights) < lightest, lightest, network.weights)
    lines = structured(
        LINE,
        anchor=network.ends[:, 0],
        fairlead=network.ends[:, 1],
        length=network.lengths,
        compliance=1 / network.stiffnesses,
        weight=weights,
        seabed=network.seabeds,
        friction=friction * np.maximum(weights, 0) * network.anchored_on_seabed,
        breaks_at=network.breaks_at,
    )
    record = Record(
        STILL,
        **network.records(lifts),
        lines=lines,
        hangs=structured(HANG, horizontal=np.abs(weights) * network.lengths),
        system=np.zeros((3 * free, 3 * free + 1)),
        starts=np.zeros((free, 6)),
        tolerance=1e-5 if stepping else 1e-8,
        longest=network.lengths.max(),
    )
    state = record["hangs"], record["points"]
    return Binding(still_lines, record, network.signal_units(), memory=state, bodies=network.frames)


def unbalanced(network: Network, record: Record) -> str:
    """What went wrong in a kernel that has failed."""
    if (k := int(record["failed"])) < 0:
        return f"Line {network.numbers[-1 - k]} has no shape there. Check its length and its ends."
    return (
        f"{network.points[k].label} finds no equilibrium. Check its mass, its volume and its "
        "lines, and give the mooring a depth."
    )


@dataclass(frozen=True, eq=False)
class Rest:
    """The lines at one position of the bodies.

    Attributes
    ----------
    load : (n,) on the bodies.
    places, pulls : (points, 3) of the points, and of the lines on them, in m and N.
    tensions : (lines,) the largest in each, N.
    """

    network: Network
    load: Array
    places: Array
    pulls: Array
    tensions: Array
    _lines: Array
    _hangs: Array

    @classmethod
    def at(
        cls, network: Network, position: Array, friction: float = 0.0, lifts: Array | None = None
    ) -> "Rest":
        kernel = still_kernel(network, friction, lifts, False)
        count = len(network.lines)
        record = kernel.record
        posed = network.assembly.posed(position)
        if (found := call_once(kernel.function, record, posed, position.size, 4 * count)) is None:
            raise InputError(unbalanced(network, record))
        (load, signals), points = found, record["points"]
        tensions = np.maximum(signals[:count], signals[count::3])
        places = as_rows(points["place"])
        pulls = as_rows(points["pull"])
        return cls(network, load, places, pulls, tensions, record["lines"], record["hangs"])

    @property
    def on_seabed(self) -> Array:
        """(lines,) m."""
        return self._hangs["on_seabed"]

    def shape(self, k: int, segments: int) -> Array:
        """(segments + 1, 3) m: line `k`, from its anchor, at even steps of unstretched length."""
        line, hang = self._lines[k], self._hangs[k]
        weight = line["weight"]
        along = np.linspace(0, line["length"], segments + 1)
        pull = max(hang["horizontal"], 1e-12 * abs(weight) * line["length"])
        first = -hang["anchor"]["down"]
        lying = np.zeros_like(along)
        if hang["on_seabed"]:
            lying = np.clip(along + first / weight, 0, hang["on_seabed"])
        hanging = along - lying
        vertical = first + weight * hanging
        per_tension = 1 / (np.hypot(pull, vertical) + np.hypot(pull, first))
        up = hanging * (vertical + first) * (per_tension + line["compliance"] / 2)
        angles = 2 * np.arctanh(np.clip(weight * hanging * per_tension, -1 + 1e-16, 1 - 1e-16))
        out = pull * (angles / weight + along * line["compliance"]) + lying
        start, end = self.places[self.network.ends[k]]
        shape = start + np.outer(out / out[-1], end - start)  # which gathers up any slack
        shape[:-1, 2] = start[2] + up[:-1]
        return shape
