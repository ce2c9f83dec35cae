"""What WAMIT's other files say about a run: water, length scale, and each body's mass."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.text import leading_numbers, read_text, sibling
from seasim.hydro.dofs import body_of
from seasim.hydro.rigid_body import inertia_about_origin


@dataclass
class Particulars:
    """Filled in file by file; what no file states stays None."""

    rho: float | None = None
    g: float | None = None
    length: float | None = None
    water_depth: float | None = None
    mass: Array | None = None
    mass_over_rho: Array | None = None
    extra_damping: Array | None = None
    extra_stiffness: Array | None = None
    bodies: int = 0
    volumes: list[float] = field(default_factory=list)
    buoyancy_centres: list[list[float]] = field(default_factory=list)
    origins: list[list[float]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def of_bodies(self, dofs: tuple[str, ...]) -> dict[str, Any]:
        """The fields of `HydroData` that go by body, if the files cover each one."""
        count = len(set(map(body_of, dofs)))
        if not len(self.origins) == len(self.volumes) == len(self.buoyancy_centres) == count:
            return {}
        centres = np.add(self.origins, self.buoyancy_centres)
        return {"origins": self.origins, "volumes": self.volumes, "buoyancy_centres": centres}


def read_particulars(path: Path, n: int) -> Particulars:
    """Read the ``.gdf``, ``.mmx``, ``.out`` and ``.frc`` beside `path`; later ones win."""
    found = Particulars()
    for suffix, reader in (".gdf", _gdf), (".mmx", _mmx), (".out", _out), (".frc", _frc):
        if (file := sibling(path, path.stem + suffix)) is not None:
            reader(file, read_text(file), found, n)
    return found


def _after(label: str, text: str, count: int, file: Path) -> list[list[float]]:
    """The `count` numbers that follow each occurrence of the pattern `label`."""
    groups = []
    for match in re.finditer(label + r"(?=(.*))", text):
        values = leading_numbers(match[1])[0][:count]
        if len(values) < count or not np.isfinite(values).all():
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(
                f"{file}, line {line}: expected {count} finite number(s) after "
                f"'{match[0].strip()}'. Copy the file again, or move it away."
            )
        groups.append(values)
    return groups


def _header(file: Path, text: str, found: Particulars) -> None:
    for name, label in ("g", "Gravity:(?! *\\()"), ("length", "Length scale:"):
        if values := _after(label, text, 1, file):
            setattr(found, name, values[0][0])
    if stated := re.search(r"NBODY *= *(\d\d?)\b", text):
        found.bodies = int(stated[1])
    if volumes := _after(r"Volumes \(VOLX,VOLY,VOLZ\):", text, 3, file):
        found.bodies = len(volumes)
        found.volumes = [float(np.median(three)) for three in volumes]
        found.buoyancy_centres = _after(r"Center of Buoyancy \(Xb,Yb,Zb\):", text, 3, file)


def _gdf(file: Path, text: str, found: Particulars, n: int) -> None:
    values = leading_numbers([*text.split("\n", 2), ""][1].replace(",", " "))[0]
    if len(values) >= 2:
        found.length, found.g = values[:2]


def _out(file: Path, text: str, found: Particulars, n: int) -> None:
    text = text.partition("Output from  WAMIT")[0]
    _header(file, text, found)
    *position, angles = (_after(f"{key}BODY *=", text, 1, file) for key in ("X", "Y", "Z", "PHI"))
    found.origins = [[x[0], y[0], z[0]] for x, y, z in zip(*position, strict=False)]
    if any(angle for (angle,) in angles):
        found.notes.append(f"{file.name} turns a body by PHIBODY: its motions are in its own axes.")
    if density := _after("Water density:", text, 1, file):
        found.rho = density[0][0]
    if re.search(r"Water depth: *infinite", text):
        found.water_depth = np.inf
    elif depth := _after("Water depth:", text, 1, file):
        found.water_depth = depth[0][0]


def _mmx(file: Path, text: str, found: Particulars, n: int) -> None:
    _header(file, text, found)
    blocks: list[list[list[float]]] = []
    normalised = []
    for line in text.split("\n"):
        values, word = leading_numbers(line)
        if "MASS(I,J)" in line:
            blocks.append([])
            normalised.append("/RHO" in line)
        elif blocks and len(values) >= 3 and not word:
            blocks[-1].append(values[:3])
    if not blocks:
        return
    sizes = [round(len(rows) ** 0.5) for rows in blocks]
    whole = all(size**2 == len(rows) > 0 for size, rows in zip(sizes, blocks, strict=True))
    if not whole or sum(sizes) < n or not all(np.isfinite(rows).all() for rows in blocks):
        raise InputError(
            f"{file}: the mass matrix should cover {n} modes with finite numbers, but it is cut "
            "off or damaged. Copy the file again, or move it away and give the mass yourself."
        )
    matrix = block_diag(
        *(np.array(rows)[:, 2].reshape(k, k) for k, rows in zip(sizes, blocks, strict=True))
    )
    if all(normalised):
        found.mass_over_rho = matrix
    elif not any(normalised):
        found.mass = matrix


class _Records:
    """Fortran's list-directed reading: a record starts on a new line and may span several."""

    def __init__(self, file: Path, text: str) -> None:
        self.file = file
        lines = enumerate(text.replace(",", " ").split("\n"), 1)
        self.lines = [(k, leading_numbers(line)[0]) for k, line in lines if k > 1 and line.strip()]
        self.next = 0

    def widths(self) -> list[int]:
        return [len(values) for _, values in self.lines[self.next :]]

    def take(self, count: int, what: str) -> Array:
        values: list[float] = []
        while len(values) < count:
            number, found = self.lines[self.next] if self.next < len(self.lines) else (0, [])
            if not found or not np.isfinite(found).all():
                place = f"line {number}" if number else "at its end"
                raise InputError(
                    f"{self.file}, {place}: expected {count} finite number(s) for {what}. "
                    "Correct the file, or move it away and give the mass yourself."
                )
            values += found
            self.next += 1
        return np.array(values[:count])


