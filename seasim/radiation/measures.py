"""How far a model lies from the data."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seasim.arrays import Array, Band, diagonals, symmetric_part
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID, default_names, motion_of, onto_whole_bodies
from seasim.hydro.ogilvie import reference_added_mass
from seasim.hydro.quality import band_or_trusted, usable_samples
from seasim.hydro.scaling import held_down, inverse_scale, roughness, scaled
from seasim.hydro.subspace import Subspace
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
        omega = hydro.omega[samples]
        factor = inverse_scale(omega, response, hydro.dofs)
        factor = held_down(hydro, omega, response, factor)
        return cls(omega, scaled(response, factor), factor, added_mass_inf)

    def response_of(self, model: RadiationModel) -> Array:
        """The model's response on this scale. A model that carries its own A∞ answers for it."""
        response = model.response(self.omega)
        if model.added_mass_inf is not None:
            shift = symmetric_part(model.added_mass_inf - self.added_mass_inf)
            response += 1j * self.omega[:, None, None] * shift
        return scaled(response, self.factor)

    def error_of(self, model: RadiationModel, weight: Array | None = None) -> float:
        root = 1.0 if weight is None else np.sqrt(weight)[:, None, None]
        misfit = np.linalg.norm(root * (self.response_of(model) - self.response))
        return float(misfit / (np.linalg.norm(root * self.response) or 1.0))

    def scatter_about(self, model: RadiationModel) -> float:
        """The part of the model's error that jumps from sample to sample, and so is noise."""
        if self.omega.size < 5:
            return 0.0
        misfit = (self.response_of(model) - self.response).reshape(self.omega.size, -1)
        # A cubic through noisy neighbours adds their noise to the sample's own.
        jumps = np.linalg.norm(roughness(self.omega, misfit)) * 6 / np.sqrt(70)
        return float(min(jumps, np.linalg.norm(misfit)) / (np.linalg.norm(self.response) or 1.0))


def distance_to_passive(response: Array, weight: Array | None = None) -> float:
    """How far scaled data (nf, n, n) is from the nearest with no negative damping, as a fraction.

    No passive model can have a smaller error.
    """
    weight = np.ones(len(response)) if weight is None else weight
    negative = np.minimum(np.linalg.eigvalsh(response.real), 0.0)
    size = weight @ np.sum(np.abs(response) ** 2, axis=(1, 2))
    return float(np.sqrt(weight @ np.sum(negative**2, axis=1) / (size or 1.0)))


def model_for(model: RadiationModel, hydro: HydroData) -> RadiationModel:
    """`model` if it is of the data's motions, or the part of a whole-body model that is."""
    ours, theirs = ([motion_of(name) for name in names] for names in (model.dofs, hydro.dofs))
    named = set(ours + theirs) <= set(RIGID)
    if model.n == hydro.n and (ours == theirs or not named):
        return model
    if named and model.dofs == default_names(6 * len(hydro.bodies)):
        kept, limit = onto_whole_bodies(hydro.dofs), model.added_mass_inf
        limit = None if limit is None else kept @ limit @ kept.T
        part = replace(
            model,
            B=model.B @ kept.T,
            C=kept @ model.C,
            added_mass_inf=limit,
            dofs=hydro.dofs,
            motions=None,
        )
        if model.holds_for(kept.T):
            return part
    raise InputError(
        f"The radiation model has {model.n} degrees of freedom ({', '.join(model.dofs[:6])}), but "
        f"{hydro.label} has {hydro.n} ({', '.join(hydro.dofs[:6])}). Fit a model to this data."
    )


def as_fitted(model: RadiationModel, hydro: HydroData) -> tuple[RadiationModel, HydroData]:
    """The model and the data, both in the motions for which the model holds."""
    model = model_for(model, hydro)
    if model.motions is None:
        return model, hydro
    space, limit = Subspace.of(hydro, model.motions), model.added_mass_inf
    T, data = space.basis, space.data(hydro)
    limit = None if limit is None else T.T @ limit @ T
    fields: dict[str, Any] = {"added_mass_inf": limit, "dofs": data.dofs, "motions": None}
    return replace(model, B=model.B @ T, C=T.T @ model.C, **fields), data


