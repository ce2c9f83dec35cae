"""How far a model lies from the data."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, Band, symmetric_part
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.ogilvie import retardation_kernel
from seasim.hydro.quality import band_or_trusted, usable_samples
from seasim.hydro.scaling import inverse_scale, scaled
from seasim.radiation.model import RadiationModel


@dataclass(frozen=True, eq=False)
class ScaledData:
    """K(iω) at some samples: symmetrised, and entry ij divided by √(peak Kii · peak Kjj).

    Attributes
    ----------
    omega : (nf,) rad/s.
    response : (nf, n, n) complex.
    factor : (n,) 1/√(peak |Kii|), and 0 for a degree of freedom that radiates nothing.
    added_mass_inf : (n, n) the A∞ with which K was formed, in SI units.
    """

    omega: Array
    response: Array
    factor: Array
    added_mass_inf: Array

    @classmethod
    def of(cls, hydro: HydroData, samples: Array, added_mass_inf: Array) -> "ScaledData":
        response = symmetric_part(hydro.radiation_response(added_mass_inf)[samples])
        factor = inverse_scale(hydro.omega[samples], response, hydro.dofs)
        return cls(hydro.omega[samples], scaled(response, factor), factor, added_mass_inf)

    def response_of(self, model: RadiationModel) -> Array:
        """The model's response on this scale. A model that carries its own A∞ answers for it."""
        response = model.response(self.omega)
        if model.added_mass_inf is not None:
            shift = symmetric_part(model.added_mass_inf - self.added_mass_inf)
            response += 1j * self.omega[:, None, None] * shift
        return scaled(response, self.factor)

    def error_of(self, model: RadiationModel) -> float:
        misfit = np.linalg.norm(self.response_of(model) - self.response)
        return float(misfit / (np.linalg.norm(self.response) or 1.0))


def check_same_size(model: RadiationModel, hydro: HydroData) -> None:
    if model.n != hydro.n:
        raise InputError(
            f"The radiation model has {model.n} degrees of freedom, but {hydro.label} has "
            f"{hydro.n}. Use a model that was fitted to this data."
        )


def reference_added_mass(hydro: HydroData, band: Band | None = None) -> Array:
    """The file's A∞, or else its estimate by Ogilvie's relation: (n, n)."""
    if hydro.added_mass_inf is not None:
        return hydro.added_mass_inf
    return retardation_kernel(hydro, band=band).added_mass_inf


def scaled_data(hydro: HydroData, band: Band, *, trusted_only: bool = True) -> ScaledData:
    samples = usable_samples(hydro, band) if trusted_only else hydro.in_band(band)
    return ScaledData.of(hydro, samples, reference_added_mass(hydro, band))


def fit_error(
    model: RadiationModel, hydro: HydroData, band: Band | None = None, *, trusted_only: bool = False
) -> float:
    """The Frobenius norm of model minus data over that of the data, both scaled.

    `band` (rad/s) defaults to the model's own. `trusted_only` leaves out distrusted samples.
    """
    check_same_size(model, hydro)
    band = band_or_trusted(hydro, model.band if band is None else band)
    return scaled_data(hydro, band, trusted_only=trusted_only).error_of(model)
