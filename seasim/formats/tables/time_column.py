"""The time of each row, however a table gives it."""

import re
from dataclasses import dataclass, replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.formats.tables.clock import DAY, StampError, elapsed, is_stamp
from seasim.formats.tables.column import Column
from seasim.formats.tables.table import Table
from seasim.formats.tables.units import conversion

_CLOCK = r"(sim\w* |sample |run |local |utc )?(time|t|zeit|tid|tijd|temps|tiempo|tempo)( utc| gmt)?"
_OTHER = r"(date ?time|time ?stamp)( utc)?|(elapsed|unix)( time)?|time elapsed|epoch|clock|utc"
_DATE = "date|datum"
_IN_ITS_NAME = r"s|secs?|seconds?|ms|millis(econds?)?|minutes?|hours?|days?"
_PARTS = "year|yyyy|yy", "month|mo|mm", "day|dd", "hour|hh|hr", "minute|min|mn|mm", "second|sec|ss"
TIME_NAMES = "|".join([_CLOCK, _OTHER, _DATE, _IN_ITS_NAME, *_PARTS])
_FIRST_DAY = 20_000  # of a spreadsheet's days: 1954
_YEARS_SINCE_1970 = 5e8, 4e9  # s: 1985 to 2096


@dataclass(frozen=True, eq=False)
class Times:
    """`seconds` are as written if they are plain numbers, and else from the first row.

    `rows` puts the table in time order: a file may have its newest row first.
    """

    seconds: Array
    columns: list[Column]
    rows: slice


def read_times(table: Table) -> Times:
    columns = _time_columns(table)
    if len(columns) > 2:
        layout = "{:04.0f}-{:02.0f}-{:02.0f} " * (len(columns) > 3) + "{:02.0f}:{:02.0f}:{:09.6f}"
        parts = np.column_stack([column.numbers(None) for column in columns])
        cells = [layout.format(*row) for row in parts]
    else:
        cells = [" ".join(row) for row in zip(*(c.cells for c in columns), strict=True)]
    joined = replace(columns[-1], cells=cells) if columns[1:] else columns[0]
    seconds = _stamps(joined) if any(map(is_stamp, cells[:5])) else _counted(joined)
    rows = slice(None, None, -1 if np.all(np.diff(seconds) < 0) else 1)
    if rows.step == 1 and (back := np.flatnonzero(np.diff(seconds) <= 0)).size:
        raise joined.error(
            int(back[0]) + 1, "is not later than the row above. Give each row a time of its own"
        )
    shift = seconds[-1] if rows.step == -1 and seconds[0] == 0 else 0.0
    return Times(seconds[rows] - shift, columns, rows)


def _time_columns(table: Table) -> list[Column]:
    for parts in _PARTS, _PARTS[3:]:
        found = [table.called(pattern) for pattern in parts]
        if all(found):
            return [own[-1 if k == len(parts) - 2 else 0] for k, own in enumerate(found)]  # two mm
    named = table.called(_CLOCK) + table.called(_OTHER)
    counted = [column for column in named if not is_stamp(column.cells[0])]
    clock = table.only(counted or named, "the time") or table.only(
        table.called(_IN_ITS_NAME), "the time"
    )
    dates = table.called(_DATE)[:1]
    if clock is None:
        filled = [c for c in table.columns if any(c.cells) and not (table.named and c.is_counter)]
        stamped = [c for c in filled if is_stamp(c.cells[0])]
        likely = [c for c in filled if _looks_like_time(c)]
        if not (stamped or likely or filled[1:]):
            raise table.source.error(
                None, "found no column of the time, and one of values. Head the first 'time'."
            )
        *dates, clock = stamped[:2] or likely[:1] or filled[:1]
    return (
        [*dates, clock] if dates and is_stamp(f"{dates[0].cells[0]} {clock.cells[0]}") else [clock]
    )


def _looks_like_time(column: Column) -> bool:
    named = {"time", "date", "t"} & set(column.words) and "step" not in column.words
    return bool(named or conversion(column.unit, "s"))


def _stamps(column: Column) -> Array:
    try:
        return elapsed(column.cells, f"{column.label} {column.unit}".lower())
    except StampError as error:
        raise column.error(error.row, str(error)) from None


def _counted(column: Column) -> Array:
    if not column.unit and re.fullmatch(_IN_ITS_NAME, column.name):
        column = replace(column, unit=column.name)
    seconds = column.numbers("s")
    if column.factor("s") == DAY:
        return _from_days(seconds / DAY) if seconds[0] > _FIRST_DAY * DAY else seconds
    if column.unit or seconds.size < 2:
        return seconds
    for per_second in 1e3, 1e6, 1e9:
        if _YEARS_SINCE_1970[0] < seconds[0] / per_second < _YEARS_SINCE_1970[1]:
            return (seconds - seconds[0]) / per_second
    if _are_days(seconds):
        warn(
            f"{column.source.path}: '{column.label}' was read as a spreadsheet's days. If it is in "
            "seconds, write (s) after its name."
        )
        return _from_days(seconds)
    return seconds


def _are_days(values: Array) -> bool:
    step = float(np.median(np.abs(np.diff(values))))
    if not 0 < step < 9e-4:
        return False
    count = max(step * DAY, 1 / (step * DAY))  # seconds in a step, or steps in a second
    is_time_of_day = 0 < values[0] < 1 and step < 2e-4 and abs(count - round(count)) < 1e-3 * count
    return bool(values[0] > _FIRST_DAY or (is_time_of_day and count < 100))


def _from_days(days: Array) -> Array:
    return np.round((days - days[0]) * DAY, 4)  # a day's number has no more digits


def from_the_start(seconds: Array) -> Array:
    """Seconds since 1970 count from the first row."""
    return seconds - seconds[0] if seconds[0] > _YEARS_SINCE_1970[0] else seconds
