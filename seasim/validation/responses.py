"""Motions in the frequency domain: from a force, and from a wave."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, symmetric_part
from seasim.hydro.excitation import excitation_from
from seasim.hydro.quality import band_or_trusted, usable_samples
from seasim.hydro.scaling import scaled
from seasim.radiation.measures import as_fitted
from seasim.simulation import Vessel


@dataclass(frozen=True, eq=False)
class ForceToMotion:
    """Displacement i from force j, by the data and by the model.

    Attributes
    ----------
    omega : (nf,) rad/s, the trusted samples in the model's band.
    data, model : (nf, n, n) complex, in SI units. Times iω they give velocity.
    """

    omega: Array
    data: Array
    model: Array

    def errors(self, mass: Array, judged: Array, *, velocity: bool) -> Array:
        """For each force, the relative error of the motion that it causes, weighted by mass."""
        weight = self.omega[judged, None, None] if velocity else 1.0
        difference, size = (
            np.linalg.norm(scaled(values[judged] * weight, np.sqrt(np.diag(mass))), axis=(0, 1))
            for values in (self.model - self.data, self.data)
        )
        return difference / np.maximum(size, 1e-300)


def judged_samples(vessel: Vessel) -> Array:
    """The indices of the trusted samples in the band of the vessel's model."""
    _, hydro = as_fitted(vessel.radiation, vessel.hydro)
    return np.flatnonzero(usable_samples(hydro, band_or_trusted(hydro, vessel.band)))


def force_to_motion(vessel: Vessel) -> ForceToMotion:
    """The test that Perez and Fossen (2008) propose: a fit matters as it moves the hull."""
    vessel = vessel.linearised()
    samples = judged_samples(vessel)
    omega = vessel.hydro.omega[samples]
    return ForceToMotion(omega, _from_data(vessel, samples), model_compliance(vessel, omega))


def raos(vessel: Vessel, heading: float) -> Array:
    """Motion per metre of wave, from the data alone, at ``hydro.omega``: (nf, n), complex."""
    vessel = vessel.linearised()
    compliance = _from_data(vessel, np.arange(vessel.hydro.omega.size))
    return np.einsum("fij,fj->fi", compliance, excitation_from(vessel.hydro, heading))


def model_compliance(vessel: Vessel, omega: Array) -> Array:
    """Displacement i from force j by the model, at any `omega` (nf,): (nf, n, n)."""
    return _compliance(vessel, omega, vessel.inertia, vessel.radiation.response(omega))


def _from_data(vessel: Vessel, samples: Array) -> Array:
    hydro = vessel.hydro
    # At rest the true matrices are symmetric; what is not is the solver's error, not the fit's.
    added_mass, damping = map(symmetric_part, (hydro.added_mass[samples], hydro.damping[samples]))
    inertia = vessel.mass + vessel.extra_added_mass + added_mass
    return _compliance(vessel, hydro.omega[samples], inertia, damping)


def _compliance(vessel: Vessel, omega: Array, inertia: Array, damping: Array) -> Array:
    s = 1j * omega[:, None, None]
    return vessel.inverse(s**2 * inertia + s * (damping + vessel.damping) + vessel.restoring)
