"""Catenary lines that are always at rest."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from seasim.arrays import Array, assign, positive, symmetric_part
from seasim.compiled.jit import inlined
from seasim.errors import DivergenceError, InputError
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.hydro.frames import whole_body
from seasim.hydro.travel import warn_if_misplaced
from seasim.simulation.compiled.bodies import (
    BODY,
    VECTOR,
    add_force,
    body_record,
    pivot_place,
    turned,
)
from seasim.simulation.compiled.force_calls import (
    DONE,
    FAILED,
    force_function,
)
from seasim.simulation.compiled.records import (
    ARRAY,
    Record,
    items,
    record_at,
    structured,
)
from seasim.simulation.force_interface import Conditions, Force, Kernel
from seasim.simulation.force_table import ForceTable, stiffness_by_differences
from seasim.simulation.forces.mooring.catenary import PullTable, tabulated
from seasim.simulation.forces.mooring.line import MooringLine

_AXIS = np.dtype([("first", float), ("step", float), ("count", np.int64)])
_PULL = np.dtype([("horizontal", float), ("vertical", float)])
_LINE = np.dtype(
    [
        ("body", BODY),
        ("arm", VECTOR),  # from the body's pivot to the fairlead, at rest
        ("anchor", VECTOR),
        ("lift", float),  # the spare buoyancy that carries it, if the hull is ballasted
        ("lift_arm", VECTOR),
        ("spans", _AXIS),
        ("heights", _AXIS),
        ("first_pull", np.int64),
    ]
)
_MOORING = np.dtype([("lines", ARRAY), ("pulls", ARRAY)])


@dataclass(frozen=True, eq=False)
class Mooring(Force):
    """Catenary `lines`. It records each line's tension at the fairlead.

    Attributes
    ----------
    ballasted : whether the hull floats at its design draught with the lines attached, so that
        their pull at rest is already balanced. Otherwise it sinks until it carries them.
    reach : how far a fairlead may move sideways, in m; by default 0.4 of its height above the
        anchor. It may rise or fall by 0.4 of that.
    """

    lines: Sequence[MooringLine]
    _: KW_ONLY
    ballasted: bool = False
    reach: float | None = None
    name: str = "mooring"
    moors: ClassVar[bool] = True

    def __post_init__(self) -> None:
        assign(self, lines=tuple(self.lines))
        if not self.lines or not all(isinstance(line, MooringLine) for line in self.lines):
            raise InputError("A mooring needs a list of one or more MooringLine.")
        if self.reach is not None:
            positive("reach", self.reach)

    @property
    def balances_weight(self) -> bool:
        return self.ballasted

    def check(self, hydro: HydroData) -> None:
        for line in self.lines:
            warn_if_misplaced(hydro, whole_body(hydro, line.body))
        super().check(hydro)

    def kernel(self, conditions: Conditions) -> Kernel:
        hydro, lines, pulls, frames = conditions.hydro, [], [], {}
        for k, line in enumerate(self.lines):
            frame, table = whole_body(hydro, line.body), self._table(hydro, k)
            x, y, z = line.fairlead - frame.pivot
            ends = body_record(frame), (x, y, z), tuple(line.anchor)
            # The hydrostatics about the pivot hold the height at which the buoyancy acts.
            ballast = self.ballasted * table.vertical_at_rest, (x, y, 0.0)
            axes = [(at[0], at[1] - at[0], at.size) for at in (table.spans, table.heights)]
            lines.append((*ends, *ballast, *axes, k * table.vertical.size))
            pulls.append(structured(_PULL, horizontal=table.horizontal, vertical=table.vertical))
            frames[frame.name] = frame
        record = Record(_MOORING, lines=np.array(lines, _LINE), pulls=np.array(pulls))
        signals = {f"line{k + 1}": "N" for k in range(len(lines))}
        return Kernel(_mooring, record, signals, bodies=list(frames.values()))

    def _table(self, hydro: HydroData, k: int) -> PullTable:
        line = self.lines[k]
        run = line.fairlead - line.anchor
        displaced = (hydro.rho or SEA_WATER) * np.pi / 4 * line.diameter**2
        if (weight := hydro.g * (line.mass_per_length - displaced)) <= 0:
            raise InputError(f"Line {k + 1} floats. Check its mass_per_length and diameter.")
        # Rounding lets lines of the same shape share one table.
        shape = (
            float(f"{x:.6g}") for x in (np.hypot(*run[:2]), run[2], self.reach or 0.4 * run[2])
        )
        return tabulated(*shape, line.length, line.axial_stiffness, weight)

    def force(self, hydro: HydroData, position: Any) -> Array:
        """The force on the hull at each `position` (..., n), about the moved reference point."""
        table, rows = ForceTable([self], Conditions(hydro)), np.reshape(position, (-1, hydro.n))
        try:
            outputs = table.along(np.zeros(len(rows)), rows, np.zeros(rows.shape), with_loads=True)
        except DivergenceError:
            raise InputError(
                f"A fairlead of '{self.name}' is beyond its reach there. Widen it."
            ) from None
        return table.loads(outputs)[self.name].reshape(np.shape(position))

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        stiffness = symmetric_part(stiffness_by_differences(self, hydro, position))
        return stiffness, np.zeros_like(stiffness)

    def failure(self, when: str) -> InputError:
        return DivergenceError(
            f"The run stopped {when}: a fairlead went beyond the mooring's reach. Strengthen the "
            "lines, or give a larger reach."
        )


@force_function
def _mooring(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    mooring = record_at(address, _MOORING)
    lines = items(mooring.lines, _LINE)
    for k in range(len(lines)):
        line = lines[k]
        x, y, z = turned(line.body, position, line.arm)
        east, north, up = pivot_place(line.body, position)
        east, north = east + x - line.anchor.x, north + y - line.anchor.y
        span = math.sqrt(east * east + north * north) + 1e-300
        horizontal, vertical = _pull(
            line, items(mooring.pulls, _PULL), span, up + z - line.anchor.z
        )
        if math.isnan(horizontal):
            return FAILED
        force = -horizontal * east / span, -horizontal * north / span, -vertical
        add_force(line.body, (x, y, z), force, load)
        if line.lift:
            add_force(
                line.body, turned(line.body, position, line.lift_arm), (0.0, 0.0, line.lift), load
            )
        signals[k] = math.sqrt(horizontal * horizontal + vertical * vertical)
    return DONE


@inlined
def _pull(line: Any, pulls: Any, span: float, height: float) -> tuple[float, float]:
    """The horizontal and the vertical pull, or NaN outside the line's table."""
    u = (span - line.spans.first) / line.spans.step
    w = (height - line.heights.first) / line.heights.step
    if not (1 <= u < line.spans.count - 2 and 1 <= w < line.heights.count - 2):
        return math.nan, math.nan
    along, up = _cubic_weights(u - int(u)), _cubic_weights(w - int(w))
    horizontal = vertical = 0.0
    for i in range(4):
        first = line.first_pull + (int(u) + i - 1) * line.heights.count + int(w) - 1
        for j in range(4):
            horizontal += along[i] * up[j] * pulls[first + j].horizontal
            vertical += along[i] * up[j] * pulls[first + j].vertical
    return horizontal, vertical


@inlined
def _cubic_weights(u: float) -> tuple[float, float, float, float]:
    """Catmull-Rom's, for the points at −1, 0, 1 and 2."""
    v = 1 - u
    return -u * v * v / 2, 1 + u * u * (1.5 * u - 2.5), 1 + v * v * (1.5 * v - 2.5), -u * u * v / 2
