"""The radiation model that a vessel runs with."""

import numpy as np

from seasim.errors import warn
from seasim.hydro import HydroData
from seasim.hydro.quality import trusted_band
from seasim.radiation import RadiationModel
from seasim.radiation.measures import fit_error


def warn_if_foreign(model: RadiationModel, hydro: HydroData) -> None:
    enough = hydro.omega.size >= 4 and hydro.in_band(trusted_band(hydro)).sum() >= 4
    if model.states and enough and np.all(model.poles.real != 0):
        band = (
            model.band
            if model.band and hydro.in_band(model.band).sum() >= 4
            else trusted_band(hydro)
        )
        if (error := fit_error(model, hydro, band, trusted_only=True)) > 0.4:
            warn(f"The radiation model is {error:.0%} from {hydro.label}. Is it of other data?")
