"""Catenary lines that are always at rest."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, positive, symmetric_part
from seasim.errors import DivergenceError, InputError
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.hydro.dofs import RIGID
from seasim.simulation.compiled.force_calls import (
    DONE,
    FAILED,
    force_function,
)
from seasim.simulation.compiled.jit import inlined
from seasim.simulation.compiled.records import (
    ARRAY,
    Record,
    items,
    record_at,
    structured,
    vector,
)
from seasim.simulation.force_interface import Conditions, Force, Kernel
from seasim.simulation.force_table import ForceTable
from seasim.simulation.forces.mooring.catenary import PullTable, tabulated
from seasim.simulation.forces.mooring.line import MooringLine
from seasim.simulation.joints import body_frame

_BODY = np.dtype([(motion, np.int64) for motion in RIGID])
_VECTOR = np.dtype([("x", float), ("y", float), ("z", float)])
_AXIS = np.dtype([("first", float), ("step", float), ("count", np.int64)])
_PULL = np.dtype([("horizontal", float), ("vertical", float)])
_LINE = np.dtype(
    [
        ("body", _BODY),
        ("arm", _VECTOR),  # from the body's reference point to the fairlead, at rest
        ("from_anchor", _VECTOR),  # to that reference point
        ("spans", _AXIS),
        ("heights", _AXIS),
        ("first_pull", np.int64),
    ]
)
_MOORING = np.dtype([("lines", ARRAY), ("pulls", ARRAY), ("ballast", ARRAY)])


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

    def __post_init__(self) -> None:
        assign(self, lines=tuple(self.lines))
        if not self.lines or not all(isinstance(line, MooringLine) for line in self.lines):
            raise InputError("A mooring needs a list of one or more MooringLine.")
        if self.reach is not None:
            positive("reach", self.reach)

    def kernel(self, conditions: Conditions) -> Kernel:
        hydro, lines, pulls = conditions.hydro, [], []
        ballast = np.zeros(hydro.n)
        for k, line in enumerate(self.lines):
            six, origin = body_frame(hydro, line.body)
            table, arm = self._table(hydro, k), line.fairlead - origin
            axes = [(x[0], x[1] - x[0], x.size) for x in (table.spans, table.heights)]
            first = k * table.vertical.size
            lines.append((tuple(six), tuple(arm), tuple(origin - line.anchor), *axes, first))
            pulls.append(structured(_PULL, horizontal=table.horizontal, vertical=table.vertical))
            if self.ballasted:
                lift = np.array([0.0, 0.0, table.vertical_at_rest])
                ballast[six] += [*lift, *np.cross(arm, lift)]
        record = Record(
            _MOORING, lines=np.array(lines, _LINE), pulls=np.array(pulls), ballast=ballast
        )
        return Kernel(_mooring, record, {f"line{k + 1}": "N" for k in range(len(lines))})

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
        found = ForceTable([self], Conditions(hydro)).at_rest(np.reshape(position, (-1, hydro.n)))
        if np.isnan(found).any():
            raise InputError(f"A fairlead of '{self.name}' is beyond its reach there. Widen it.")
        return found.reshape(np.shape(position))

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        nudges = 1e-5 * np.eye(hydro.n)
        ahead, behind = self.force(hydro, [position + nudges, position - nudges])
        return -symmetric_part((ahead - behind) / 2e-5), np.zeros_like(ahead)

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
    lines, ballast = items(mooring.lines, _LINE), vector(mooring.ballast)
    for i in range(n):
        load[i] = ballast[i]
    for k in range(len(lines)):
        line = lines[k]
        body = line.body
        x, y, z = _turned(line.arm, position[body.roll], position[body.pitch], position[body.yaw])
        east = line.from_anchor.x + position[body.surge] + x
        north = line.from_anchor.y + position[body.sway] + y
        height = line.from_anchor.z + position[body.heave] + z
        span = math.sqrt(east * east + north * north) + 1e-300
        horizontal, vertical = _pull(line, items(mooring.pulls, _PULL), span, height)
        if math.isnan(horizontal):
            return FAILED
        fx, fy, fz = -horizontal * east / span, -horizontal * north / span, -vertical
        load[body.surge] += fx
        load[body.sway] += fy
        load[body.heave] += fz
        load[body.roll] += y * fz - z * fy
        load[body.pitch] += z * fx - x * fz
        load[body.yaw] += x * fy - y * fx
        signals[k] = math.sqrt(fx * fx + fy * fy + fz * fz)
    return DONE


@inlined
def _turned(arm: Any, roll: float, pitch: float, yaw: float) -> tuple[float, float, float]:
    x, y, z = arm.x, arm.y, arm.z
    y, z = y * math.cos(roll) - z * math.sin(roll), y * math.sin(roll) + z * math.cos(roll)
    x, z = x * math.cos(pitch) + z * math.sin(pitch), z * math.cos(pitch) - x * math.sin(pitch)
    x, y = x * math.cos(yaw) - y * math.sin(yaw), x * math.sin(yaw) + y * math.cos(yaw)
    return x, y, z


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
