"""NEMOH's matrices: the user's under ``Mechanics``, and the mesher's under ``Mesh``."""

import re
from pathlib import Path
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.formats.solvers.tokens import Tokens
from seasim.formats.text import find, leading_numbers, read_text
from seasim.hydro.dofs import RIGID

_MECHANICS = {
    "mass": "Inertia",
    "stiffness": "Kh",
    "extra_stiffness": "Km",
    "extra_damping": "Badd",
}


def read_mechanics(
    folder: Path, motions: list[list[str]], origins: Array, rho: float, notes: list[str]
) -> dict[str, Any]:
    """The fields of `HydroData`, for the `motions` of each body."""
    found: dict[str, Any] = {}
    for name, stem in _MECHANICS.items():
        file = find(folder, "Mechanics", f"{stem}.dat")
        if file and (matrix := _matrix(file, motions)).any():
            found[name] = matrix
    files = _of_each_body(folder, "KH", len(motions))
    if files and all(set(names) <= set(RIGID) for names in motions):
        meshers = block_diag(*map(_matrix, files, ([names] for names in motions)))
        size = np.abs(np.diag(meshers))
        if np.any(np.abs(np.diag(found.setdefault("stiffness", meshers) - meshers)) > 0.01 * size):
            notes.append(f"Mechanics/Kh.dat differs from Mesh/{files[0].name}. The first is used.")
    return found | _hydrostatics(folder, origins, rho, found.get("mass"), notes)


def _of_each_body(folder: Path, stem: str, bodies: int) -> list[Path]:
    ends = [[f"_{k}", ""][: 1 + (bodies == 1)] for k in range(bodies)]
    files = [
        next(filter(None, (find(folder, "Mesh", f"{stem}{end}.dat") for end in own)), None)
        for own in ends
    ]
    return [file for file in files if file] if all(files) else []


def _matrix(path: Path, motions: list[list[str]]) -> Array:
    """For the modes that were solved. The mesher writes all six of each body, even if fewer are."""
    tokens = Tokens(path, enumerate(read_text(path).replace(",", " ").split("\n"), 1))
    size = sum(map(len, motions))
    kept = list(range(size))
    if tokens.left == (6 * len(motions)) ** 2 and all(set(own) <= set(RIGID) for own in motions):
        size = 6 * len(motions)
        kept = [6 * body + RIGID.index(name) for body, own in enumerate(motions) for name in own]
    matrix = tokens.take(f"the end of a {size} by {size} matrix", size, size)
    tokens.expect_end(f"a {size} by {size} matrix")
    return matrix[np.ix_(kept, kept)]


def _hydrostatics(
    folder: Path, origins: Array, rho: float, mass: Array | None, notes: list[str]
) -> dict[str, Any]:
    files = _of_each_body(folder, "Hydrostatics", len(origins))
    stated = [
        {name: value[0] for name, rest in pairs if (value := leading_numbers(rest)[0])}
        for pairs in (re.findall(r"(\w+) *= *(\S+)", read_text(file)) for file in files)
    ]
    for file, values, origin in zip(files, stated, origins, strict=False):
        volume = values.get("Displacement", 0.0)
        if volume and abs(values.get("Mass", rho * volume) / (rho * volume) - 1) > 0.005:
            notes.append(
                f"Mesh/{file.name} is for a density of {values['Mass'] / volume:.4g} kg/m³, and "
                f"Nemoh.cal for {rho:g}. The hydrostatics are used as they are: make them agree."
            )
        offset = np.abs([values.get(f"{a}G", x) - x for a, x in zip("XYZ", origin, strict=True)])
        about_gravity = mass is not None and not np.triu(mass, 1)[:3].any()
        if offset[:2].max() > 0.01 or (offset[2] > 0.01 and about_gravity):
            notes.append(
                f"The mesher's matrices are about the centre of gravity in Mesh/{file.name}, but "
                "Nemoh.cal turns the body about another point. Give the mass and stiffness there."
            )
    labels = "XF", "YF", "ZF", "Displacement"
    if not stated or not all(label in values for values in stated for label in labels):
        return {}
    rows = np.array([[values[label] for label in labels] for values in stated])
    return {"buoyancy_centres": rows[:, :3], "volumes": rows[:, 3]}
