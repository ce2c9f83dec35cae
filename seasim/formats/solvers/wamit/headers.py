"""The heads of WAMIT's ``.out`` and ``.mmx``, and the matrices of the ``.mmx``."""

import re
from pathlib import Path

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.wamit.particulars import Particulars
from seasim.formats.text import leading_numbers, numbers_after, read_text
from seasim.hydro.rigid_body import inertia_about_origin

MOVED = "Reference moved by:"  # seasim's own line


def _header(file: Path, text: str, found: Particulars) -> None:
    labels = {"g": "Gravity:(?! *\\()", "length": "Length scale:", "rho": "Water density:"}
    for name, label in (labels | {"water_depth": "Water depth:(?! *infinite)"}).items():
        if values := numbers_after(label, text, 1, file):
            found.state(name, values[0][0], file)
    if re.search(r"Water depth: *infinite", text):
        found.state("water_depth", np.inf, file)
    if stated := re.search(r"NBODY *= *(\d\d?)\b", text):
        found.bodies = int(stated[1])
    if volumes := numbers_after(r"Volumes \(VOLX,VOLY,VOLZ\):", text, 3, file):
        found.bodies = len(volumes)
        found.volumes = [float(np.median(three)) for three in volumes]
        found.buoyancy_centres = numbers_after(r"Center of Buoyancy \(Xb,Yb,Zb\):", text, 3, file)
    place = (numbers_after(f"{key}BODY *=", text, 1, file) for key in ("X", "Y", "Z", "PHI"))
    found.place([[x for (x,) in row] for row in zip(*place, strict=False)], file)
    found.moved_by = numbers_after(MOVED, text, 3, file) or found.moved_by


def read_out_head(file: Path, found: Particulars) -> None:
    text = read_text(file).partition("Output from  WAMIT")[0]
    _header(file, text, found)
    radii = re.findall(r"Radii of gyration:(.*\n.*\n.*)", text)
    heights = re.findall(r"Center of Gravity +\(Xg,Yg,Zg\):(.*)", text)
    rows = [leading_numbers(f"{a} {b}")[0] for a, b in zip(heights, radii, strict=False)]
    whole = len(rows) == len(found.volumes) == len(found.buoyancy_centres) > 0
    if whole and found.mass_over_rho is None and all(len(row) > 9 for row in rows):
        blocks = [mass_of_radii(found, k, x[-10], np.array(x[-9:])) for k, x in enumerate(rows)]
        found.state("mass_over_rho", block_diag(*blocks), file)


def mass_of_radii(found: Particulars, body: int, height: float, radii: Array) -> Array:
    """Over ρ, of a body that floats freely. WAMIT's radii are about the origin."""
    volume, (x, y, _) = found.volumes[body], found.buoyancy_centres[body]
    block = inertia_about_origin(volume, np.array([x, y, height]), np.zeros((3, 3)))
    block[3:, 3:] = volume * (radii * np.abs(radii)).reshape(3, 3)
    return block


def read_mmx(file: Path, found: Particulars, n: int) -> None:
    text = read_text(file)
    _header(file, text, found)
    blocks: list[list[list[float]]] = []
    normalised = []
    for line in text.split("\n"):
        values, word = leading_numbers(line)
        if "MASS(I,J)" in line:
            blocks.append([])
            normalised.append("/RHO" in line)
        elif blocks and len(values) >= 3 and not word:
            blocks[-1].append([*values[2:5], 0.0, 0.0][:3])
    if not blocks:
        return
    sizes = [round(len(rows) ** 0.5) for rows in blocks]
    whole = all(size**2 == len(rows) > 0 for size, rows in zip(sizes, blocks, strict=True))
    if not whole or sum(sizes) < n or not all(np.isfinite(rows).all() for rows in blocks):
        raise InputError(
            f"{file}: the mass matrix should cover {n} modes with finite numbers, but it is cut "
            "off or damaged. Copy the file again, or move it away and give the mass yourself."
        )
    matrices = {
        name: block_diag(
            *(np.array(rows)[:, k].reshape(m, m) for m, rows in zip(sizes, blocks, strict=True))
        )
        for k, name in enumerate(("mass", "extra_damping", "extra_stiffness"))
    }
    if all(normalised):
        found.state("mass_over_rho", matrices["mass"], file)
    elif any(normalised):
        found.notes.append(f"{file.name} scales only some bodies' mass by ρ, so it is not used.")
    else:
        for name, matrix in matrices.items():
            if matrix.any():
                found.state(name, matrix, file)
