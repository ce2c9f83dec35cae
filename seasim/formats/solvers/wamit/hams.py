"""What HAMS's own inputs say about the files that it writes in WAMIT's format."""

import re
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.wamit.particulars import Particulars
from seasim.formats.text import find, leading_numbers, numbers_after, read_text, sibling
from seasim.hydro.dofs import is_rotation

_UNITS = "deep-wavenumber", "wavenumber", "omega", "period", "wavelength"
_RHO, _G = 1025.0, 9.80665  # fixed in HAMS
_MATRICES = {
    "mass": "Body Mass Matrix",
    "extra_damping": "External (Linear )?Damping Matrix",
    "extra_stiffness": "External Restoring Matrix",
}


def _input(path: Path, name: str) -> Path | None:
    return sibling(path, name) or find(path.absolute().parent.parent.parent, "Input", name)


def read_hams(path: Path, found: Particulars) -> None:
    """Nothing is found unless the run at `path` has HAMS's ``ControlFile.in``."""
    if (control := _input(path, "ControlFile.in")) is None:
        return
    text = read_text(control)

    def setting(key: str, count: int = 1) -> list[float]:
        """From the first line with `key`; a guide to the keys may follow."""
        line = re.search(rf"^[ \t]*({key})\b.*", text, re.I | re.M)
        return (
            numbers_after(rf"(?m)^[ \t]*{line[1]}", text[: line.end()], count, control)[0]
            if line
            else []
        )

    for name, value in ("rho", _RHO), ("g", _G), ("length", 1.0):
        setattr(found, name, value)
    found.hams_length = [*setting("Reference_body_length"), 1.0][0]
    for depth in setting("Waterdepth"):
        found.water_depth = depth if depth > 0 else np.inf
    for kind in setting("Output_frequency_type"):
        if kind not in (1, 2, 3, 4, 5):
            raise InputError(f"{control}: Output_frequency_type must be from 1 to 5. Correct it.")
        found.frequency_unit = _UNITS[int(kind) - 1]
    if centre := setting("Reference_body_cent(?:er|re)", 3):
        found.origins = [centre]
    if (file := _input(path, "Hydrostatic.in")) is not None:
        _read_matrices(file, found)


def marks_are_reversed(found: Particulars) -> bool:
    """Whether 0 in column 1 is zero frequency, and −1 infinite."""
    return found.hams_length is not None and found.frequency_unit in _UNITS[:3]


def _read_matrices(file: Path, found: Particulars) -> None:
    text = read_text(file)

    def matrix(label: str) -> Array:
        if (start := re.search(f"{label}.*\n", text, re.I)) is None:
            return np.zeros((6, 6))
        values = leading_numbers(text[start.end() :])[0]
        if len(values) != 36 or not np.isfinite(values).all():
            line = text.count("\n", 0, start.start()) + 1
            raise InputError(
                f"{file}, line {line}: expected 6 rows of 6 numbers below. Correct it."
            )
        return np.reshape(values, (6, 6))

    for name, label in _MATRICES.items():
        if (values := matrix(label)).any():
            setattr(found, name, values)
    if matrix("External Quadratic Damping Matrix").any():
        found.notes.append(f"The quadratic damping in {file.name} is not used. Give it as drag.")


def true_motions(raos: Array, dofs: tuple[str, ...], found: Particulars) -> Array | None:
    """Undo how HAMS writes motions: divided as if they were forces, and a quarter period early.

    None if `raos` (nf, nh, n) are not written so.
    """
    length, turns = found.hams_length or 1.0, is_rotation(dofs)
    scaled = raos * _RHO * _G * length ** (2 + turns)
    heave = scaled[0, :, dofs.index("heave")].mean() if "heave" in dofs else 0.0
    follows_the_wave = 0.7 < abs(heave) < 1.4  # as every floating hull does in long waves
    tiny = np.abs(raos[..., ~turns]).max(initial=0) < 0.01
    if not (tiny and (follows_the_wave or found.hams_length)):
        return None
    quarters = round(np.angle(heave) / (np.pi / 2)) if follows_the_wave else 1
    return scaled * (-1j) ** quarters
