"""Fatigue life at a site, by Miner's rule over its sea states."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.errors import InputError
from seasim.validation.design.curves import FatigueCurve
from seasim.validation.design.sea_states import RUN_AGAIN, YEAR, Design
from seasim.validation.swept_case import SweptCase

_NO_DAMAGE = 1e-300


@dataclass(frozen=True)
class FatigueLife:
    """Miner's sum for one design, with no safety factor.

    Attributes
    ----------
    design : the grid's values, by scenario key.
    yearly_damage : None if the `notes` say why there is none.
    years : until the damage is 1; None if it never is, or if it is not known.
    governing : the sea state that does the most damage.
    """

    channel: str
    design: dict[str, Any]
    yearly_damage: float | None
    years: float | None
    governing: dict[str, Any] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)


def fatigue_life(design: Design, channel: str, curve: FatigueCurve, slope: float) -> FatigueLife:
    """`slope` is that of the cases' equivalent ranges."""
    if gap := design.gap(channel):
        return FatigueLife(channel, design.values, None, None, notes=[gap])
    rates = [
        np.mean([_damage_rate(case, channel, curve, slope) for case in state.ran])
        for state in design.states
    ]
    parts = YEAR * design.shares * rates
    if (damage := float(parts.sum())) < _NO_DAMAGE:
        return FatigueLife(channel, design.values, 0.0, None, notes=["It has no cycles."])
    governing = design.own(design.states[parts.argmax()])
    return FatigueLife(channel, design.values, damage, 1 / damage, governing, design.doubts(parts))


def _damage_rate(case: SweptCase, channel: str, curve: FatigueCurve, slope: float) -> float:
    """Per second."""
    row = case.channels[channel]
    if "equivalent_range" not in row:
        raise InputError(
            f"the cycles of {channel} were not counted. Name it in fatigue under [sweep]. "
            f"{RUN_AGAIN}"
        )
    if curve.slope == slope and curve.second_slope in (None, slope):
        return float(curve.damage(row["equivalent_range"]))
    if "cycles" not in row or not case.duration:
        raise InputError(
            f"an earlier release kept the fatigue of {channel} only for one slope, {slope:g}. "
            f"{RUN_AGAIN} Or use a straight curve of that slope."
        )
    ranges, counts = np.reshape(row["cycles"], (-1, 2)).T
    return float(counts @ curve.damage(ranges)) / case.duration
