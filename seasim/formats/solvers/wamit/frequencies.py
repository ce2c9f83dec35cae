"""What column 1 of the numeric files holds. They do not say: WAMIT's or HAMS's settings do."""

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro.dispersion import frequency

FREQUENCY_UNITS = ("period", "omega", "deep-wavenumber", "wavenumber", "wavelength")


def to_omega(column: Array, unit: str, g: float, length: float, depth: float | None) -> Array:
    """Wavenumbers are multiplied by the length scale."""
    if unit in ("period", "omega"):
        return 2 * np.pi / column if unit == "period" else column
    if unit == "deep-wavenumber":
        return frequency(column / length, g)
    if depth is None:
        raise InputError(f"Column 1 holds the {unit}, which needs the depth from the .out file.")
    return frequency(column / length if unit == "wavenumber" else 2 * np.pi / column, g, depth)
