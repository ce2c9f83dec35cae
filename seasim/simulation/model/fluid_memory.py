"""The radiation model that a vessel runs with."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData, move_reference
from seasim.hydro.frames import body_frames
from seasim.hydro.ogilvie import reference_added_mass
from seasim.hydro.quality import trusted_band
from seasim.identification.free_motions import fit_free_motions
from seasim.identification.under_way import UnderWay, fit_under_way
from seasim.radiation import RadiationModel
from seasim.radiation.measures import as_fitted, fit_error, model_for


def no_memory(hydro: HydroData) -> RadiationModel:
    """For data of which no motion is free, or that makes no waves."""
    n, limit = hydro.n, reference_added_mass(hydro)
    return RadiationModel(
        np.zeros((0, 0)), np.zeros((0, n)), np.zeros((n, 0)), limit, dofs=hydro.dofs
    )


def at_rest(hydro: HydroData, given: RadiationModel | None, free: Array) -> RadiationModel:
    """For the motions `free` (n, k)."""
    if not free.size and given is None:
        return no_memory(hydro)
    if given is None:
        return fit_free_motions(hydro, free)
    model = model_for(given, hydro)
    if free.size and not model.holds_for(free):
        warn(
            "The radiation model was fitted for a vessel with fewer free motions, so a new one is "
            "fitted. To share one model, make it with seasim.fit."
        )
        return fit_free_motions(hydro, free)
    _warn_if_foreign(*as_fitted(model, hydro))
    return model


def under_way(
    hydro: HydroData, given: RadiationModel | None, rigid: tuple[Array, Array, Array], free: Array
) -> UnderWay:
    """`rigid` is the vessel's own mass, damping and stiffness, which say where the fit matters."""
    if given is not None:
        raise InputError("A model from fit is for zero speed. Leave radiation out under way.")
    s = 1j * hydro.omega[:, None, None]
    mass, damping, stiffness = rigid
    impedance = s * mass + damping + stiffness / s
    frames = body_frames(hydro)
    if hydro.moved_by is None or not all(frame.is_whole for frame in frames):
        return fit_under_way(hydro, impedance, np.flatnonzero(free.any(axis=1)))
    # A fit about the solver's own point is the same wherever the reference is.
    T = np.zeros((hydro.n, hydro.n))
    for frame in frames:
        T[frame.six] = frame.motion_at(frame.pivot, hydro.n)
    back = np.linalg.inv(T)
    unmoved = move_reference(hydro, -hydro.moved_by)
    found = fit_under_way(
        unmoved, back.T @ impedance @ back, np.flatnonzero((T @ free).any(axis=1))
    )
    model = found.radiation
    assert model.added_mass_inf is not None
    model = replace(
        model, B=model.B @ T, C=T.T @ model.C, added_mass_inf=T.T @ model.added_mass_inf @ T
    )
    return UnderWay(model, T.T @ found.damping @ T, T.T @ found.stiffness @ T)


def _warn_if_foreign(model: RadiationModel, hydro: HydroData) -> None:
    enough = hydro.omega.size >= 4 and hydro.in_band(trusted_band(hydro)).sum() >= 4
    if model.states and enough and np.all(model.poles.real != 0):
        band = (
            model.band
            if model.band and hydro.in_band(model.band).sum() >= 4
            else trusted_band(hydro)
        )
        if (error := fit_error(model, hydro, band, trusted_only=True)) > 0.4:
            warn(f"The radiation model is {error:.0%} from {hydro.label}. Is it of other data?")
