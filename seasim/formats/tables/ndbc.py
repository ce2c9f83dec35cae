"""The spectral files of NOAA's National Data Buoy Center."""

import re
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, check_choice, warn
from seasim.formats.text import finite_numbers, leading_numbers, read_bytes, read_text

_MISSING = 999.0
# Five kinds of file share one header. The letter after the station, or the ending, tells which.
_LETTER = re.compile(r"[0-9a-z]{5}([wdijk])(?:b?(?:19|20)\d\d|[1-9a-c]20\d\d)")
_BY_LETTER = {"w": "", **dict.fromkeys("di", "directions"), **dict.fromkeys("jk", "spreading")}
_BY_WORD = {"swdir": "directions", "alpha": "directions", r"swr\d|\br[12]_1": "spreading"}


def is_ndbc(path: Path) -> bool:
    if read_bytes(path, 2) in (b"PK", b"\xd0\xcf"):
        return False
    return bool(re.match(r"\s*#?YY(YY)?\s+MM\s+DD\s+hh", read_text(path)))


def read_ndbc(path: Path, time: str | None) -> tuple[Array, Array]:
    """Hz and m²/Hz of the record at `time`, or else of the highest sea."""
    head, *lines = read_text(path).strip("\n").split("\n")
    if "WVHT" in head or "WSPD" in head:
        raise _holds(path, "statistics of the weather")
    records, incomplete = _records(path, head, lines)
    if contents := _other_contents(path, head, [values for _, values in records.values()]):
        raise _holds(path, contents)
    if not records:
        raise InputError(f"{path}: no record holds a whole spectrum. Choose another file.")
    if time in incomplete:
        raise InputError(f"{path}: the record at {time} has missing values. Choose another.")
    if time is None:
        if incomplete:
            warn(f"{path}: {len(incomplete)} records have missing values, and were passed over.")
        return max(records.values(), key=lambda record: np.trapezoid(record[1], record[0]))
    some = list(records)[:: len(records) // 200 + 1]
    check_choice(f"{path}: time", time, records if time in records else some)
    return records[time]


def _holds(path: Path, contents: str) -> InputError:
    return InputError(
        f"{path} holds {contents}, and not a spectrum. Give NDBC's spectral wave density file, "
        "which has w after the station's number or ends in .data_spec."
    )


def _records(
    path: Path, head: str, lines: list[str]
) -> tuple[dict[str, tuple[Array, Array]], set[str]]:
    """The archive lists the frequencies in its header; real-time files give each in brackets."""
    stamp = 5 if "mm" in head.split() else 4
    listed = leading_numbers(" ".join(head.split()[stamp:]))[0]
    records, incomplete = {}, set()
    for number, line in enumerate(lines, 2):
        if not line.strip() or line.startswith("#"):
            continue
        numbers = finite_numbers(path, number, re.sub(r"[()]", " ", line.replace("MM", "999")))
        frequency, values = listed, numbers[stamp:]
        if "(" in line:
            pairs = values[len(values) % 2 :]  # a spectrum begins with its separation frequency
            frequency, values = pairs[1::2], pairs[::2]
        if len(frequency) != len(values) or not values or max(map(abs, numbers + listed)) > 1e6:
            raise InputError(f"{path}, line {number}: the record is incomplete. Download it again.")
        year, month, day, hour, minute = map(int, [*numbers[:stamp], 0][:5])
        key = f"{year + 1900 * (year < 100)}-{month:02}-{day:02} {hour:02}:{minute:02}"
        if max(values) >= _MISSING or (len(values) > 1 and set(values) == {99.0}):
            incomplete.add(key)
        else:
            records[key] = np.array(frequency), np.array(values)
    return records, incomplete


def _other_contents(path: Path, head: str, records: list[Array]) -> str:
    """What the file holds if not a density: by its name, or if it was renamed by its numbers."""
    for pattern, contents in _BY_WORD.items():
        if re.search(pattern, f"{path.name} {head}".lower()):
            return contents
    if (letter := _LETTER.match(path.name.lower())) and _BY_LETTER[letter[1]]:
        return _BY_LETTER[letter[1]]
    # A spectrum falls to almost nothing in the shortest waves. The others do not fall at all.
    long = [values for values in records if values.size > 20 and values.any()]
    if long and np.median([values[-5:].mean() / np.abs(values).max() for values in long]) > 0.2:
        whole = all((values == values.round()).all() for values in long)
        if max(values.max() for values in long) > 100:
            return "directions"
        if whole or np.median([values[:3].mean() / np.abs(values).max() for values in long]) > 0.1:
            return "directions or spreading"
    return ""
