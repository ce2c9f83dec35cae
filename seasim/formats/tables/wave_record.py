"""A measured record of the waves."""

from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import naming
from seasim.files import PathLike
from seasim.formats.tables.column import Column
from seasim.formats.tables.header import by_names
from seasim.formats.tables.markers import check_markers
from seasim.formats.tables.table import Table, read_table
from seasim.formats.tables.time_column import TIME_NAMES, read_times
from seasim.formats.tables.units import conversion
from seasim.waves import MeasuredWave
from seasim.waves.seas import uneven_step

# The surest names first.
_NAMES = (
    r"(wave |surface |sea surface |free surface )?elev(ation)?|eta|η|zeta|ζ|wave1elev",
    r"(wave |surface )?(elev(ation)?|eta) ?\d+|waves?|(sea )?surface|(water |sea )?level|heave",
    r"z|h|(wave )?height|(vertical )?displacement|(wave )?(probe|gauge) ?\d*",
)
_STATISTICS = {"hs", "hm0", "hmax", "significant", "swh", "wvht"}
_COUNTERS = {"", "index", "no", "n", "sample", "row", "id", "record"}


def read_wave_record(path: PathLike, **options: Any) -> MeasuredWave:
    """A table of the time and the elevation at the origin. `options` go to `MeasuredWave`.

    The units are s and m unless the header states others. See ``docs/tables.md``.
    """
    table = read_table(Path(path), by_names("|".join([TIME_NAMES, *_NAMES])))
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
    others = [c for c in table.columns if c not in taken]
    for pattern in _NAMES:
        if found := table.only([c for c in table.called(pattern) if c in others], "the elevation"):
            return found
    others = [c for c in others if c.is_numeric]
    if table.named and others[1:]:
        others = [c for c in others if c.name not in _COUNTERS]
        lengths = [c for c in others if not c.unit or conversion(c.unit, "m")]
        others = lengths or others
    column = table.only(others, "the elevation")
    if column is None or _STATISTICS & set(column.words):
        raise table.source.error(None, "found no column of the elevation. Name it 'elevation'.")
    return column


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
