"""What column 1 of the numeric files holds. They do not say: WAMIT's or HAMS's settings do."""

import re
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.wamit.particulars import Particulars
from seasim.formats.text import find, read_text, sibling
from seasim.hydro.dispersion import frequency

FREQUENCY_UNITS = ("period", "omega", "deep-wavenumber", "wavenumber", "wavelength")
_HAMS_UNITS = ("deep-wavenumber", "wavenumber", "omega", "period", "wavelength")


def _setting(file: Path, pattern: str, units: tuple[str, ...]) -> str | None:
    found = re.search(pattern, read_text(file), re.I | re.M)
    if found and not 1 <= int(found[1]) <= len(units):
        raise InputError(f"{file}: '{found[0].strip()}' is not from 1 to {len(units)}. Correct it.")
    return units[int(found[1]) - 1] if found else None


def read_settings(path: Path, run: Particulars) -> tuple[str | None, bool]:
    """The stated unit, and whether 0 marks zero frequency. For HAMS, `run` is filled in too."""
    folder = path.absolute().parent
    control = sibling(path, "ControlFile.in") or find(
        folder.parent.parent, "Input", "ControlFile.in"
    )
    if control is not None:
        run.rho, run.g, run.length = 1025.0, 9.80665, 1.0  # fixed in HAMS
        if depth := re.search(
            r"Waterdepth\s+(-?\d+\.?\d*)(?:[DE]([+-]?\d\d?))?", read_text(control), re.I
        ):
            value = float(f"{depth[1]}e{depth[2] or 0}")
            run.water_depth = value if value > 0 else np.inf
        unit = _setting(control, r"Output_frequency_type\s+(\d{1,3})", _HAMS_UNITS)
        return unit, unit in _HAMS_UNITS[:3]
    for name in f"{path.stem}.cfg", "config.wam":
        for key in "IPEROUT", "IPERIO":
            file = sibling(path, name)
            if file and (
                unit := _setting(file, rf"^\s*{key}\s*=\s*(\d{{1,3}})", FREQUENCY_UNITS[:4])
            ):
                return unit, False
    return None, False


def to_omega(column: Array, unit: str, g: float, length: float, depth: float | None) -> Array:
    """Wavenumbers are multiplied by the length scale."""
    if unit in ("period", "omega"):
        return 2 * np.pi / column if unit == "period" else column
    if unit == "deep-wavenumber":
        return frequency(column / length, g)
    if depth is None:
        raise InputError(f"Column 1 holds the {unit}, which needs the depth from the .out file.")
    return frequency(column / length if unit == "wavenumber" else 2 * np.pi / column, g, depth)
