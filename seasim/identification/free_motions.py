"""Fit only the motions that are free, and then what they radiate into those that are held."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, diagonals, symmetric_part
from seasim.errors import thread_warnings, warn
from seasim.hydro import HydroData
from seasim.hydro.ogilvie import reference_added_mass
from seasim.hydro.quality import band_or_trusted, usable_samples
from seasim.hydro.scaling import inverse_scale
from seasim.hydro.subspace import Subspace
from seasim.identification.fitting import USUAL_TOL, fit
from seasim.identification.passive.common_poles import closest, ever_larger
from seasim.identification.passive.refinement import Target
from seasim.identification.pole_limits import PoleLimits
from seasim.radiation import RadiationModel

_REACTION_TOL = 0.003
_FEW = 12
_OWN_LIMIT = (
    "The model carries its own effective infinite-frequency added mass, which suits the band "
    "better than the stated one. Set estimate_added_mass_inf to false to forbid this."
)
_UNCOUPLED = 1e-4  # of the peaks of the two motions


def fit_free_motions(hydro: HydroData, free: Array, **options: Any) -> RadiationModel:
    """A model of all n degrees of freedom that holds for the motions `free` (n, k) alone.

    It is as passive as the fit of those k motions. `options` are those of `fit`.
    """
    if free.shape[1] == hydro.n:
        return fit(hydro, **options)
    space = Subspace.of(hydro, free)
    model = _closest_fit(space.data(hydro), options)
    assert model.added_mass_inf is not None
    limit, pick = symmetric_part(reference_added_mass(hydro)), space.pick
    if model.own_added_mass_inf:
        limit = limit + pick.T @ (model.added_mass_inf - space.basis.T @ limit @ space.basis) @ pick
    return replace(
        model,
        B=model.B @ pick,
        C=pick.T @ model.C,
        added_mass_inf=limit,
        dofs=hydro.dofs,
        motions=space.basis,
    )


def _closest_fit(hydro: HydroData, options: dict[str, Any]) -> RadiationModel:
    """Where the fit stalls on the stated A∞, one of its own often moves the hull more truly.

    Few motions are quick to fit, so this tries a whole second search.
    """
    with thread_warnings() as messages:
        model = fit(hydro, **options)
    left_open = set(options) <= {"band", "tol", "progress"} and not model.own_added_mass_inf
    assert model.error is not None
    if left_open and hydro.n <= _FEW and model.error > options.get("tol", USUAL_TOL):
        with thread_warnings():
            rival = fit(hydro, **options, estimate_added_mass_inf=True)
        if rival.error is not None and rival.error < 0.95 * model.error:
            model = replace(rival, notes=(*rival.notes, _OWN_LIMIT))
            messages = list(model.notes)
    for message in messages:
        warn(message)
    return model


def with_reactions(hydro: HydroData, model: RadiationModel) -> RadiationModel:
    """`model`, and more states for the forces that its motions put on the joints and locks.

    Those forces do no work on the motions, so they need not be passive and change none of them.
    """
    if model.motions is None:
        return model
    space = Subspace.of(hydro, model.motions)
    limit = reference_added_mass(hydro) if model.added_mass_inf is None else model.added_mass_inf
    samples = usable_samples(hydro, band_or_trusted(hydro, model.band))
    omega, response = hydro.omega[samples], symmetric_part(hydro.radiation_response(limit)[samples])
    held = np.setdiff1d(np.arange(hydro.n), space.named)
    coupling = response[:, held] @ space.basis
    of_free = np.sqrt(np.abs(diagonals(space.basis.T @ response @ space.basis)).max(axis=0))
    per_free = np.divide(1, of_free, out=np.zeros_like(of_free), where=of_free > 0)
    # A held motion that radiates nothing has couplings that are noise, and so are left out.
    per_held = inverse_scale(omega, response, hydro.dofs)[held]
    coupling = coupling * np.outer(per_held, per_free)
    felt = np.abs(coupling).max(axis=(0, 2)) > _UNCOUPLED
    if not felt.any():
        return model
    top, held = omega[-1], held[felt]
    limits = PoleLimits.of(omega / top, np.zeros((0, 2)))
    target = Target(omega / top, np.ones(omega.size), coupling[:, felt], np.zeros(0), limits)
    residues = closest(ever_larger(target, None), _REACTION_TOL)
    found = residues.model(residues.unconstrained)
    A, B, C = found.matrices()
    inputs = of_free[:, None] * space.pick
    outputs = (np.eye(hydro.n) - space.pick.T @ space.basis.T)[:, held] / per_held[felt]
    return replace(
        model,
        A=block_diag(model.A, top * A),
        B=np.vstack([model.B, top * B @ inputs]),
        C=np.hstack([model.C, outputs @ C]),
        added_mass_inf=limit + outputs @ found.inertia_change @ inputs / top,
    )