def _frc(file: Path, text: str, found: Particulars, n: int) -> None:
    records = _Records(file, text)
    records.take(9, "the output options")
    bodies = found.bodies or max(1, n // 6)
    # Alternative 1 goes on with VCG and rows of three radii; 2 with ρ, the centres and a flag.
    widths = [*records.widths(), 0, 0, 0]
    if widths[1] == 0:
        found.notes.append(f"{file.name} holds no mass in a form that can be read here.")
    elif widths[1:4] == [3, 3, 3] and not (bodies >= 3 and widths[bodies + 2] > 3):
        _radii_of_gyration(records, found, bodies)
    else:
        _external_matrices(records, found, bodies, max(n, 6 * bodies))


def _radii_of_gyration(records: _Records, found: Particulars, bodies: int) -> None:
    if found.mass_over_rho is not None or found.mass is not None:
        return
    if not len(found.volumes) == len(found.buoyancy_centres) == bodies:
        found.notes.append(
            f"{records.file.name} gives radii of gyration, but the mass also needs the "
            "displaced volume from the .out file, which is missing."
        )
        return
    blocks = []
    for volume, buoyancy in zip(found.volumes, found.buoyancy_centres, strict=True):
        height = records.take(1, "the height of the centre of gravity")[0]
        radii = records.take(9, "the radii of gyration").reshape(3, 3)
        block = inertia_about_origin(volume, np.array([*buoyancy[:2], height]), np.zeros((3, 3)))
        block[3:, 3:] = volume * radii * np.abs(radii)  # WAMIT's radii are about the origin
        blocks.append(block)
    found.mass_over_rho = block_diag(*blocks)


def _external_matrices(records: _Records, found: Particulars, bodies: int, n: int) -> None:
    found.rho = float(records.take(1, "the water density")[0])
    records.take(3 * bodies, "the centres of gravity")
    for name in "mass", "extra_damping", "extra_stiffness":
        words = name.replace("_", " ")
        if records.take(1, f"the flag before the {words}")[0]:
            matrix = records.take(n * n, f"the {words} matrix").reshape(n, n)
            if matrix.any():
                setattr(found, name, matrix)
