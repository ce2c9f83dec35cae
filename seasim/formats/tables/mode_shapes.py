"""A table of mode shapes."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from seasim.arrays import Array, checked, positive
from seasim.errors import InputError, warn
from seasim.files import PathLike
from seasim.formats.tables.column import Column
from seasim.formats.tables.header import by_names
from seasim.formats.tables.table import Table, read_table

if TYPE_CHECKING:
    from seasim.simulation import ModeShapes

_AXES = ["x", "y", "z"]


def read_mode_shapes(
    path: PathLike,
    *,
    modes: Sequence[str] = (),
    body: str | int = 1,
    scale: float = 1.0,
    offset: Any = (0.0, 0.0, 0.0),
) -> "ModeShapes":
    """Read the places, from columns named x, y and z, and each mode's displacement there.

    A mode has one column, which is vertical; or columns such as ``mode7.x`` and ``mode7.z``. With
    no header, the first column is x.

    Parameters
    ----------
    modes : the data's names for the table's modes, in order. By default they are the header's if
        there is one, and otherwise all of the `body`'s.
    scale, offset : the places are multiplied by the first, and then moved by the second, (3,) m.
    """
    from seasim.simulation import ModeShapes  # which loads numba

    table = read_table(Path(path), by_names("|".join(_AXES)))
    along = {axis: table.only(table.called(axis), f"the place's {axis}") for axis in _AXES}
    if not table.named:
        along["x"] = table.columns[0]
    if not any(along.values()):
        raise table.source.error(None, "found no column of the places. Name it 'x', 'y' or 'z'.")
    rows = len(table.columns[0].cells)
    places = np.column_stack([c.numbers("m") if c else np.zeros(rows) for c in along.values()])
    shapes = _shapes(table, [c for c in table.columns if all(c is not a for a in along.values())])
    places = positive("scale", scale) * places + checked("offset", offset, (3,))
    try:
        names = modes or (list(shapes) if table.named else ())
        return ModeShapes(places, np.stack(list(shapes.values()), axis=1), modes=names, body=body)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _shapes(table: Table, columns: list[Column]) -> dict[str, Array]:
    """(rows, 3) by the mode's name."""
    shapes = dict[str, Array]()
    taken = set[tuple[str, str]]()
    for column in columns:
        if not (any(column.cells) or column.name):
            continue  # what a separator at the end of each line leaves
        if any(column.cells) and not any(map(str.isdigit, "".join(column.cells))):
            warn(
                f"{table.source.path}: the column {column.label} holds no number, so it is no mode."
            )
            continue
        label = column.name or column.label
        name, _, axis = label.rpartition(".")
        name, axis = (name, axis) if name and axis in _AXES else (label, "z")
        if (name, axis) in taken:
            raise column.error(None, "is there twice. Keep one")
        taken.add((name, axis))
        values = column.numbers("m")
        shapes.setdefault(name, np.zeros((values.size, 3)))[:, _AXES.index(axis)] = values
    if not shapes:
        raise table.source.error(None, "found no column of a mode. Add one for each.")
    return shapes
