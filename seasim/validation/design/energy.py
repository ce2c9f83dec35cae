"""What a converter absorbs in a year at a site."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.validation.design.sea_states import YEAR, Design

_JOULES_IN_MWH = 3.6e9


@dataclass(frozen=True)
class YearlyEnergy:
    """What all take-offs of one design absorb, before any losses or downtime.

    Attributes
    ----------
    design : the grid's values, by scenario key.
    mean_power : W, over the year.
    megawatt_hours : in a year of 365.25 days.
    """

    design: dict[str, Any]
    mean_power: float
    megawatt_hours: float
    notes: list[str] = field(default_factory=list)


def yearly_energy(design: Design) -> YearlyEnergy:
    powers = [np.mean([case.power or 0.0 for case in s.ran] or [0.0]) for s in design.states]
    parts = design.shares * powers
    notes, power = design.doubts(np.abs(parts)), float(parts.sum())
    if lost := design.shares[[not state.ran for state in design.states]].sum():
        notes.append(f"Sea states that failed give nothing: {100 * lost:.3g}% of the time.")
    return YearlyEnergy(design.values, power, power * YEAR / _JOULES_IN_MWH, notes)
