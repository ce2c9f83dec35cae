"""The radiation model that a vessel runs with."""

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.quality import trusted_band
from seasim.identification import fit
from seasim.identification.under_way import fit_under_way
from seasim.radiation import RadiationModel
from seasim.radiation.measures import fit_error, model_for

# The model, and the damping and the stiffness that forward speed adds.
FluidMemory = tuple[RadiationModel, Array, Array]


def at_rest(hydro: HydroData, given: RadiationModel | None) -> FluidMemory:
    nothing = np.zeros((hydro.n, hydro.n))
    if given is None:
        return fit(hydro), nothing, nothing
    if not isinstance(given, RadiationModel):
        raise InputError("radiation must be a RadiationModel, from seasim.fit or seasim.load.")
    model = model_for(given, hydro)
    _warn_if_foreign(model, hydro)
    return model, nothing, nothing


def under_way(
    hydro: HydroData, given: RadiationModel | None, rigid: tuple[Array, Array, Array], free: Array
) -> FluidMemory:
    """`rigid` is the vessel's own mass, damping and stiffness, which say where the fit matters."""
    if given is not None:
        raise InputError("A model from fit is for zero speed. Leave radiation out under way.")
    s, (mass, damping, stiffness) = 1j * hydro.omega[:, None, None], rigid
    impedance = s * mass + damping + stiffness / s
    found = fit_under_way(hydro, impedance, np.flatnonzero(free.any(axis=1)))
    return found.radiation, found.damping, found.stiffness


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
