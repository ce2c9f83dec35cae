"""Do what NREL's SS_Fitting does with its input file."""

import itertools
import math
import shutil
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.errors import InputError, warn
from seasim.files import replacing, together
from seasim.formats import read
from seasim.formats.openfast.ss_fitting import FittingInput, read_fitting_input
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID, motion_of
from seasim.hydro.operations import select
from seasim.hydro.quality import trusted_band
from seasim.identification import fit
from seasim.identification.fitting import PUBLISHED
from seasim.identification.problem import OrderChooser
from seasim.radiation import RadiationModel, r_squared
from seasim.studies.fit import Fitted, stored
from seasim.studies.outputs import guarding
from seasim.studies.status import Status, fit_progress


def run_ss_fitting(
    path: Path,
    method: str | None,
    reading: dict[str, Any],
    ask: OrderChooser,
    status: Status,
    force: bool,
) -> Fitted:
    """Write ROOT.ss beside the WAMIT files. `ask` chooses the orders of a manual reduction."""
    with guarding(force) as guard:
        given = read_fitting_input(path)
        whole = read(given.file, **reading)
    given = replace(given, method=method or given.method)
    output = given.file.with_suffix(".ss")
    page = output.with_name(f"{output.stem}-ss.html")
    guard.claim(output, None)  # any earlier one is kept as a copy
    guard.claim_page(page if given.plot else None)
    enabled = [motion for motion, flag in zip(RIGID, given.enabled, strict=True) if flag]
    hydro = select(whole, [motion for motion in enabled if motion in map(motion_of, whole.dofs)])
    if not hydro.in_band(given.band).any():
        raise InputError(f"{path}: the frequency range holds no sample of {given.file}. Widen it.")
    model = fit(
        hydro,
        method=given.method,
        estimate_added_mass_inf=False,  # HydroDyn takes A∞ from the .1 file
        progress=fit_progress(status),
        **_weighting(given, hydro),
        **_stop(given, ask),
    )
    worst = np.ma.filled(r_squared(model, hydro, given.band), 1.0)
    in_time = given.method in PUBLISHED and PUBLISHED[given.method].in_time
    if worst.min() < given.r_squared and not in_time:
        i, j = np.unravel_index(worst.argmin(), worst.shape)
        warn(
            f"R² of {hydro.dofs[i]}-{hydro.dofs[j]} is {worst.min():.4f}, short of "
            f"{given.r_squared:g}."
        )
    if faults := model.properties.faults:
        warn(f"The model {', and '.join(faults)}. Add '--method passive' for one that is sound.")

    written = _for_every_body(model, whole)
    with together():
        kept = _keep_a_copy(output)
        fitted = stored(hydro, model, output, page if given.plot else None, status, written)
    if not given.plot:
        guard.warn_of_stale(page)
    return replace(fitted, files=[*kept, *fitted.files])


def _weighting(given: FittingInput, hydro: HydroData) -> dict[str, Any]:
    if given.weight == 1:
        return {"band": given.band}
    band = (0.0, max(given.band[1], trusted_band(hydro)[1]))
    return {
        "band": band,
        "weights": np.where(hydro.in_band(given.band), given.weight, 1 - given.weight),
    }


def _stop(given: FittingInput, ask: OrderChooser) -> dict[str, Any]:
    if given.method == "passive":
        # One model serves every entry, so its error must be well inside what R² allows each.
        return {"tol": min(0.01, math.sqrt(1 - given.r_squared) / 5)}
    if given.manual and given.method == "realization":
        return {"r_squared": given.r_squared, "order": ask}
    return {"r_squared": given.r_squared}


def _for_every_body(model: RadiationModel, whole: HydroData) -> RadiationModel:
    spread = np.eye(whole.n)[[whole.dofs.index(name) for name in model.dofs]]
    return RadiationModel(model.A, model.B @ spread, spread.T @ model.C, dofs=whole.dofs)


def _keep_a_copy(path: Path) -> list[Path]:
    """Copy an existing file to the first free name of ROOT.ss.bak, ROOT.ss.bak2, …"""
    if not path.is_file():
        return []
    names = (path.with_name(f"{path.name}.bak{k if k > 1 else ''}") for k in itertools.count(1))
    free = next(name for name in names if not name.exists())
    with replacing(free) as temporary:
        shutil.copyfile(path, temporary)
    return [free]
