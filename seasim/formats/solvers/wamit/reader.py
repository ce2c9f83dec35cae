"""From the numeric files of WAMIT or HAMS to SI."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array, positive
from seasim.formats.solvers.given import Given
from seasim.formats.solvers.wamit.by_heading import ByHeading
from seasim.formats.solvers.wamit.cross_checks import (
    check_they_were_periods,
    compare_hydrostatics,
    compare_radiation,
    with_limits_in_order,
)
from seasim.formats.solvers.wamit.frequencies import to_omega
from seasim.formats.solvers.wamit.hams import marks_are_reversed, true_motions
from seasim.formats.solvers.wamit.particulars import Particulars
from seasim.formats.solvers.wamit.run_files import RunFiles
from seasim.formats.solvers.wamit.second_order import read_qtf
from seasim.formats.solvers.wamit.tables import hydrostatics, radiation
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER, STANDARD_GRAVITY
from seasim.hydro.dofs import RIGID, is_rotation, motion_of


def read_wamit(path: Path, given: Given) -> HydroData:
    """Read the run whose ``.1`` file is `path`, or whose ``.out`` is if it has none."""
    files = RunFiles(path)
    column, added_mass, damping, solved = radiation(files.table(".1"))
    run = files.particulars(solved.size)
    unit = "period" if files.only_listed else given.frequency_unit or run.frequency_unit
    compare_radiation(files, added_mass, run.notes)
    rho, g, length = _constants(path, run, given)
    modes = np.flatnonzero(solved)
    names = _mode_names(solved.size, run)
    dofs = tuple(names[mode] for mode in modes)
    lever = np.where(is_rotation(dofs), length, 1.0)
    levers = np.outer(lever, lever)

    def solved_part(matrix: Array | None) -> Any:
        if matrix is None or matrix.shape[-1] < solved.size:
            return None
        return matrix[..., modes[:, None], modes]

    finite = column > 0
    in_rad_per_s = partial(
        to_omega, unit=unit or "period", g=g, length=length, depth=run.water_depth
    )
    omega = in_rad_per_s(column[finite])
    order = np.argsort(omega)
    added_mass = solved_part(added_mass) * rho * length**3 * levers
    damping = solved_part(damping)[finite] * rho * length**3 * levers * omega[:, None, None]
    limits = [next(iter(added_mass[mask]), None) for mask in (column < 0, column == 0)]
    zero, infinite = limits[::-1] if marks_are_reversed(run) else limits

    waves = ByHeading(files, column[finite], order, modes, run.notes)
    force, motion, drift = waves.forces(), waves.motions(), waves.drift()
    if motion is not None:
        of_hams = true_motions(motion, dofs, run)
        motion = motion / lever if of_hams is None else of_hams
    difference_qtf, sum_qtf = (
        read_qtf(files, kind, in_rad_per_s, modes, rho * g * length * lever, run.notes)
        for kind in "ds"
    )
    stiffness = None
    all_rigid = set(map(motion_of, dofs)) <= set(RIGID)  # the .out lists no others' stiffness
    if files.beside(".hst") or (files.has(".hst") and all_rigid):
        restoring = hydrostatics(files.table(".hst"), solved.size)
        compare_hydrostatics(files, restoring, run.notes)
        stiffness = solved_part(restoring) * rho * g * length**2 * levers
    if length != 1 and not all_rigid:
        run.notes.append("The generalized modes were scaled by the length as translations are.")
    if run.mass is None and run.mass_over_rho is not None:
        run.mass = run.mass_over_rho * rho
    hydro = HydroData(
        omega[order],
        added_mass[finite][order],
        damping[order],
        infinite,
        added_mass_zero=zero,
        stiffness=stiffness,
        mass=solved_part(run.mass),
        extra_damping=solved_part(run.extra_damping),
        extra_stiffness=solved_part(run.extra_stiffness),
        headings=waves.headings,
        excitation=None if force is None else force * rho * g * length**2 * lever,
        raos=motion,
        mean_drift=None if drift is None else drift * rho * g * length * lever,
        difference_qtf=difference_qtf,
        sum_qtf=sum_qtf,
        dofs=dofs,
        rho=rho,
        g=g,
        water_depth=run.water_depth,
        source=str(path),
        notes=tuple(run.notes),
        **run.of_bodies(dofs),
    )
    if unit is None:
        check_they_were_periods(hydro)
    return with_limits_in_order(hydro)


def _constants(path: Path, run: Particulars, given: Given) -> list[float]:
    """ρ, g and the length scale: from the arguments, or else the files, or else assumed."""
    values, assumed = [], []
    for name, default, unit in (
        ("rho", SEA_WATER, "kg/m³"),
        ("g", STANDARD_GRAVITY, "m/s²"),
        ("length", 1.0, "m (WAMIT's ULEN)"),
    ):
        known = [value for value in (getattr(given, name), getattr(run, name)) if value is not None]
        if not known:
            assumed.append(f"{name} = {default:g} {unit}")
        values.append(positive(f"{path}: {name}", [*known, default][0]))
    if assumed:
        run.notes.append(
            f"Assumed {', '.join(assumed)}, which no file beside {path.name} states. "
            "Give the values if the solver run used others."
        )
    return values


def _mode_names(count: int, run: Particulars) -> tuple[str, ...]:
    """Each body's generalized modes follow its six rigid ones."""
    # Without a count of bodies, a part-filled group of six may be either.
    bodies = run.bodies or max(1, count // 6)
    new = [run.new_modes.get(body, 0) for body in range(bodies)]
    if (unplaced := count - 6 * bodies - sum(new)) > 0:
        if bodies > 1:
            return tuple(f"mode{k + 1}" for k in range(count))  # which body has them is not stated
        new[0] += unplaced
    return tuple(
        f"body{body + 1}." * (bodies > 1) + motion
        for body, extra in enumerate(new)
        for motion in (*RIGID, *(f"mode{7 + k}" for k in range(extra)))
    )
