"""A record of the wind's speed."""

from pathlib import Path

from seasim.arrays import Array
from seasim.formats.tables.header import by_names
from seasim.formats.tables.markers import check_markers
from seasim.formats.tables.table import read_table
from seasim.formats.tables.time_column import TIME_NAMES, read_times

_SPEED = r"(hub |horizontal )?wind( ?speed| velocity)?|speed|wspd|ws|u|v|wind1velx"


def read_wind(path: Path) -> tuple[Array, Array]:
    """The time in s from the first row, and the speed in m/s, unless the header has other units."""
    table = read_table(path, by_names(f"{TIME_NAMES}|{_SPEED}"))
    times = read_times(table)
    others = [column for column in table.columns if column not in times.columns]
    unnamed = [] if table.named else [column for column in others if column.is_numeric]
    if (column := table.only(table.called(_SPEED) or unnamed, "the wind's speed")) is None:
        raise table.source.error(None, "found no column of the wind's speed. Name it 'wind'.")
    check_markers(column, nines=2)
    return times.seconds - times.seconds[0], column.numbers("m/s")[times.rows]
