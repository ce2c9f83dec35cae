"""Plain columns of numbers: wave records, spectra (NDBC's too) and load histories."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, check_choice
from seasim.files import PathLike
from seasim.formats.text import finite_numbers, leading_numbers, read_text
from seasim.waves import MeasuredWave, TabulatedSpectrum

_NDBC_MISSING = 999.0


def read_columns(path: Path, width: int) -> tuple[str, Array]:
    """The text above the numbers, and the numbers (rows, `width`)."""
    text = read_text(path)
    title, rows = [], list[list[float]]()
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip(" \t,;") or line.lstrip().startswith(("#", "%", "!")):
            title += [line] * (not rows)
            continue
        # A comma is a decimal mark only where semicolons or tabs separate the cells.
        cells = line.replace(",", "." if ";" in line or "\t" in line.strip() else " ")
        cells = cells.replace(";", " ").replace('"', " ")
        if not rows and not leading_numbers(cells)[0]:
            title.append(line)
            continue
        rows.append(finite_numbers(path, number, cells))
        if len(rows[-1]) != width:
            raise InputError(
                f"{path}, line {number}: found {len(rows[-1])} numbers, but a row needs {width}. "
                "With decimal commas, separate the columns by semicolons or tabs."
            )
    if not rows:
        raise InputError(f"{path}: found no rows of {width} numbers.")
    return "\n".join(title), np.array(rows)


def _built(path: PathLike, kind: Any, *columns: Array, **options: Any) -> Any:
    try:
        return kind(*columns, **options)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_wave_record(path: PathLike, **options: Any) -> MeasuredWave:
    """Two columns: time in s and elevation in m. `options` go to `MeasuredWave`."""
    return _built(path, MeasuredWave, *read_columns(Path(path), 2)[1].T, **options)


def read_spectrum(path: PathLike, *, time: str | None = None, **options: Any) -> TabulatedSpectrum:
    """A spectrum from two columns, or from NDBC's spectral wave density file.

    The header of two columns must name the unit: ``Hz`` (with m²/Hz) or ``rad/s`` (with m² s/rad).
    `time` chooses NDBC's record, as ``"2024-01-31 12:40"``; by default the highest sea.
    `options` go to `TabulatedSpectrum`.
    """
    path = Path(path)
    text = read_text(path)
    if re.match(r"\s*#?YY(YY)?\s+MM\s+DD\s+hh", text):
        frequency, density = _ndbc(path, text, time)
        per_radian = 2 * np.pi
    else:
        title, table = read_columns(path, 2)
        units = [unit for unit in ("hz", "rad/s") if unit in title.lower()]
        if len(units) != 1 or time is not None:
            raise InputError(
                f"{path}: a plain spectrum takes no time, and its header must say Hz or rad/s."
            )
        (frequency, density), per_radian = table.T, 2 * np.pi if units == ["hz"] else 1.0
    return _built(path, TabulatedSpectrum, frequency * per_radian, density / per_radian, **options)


def _ndbc(path: Path, text: str, time: str | None) -> tuple[Array, Array]:
    """The archive lists the frequencies in its header; real-time files give each in brackets."""
    head, *lines = text.strip("\n").split("\n")
    stamp = 5 if "mm" in head.split() else 4
    records = {}
    for number, line in enumerate(lines, 2):
        if not line.strip() or line.startswith("#"):
            continue
        values = finite_numbers(path, number, re.sub(r"[()]", " ", line))
        frequency, density = leading_numbers(" ".join(head.split()[stamp:]))[0], values[stamp:]
        if "(" in line:
            frequency, density = values[stamp + 2 :: 2], values[stamp + 1 :: 2]
        if len(frequency) != len(density) or not density:
            raise InputError(f"{path}, line {number}: the record is incomplete. Download it again.")
        if max(density) < _NDBC_MISSING:
            year, month, day, hour, minute = map(int, [*values[:stamp], 0][:5])
            key = f"{year + 1900 * (year < 100)}-{month:02}-{day:02} {hour:02}:{minute:02}"
            records[key] = np.array(frequency), np.array(density)
    if not records:
        raise InputError(f"{path}: no record holds a whole spectrum.")
    if time is None:
        return max(records.values(), key=lambda record: np.trapezoid(record[1], record[0]))
    check_choice(
        f"{path}: time",
        time,
        records if time in records else list(records)[:: len(records) // 200 + 1],
    )
    return records[time]
