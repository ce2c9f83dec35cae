"""Veres's ``.re7`` (coefficients), ``.re8`` (wave forces) and ``.re1`` (motions)."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.tokens import Tokens
from seasim.formats.text import check_last_number, read_text, sibling
from seasim.hydro import HydroData
from seasim.limits import check_size

# Veres has x aft and y to starboard, and its heading 0 is a head sea.
_SIGNS = np.array([-1.0, -1.0, 1.0, -1.0, -1.0, 1.0])


@dataclass(frozen=True, eq=False)
class _File:
    """`values` is (speeds, headings, frequencies, the numbers of one record)."""

    rho: float
    g: float
    height: float  # of the motion reference above the waterline
    speeds: Array
    headings: Array
    omega: Array
    values: Array
    mass: Array | None


def read_veres(path: Path) -> HydroData:
    """The lowest speed, with the others in `other_speeds`. x is zero at the motion reference."""
    paths = {end: sibling(path, f"{path.stem}.{end}") for end in ("re7", "re8", "re1")}
    files = {end: _read(file, coefficients=end == "re7") for end, file in paths.items() if file}
    first = next(iter(files.values()))
    for end, file in files.items():
        for name in "speeds", "headings", "omega":
            ours, theirs = getattr(file, name), getattr(first, name)
            if ours.shape != theirs.shape or not np.allclose(ours, theirs, rtol=1e-5):
                raise InputError(
                    f"{paths[end]}: its {name} differ from the other files'. Use one run."
                )
    order, headings = np.argsort(first.omega), (first.headings + 180) % 360
    notes = ["Strip theory gives no added mass or damping in surge."]
    if "re7" not in files:
        notes = [f"There is no {path.stem}.re7, so the data holds no added mass or damping."]
    elif files["re7"].values[..., -3:].any():
        notes.append(f"The viscous roll damping in {path.stem}.re7 is not used. Give it yourself.")

    def at(speed: int) -> HydroData:
        fields: dict[str, Any] = dict.fromkeys(
            ("added_mass", "damping"), np.zeros((order.size, 6, 6))
        )
        if "re7" in files:
            fields |= _coefficients(files["re7"], speed, order)
        for name, end in ("excitation", "re8"), ("raos", "re1"):
            if end in files:
                rows = (
                    files[end]
                    .values[speed][np.argsort(headings)][:, order]
                    .reshape(-1, order.size, 6, 3)
                )
                fields[name] = ((rows[..., 1] + 1j * rows[..., 2]) * _SIGNS).transpose(1, 0, 2)
                fields["headings"] = np.sort(headings)
        return HydroData(
            first.omega[order],
            **fields,
            origins=np.array([[0.0, 0.0, first.height]]),
            rho=first.rho,
            g=first.g,
            speed=float(first.speeds[speed]),
            source=str(path),
            notes=tuple(notes),
        )

    lowest, *others = map(at, np.argsort(first.speeds).tolist())
    return replace(lowest, other_speeds=tuple(others))


def _coefficients(file: _File, speed: int, order: Array) -> dict[str, Any]:
    # They belong to the encounter frequency, which in a beam sea is the wave's own.
    beam = int(np.abs(np.cos(np.radians(file.headings))).argmin())
    if file.speeds[speed] and abs(np.cos(np.radians(file.headings[beam]))) > 1e-6:
        raise InputError(
            "The coefficients at speed need a heading of 90°. Add it to the Veres run."
        )
    signs = np.outer(_SIGNS, _SIGNS)
    matrices = (
        file.values[speed, beam, order, :-3].reshape(order.size, 3, -1, 6, 6)[:, :, 0] * signs
    )
    mass = None if file.mass is None else file.mass * signs
    return {
        "added_mass": matrices[:, 0],
        "damping": matrices[:, 1],
        "stiffness": matrices[0, 2],
        "mass": mass,
    }


def _read(path: Path, *, coefficients: bool) -> _File:
    text = read_text(path)
    check_last_number(path, text)
    tokens = Tokens(path, list(enumerate(text.split("\n"), 1))[6:], 7)
    rho, g, _, _, draught, _, _ = tokens.take("the ship's particulars", 7).tolist()
    version_2 = tokens.left > 0 and tokens.values[tokens.position] == -1
    tokens.take("the version", 2 * version_2)
    speeds, headings, frequencies = (
        tokens.count(f"the number of {x}") for x in ("speeds", "headings", "frequencies")
    )
    if tokens.count("the number of degrees of freedom") != 6:
        raise tokens.error("only files with six degrees of freedom can be read.")
    mass = tokens.take("the mass matrix", 6, 6) if coefficients else None
    width = (216 if version_2 else 108) + 3 if coefficients else 18
    check_size(path, 6, speeds * headings * frequencies * width)
    by_speed = tokens.take("the last speed", speeds, 5 + headings * (1 + frequencies * (1 + width)))
    tokens.expect_end("its counts say it")
    by_heading = by_speed[:, 5:].reshape(speeds, headings, -1)
    records = by_heading[:, :, 1:].reshape(speeds, headings, frequencies, -1)
    grid = by_speed[:, 0], by_heading[0, :, 0], records[0, 0, :, 0]
    return _File(rho, g, by_speed[0, 4] - draught, *grid, records[..., 1:], mass)
