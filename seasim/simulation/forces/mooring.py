"""Quasi-static catenary lines: solved by MoorPy once, and tabulated for the kernel."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, positive, symmetric_part
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.simulation import sections
from seasim.simulation.forces.base import Force, Signals, evaluate
from seasim.simulation.joints import body_frame
from seasim.simulation.sections import Sections

_SPANS, _HEIGHTS = 161, 21
_HEIGHT_SHARE = 0.4  # of the reach


@dataclass(frozen=True, eq=False)
class MooringLine:
    """One uniform line, from an anchor on a flat seabed to a fairlead on a body.

    Attributes
    ----------
    fairlead, anchor : (3,) m in the global axes, with the body at rest.
    length : unstretched, m.
    mass_per_length : in air, kg/m.
    diameter : of the volume that it displaces, m.
    axial_stiffness : EA, N.
    body : its name, or its number from 1.
    """

    fairlead: Any
    anchor: Any
    length: float
    mass_per_length: float
    diameter: float
    axial_stiffness: float
    body: str | int = 1

    def __post_init__(self) -> None:
        for key in "fairlead", "anchor":
            assign(self, **{key: checked(key, getattr(self, key), (3,))})
        for key in "length", "mass_per_length", "diameter", "axial_stiffness":
            assign(self, **{key: positive(key, getattr(self, key), or_zero=key == "diameter")})
        if self.anchor[2] >= self.fairlead[2]:
            raise InputError("A line's anchor must lie below its fairlead. z points up.")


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

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        lines, tables, pull = [], [], np.zeros(hydro.n)
        for k, line in enumerate(self.lines):
            six, origin = body_frame(hydro, line.body)
            run = line.fairlead - line.anchor
            weight = hydro.g * (
                line.mass_per_length - (hydro.rho or SEA_WATER) * np.pi / 4 * line.diameter**2
            )
            if weight <= 0:
                raise InputError(f"Line {k + 1} floats. Check its mass_per_length and diameter.")
            shape = np.hypot(*run[:2]), run[2], self.reach or 0.4 * run[2]
            grid, table, at_rest = _tabulated(
                *(float(f"{x:.6g}") for x in shape), line.length, line.axial_stiffness, weight
            )
            lines.append(
                [*six, *(line.fairlead - origin), *(origin - line.anchor), *grid, k * len(table)]
            )
            tables.append(table)
            down = np.array([0.0, 0.0, -at_rest])
            pull[six] += [*down, *np.cross(line.fairlead - origin, down)]
        rows = {sections.LINES: np.array(lines), sections.LINE_TABLE: np.vstack(tables)}
        return rows | ({sections.STEADY: -pull[None]} if self.ballasted else {})

    def force(self, hydro: HydroData, position: Any) -> Array:
        """The force on the hull at each `position` (..., n), about the moved reference point."""
        flat = np.reshape(position, (-1, hydro.n)).astype(float)
        found = evaluate([self], hydro, np.zeros(len(flat)), flat, 0 * flat)
        if np.isnan(found).any():
            raise InputError(f"A fairlead of '{self.name}' is beyond its reach there. Widen it.")
        return found.reshape(np.shape(position))

    def linear_part(self, hydro: HydroData, position: Array) -> tuple[Array, Array]:
        nudges = 1e-5 * np.eye(hydro.n)
        slope = (self.force(hydro, position + nudges) - self.force(hydro, position - nudges)) / 2e-5
        return -symmetric_part(slope), np.zeros_like(slope)

    def signals(self, hydro: HydroData, position: Array, velocity: Array) -> Signals:
        from seasim.simulation.kernels import line_tensions

        packed, tensions = Sections(self.rows(hydro)), np.empty((len(self.lines), len(position)))
        line_tensions(packed.buffer, packed.layout, np.array(position), tensions)
        return {f"line{k + 1}": ("N", tension) for k, tension in enumerate(tensions)}


@cache
def _tabulated(
    span: float, height: float, reach: float, length: float, stiffness: float, weight: float
) -> tuple[list[float], Array, float]:
    """The grid (first, step and count, of span then height), the horizontal and vertical pull at
    each of its points, and the vertical pull at rest."""
    try:
        from moorpy.Catenary import catenary
    except ImportError:
        raise InputError("Mooring lines need MoorPy. Install it: pip install moorpy") from None

    rise = min(_HEIGHT_SHARE * reach, 0.7 * height)
    # The interpolation needs one more point beyond each end.
    spans = span + reach * np.linspace(-1, 1, _SPANS) * (_SPANS - 1) / (_SPANS - 3)
    heights = height + rise * np.linspace(-1, 1, _HEIGHTS) * (_HEIGHTS - 1) / (_HEIGHTS - 3)
    table = np.empty((_SPANS, _HEIGHTS, 2))
    for i, j in np.ndindex(_SPANS, _HEIGHTS):
        try:
            with np.errstate(all="ignore"):
                ends = catenary(
                    abs(spans[i]), heights[j], length, stiffness, weight, Tol=1e-7 * length
                )
        except Exception as error:  # MoorPy has its own kinds
            raise InputError(
                f"MoorPy cannot solve a line of {length:g} m over a span of {spans[i]:.4g} m: "
                f"{str(error)[:80]}. Check the line, or give a smaller reach."
            ) from error
        table[i, j] = -ends[2] * np.sign(spans[i]), -ends[3]
    grid = [spans[0], spans[1] - spans[0], _SPANS, heights[0], heights[1] - heights[0], _HEIGHTS]
    return grid, table.reshape(-1, 2), float(table[_SPANS // 2, _HEIGHTS // 2, 1])
