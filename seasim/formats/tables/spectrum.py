"""A wave spectrum, as a table or from NDBC."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, naming
from seasim.files import PathLike
from seasim.formats.tables.column import Column
from seasim.formats.tables.header import by_names
from seasim.formats.tables.markers import check_markers
from seasim.formats.tables.ndbc import is_ndbc, read_ndbc
from seasim.formats.tables.table import Table, read_table
from seasim.formats.tables.units import conversion
from seasim.waves import TabulatedSpectrum

_OMEGA = r"omega|w|ω|(angular|circular) freq\w*|rad"
_FREQUENCY = r"(wave )?(f|freq\w*)|hz"
_PERIOD = r"(wave )?p[eé]riod[eo]?s?|tp?"
_DENSITY = r"(wave |spectral |variance |energy |power )*(density|spectrum|energy)|[se][fw]?|psd"
_NOT_A_DENSITY = {"amplitude", "amp", "height", "direction", "phase", "db", "log"}
_LIKE_A_FREQUENCY = re.compile(r"fr[eé][qkc]|^f$|^$")
_PER_RADIAN = "m^2 s/rad"


def read_spectrum(path: PathLike, *, time: str | None = None, **options: Any) -> TabulatedSpectrum:
    """A spectrum from a table of its density, or from NDBC's spectral wave density file.

    The table goes by Hz, rad/s or periods, and its header must say which; see ``docs/tables.md``.
    `time` chooses NDBC's record, as ``"2024-01-31 12:40"``; by default the highest sea.
    `options` go to `TabulatedSpectrum`.
    """
    path = Path(path)
    if is_ndbc(path):
        hertz, density = read_ndbc(path, time)
        omega, density = 2 * np.pi * hertz, density / (2 * np.pi)
    elif time is not None:
        raise InputError(f"{path}: a plain spectrum takes no time. Leave it out.")
    else:
        omega, density = _from_a_table(path)
    with naming(path):
        return TabulatedSpectrum(omega, density, **options)


def _from_a_table(path: Path) -> tuple[Array, Array]:
    table = read_table(path, by_names("|".join([_OMEGA, _FREQUENCY, _PERIOD, _DENSITY])))
    axis, column = _columns(table)
    axis = replace(axis, unit=_axis_unit(axis, column))
    by_period = conversion(axis.unit, "s") is not None
    values = axis.numbers("s" if by_period else "rad/s", ranges=True)
    if (bad := np.flatnonzero(values <= 0 if by_period else values < 0)).size:
        raise axis.error(int(bad[0]), "must be above zero")
    omega = 2 * np.pi / np.maximum(values, 1e-30) if by_period else values
    density = _density(column, axis, omega)
    check_markers(column, nines=3)
    if (density < 0).any():
        raise column.error(int(density.argmin()), "is negative, which a density cannot be")
    order = np.argsort(omega, kind="stable")
    if (repeats := np.flatnonzero(np.diff(omega[order]) == 0)).size:
        raise axis.error(int(order[repeats[0] + 1]), "repeats an earlier row. Keep one spectrum")
    return omega[order], density[order]


def _columns(table: Table) -> tuple[Column, Column]:
    numeric = [
        column
        for column in table.columns
        if column.is_numeric and not (table.named and column.is_counter)
    ]
    axes = [*table.called(_OMEGA), *table.called(_FREQUENCY), *table.called(_PERIOD)]
    named = table.called(_DENSITY)
    axes = axes or [
        c for c in numeric if conversion(c.unit, "rad/s") or re.search("freq|period", c.name)
    ]
    axes = axes or [c for c in numeric if c not in named][:1]
    others = named or [c for c in numeric if c not in axes and not _NOT_A_DENSITY & set(c.words)]
    # Of a density per Hz and one per rad/s, either will do.
    if len({conversion(c.unit, _PER_RADIAN) for c in others} - {None}) == len(others):
        others = others[:1]
    column = table.only(others, "the density")
    if not axes or column is None:
        raise table.source.error(
            None, "found no columns of frequency and density. Head them 'f (Hz)' and 'S (m2/Hz)'."
        )
    axes.sort(key=lambda axis: not axis.unit)
    if not column.unit or conversion(column.unit, "m^2 s"):
        table.only([c for c in axes if not re.fullmatch(_PERIOD, c.name)], "the density's axis")
    return axes[0], column


def _axis_unit(axis: Column, density: Column) -> str:
    is_omega = re.fullmatch(_OMEGA, axis.name)
    per_radian = "rad" in density.unit.lower()
    if conversion(axis.unit, "1/s") == 1:
        if per_radian and not is_omega:
            raise axis.error(None, "may be in Hz or in rad/s. Write which")
        return "rad/s" if is_omega else "Hz"
    if not axis.unit and (re.fullmatch(_PERIOD, axis.name) or "period" in axis.name):
        return "s"
    if (unit := axis.stated_unit("rad/s")) or is_omega:
        return unit or "rad/s"
    title = re.sub(r"\d ?hz", "", " ".join(axis.source.title), flags=re.I)  # a sampling rate
    texts = [axis.label, title]
    for text in texts + [f"{density.label} {density.unit}"] * bool(
        _LIKE_A_FREQUENCY.search(axis.name)
    ):
        said = [u for u, word in (("Hz", "hz"), ("rad/s", r"rad\b")) if re.search(word, text, re.I)]
        if len(said) == 1:
            return said[0]
    raise axis.error(None, "has no unit. Its header must say Hz or rad/s, or s for a period")


def _density(column: Column, axis: Column, omega: Array) -> Array:
    """In m² s/rad. A density that does not say what it is per goes by its axis."""
    by_period = conversion(axis.unit, "s") is not None
    if by_period and conversion(column.unit, "m^2/s"):
        return column.numbers("m^2/s") * 2 * np.pi / omega**2
    column = replace(column, unit=column.stated_unit(_PER_RADIAN))
    if column.unit and not conversion(column.unit, "m^2 s"):
        return column.numbers(_PER_RADIAN)
    per_radian = "rad" in axis.unit.lower()
    if by_period or re.search(r"\(f\)" if per_radian else r"\((w|ω|omega)\)", column.label):
        raise column.error(None, "does not say what it is per. Write m2/Hz, m2 s/rad or m2/s")
    return column.numbers("m^2 s") / (1 if per_radian else 2 * np.pi)
