"""Slips that show between the files of one run, or in the data that they give."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Array, diagonals
from seasim.errors import InputError
from seasim.formats.solvers.wamit.run_files import RunFiles
from seasim.formats.solvers.wamit.tables import hydrostatics
from seasim.hydro import HydroData


def compare_radiation(files: RunFiles, added_mass: Array, notes: list[str]) -> None:
    """An ``.out`` that is left from another run would give this one its scale and its mass."""
    if files.listing is None or files.only_listed or not files.listing.has(".1"):
        return
    try:
        # The limits come first, and are often added to the .1 or taken from it by hand.
        first = files.listing.table(".1", periods=3)
        force, motion = (first.modes(k, added_mass.shape[1]) for k in (1, 2))
    except InputError:
        return
    last = first.rows[:, 0] == first.rows[-1, 0]
    listed = first.rows[last, 3]
    gap = np.abs(added_mass[:, force[last], motion[last]] - listed).max(axis=1).min()
    if gap > 1e-3 * np.abs(listed).max():
        notes.append(
            f"{files.path.name} and {files.listing.path.name} differ in the added mass, so they "
            "are not of one run. The first gives the coefficients, and the second their scale."
        )


def compare_hydrostatics(files: RunFiles, stiffness: Array, notes: list[str]) -> None:
    if (file := files.beside(".hst")) and files.listing and files.listing.has(".hst"):
        listed = np.diag(hydrostatics(files.listing.hydrostatics(), 6))[2:5]
        own = np.diag(stiffness)[2:5]
        if own.size == 3 and np.any(np.abs(own - listed) > 2e-3 * np.abs(listed) + 1e-3):
            notes.append(
                f"{file.name} and {files.listing.path.name} differ in the hydrostatics. The first "
                "is used. If the weight was taken out of it, set add_weight."
            )


def check_they_were_periods(hydro: HydroData) -> None:
    """Only the longest waves lift a hull with its whole hydrostatic stiffness."""
    if hydro.excitation is None or hydro.stiffness is None or "heave" not in hydro.dofs:
        return
    k = hydro.dofs.index("heave")
    longest, shortest = np.abs(hydro.excitation[[0, -1], 0, k])
    if (
        0.7 * hydro.stiffness[k, k] < shortest < 1.1 * hydro.stiffness[k, k]
        and longest < shortest / 3
    ):
        raise InputError(
            f"{hydro.source}: column 1 does not hold periods, since the heave force is greatest in "
            "what would be the shortest waves. Give frequency_unit, such as 'omega'."
        )


def with_limits_in_order(hydro: HydroData) -> HydroData:
    """Undo the swap of the zero and infinite frequency blocks that some exporters make."""
    if hydro.added_mass_zero is None or hydro.added_mass_inf is None:
        return hydro
    size = np.abs(diagonals(hydro.added_mass)).max(axis=0)
    weight = np.divide(1, size, out=np.zeros_like(size), where=size > 1e-12 * size.max())
    zero, infinite = (
        np.median(np.abs(np.diag(limit - hydro.added_mass[0]) * weight))
        for limit in (hydro.added_mass_zero, hydro.added_mass_inf)
    )
    # Only a lowest frequency that is truly low must lie near the zero-frequency limit.
    if infinite >= 0.2 * zero or hydro.omega[0] > 0.15 * hydro.omega[-1]:
        return hydro
    note = (
        f"The zero and infinite frequency blocks of {hydro.label} are swapped: the one marked "
        "infinite matches the lowest frequency. They were swapped back."
    )
    return replace(
        hydro,
        added_mass_zero=hydro.added_mass_inf,
        added_mass_inf=hydro.added_mass_zero,
        notes=(*hydro.notes, note),
    )
