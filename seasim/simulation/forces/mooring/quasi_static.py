"""Catenary lines that are always at rest."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, positive, symmetric_part
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER
from seasim.simulation import sections
from seasim.simulation.force_interface import Force, Signals, evaluate
from seasim.simulation.forces.mooring.catenary import tabulated
from seasim.simulation.forces.mooring.line import MooringLine
from seasim.simulation.joints import body_frame
from seasim.simulation.sections import Sections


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
            grid, table, at_rest = tabulated(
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
