"""How a mooring's lines, points and bodies are joined, and the water that they are in."""

from collections.abc import Sequence

import numpy as np

from seasim.arrays import Array, connected_groups
from seasim.errors import InputError
from seasim.hydro.frames import BodyFrame
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.forces.mooring.compiled.points import FAIRLEAD, POINT
from seasim.simulation.forces.mooring.line import MooringLine
from seasim.simulation.forces.mooring.point import MooringPoint

# What is recorded of each line besides the tension at its fairlead.
DETAILS = {"anchor": "N", "uplift": "N", "on_seabed": "m"}
NO_SEABED = -1e9  # m
_ON_THE_SEABED = 1e-4  # of the depth
_MOST_FREE_POINTS = 300


class Network:
    """The points are in the order that compiled code needs.

    Attributes
    ----------
    ends : (lines, 2), the index of each line's anchor and fairlead in `points`.
    weights : (lines,) N/m in water.
    seabeds : (lines,) the height of the seabed under each, m.
    """

    def __init__(
        self,
        lines: Sequence[MooringLine],
        assembly: Assembly,
        depth: float | None,
        rho: float,
        g: float,
    ) -> None:
        self.lines = lines
        self.assembly = assembly
        self.rho = rho
        self.g = g
        self.numbers = line_numbers(lines)
        if len(set(self.numbers)) < len(lines):
            raise InputError("Two lines have the same number. Number all of them, or none.")
        ends = [line.ends() for line in lines]
        points = list(dict.fromkeys(point for pair in ends for point in pair))
        frames = {p: assembly.named(p.body) for p in points if p.body is not None}
        self.frames: list[BodyFrame] = list({f.name: f for f in frames.values()}.values())
        self._on_hulls = {
            point: assembly.attachment(point.position, point.body, "a line")
            for frame in self.frames
            for point in points
            if point.body is not None and frames[point] is frame
        }
        self.free = [point for point in points if point.is_free]
        if len(self.free) > _MOST_FREE_POINTS:
            raise InputError(f"{len(self.free)} free points pass the limit of {_MOST_FREE_POINTS}.")
        self.points = [*self.free, *self._on_hulls, *(point for point in points if point.fixed)]
        index = {point: k for k, point in enumerate(self.points)}
        self.ends = np.array([[index[point] for point in pair] for pair in ends])
        self.masses, self.displaced = np.transpose(
            [(line.mass_per_length, rho * np.pi / 4 * line.diameter**2) for line in lines]
        )
        self.lengths = np.array([line.length for line in lines])
        self.stiffnesses = np.array([line.axial_stiffness for line in lines])
        self.breaks_at = np.array([line.breaks_at or np.inf for line in lines])
        self.weights = g * (self.masses - self.displaced)
        self.seabeds = np.zeros(len(lines))
        in_the_data = assembly.hydro.water_depth or np.inf
        for group in self._joined_lines():
            self.seabeds[group] = self._seabed_under(group, depth, in_the_data)

    def _joined_lines(self) -> list[Array]:
        """The sets of lines that free points join."""
        touches = (self.ends[:, :, None] == np.arange(len(self.free))).any(axis=1)
        if not touches.any():
            return list(np.arange(len(self.lines))[:, None])
        return connected_groups(touches @ touches.T)

    def _seabed_under(self, group: Array, depth: float | None, in_the_data: float) -> float:
        points = [self.points[k] for k in np.unique(self.ends[group])]
        if all(point.is_free for point in points):
            raise InputError(
                f"{points[0].label} is joined to no anchor and no body, by line "
                f"{self.numbers[group[0]]} or any other. Fix one end."
            )
        if depth is None:
            anchors = [point.position[2] for point in points if point.fixed]
            held = min(point.position[2] for point in points if not point.is_free)
            # A bollard on a quay is no sign of the seabed.
            if anchors and min(anchors) == held < 0:
                return float(held)
            return max(min(-in_the_data, held), NO_SEABED)
        for k in group:
            for point in (self.points[end] for end in self.ends[k]):
                if not point.is_free and point.position[2] < -depth * (1 + _ON_THE_SEABED):
                    raise InputError(
                        f"Line {self.numbers[k]} ends at z = {point.position[2]:g} m, below the "
                        f"seabed at depth = {depth:g} m. Correct one of them."
                    )
        return -depth

    @property
    def anchored_on_seabed(self) -> Array:
        """(lines,) whether each has a fixed anchor there."""
        anchors = [self.points[k] for k in self.ends[:, 0]]
        heights = np.array([point.position[2] if point.fixed else np.inf for point in anchors])
        return heights <= self.seabeds * (1 - _ON_THE_SEABED)

    def records(self, lifts: Array | None) -> dict[str, Array]:
        """The `fairleads` and the `points` for compiled code. `lifts` (points,) are in N."""
        points = np.zeros(len(self.points), POINT)
        points["place"] = [tuple(point.position) for point in self.points]
        points["seabed"][self.ends] = self.seabeds[:, None]
        for k, point in enumerate(self.free):
            self._describe(points[k], point)
        fairleads = [
            (k, on.record(), 0.0 if lifts is None else lifts[k])
            for k, on in enumerate(self._on_hulls.values(), len(self.free))
        ]
        return {"fairleads": np.array(fairleads, FAIRLEAD), "points": points}

    def _describe(self, record: np.void, point: MooringPoint) -> None:
        water = self.rho * point.volume
        record["place"]["z"] = max(point.position[2], record["seabed"])
        record["load"] = tuple(point.force - [0, 0, self.g * point.mass])
        record["buoyancy"] = self.g * water
        record["size"] = point.volume ** (1 / 3) or 1.0
        record["inertia"] = point.mass + point.added_mass * water
        record["drag"] = self.rho / 2 * point.drag_area

    def signal_units(self) -> dict[str, str]:
        names = [f"line{number}" for number in self.numbers]
        details = {f"{name}.{key}": unit for name in names for key, unit in DETAILS.items()}
        return dict.fromkeys(names, "N") | details


def line_numbers(lines: Sequence[MooringLine]) -> list[int]:
    return [k if line.number is None else line.number for k, line in enumerate(lines, 1)]


def as_rows(vectors: Array) -> Array:
    """(k, 3), from a field of `VECTOR`s."""
    return np.column_stack([vectors[axis] for axis in "xyz"])
