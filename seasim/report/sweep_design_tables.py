"""Tables of a sweep's design values, for both the page and the terminal."""

from collections.abc import Sequence
from typing import Any

from seasim.report.tables import Table
from seasim.validation.design.gumbel import Estimate
from seasim.validation.design.long_term import LongTermValue
from seasim.validation.design.sea_states import named
from seasim.validation.design.short_term import SeedExtremes
from seasim.validation.lines import is_line_detail
from seasim.validation.sweep import Sweep
from seasim.validation.sweep_summary import DesignValues

_MOST_ROWS = 200
_Row = tuple[list[str], dict[str, Any], Sequence[str]]  # its cells, its design and its notes


def design_tables(sweep: Sweep, found: DesignValues) -> list[Table]:
    tables = site_tables(sweep, found)
    if worst := worst_sea_states(sweep, found):
        title = "Maxima over the seeds, in the worst sea state"
        tables.insert(0, seeds_table(sweep, title, worst, narrow=True))
    return tables


def worst_sea_states(sweep: Sweep, found: DesignValues, minima: bool = False) -> list[SeedExtremes]:
    """For each channel and design, the sea state with the farthest most probable extreme."""
    groups: dict[str, list[SeedExtremes]] = {}
    for each in found.short_term:
        if each.minima == minima and not is_line_detail(each.channel):
            design = {key: x for key, x in each.values.items() if not _is_weather(sweep, key)}
            groups.setdefault(repr((each.channel, design)), []).append(each)
    farthest = min if minima else max
    return [farthest(group, key=lambda e: e.most_probable.value) for group in groups.values()]


def _is_weather(sweep: Sweep, key: str) -> bool:
    return key in sweep.over if sweep.over else key.startswith(("sea.", "swell."))


def seeds_table(
    sweep: Sweep, title: str, found: Sequence[SeedExtremes], narrow: bool = False
) -> Table:
    """A `narrow` one, for the terminal, has the seeds and the durations in its note."""
    units, rows = sweep.units, []
    for each in found:
        notes = ["Some seeds failed, and are left out."] * bool(each.failed)
        notes += ["Some seeds are past the theory's limits."] * bool(each.past_limits)
        cells = [f"{each.channel} ({units[each.channel]})", named(each.values)]
        cells += [] if narrow else [str(len(each.observed)), _span([each.duration])]
        cells += map(_with_limits, (each.mean, each.most_probable, each.p90))
        rows.append((cells, dict[str, Any](), notes))
    header = ["", "in", *([] if narrow else ["seeds", "over (s)"]), "mean", "most probable", "90 %"]
    seeds, seconds = _span([len(x.observed) for x in found]), _span([x.duration for x in found])
    length = "the record" if seconds == "–" else f"{seconds} s"
    note = f"Gumbel fits to {seeds} seeds, for {length}, with 95 % confidence limits."
    return _table(title, header, rows, note)


def _span(values: Sequence[float | None]) -> str:
    known = sorted(value for value in values if value is not None)
    return " to ".join(dict.fromkeys(f"{x:.5g}" for x in known[:1] + known[-1:])) or "–"


def _with_limits(estimate: Estimate) -> str:
    return f"{estimate.value:.4g} ({estimate.low:.4g} to {estimate.high:.4g})"


def site_tables(sweep: Sweep, found: DesignValues) -> list[Table]:
    """Of what is summed over the scatter table."""
    tables, units = [], sweep.units
    if long_term := [each for each in found.long_term if not is_line_detail(each.channel)]:
        pairs: dict[str, dict[bool, LongTermValue]] = {}
        for each in long_term:
            pairs.setdefault(repr((each.channel, each.design, each.years)), {})[each.minima] = each
        rows = [_long_term_row(pair[True], pair[False], units) for pair in pairs.values()]
        header = ["", "years", "min", "max", "max mostly in"]
        note = "Each level is passed once in that many years, on average."
        note += " It is extrapolated, and knows of no stop or slack that the records did not meet."
        tables.append(_table("Long-term values", header, rows, note))
    if found.fatigue_life:
        rows = [
            (
                [x.channel, _number(x.years), _number(x.yearly_damage), named(x.governing)],
                x.design,
                x.notes,
            )
            for x in found.fatigue_life
        ]
        header = ["", "life (years)", "damage a year", "mostly in"]
        tables.append(_table("Fatigue life", header, rows, "With no safety factor."))
    if found.yearly_energy:
        rows = [
            (
                ["absorbed", _number(x.megawatt_hours), _number(x.mean_power / 1e3)],
                x.design,
                x.notes,
            )
            for x in found.yearly_energy
        ]
        header = ["", "MWh a year", "mean power (kW)"]
        tables.append(_table("Yearly energy", header, rows, "Before losses and downtime."))
    return tables


def _long_term_row(low: LongTermValue, high: LongTermValue, units: dict[str, str]) -> _Row:
    where = f"{named(high.governing)} ({high.law})" if high.law else ""
    cells = [f"{high.channel} ({units[high.channel]})", f"{high.years:g}"]
    cells += [_number(low.value), _number(high.value), where]
    own = [f"Of the min: {note}" for note in low.notes if note not in high.notes]
    return cells, high.design, [*high.notes, *own]


def _number(value: float | None) -> str:
    return "–" if value is None else f"{value:.4g}"


def _table(title: str, header: list[str], rows: Sequence[_Row], note: str) -> Table:
    """With a column for the design if there is one, and the rows' notes as footnotes."""
    numbers: dict[str, int] = {}
    has_designs, lines = any(design for _, design, _ in rows), []
    for (name, *cells), design, notes in rows[:_MOST_ROWS]:
        marks = "".join(f" [{numbers.setdefault(text, len(numbers) + 1)}]" for text in notes)
        lines.append([name + marks, *[named(design)] * has_designs, *cells])
    if len(rows) > _MOST_ROWS:
        note += f" These are {_MOST_ROWS} of {len(rows)} rows; --json gives them all."
    note += "".join(f" [{number}] {text}" for text, number in numbers.items())
    return Table(title, [header[0], *["design"] * has_designs, *header[1:]], lines, note)
