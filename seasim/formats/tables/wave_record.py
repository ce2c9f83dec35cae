"""A measured record of the waves."""

import re
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import naming, warn
from seasim.files import PathLike
from seasim.formats.tables.column import Column
from seasim.formats.tables.header import by_names
from seasim.formats.tables.markers import check_markers
from seasim.formats.tables.table import Table, read_table
from seasim.formats.tables.time_column import TIME_NAMES, read_times
from seasim.formats.tables.units import conversion
from seasim.waves import MeasuredWave
from seasim.waves.seas import uneven_step

_SURE = r"(wave |surface |sea surface |free surface )?elev(ation)?|eta|η|zeta|ζ|wave1elev"
_OF_THE_WAVE = re.compile(r"(elev(ation)?|eta|waves?|surface|level|probe|gauge|w[pgm])\d*")
_OF_A_BUOY = r"heave|z|h|height|(vertical )?displacement"
_NO_ELEVATION = re.compile(
    r"hs|hm0|hmax|significant|swh|wvht|period|dir(ection)?|pressure|volt\w*|speed|velocity|force"
    r"|acc(el\w*)?|temp(erature)?"
)


def read_wave_record(path: PathLike, **options: Any) -> MeasuredWave:
    """A table of the time and the elevation at the origin. `options` go to `MeasuredWave`.

    The units are s and m unless the header states others. See ``docs/tables.md``.
    """
    table = read_table(
        Path(path), by_names("|".join([TIME_NAMES, _SURE, _OF_THE_WAVE.pattern, _OF_A_BUOY]))
    )
    times = read_times(table)
    column = _elevation(table, times.columns)
    elevation = column.numbers("m")
    check_markers(column, nines=2)
    _check_no_lone_extreme(column, elevation)
    if (k := uneven_step(times.seconds)) is not None:
        (above, below), (first, second) = (
            column.lines[times.rows][k : k + 2],
            times.seconds[k : k + 2],
        )
        raise table.source.error(
            above,
            f"the record is uneven: it goes from {first:.15g} to {second:.15g} s at line {below}, "
            f"a step of {second - first:.4g} s. Fill the gap, or resample it.",
        )
    with naming(path):
        return MeasuredWave(times.seconds, elevation[times.rows], **options)


def _elevation(table: Table, taken: list[Column]) -> Column:
    if found := table.only(table.called(_SURE), "the elevation"):
        return found
    others = [
        column
        for column in table.columns
        if column not in taken
        and column.is_numeric
        and not (table.named and column.is_counter)
        and not any(map(_NO_ELEVATION.fullmatch, column.words))
    ]
    others = [c for c in others if not c.unit or conversion(c.unit, "m")] or others
    waves = [c for c in others if any(map(_OF_THE_WAVE.fullmatch, c.words))]
    buoys = [c for c in table.called(_OF_A_BUOY) if c in others]
    if (found := table.only(waves or buoys or others, "the elevation")) is None:
        raise table.source.error(None, "found no column of the elevation. Name it 'elevation'.")
    if not waves and others[1:]:
        warn(f"{table.source.path}: '{found.label}' was taken for the waves' elevation.")
    return found


def _check_no_lone_extreme(column: Column, elevation: Array) -> None:
    """No wave is several times as high as every other sample, so it is a marker or a spike."""
    size = np.abs(elevation - np.median(elevation))
    others = size[size < size.max()]
    if np.unique(others).size > 4 and size.max() > 5 * others.max():
        raise column.error(
            int(size.argmax()),
            "is far beyond every other sample, so it is a spike or marks a missing value. "
            "Fill in the value",
        )