def scaled_data(hydro: HydroData, band: Band, *, trusted_only: bool = True) -> ScaledData:
    samples = usable_samples(hydro, band) if trusted_only else hydro.in_band(band)
    return ScaledData.of(hydro, samples, reference_added_mass(hydro, band))


def fit_error(
    model: RadiationModel, hydro: HydroData, band: Band | None = None, *, trusted_only: bool = False
) -> float:
    """The Frobenius norm of model minus data over that of the data, both scaled.

    `band` (rad/s) defaults to the model's own. `trusted_only` leaves out distrusted samples.
    """
    model, hydro = as_fitted(model, hydro)
    band = band_or_trusted(hydro, model.band if band is None else band)
    return scaled_data(hydro, band, trusted_only=trusted_only).error_of(model)


def explained(data: Array, model: Array, weight: Array | None = None) -> Array:
    """R² along the first axis: the share of the data's variance that the model follows."""
    mean = np.average(data, axis=0, weights=weight)
    spread, misfit = (
        np.average(np.abs(data - x) ** 2, axis=0, weights=weight) for x in (mean, model)
    )
    return 1 - misfit / np.maximum(spread, 1e-24)


def r_squared(model: RadiationModel, hydro: HydroData, band: Band | None = None) -> Array:
    """R² of each entry of K(iω) on the trusted samples (Duarte et al.): a masked (n, n) array.

    An entry below 1 % of its two diagonal terms is masked, since R² of noise means nothing.
    So are those of motions for which the model does not hold.
    """
    values, names = np.ma.array(np.zeros((hydro.n, hydro.n)), mask=True), hydro.dofs
    model, hydro = as_fitted(model, hydro)
    data = scaled_data(hydro, band_or_trusted(hydro, model.band if band is None else band))
    negligible = np.abs(data.response).max(axis=0) < 0.01
    fitted = [names.index(name) for name in hydro.dofs]
    found = explained(data.response, data.response_of(model))
    values[np.ix_(fitted, fitted)] = np.ma.array(found, mask=negligible)
    return values


def sampled(model: RadiationModel, band: Band | None = None) -> ScaledData:
    """A model's own response as data: evenly over `band`, and closely across narrow poles.

    The band defaults to the model's, or else to where its damping has faded.
    """
    if np.any(model.poles.real == 0):
        raise InputError(
            "The model has an undamped pole, where its response is infinite. Fit again."
        )
    low, high = band or model.band or (0.0, _faded(model))
    omega = np.linspace(low, high, 161)[1:]
    spacing = omega[1] - omega[0]
    narrow = model.poles[(np.abs(model.poles.real) < spacing) & (model.poles.imag >= 0)]
    across = np.sinh(np.linspace(-3.3, 3.3, 14))
    extra = (narrow.imag[:, None] + np.abs(narrow.real)[:, None] * across).ravel()
    omega = np.unique(np.append(omega, extra[(extra > low) & (extra < high)]))
    omega = omega[np.diff(omega, prepend=0.0) > 1e-5 * high]
    response = model.response(omega)
    factor = inverse_scale(omega, response, model.dofs)
    limit = np.zeros((model.n, model.n)) if model.added_mass_inf is None else model.added_mass_inf
    return ScaledData(omega, scaled(response, factor), factor, limit)


def _faded(model: RadiationModel) -> float:
    size = np.abs(model.poles)
    omega = np.geomspace(max(size.min(), 1e-6 * size.max()) / 3, 10 * size.max(), 400)
    damping = np.abs(diagonals(model.response(omega).real))
    damping = damping[:, damping.max(axis=0) > 0]
    strong = (damping > 0.1 * damping.max(axis=0)).any(axis=1)
    return float(omega[np.flatnonzero(strong).max(initial=0)])
