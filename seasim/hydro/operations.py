"""Data in, changed data out."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seasim.errors import InputError
from seasim.hydro.data import MATRIX_FIELDS, HydroData
from seasim.hydro.dofs import index_of


def select(hydro: HydroData, dofs: Sequence[str]) -> HydroData:
    """Keep the named degrees of freedom. The others are held fixed."""
    keep = [index_of(name, hydro.dofs, "dofs") for name in dofs]
    if not keep:
        raise InputError("dofs is empty. Name at least one degree of freedom.")
    rows, columns = np.ix_(keep, keep)
    matrices = {name: getattr(hydro, name) for name in ("added_mass", "damping", *MATRIX_FIELDS)}
    return replace(
        hydro,
        **{
            name: value[..., rows, columns] for name, value in matrices.items() if value is not None
        },
        excitation=None if hydro.excitation is None else hydro.excitation[..., keep],
        dofs=tuple(dofs),
    )
