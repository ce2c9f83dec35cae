"""Dates and times of day, as seconds."""

import re
from collections.abc import Sequence
from datetime import date
from functools import lru_cache

import numpy as np

from seasim.arrays import Array

DAY = 86400.0
_MONTHS = "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"
DATE = r"\d{1,4}(?:-\d\d?-|/\d\d?/|\.\d\d?\.|[- ][A-Za-z]{3}[- ])(?:\d{4}|\d\d?)"
CLOCK = r"\d{1,3}:\d\d(?::\d\d)?(?:[.,]\d+)?(?: ?[AaPp][Mm])?"
_ZONE = r"Z|UTC|GMT|[+-]\d\d(?::?\d\d)?"
_STAMP = re.compile(rf"(?:({DATE})(?:(?:T|_|,? +)|$))?(?:({CLOCK}) ?({_ZONE})?)?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)[T_ ]?(\d\d)(\d\d)(\d\d(?:\.\d+)?)Z?")


class StampError(ValueError):
    def __init__(self, row: int, problem: str) -> None:
        super().__init__(problem)
        self.row = row


def _parts(cell: str) -> tuple[str | None, ...] | None:
    """The date, the time of day and the zone."""
    if compact := _COMPACT.fullmatch(cell):
        return "-".join(compact.groups()[:3]), ":".join(compact.groups()[3:]), None
    found = _STAMP.fullmatch(cell) if cell else None
    return found.groups() if found else None


def is_stamp(cell: str) -> bool:
    return _parts(cell) is not None


def elapsed(cells: Sequence[str], layout: str) -> Array:
    """Seconds from the first cell. `layout` is the heading, which may say hh:mm or mm:ss."""
    days, seconds = list[str](), np.zeros(len(cells))
    for row, cell in enumerate(cells):
        day, clock, zone = _parts(cell) or (None, None, None)
        if not (day or clock) or (days and bool(day) != bool(days[0])):
            raise StampError(row, "is not a time like the first row's. Correct it")
        days.append(day or "")
        seconds[row] = _seconds(row, clock, layout if not day else "hh:mm") - _offset(zone)
    if days[0]:
        return _with_dates(days, seconds)
    lap = 3600.0 if cells[0].count(":") == 1 and "hh" not in layout else DAY
    laps = np.round(np.diff(seconds) / lap * 0.55)  # only a jump of nearly a whole one is a wrap
    return seconds - seconds[0] - lap * np.append(0, np.cumsum(laps))


def _seconds(row: int, clock: str | None, layout: str) -> float:
    if clock is None:
        return 0.0
    half = clock[-2:].lower()
    parts = [float(x) for x in re.findall(r"[\d.]+", clock.replace(",", "."))]
    if len(parts) == 2:
        by_hours = half in ("am", "pm") or "hh:mm" in layout
        if not (by_hours or "mm:ss" in layout or re.search("[.,]", clock)):
            raise StampError(
                row, "may be hours and minutes, or minutes and seconds. Write it like 00:12:40"
            )
        parts = [*parts, 0.0] if by_hours else [*divmod(parts[0], 60), parts[1]]
    hours, minutes, seconds = parts
    if minutes >= 60 or seconds >= 61:
        raise StampError(row, "is not a time of day. Correct it")
    if half in ("am", "pm"):
        hours = hours % 12 + 12 * (half == "pm")
    return 3600 * hours + 60 * minutes + seconds


def _offset(zone: str | None) -> float:
    if zone is None or zone[0] not in "+-":
        return 0.0
    digits = zone[1:].replace(":", "").ljust(4, "0")
    return int(zone[0] + "1") * (3600.0 * int(digits[:2]) + 60 * int(digits[2:]))


def _with_dates(days: list[str], seconds: Array) -> Array:
    """Where the day and the month could be either way round, the shorter record is meant."""
    readings, furthest = [], 0
    for order in "dmy", "mdy", "ymd":
        numbers = [_day_number(day, order) for day in days]
        if None in numbers:
            furthest = max(furthest, numbers.index(None))
        else:
            whole = np.array(numbers)
            readings.append((whole - whole[0]) * DAY + (seconds - seconds[0]))
    if not readings:
        raise StampError(furthest, "is not a date. Write it like 2024-03-05 12:40:00")
    return min(readings, key=lambda time: np.abs(np.diff(time)).sum())


@lru_cache(maxsize=1000)
def _day_number(text: str, order: str) -> int | None:
    words = re.split("[-/. ]", text.lower())
    parts = dict(zip("ymd" if len(words[0]) == 4 else order, words, strict=True))
    try:
        month = _MONTHS.index(parts["m"]) + 1 if parts["m"] in _MONTHS else int(parts["m"])
        return date(
            int(parts["y"]) + 2000 * (len(parts["y"]) < 3), month, int(parts["d"])
        ).toordinal()
    except ValueError:
        return None
