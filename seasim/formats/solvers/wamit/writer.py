"""WAMIT files as HydroDyn wants them: no header, both limits, and rows grouped by period."""

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.formats.solvers.wamit.headers import MOVED
from seasim.hydro import HydroData
from seasim.hydro.dofs import onto_whole_bodies
from seasim.hydro.frames import body_frames
from seasim.hydro.ogilvie import reference_added_mass
from seasim.version import __version__


def _reals(*values: float) -> str:
    return "".join(f"{value + 0.0:17.8E}" for value in values)


def wamit_texts(hydro: HydroData) -> dict[str, str]:
    """The text for each suffix, with a length scale of 1 m. ``.frc`` and ``.mmx`` keep the rest."""
    assert hydro.rho is not None
    spread = onto_whole_bodies(hydro.dofs)
    modes, size = (spread.argmax(axis=1) + 1).tolist(), spread.shape[1]
    pairs = [(i, j, f"{a:6}{b:6}") for i, a in enumerate(modes) for j, b in enumerate(modes)]
    weight, periods = hydro.rho * hydro.g, 2 * np.pi / hydro.omega
    if np.unique(np.char.mod("%.5E", periods)).size < periods.size:
        raise InputError("Two frequencies are too close for HydroDyn to tell apart. Drop one.")
    if hydro.added_mass_inf is None or hydro.added_mass_zero is None:
        warn("HydroDyn needs both limits of the added mass, so what the data lacks was estimated.")
    zero = hydro.added_mass[0] if hydro.added_mass_zero is None else hydro.added_mass_zero
    radiation = [
        _reals(mark) + label + _reals(block[i, j] / hydro.rho)
        for mark, block in ((-1, zero), (0, reference_added_mass(hydro)))
        for i, j, label in pairs
    ]
    for period, w, a, b in zip(periods, hydro.omega, hydro.added_mass, hydro.damping, strict=True):
        a, b = a / hydro.rho, b / (hydro.rho * w)
        radiation += [_reals(period) + label + _reals(a[i, j], b[i, j]) for i, j, label in pairs]
    files = {".1": radiation, ".frc": _frc(hydro, spread)}
    files[".mmx"] = [
        f" Written by seasim {__version__}",
        f" Gravity: {hydro.g!r}    Length scale: 1.0",
        f" NBODY = {size // 6}",
        *_places(hydro),
    ]
    if hydro.headings is not None and hydro.excitation is not None:
        files[".3"] = [
            _reals(period, heading)
            + f"{mode:6}"
            + _reals(abs(x), np.angle(x, deg=True), x.real, x.imag)
            for period, forces in zip(periods, hydro.excitation / weight, strict=True)
            for heading, force in zip(hydro.headings, forces, strict=True)
            for mode, x in zip(modes, force, strict=True)
        ]
    if hydro.stiffness is not None:
        full = spread.T @ hydro.stiffness @ spread / weight
        files[".hst"] = [
            f"{i + 1:6}{j + 1:6}" + _reals(full[i, j]) for i, j in np.ndindex(size, size)
        ]
    return {suffix: "\n".join(lines) + "\n" for suffix, lines in files.items()}


def _places(hydro: HydroData) -> list[str]:
    """The depth and where the bodies are, in the words of WAMIT's ``.out``."""
    depth = hydro.water_depth
    lines = [] if depth is None else [f" Water depth: {'infinite' if np.isinf(depth) else depth}"]
    for k, frame in enumerate(body_frames(hydro)):
        if hydro.origins is not None or hydro.moved_by is not None:
            x, y, z = frame.reference.tolist()
            lines.append(f" XBODY = {x} YBODY = {y} ZBODY = {z} PHIBODY = 0.0")
        if hydro.moved_by is not None:
            lines.append(f" {MOVED}{_reals(*hydro.moved_by[k])}")
        if hydro.volumes is not None:
            lines.append(f" Volumes (VOLX,VOLY,VOLZ):{_reals(*[hydro.volumes[k]] * 3)}")
        if hydro.buoyancy_centres is not None:
            centre = hydro.buoyancy_centres[k] - frame.reference
            lines.append(f" Center of Buoyancy (Xb,Yb,Zb):{_reals(*centre)}")
    return lines


def _frc(hydro: HydroData, spread: Array) -> list[str]:
    lines = [f"Written by seasim {__version__}", "1 0 1 0 0 0 0 0 0", repr(hydro.rho)]
    lines += ["0.0 0.0 0.0"] * (spread.shape[1] // 6)
    for matrix in hydro.mass, hydro.extra_damping, hydro.extra_stiffness:
        lines += (
            ["0"]
            if matrix is None
            else ["1", *(_reals(*row) for row in spread.T @ matrix @ spread)]
        )
    return [*lines, "0", "0"]
