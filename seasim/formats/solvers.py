"""Choose the reader for a solver's files."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from seasim.arrays import diagonals, positive
from seasim.errors import InputError, warn
from seasim.files import PathLike
from seasim.formats.capytaine import read_capytaine
from seasim.formats.text import read_bytes, sibling
from seasim.formats.wamit import read_wamit
from seasim.hydro import HydroData

_WAMIT_SUFFIXES = (".1", ".2", ".3", ".4", ".hst", ".out", ".frc", ".mmx")


def read(
    path: PathLike,
    *,
    rho: float | None = None,
    g: float | None = None,
    length: float | None = None,
) -> HydroData:
    """Read a solver's coefficients, and convert them to seasim's conventions.

    Parameters
    ----------
    path : a WAMIT ``.1`` file (its ``.3``, ``.hst``, ``.out``, ``.frc`` and ``.mmx`` are found
        beside it) or its root name, or a Capytaine ``.nc`` file.
    rho, g : kg/m³ and m/s². They win over what the files say.
    length : WAMIT's length scale ULEN, in m.

    Whatever had to be assumed is given as a warning, and kept in `HydroData.notes`.
    """
    file = Path(path)
    for name, value in ("rho", rho), ("g", g), ("length", length):
        if value is not None:
            positive(name, value)
    if root := sibling(file, file.name + ".1"):
        hydro = read_wamit(root, rho, g, length)
    elif file.suffix.lower() in _WAMIT_SUFFIXES:
        hydro = read_wamit(
            sibling(file, file.stem + ".1") or file.with_suffix(".1"), rho, g, length
        )
    elif read_bytes(file, 4).startswith((b"CDF", b"\x89HDF")) or file.suffix.lower() == ".nc":
        if length is not None:
            raise InputError(f"{file} is dimensional, so length does not apply. Leave it out.")
        hydro = read_capytaine(file, rho, g)
    else:
        raise InputError(f"{file}: the format is not known. Give a WAMIT .1 or a Capytaine .nc.")
    hydro = _with_limits_in_order(hydro)
    for note in hydro.notes:
        warn(note)
    return hydro


def _with_limits_in_order(hydro: HydroData) -> HydroData:
    """Undo the swap of the zero and infinite frequency blocks that some exporters make."""
    if hydro.added_mass_zero is None or hydro.added_mass_inf is None:
        return hydro
    size = np.abs(diagonals(hydro.added_mass)).max(axis=0)
    weight = np.divide(1, size, out=np.zeros_like(size), where=size > 1e-12 * size.max())
    zero, infinite = (
        np.median(np.abs(np.diag(limit - hydro.added_mass[0]) * weight))
        for limit in (hydro.added_mass_zero, hydro.added_mass_inf)
    )
    # Only a lowest frequency that is truly low must lie near the zero-frequency limit.
    if infinite >= 0.2 * zero or hydro.omega[0] > 0.15 * hydro.omega[-1]:
        return hydro
    note = (
        f"The zero and infinite frequency blocks of {hydro.label} are swapped: the one marked "
        "infinite matches the lowest frequency. They were swapped back."
    )
    return replace(
        hydro,
        added_mass_zero=hydro.added_mass_inf,
        added_mass_inf=hydro.added_mass_zero,
        notes=(*hydro.notes, note),
    )
