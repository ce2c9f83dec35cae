"""A measured record of a decay test."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, suggest, warn
from seasim.files import PathLike
from seasim.formats.tables.column import Column
from seasim.formats.tables.header import by_names
from seasim.formats.tables.markers import check_markers
from seasim.formats.tables.table import Table, read_table
from seasim.formats.tables.time_column import TIME_NAMES, from_the_start, read_times
from seasim.formats.tables.units import conversion, parse_unit
from seasim.hydro.dofs import RIGID, is_rotation, motion_of
from seasim.validation.decay.record import DecayRecord

_MOTION = re.compile(rf"(?:ptfm)?({'|'.join(RIGID)})")
_HEADING = rf"(\w+ )*({_MOTION.pattern}|angle|position|displacement|motion)( \w+)*"
_NO_POSITION = re.compile(
    r"(surge|sway|heave|roll|pitch|yaw)?(vel\w*|rate)|speed|acc(el\w*)?|force|moment|signal|elev\w*|wave\w*"
)


class _Named(NamedTuple):
    column: Column
    dof: str  # empty if the heading names none


def read_decay(
    path: PathLike, dof: str | None = None, *, column: str | None = None, unit: str | None = None
) -> DecayRecord:
    """A table of the time and one or more motions, for `fit_decay`. See ``docs/decay.md``.

    `dof` is the motion, such as ``"roll"``. `column` is its heading, if that does not name it.
    `unit` is for a column that states none; by default m or degrees. The record is in s, m and rad.
    """
    table = read_table(Path(path), by_names(f"{TIME_NAMES}|{_HEADING}"))
    times = read_times(table)
    clock = times.columns[-1]
    is_counted = np.all(np.diff(times.seconds) == 1) and not clock.unit
    if table.named and is_counted and clock not in table.called(TIME_NAMES):
        raise clock.error(None, "counts the rows, and is no time. Add a column 'time' in s")
    others = [_Named(c, _dof_of(c)) for c in table.columns if c not in times.columns]
    found, named = _by_label(table, others, column) if column else _by_dof(table, others, dof)
    dof = dof or named
    stated = found.unit or found.stated_unit("rad" if is_rotation([dof])[0] else "m")
    stated = stated or ("" if dof else found.stated_unit("rad"))
    if unit and parse_unit(stated) and conversion(stated, unit) != 1:
        raise found.error(None, f"is in {stated}, but unit is '{unit}'. Leave unit out")
    given = unit or stated
    is_angle = is_rotation([dof])[0] if motion_of(dof) in RIGID else conversion(given, "rad")
    if not given:
        given = "deg" if is_angle else "m"
        warn(f"{path}: '{found.label}' states no unit, and was taken to be in {given}.")
    position = _numbers(replace(found, unit=given), "rad" if is_angle else "m")
    return DecayRecord(from_the_start(times.seconds), position[times.rows], dof, bool(is_angle))


def _numbers(column: Column, unit: str) -> Array:
    values = column.numbers(unit)
    check_markers(column, nines=3)
    return values


def _dof_of(column: Column) -> str:
    if own := re.fullmatch(r"position (\S+) \[(m|deg)\]", column.label):  # as in results.csv
        return own[1]
    motions = {found[1] for found in map(_MOTION.fullmatch, column.words) if found}
    bodies = re.findall(r"body ?\d+", " ".join(column.words))
    prefix = "".join(f"{body.replace(' ', '')}." for body in bodies[:1])
    return prefix + motions.pop() if len(motions) == 1 else ""


def _by_label(table: Table, others: list[_Named], label: str) -> _Named:
    for each in others:
        if label.strip().lower() in (each.column.label.lower(), each.column.name):
            return each
    remedy = suggest(label, [each.column.label for each in others])
    raise InputError(f"{table.source.path}: no column is headed '{label}'. {remedy}")


def _by_dof(table: Table, others: list[_Named], dof: str | None) -> _Named:
    positions = [each for each in others if _may_be_a_position(table, each.column)]
    named = [each for each in positions if each.dof]
    found = named if dof and named else positions
    if dof and named:
        found = [each for each in named if each.dof == dof]
        found = found or [each for each in named if each.dof == motion_of(dof)]
    elif named and all(each.column.label.startswith(("position ", "Ptfm")) for each in named):
        # A simulated test releases one motion, and the others start at zero. A tank's all do.
        found = [each for each in named if each.column.cells[0].strip("+-0.,eE")] or named
    if len(found) != 1:
        labels = ", ".join(f"'{each.column.label}'" for each in (found or others)[:12])
        what = f"{'several columns' if found else 'no column'} of {dof or 'a motion'}"
        raise table.source.error(
            None, f"found {what}. Give dof or column, to choose from: {labels or 'none'}."
        )
    return found[0]


def _may_be_a_position(table: Table, column: Column) -> bool:
    measured = conversion(column.unit, "m") or conversion(column.unit, "rad")
    return (
        column.is_numeric
        and not (table.named and column.is_counter)
        and not any(map(_NO_POSITION.fullmatch, column.words))
        and bool(measured or not column.unit or len(table.columns) == 2)
    )
