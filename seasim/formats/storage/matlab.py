"""A model or a plant as a ``.mat`` file, for MATLAB's ``ss(A, B, C, D)``."""

from pathlib import Path
from typing import Any

import numpy as np

from seasim.radiation.plant import Plant
from seasim.radiation.system import LinearSystem


def write_mat(model: LinearSystem, path: Path) -> None:
    from scipy.io import savemat

    variables: dict[str, Any] = {"A": model.A, "B": model.B, "C": model.C}
    variables["D"] = np.zeros((len(model.C), model.B.shape[1]))
    variables["dofs"] = np.array(getattr(model, "dofs", ()), dtype=object)
    for name in "added_mass_inf", "heading", "time_offset":
        if getattr(model, name, None) is not None:
            variables[name] = getattr(model, name)
    savemat(path, variables, appendmat=False)


def write_plant(plant: Plant, path: Path) -> None:
    """Its names are cell arrays, as ``InputName``, ``OutputName`` and ``StateName`` take them."""
    from scipy.io import savemat

    variables: dict[str, Any] = {name: getattr(plant, name) for name in ("A", "B", "C", "D")}
    for name in "inputs", "outputs", "states":
        variables[name] = np.array(getattr(plant, name), dtype=object)
    variables |= {"advance": plant.advance, "format_version": 1}
    savemat(path, variables, appendmat=False, oned_as="column")
