"""The level that is passed once in a return period, over all the sea states of a site."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.validation.design.gumbel import FEWEST, fit_gumbel
from seasim.validation.design.sea_states import RUN_AGAIN, YEAR, Design, SeaState

METHODS = "auto", "rayleigh", "gumbel"
_FEWEST_TO_CHOOSE_GUMBEL, _ENOUGH_SEEDS = 5, 20
_NEAR_RAYLEIGH = 0.05  # maxima that come in groups fall this far below its formula
_STILL = 1e-9  # of the level: a smaller spread is rounding


@dataclass(frozen=True)
class LongTermValue:
    """The level, in the channel's unit, that one design passes once in `years` on average.

    Attributes
    ----------
    design : the grid's values, by scenario key.
    value : None if the `notes` say why there is none.
    governing : the sea state that passes the level most often.
    law : of the tail in that sea state: "rayleigh", "gumbel", or "rough" for want of seeds.
    """

    channel: str
    design: dict[str, Any]
    years: float
    minima: bool
    value: float | None
    governing: dict[str, Any] = field(default_factory=dict)
    law: str = ""
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Tail:
    """A level x above `start` is passed rate·exp(−((x − start) / width)^power) times a second."""

    law: str
    rate: float
    start: float
    width: float
    power: int


def long_term_value(
    design: Design, channel: str, years: float, minima: bool, method: str
) -> LongTermValue:
    """Solve Σ share · rate(x) · years = 1 for the level x."""
    if gap := design.gap(channel):
        return LongTermValue(channel, design.values, years, minima, None, notes=[gap])
    tails = [_tail(state, channel, minima, method) for state in design.states]
    level, parts = _level(tails, design.shares * years * YEAR)
    notes, most = design.doubts(parts), int(parts.argmax())
    if (rough := parts[[tail.law == "rough" for tail in tails]].sum() / parts.sum()) > 0.05:
        notes.append(
            f"Rough: {rough:.0%} comes from records that are not Gaussian, and too few or too "
            f"short to fit. Run at least {_FEWEST_TO_CHOOSE_GUMBEL} seeds."
        )
    if tails[most].law == "gumbel" and len(design.states[most].ran) < _ENOUGH_SEEDS:
        notes.append(f"With under {_ENOUGH_SEEDS} seeds, Gumbel's tail may be off by a fifth.")
    if (ceiling := _ceiling(design, channel, minima)) is not None and level > ceiling:
        level, notes = ceiling, ["It stops at a limit that several seeds meet."]
    value, governing = -level if minima else level, design.own(design.states[most])
    return LongTermValue(
        channel, design.values, years, minima, value, governing, tails[most].law, notes
    )


def _level(tails: list[_Tail], seconds: Array) -> tuple[float, Array]:
    """The level that is passed once in all, and how often in each sea state."""
    from scipy.optimize import brentq

    rate, start, width, power = np.array([(t.rate, t.start, t.width, t.power) for t in tails]).T
    cycles = rate * seconds
    if cycles.sum() <= 1:
        raise InputError("the return period is shorter than one cycle. Give it in years.")
    width = np.maximum(width, _STILL * (np.abs(start).max() or _STILL))

    def passings(level: float) -> Array:
        return cycles * np.exp(-((np.maximum(level - start, 0) / width) ** power))

    above_all = (start + width * (np.log(cycles.sum()) + 1) ** (1 / power)).max()
    level = brentq(
        lambda x: passings(x).sum() - 1,
        start.min(),
        above_all,
        xtol=1e-9 * width.min(),
        maxiter=500,
    )
    return float(level), passings(level)


def _tail(state: SeaState, channel: str, minima: bool, method: str) -> _Tail:
    rows, record = [case.channels[channel] for case in state.ran], state.ran[0].duration
    if any(case.irregular is False for case in state.ran):
        raise InputError("a long-term value needs irregular seas. Use a spectrum under [sea].")
    extremes, stds = state.extremes(channel, minima), state.figures(channel, "std")
    if not (periods := [row["period"] for row in rows if row["period"]]):
        # It is still, or it only drifts: nothing is known beyond what it reached.
        law = "rough" if stds.max() > 1e-6 else "rayleigh"
        return _Tail(law, 1 / (record or 1.0), float(extremes.max()), 0.0, 1)
    mean = float(state.figures(channel, "mean").mean()) * (-1 if minima else 1)
    rate, width = float(np.mean(np.reciprocal(periods))), float(np.sqrt(2 * np.mean(stds**2)))
    if method == "rayleigh":
        return _Tail("rayleigh", rate, mean, width, 2)
    if record is None or any(case.duration is None for case in state.ran):
        raise InputError(
            "an earlier release did not store the length of these records, which is needed to "
            f'judge their maxima. {RUN_AGAIN} For a linear response, method="rayleigh" in Python '
            "works without it."
        )
    log_cycles = float(np.log(max(rate * record, 2)))
    # The width with which Rayleigh's law would expect the maxima that the seeds reached.
    needed = (float(extremes.mean()) - mean) / float(np.sqrt(log_cycles + np.euler_gamma))
    chance = np.pi / np.sqrt(6 * len(rows)) / log_cycles  # two standard errors, as a fraction
    agrees = abs(needed / width - 1) < max(chance, _NEAR_RAYLEIGH)
    if method == "auto" and agrees and 2 * sum(row["gaussian"] for row in rows) >= len(rows):
        return _Tail("rayleigh", rate, mean, width, 2)
    if method == "auto" and len(rows) < _FEWEST_TO_CHOOSE_GUMBEL:
        return _Tail("rough", rate, mean, width if agrees else needed, 2)
    if len(rows) < FEWEST:
        raise InputError(f'method "gumbel" needs {FEWEST} seeds of each sea state. Add some.')
    fit = fit_gumbel(extremes)
    start = fit.location - fit.scale * log_cycles  # where every cycle would pass the level
    return _Tail("gumbel", float(np.exp(log_cycles)) / record, start, fit.scale, 1)


def _ceiling(design: Design, channel: str, minima: bool) -> float | None:
    """A level that no record passes and two seeds meet exactly, such as a force limit."""
    extremes = [state.extremes(channel, minima) for state in design.states]
    top = float(max(each.max() for each in extremes))
    return top if any((top - each <= _STILL * abs(top)).sum() > 1 for each in extremes) else None
