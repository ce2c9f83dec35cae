"""Every design value that a sweep's [sweep] table asks for, or that its cases give unasked."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import product

from seasim.errors import InputError
from seasim.validation.design.energy import YearlyEnergy
from seasim.validation.design.fatigue_life import FatigueLife
from seasim.validation.design.gumbel import FEWEST
from seasim.validation.design.long_term import LongTermValue, long_term_value
from seasim.validation.design.sea_states import sea_states
from seasim.validation.design.short_term import SeedExtremes, seed_extremes
from seasim.validation.sweep import Sweep
from seasim.validation.verdict import Verdict


@dataclass(frozen=True)
class DesignValues:
    """`missing` says why anything that was asked for is not here."""

    short_term: list[SeedExtremes] = field(default_factory=list)
    long_term: list[LongTermValue] = field(default_factory=list)
    fatigue_life: list[FatigueLife] = field(default_factory=list)
    yearly_energy: list[YearlyEnergy] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)


def design_values(sweep: Sweep) -> DesignValues:
    """The maxima and minima of each channel that moves, fatigue lives, and the yearly energy."""
    found, states, moving = DesignValues(), sea_states(sweep.cases), sweep.moving

    @contextmanager
    def noting(what: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if (text := f"{what}: {error}") not in found.missing:
                found.missing.append(text)

    if sweep.storm_duration or any(len(state.ran) >= FEWEST for state in states):
        for name, minima in product(moving, (False, True)):
            with noting("No maxima over the seeds"):
                found.short_term.extend(seed_extremes(states, name, sweep.storm_duration, minima))
    if sweep.return_periods:
        with noting("No long-term values"):
            wanted = product(sweep.designs(), moving, sweep.return_periods, (False, True))
            for design, name, years, minima in wanted:
                with noting("Long-term values are missing"):
                    found.long_term.append(long_term_value(design, name, years, minima, "auto"))
    for name, curve in sweep.curves.items():
        with noting("No fatigue life"):
            found.fatigue_life.extend(sweep.fatigue_life(name, curve))
    if sweep.over and sweep.mean_power is not None:
        with noting("No yearly energy"):
            found.yearly_energy.extend(sweep.yearly_energy())
    return found


def sweep_verdicts(sweep: Sweep) -> list[Verdict]:
    """Whether the cases ran, and whether they stayed within the limits of the theory."""
    failed, past, name = len(sweep.failed), sweep.past_limits, "Limits of the theory"
    ran = len(sweep.cases) - failed
    advice = "cases.csv has each error." if failed else ""
    found = [Verdict("Cases", "fail" if failed else "pass", f"{ran} of {sweep.total} ran.", advice)]
    if past:
        impossible = [case for case in past if case.theory == "fail"]
        breaches = (impossible or past)[0].breaches or []
        first = max(breaches, key=lambda breach: breach.impossible)
        finding = f"{len(past)} of {ran} cases are past a limit, and cases.csv marks them. One: "
        finding += first.finding
        found.append(Verdict(name, "fail" if impossible else "warn", finding, first.advice))
    if unchecked := sum(case.error is None and case.breaches is None for case in sweep.cases):
        finding = f"{unchecked} cases were run by an earlier release, which did not mark them."
        found.append(Verdict(name, "warn", finding, "Use --restart to check them."))
    if not past and not unchecked:
        found.append(Verdict(name, "pass", "The waves and the motions are small in every case."))
    return found
