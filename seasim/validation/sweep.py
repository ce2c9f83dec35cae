"""The outcome of many runs, and what is concluded from them."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, positive
from seasim.errors import InputError, check_choice
from seasim.validation.design.curves import FatigueCurve
from seasim.validation.design.energy import YearlyEnergy, yearly_energy
from seasim.validation.design.fatigue_life import FatigueLife, fatigue_life
from seasim.validation.design.long_term import METHODS, LongTermValue, long_term_value
from seasim.validation.design.sea_states import Design, designs, full_key, sea_states
from seasim.validation.design.short_term import SeedExtremes, seed_extremes
from seasim.validation.swept_case import SweptCase as SweptCase


@dataclass(frozen=True)
class Sweep:
    """The finished `cases` of `total`; `limits` are on standard deviations, by channel.

    Attributes
    ----------
    over : the keys that vary with the weather, over which a site's values are summed: those of
        the scatter table, and any `equally_likely`. None if an earlier release stored the sweep.
    storm_duration, return_periods, curves : what the [sweep] table asks for; s, years, by channel.
    """

    title: str
    fingerprint: str
    total: int
    limits: dict[str, float]
    slope: float
    cases: list[SweptCase] = field(default_factory=list)
    _: KW_ONLY
    over: list[str] | None = None
    storm_duration: float | None = None
    return_periods: list[float] = field(default_factory=list)
    curves: dict[str, FatigueCurve] = field(default_factory=dict)

    @property
    def failed(self) -> list[SweptCase]:
        return [case for case in self.cases if case.error is not None]

    @property
    def past_limits(self) -> list[SweptCase]:
        """The cases that ran, but passed a limit of the theory."""
        return [case for case in self.cases if case.breaches]

    @property
    def moving(self) -> list[str]:
        """The channels that are not constant."""
        return [name for name, x in self.extremes.items() if x["maximum"] - x["minimum"] > 1e-6]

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

    def short_term(
        self, channel: str, duration: float | None = None, *, minima: bool = False
    ) -> list[SeedExtremes]:
        """The mean, most probable and 90 % maximum in each sea state that has three seeds or more.

        They are in the channel's unit, with 95 % confidence limits, and for a storm of `duration`
        s, by default the record after the ramp. Gumbel's law is fitted to the seeds' maxima by
        probability-weighted moments (Landwehr, Matalas and Wallis, 1979).
        """
        check_choice("channel", channel, self.units)
        duration = None if duration is None else positive("duration", duration)
        return seed_extremes(sea_states(self.cases), channel, duration, minima)

    def long_term(
        self,
        channel: str,
        years: float,
        *,
        minima: bool = False,
        method: str = "auto",
        over: Sequence[str] | None = None,
    ) -> list[LongTermValue]:
        """For each design, the level that is passed once in `years`, in the channel's unit.

        The rates of up-crossing are summed over the sea states (Naess and Moan, 2013, Stochastic
        Dynamics of Marine Structures). `method` "rayleigh" takes each from Rice's formula, and
        "gumbel" from the seeds' maxima. "auto" takes the first where the records are Gaussian.
        `over` is as for `designs`.
        """
        check_choice("channel", channel, self.units)
        check_choice("method", method, METHODS)
        years = positive("years", years)
        return [long_term_value(d, channel, years, minima, method) for d in self.designs(over)]

    def fatigue_life(
        self, channel: str, curve: FatigueCurve | None = None, *, over: Sequence[str] | None = None
    ) -> list[FatigueLife]:
        """For each design, the years that `channel` lasts on `curve`, by default the scenario's.

        Rainflow cycles (ASTM E1049) are summed by Miner's rule. `over` is as for `designs`.
        """
        check_choice("channel", channel, self.units)
        curve = self.curves.get(channel) if curve is None else curve
        if not isinstance(curve, FatigueCurve):
            raise InputError(f"curve: give {channel} a seasim.FatigueCurve(slope, intercept).")
        return [fatigue_life(design, channel, curve, self.slope) for design in self.designs(over)]

    def yearly_energy(self, *, over: Sequence[str] | None = None) -> list[YearlyEnergy]:
        """For each design, the MWh that its take-offs absorb. `over` is as for `designs`."""
        if self.mean_power is None:
            raise InputError("no case has a power take-off. Add a [[pto]] to the scenario.")
        return [yearly_energy(design) for design in self.designs(over)]

    def designs(self, over: Sequence[str] | None = None) -> list[Design]:
        """The cases, parted by every key but the seeds and `over`, by default the sweep's own."""
        if len(self.cases) < self.total:
            raise InputError(
                f"only {len(self.cases)} of {self.total} cases are done, which is not the whole "
                "site. Run the sweep again to finish it."
            )
        if over is None and self.over is None:
            raise InputError(
                "an earlier release did not store which keys are the scatter table's. Name them, "
                'as in over=["hs", "tp"], or run the sweep again, which keeps its cases.'
            )
        if over is None and not self.over:
            raise InputError(
                "this sweep does not say how often each sea state occurs. Give scatter under "
                '[sweep], or name keys whose values are equally likely, as in over=["hs", "tp"].'
            )
        keys = [over] if isinstance(over, str) else self.over if over is None else over
        keys = [full_key(str(key)) for key in keys or []]
        for key in keys:
            check_choice("over", key, self.cases[0].values)
        return designs(sea_states(self.cases), keys)


def _mean(cases: list[SweptCase], value: Callable[[SweptCase], float | None]) -> float | None:
    pairs = [(found, case.weight) for case in cases if (found := value(case)) is not None]
    return sum(x * weight for x, weight in pairs) / sum(w for _, w in pairs) if pairs else None
