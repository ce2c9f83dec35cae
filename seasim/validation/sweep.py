"""The outcome of many runs, and what is concluded from them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array


@dataclass(frozen=True)
class SweptCase:
    """One run: its `values` by scenario key, and each channel's statistics or else its `error`.

    A channel has the fields of `Statistics`, and `equivalent_range` if its fatigue was counted.
    """

    index: int
    values: dict[str, Any]
    weight: float
    channels: dict[str, dict[str, Any]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    error: str | None = None

    @property
    def power(self) -> float | None:
        """The mean that all take-offs absorb, in W."""
        means = [row["mean"] for name, row in self.channels.items() if name.endswith(".power")]
        return sum(means) if means else None


@dataclass(frozen=True)
class Sweep:
    """The finished `cases` of `total`; `limits` are on standard deviations, by channel."""

    title: str
    fingerprint: str
    total: int
    limits: dict[str, float]
    slope: float
    cases: list[SweptCase] = field(default_factory=list)

    @property
    def failed(self) -> list[SweptCase]:
        return [case for case in self.cases if case.error is not None]

    @property
    def units(self) -> dict[str, str]:
        return {name: row["unit"] for case in self.cases for name, row in case.channels.items()}

    def operable(self, case: SweptCase) -> bool:
        """A case that failed is not operable."""
        return all(
            name in case.channels and case.channels[name]["std"] <= limit
            for name, limit in self.limits.items()
        )

    @property
    def operability(self) -> float | None:
        return _mean(self.cases, self.operable) if self.limits else None

    @property
    def mean_power(self) -> float | None:
        """W, by weight over the cases that ran."""
        return _mean(self.cases, lambda case: case.power)

    @property
    def fatigue(self) -> dict[str, float]:
        """Each counted channel's equivalent range at 1 Hz, by weight over the cases that ran."""
        found = {}
        for name in self.units:

            def damage(case: SweptCase, name: str = name) -> float | None:
                size = case.channels.get(name, {}).get("equivalent_range")
                return None if size is None else size**self.slope

            if (mean := _mean(self.cases, damage)) is not None:
                found[name] = mean ** (1 / self.slope)
        return found

    @property
    def extremes(self) -> dict[str, dict[str, Any]]:
        """Each channel's least and greatest value, and the index of the case that gave it."""
        found = {}
        for name in self.units:
            rows = [
                (case.channels[name], case.index) for case in self.cases if name in case.channels
            ]
            low = min((row["minimum"], index) for row, index in rows)
            high = max((row["maximum"], index) for row, index in rows)
            keys = "minimum", "minimum_case", "maximum", "maximum_case"
            found[name] = dict(zip(keys, (*low, *high), strict=True))
        return found

    @property
    def axes(self) -> list[tuple[str, list[Any]]]:
        """The keys of a matrix's rows and columns with their values: Hs and the period first."""
        levels = {}
        for key in self.cases[0].values:
            seen = list({repr(c.values[key]): c.values[key] for c in self.cases}.values())
            levels[key] = sorted(seen) if all(isinstance(x, int | float) for x in seen) else seen
        rank = {"sea.hs": 0, "sea.tp": 1, "sea.tz": 1, "sea.te": 1, "sea.seed": 3}
        keys = sorted(levels, key=lambda key: (len(levels[key]) == 1, rank.get(key, 2)))[:2]
        keys.sort(key=lambda key: rank.get(key, 2))
        return [("", [None])] * (2 - len(keys)) + [(key, levels[key]) for key in keys]

    def matrix(self, value: Callable[[SweptCase], float | None]) -> Array:
        """The weighted mean of `value` in each cell of `axes`, masked where no case gives one."""
        (down, rows), (across, columns) = self.axes
        cells: dict[tuple[int, int], list[SweptCase]] = {}
        for case in self.cases:
            place = rows.index(case.values.get(down)), columns.index(case.values.get(across))
            cells.setdefault(place, []).append(case)
        table = np.ma.masked_all((len(rows), len(columns)))
        for place, cases in cells.items():
            if (mean := _mean(cases, value)) is not None:
                table[place] = mean
        return table


def _mean(cases: list[SweptCase], value: Callable[[SweptCase], float | None]) -> float | None:
    pairs = [(found, case.weight) for case in cases if (found := value(case)) is not None]
    return sum(x * weight for x, weight in pairs) / sum(w for _, w in pairs) if pairs else None
