"""A sweep's cases, gathered into sea states and designs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.validation.swept_case import SweptCase

SEEDS = "sea.seed", "swell.seed"
YEAR = 365.25 * 86_400  # s
RUN_AGAIN = "Run the sweep again with --restart."


@dataclass(frozen=True)
class SeaState:
    """The cases that differ only in their seeds.

    `ran` has each seed that gave a result, once. `weight` is that of all its cases.
    """

    values: dict[str, Any]
    weight: float
    ran: list[SweptCase]
    failed: int

    def figures(self, channel: str, figure: str) -> Array:
        return np.array([case.channels[channel][figure] for case in self.ran], dtype=float)

    def has(self, channel: str) -> bool:
        return bool(self.ran) and all(channel in case.channels for case in self.ran)

    def extremes(self, channel: str, minima: bool) -> Array:
        """Each seed's maximum, or else minus its minimum, so that one law serves both."""
        return -self.figures(channel, "minimum") if minima else self.figures(channel, "maximum")

    @property
    def past_limits(self) -> int:
        """How many of its seeds passed a limit of the theory."""
        return sum(bool(case.breaches) for case in self.ran)


@dataclass(frozen=True)
class Design:
    """One choice of the grid's `values`, in each sea state of the scatter table."""

    values: dict[str, Any]
    states: list[SeaState]

    @property
    def shares(self) -> Array:
        """Of the time, for each sea state."""
        weights = np.array([state.weight for state in self.states])
        return weights / weights.sum()

    def own(self, state: SeaState) -> dict[str, Any]:
        """The values that tell `state` from the others."""
        return {key: value for key, value in state.values.items() if key not in self.values}

    def gap(self, channel: str) -> str:
        """Why a sum over the sea states cannot be made, if it cannot."""
        lost = [state for state in self.states if not state.has(channel)]
        if not lost:
            return ""
        return (
            f"No case gave {channel} in {len(lost)} of the sea states, which may be the worst. "
            f"Mend them or take them out of the table. The first: {named(self.own(lost[0]))}."
        )

    def doubts(self, parts: Array) -> list[str]:
        """Of a sum to which each sea state gives one of the `parts`."""
        notes = []
        if failed := sum(state.failed for state in self.states if state.ran):
            notes.append(f"Seeds that failed are left out: {failed}.")
        past = parts[[bool(state.past_limits) for state in self.states]].sum()
        if past > 0.005 * parts.sum():
            notes.append(f"{past / parts.sum():.0%} comes from seas past the theory's limits.")
        return notes


def named(values: dict[str, Any]) -> str:
    return ", ".join(f"{key.removeprefix('sea.')} {value}" for key, value in values.items())


def full_key(key: str) -> str:
    """A bare key belongs to [sea]."""
    return key if "." in key else f"sea.{key}"


def sea_states(cases: Iterable[SweptCase]) -> list[SeaState]:
    found = []
    for values, group in _grouped(cases, SEEDS):
        # A row that a scatter table repeats adds weight, but it is no new sample.
        ran = {repr(case.values): case for case in group if case.error is None}
        failed = sum(case.error is not None for case in group)
        found.append(SeaState(values, sum(c.weight for c in group), list(ran.values()), failed))
    return found


def designs(states: Iterable[SeaState], over: Sequence[str]) -> list[Design]:
    """Sea states are of one design if they differ only in the keys `over`."""
    return [Design(values, group) for values, group in _grouped(states, over)]


def _grouped(
    items: Iterable[Any], without: Sequence[str]
) -> list[tuple[dict[str, Any], list[Any]]]:
    groups: dict[str, tuple[dict[str, Any], list[Any]]] = {}
    for item in items:
        rest = {key: value for key, value in item.values.items() if key not in without}
        groups.setdefault(repr(rest), (rest, []))[1].append(item)
    return list(groups.values())
