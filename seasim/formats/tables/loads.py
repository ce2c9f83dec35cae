"""A load in time, with a column for each degree of freedom."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from seasim.errors import InputError, naming, warn
from seasim.files import PathLike
from seasim.formats.tables.column import Column
from seasim.formats.tables.header import by_names
from seasim.formats.tables.headings import name_and_unit
from seasim.formats.tables.markers import check_markers
from seasim.formats.tables.table import Table, read_table
from seasim.formats.tables.time_column import TIME_NAMES, from_the_start, read_times
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID, index_of, is_rotation, motion_of
from seasim.simulation.forces import LoadSeries

_BY_AXIS = dict(zip(("fx", "fy", "fz", "mx", "my", "mz"), RIGID, strict=True))
_SPELT_OUT = re.compile(r"\b(?:(f)(?:orce)?|(m)(?:oment)?) ([xyz])\b")


def read_load_series(
    path: PathLike, hydro: HydroData, dofs: Sequence[str] | None = None, **options: Any
) -> LoadSeries:
    """A table of the time and of forces, in s, N and N m unless its header states other units.

    Columns go by their names, such as ``surge`` or ``Fx``. `dofs` are those to read: by default
    all that the header names. If it names none, they are the columns in order, by default every
    degree of freedom. `options` go to `LoadSeries`. See ``docs/tables.md``.
    """
    if not isinstance(hydro, HydroData):
        raise InputError(f"read_load_series needs HydroData, not {type(hydro).__name__}.")
    wanted = None if dofs is None else [dofs] if isinstance(dofs, str) else list(dofs)
    for name in wanted or ():
        index_of(name, hydro.dofs, "dofs")
    is_time = by_names(TIME_NAMES)

    def score(cells: Sequence[str]) -> int:
        loads = sum(bool(_motion_words(name_and_unit(cell)[0], hydro)) for cell in cells)
        return is_time(cells) + loads if by_names(".*")(cells) else 0

    table = read_table(Path(path), score)
    times = read_times(table)
    columns = _by_dof(table, [c for c in table.columns if c not in times.columns], hydro, wanted)
    force = np.zeros((times.seconds.size, hydro.n))
    for dof, column in columns:
        unit = "N m" if is_rotation([dof])[0] else "N"
        general = motion_of(dof) not in RIGID
        force[:, hydro.dofs.index(dof)] += column.numbers(unit, loose=general)[times.rows]
        check_markers(column, nines=4)
    with naming(path):
        return LoadSeries(from_the_start(times.seconds), force, **options)


def _words(name: str) -> set[str]:
    spaced = " ".join(re.findall(r"[^\W_]+", re.sub(r"\b(body|mode|dof)[ _](?=\d)", r"\1", name)))
    return {_BY_AXIS.get(word, word) for word in _SPELT_OUT.sub(r"\1\2\3", spaced).split()}


def _motion_words(name: str, hydro: HydroData) -> set[str]:
    return _words(name) & {*RIGID, *(motion_of(dof).lower() for dof in hydro.dofs)}


def _named_dof(column: Column, hydro: HydroData, wanted: Sequence[str]) -> str | None:
    """The degree of freedom that a heading names, which the data may lack."""
    words, motions = _words(column.name), _motion_words(column.name, hydro)
    if whole := [dof for dof in hydro.dofs if _words(dof.lower()) <= words]:
        fitting = whole
    else:
        fitting = [dof for dof in wanted if motion_of(dof).lower() in motions]
        if any(re.fullmatch(r"body\d+", word) for word in words):
            return column.name if motions else None
    if len(fitting) > 1:
        raise column.error(None, f"could be {fitting[0]} or {fitting[1]}. Name it as one of them")
    return fitting[0] if fitting else min(motions, default=None)


def _by_dof(
    table: Table, columns: list[Column], hydro: HydroData, wanted: list[str] | None
) -> list[tuple[str, Column]]:
    named = {column: _named_dof(column, hydro, wanted or hydro.dofs) for column in columns}
    columns = [column for column in columns if column.is_numeric or named[column] in hydro.dofs]
    found = [dof for dof in hydro.dofs if dof in named.values()]
    if (
        not found
        or not set(wanted or ()) <= set(found)
        or _all_in_order(columns, named, hydro, wanted)
    ):
        return _in_order(table, columns, named, wanted or list(hydro.dofs))
    pairs = []
    for dof in wanted or found:
        own = [column for column in columns if named[column] == dof]
        table.only(own, dof)
        pairs.append((dof, own[0]))
    used = [column for _, column in pairs]
    left = [c.label for c in columns if c not in used and c.name and (named[c] or not wanted)]
    if left:
        warn(
            f"{table.source.path}: {', '.join(map(repr, left[:6]))} was left out. Only "
            f"{', '.join(wanted or found)} was read."
        )
    return pairs


def _all_in_order(
    columns: list[Column],
    named: dict[Column, str | None],
    hydro: HydroData,
    wanted: list[str] | None,
) -> bool:
    """Whether there is a column for each, and every one that is named stands in its own place."""
    dofs = wanted or hydro.dofs
    pairs = zip(columns, dofs, strict=False)
    return len(columns) == len(dofs) and all(named[c] in (None, dof) for c, dof in pairs)


def _in_order(
    table: Table, columns: list[Column], named: dict[Column, str | None], dofs: list[str]
) -> list[tuple[str, Column]]:
    listed = ", ".join(dofs)
    if len(columns) != len(dofs):
        raise table.source.error(
            None,
            f"found {len(columns)} columns beside the time, and they do not name {listed}. Head "
            "each with its degree of freedom, or list them in order as dofs.",
        )
    above = " ".join(table.source.title[-2:] if not table.named else ()).lower()
    mentioned = list(dict.fromkeys(re.findall("|".join(RIGID), above)))
    if len(mentioned) == len(dofs) > 1 and mentioned != [motion_of(dof) for dof in dofs]:
        raise table.source.error(
            None,
            f"the text above names {', '.join(mentioned)}, but the columns would be read as "
            f"{listed}. Give each column a one-word name.",
        )
    for column, dof in zip(columns, dofs, strict=True):
        if named[column] not in (None, dof):
            raise column.error(
                None, f"stands where dofs has {dof}. Make the header and dofs ({listed}) agree"
            )
    return list(zip(dofs, columns, strict=True))
