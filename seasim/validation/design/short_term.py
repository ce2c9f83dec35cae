"""The maximum to expect in one sea state, from its seeds."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.errors import InputError
from seasim.validation.design.gumbel import FEWEST, Estimate, fit_gumbel, reduced_variate
from seasim.validation.design.sea_states import RUN_AGAIN, SeaState


@dataclass(frozen=True)
class SeedExtremes:
    """One channel's maximum in one sea state, or its minimum, in the channel's unit.

    Attributes
    ----------
    values : the sea state and the design, by scenario key.
    duration : s, that the three estimates are for; None if the sweep did not store it.
    observed : each seed's own extreme, over its record.
    mean, most_probable, p90 : the last is passed in one storm of ten.
    failed, past_limits : how many seeds gave no result, and how many passed the theory's limits.
    """

    channel: str
    values: dict[str, Any]
    minima: bool
    duration: float | None
    observed: list[float]
    mean: Estimate
    most_probable: Estimate
    p90: Estimate
    failed: int
    past_limits: int


def seed_extremes(
    states: list[SeaState], channel: str, duration: float | None, minima: bool
) -> list[SeedExtremes]:
    """For each of the `states` that has enough seeds."""
    enough = [state for state in states if len(state.ran) >= FEWEST and state.has(channel)]
    if not enough:
        raise InputError(
            f"a Gumbel fit needs {FEWEST} seeds of a sea state, and 20 are usual. Add a line "
            "such as seed = [1, 2, 3] to [sweep.grid]."
        )
    return [_fitted(state, channel, duration, minima) for state in enough]


def _fitted(state: SeaState, channel: str, duration: float | None, minima: bool) -> SeedExtremes:
    lengths = [case.duration for case in state.ran if case.duration]
    shift, record = 0.0, lengths[0] if lengths else None
    if duration is not None:
        if record is None:
            raise InputError(
                "an earlier release did not store the length of these records, so their maxima "
                f"cannot be scaled to a storm's duration. {RUN_AGAIN}"
            )
        shift = float(np.log(duration / record))  # a storm's law is the record's, to a power
    extremes = state.extremes(channel, minima)
    law = fit_gumbel(extremes)
    levels = [law.at(shift + y) for y in (np.euler_gamma, 0.0, float(reduced_variate(0.9)))]
    mean, most_probable, p90 = (level.negated() if minima else level for level in levels)
    return SeedExtremes(
        channel,
        state.values,
        minima,
        duration or record,
        (-extremes if minima else extremes).tolist(),
        mean,
        most_probable,
        p90,
        state.failed,
        state.past_limits,
    )
