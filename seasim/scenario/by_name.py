"""Values that a scenario gives by the names of the degrees of freedom."""

from typing import Any

import numpy as np

from seasim.arrays import finite
from seasim.hydro import HydroData
from seasim.hydro.dofs import index_of


def by_name(key: str, value: Any, hydro: HydroData, base: Any = None) -> Any:
    """A table such as ``{ roll = 1e7 }`` as an array (n,); anything else as it is.

    With a `base` matrix, the table replaces only the diagonal terms that it names.
    """
    if not isinstance(value, dict):
        return value
    values = np.zeros(hydro.n) if base is None else np.array(base)
    for name, entry in value.items():
        # TOML reads body2.heave as a table within a table.
        for motion, number in entry.items() if isinstance(entry, dict) else [("", entry)]:
            dof = f"{name}.{motion}" if motion else name
            values[(index_of(dof, hydro.dofs, key),) * values.ndim] = finite(f"{key}.{dof}", number)
    return values
