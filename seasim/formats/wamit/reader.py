"""From WAMIT's ``.1``, ``.3`` and ``.hst`` to SI."""

from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array, positive
from seasim.errors import InputError
from seasim.formats.text import sibling
from seasim.formats.wamit.particulars import Particulars, read_particulars
from seasim.formats.wamit.tables import read_by_heading, read_hydrostatics, read_radiation
from seasim.hydro import HydroData
from seasim.hydro.data import STANDARD_GRAVITY
from seasim.hydro.dofs import default_names, is_rotation

SEA_WATER = 1025.0


def read_wamit(
    path: Path, rho: float | None = None, g: float | None = None, length: float | None = None
) -> HydroData:
    """Read the run whose ``.1`` file is `path`."""
    periods, added_mass, damping, solved = read_radiation(path)
    run = read_particulars(path, solved.size)
    rho, g, length = _constants(path, run, rho, g, length)
    modes = np.flatnonzero(solved)
    names = _mode_names(solved.size, len(run.volumes))
    dofs = tuple(names[mode] for mode in modes)
    lever = np.where(is_rotation(dofs), length, 1.0)
    levers = np.outer(lever, lever)

    def solved_part(matrix: Array | None) -> Any:
        if matrix is None or matrix.shape[-1] < solved.size:
            return None
        return matrix[..., modes[:, None], modes]

    added_mass = solved_part(added_mass) * rho * length**3 * levers
    finite = np.flatnonzero(periods > 0)[::-1]
    omega = 2 * np.pi / periods[finite]
    damping = solved_part(damping)[finite] * rho * length**3 * levers * omega[:, None, None]
    zero, infinite = (next(iter(added_mass[mask]), None) for mask in (periods < 0, periods == 0))

    headings = excitation = stiffness = None
    if forces := sibling(path, path.stem + ".3") or sibling(path, path.stem + ".2"):
        headings, excitation = _by_heading(forces, path, periods[periods > 0], modes)
        excitation = excitation[::-1] * rho * g * length**2 * lever
    if hydrostatics := sibling(path, path.stem + ".hst"):
        stiffness = solved_part(read_hydrostatics(hydrostatics, solved.size))
        stiffness = stiffness * rho * g * length**2 * levers
    if run.mass is None and run.mass_over_rho is not None:
        run.mass = run.mass_over_rho * rho
    return HydroData(
        omega,
        added_mass[finite],
        damping,
        infinite,
        added_mass_zero=zero,
        stiffness=stiffness,
        mass=solved_part(run.mass),
        extra_damping=solved_part(run.extra_damping),
        extra_stiffness=solved_part(run.extra_stiffness),
        headings=headings,
        excitation=excitation,
        dofs=dofs,
        rho=rho,
        g=g,
        water_depth=run.water_depth,
        source=str(path),
        notes=tuple(run.notes),
    )


def _constants(
    path: Path, run: Particulars, rho: float | None, g: float | None, length: float | None
) -> list[float]:
    """ρ, g and the length scale: from the arguments, or else the files, or else assumed."""
    values, assumed = [], []
    for name, given, stated, default, unit in (
        ("rho", rho, run.rho, SEA_WATER, "kg/m³"),
        ("g", g, run.g, STANDARD_GRAVITY, "m/s²"),
        ("length", length, run.length, 1.0, "m (WAMIT's ULEN)"),
    ):
        if given is None and stated is None:
            assumed.append(f"{name} = {default:g} {unit}")
        value = next(value for value in (given, stated, default) if value is not None)
        values.append(positive(f"{path}: {name}", value))
    if assumed:
        run.notes.append(
            f"Assumed {', '.join(assumed)}, which no file beside {path.name} states. "
            "Give the values if the solver run used others."
        )
    return values


def _mode_names(count: int, bodies: int) -> tuple[str, ...]:
    if not bodies:
        # Without a count of bodies, a part-filled group of six may be either.
        bodies = max(1, count // 6)
    rigid = default_names(6 * bodies)
    if count > len(rigid) and bodies > 1:
        return tuple(f"mode{k + 1}" for k in range(count))  # which body has them is not stated
    return rigid + tuple(f"mode{k + 1}" for k in range(len(rigid), count))


def _by_heading(file: Path, radiation: Path, periods: Array, modes: Array) -> tuple[Array, Array]:
    own, headings, response, present = read_by_heading(file)
    if own.size != periods.size or not np.allclose(own, periods, rtol=1e-4, atol=0):
        raise InputError(
            f"{file} has {own.size} periods and {radiation.name} has {periods.size}, and they are "
            "not the same. One is cut off, or they come from different runs: copy both again."
        )
    missing = np.setdiff1d(modes, np.flatnonzero(present))
    if missing.size:
        raise InputError(
            f"{file} has no rows for mode {missing[0] + 1}, which {radiation.name} has. "
            "Solve the same modes for radiation and diffraction."
        )
    return headings, response[..., modes]
