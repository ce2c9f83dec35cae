"""The wave as the plant's input: a causal model from the elevation to all that it drives."""

from collections.abc import Callable, Sequence

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.hydro import HydroData
from seasim.hydro.dispersion import elevation_at, encounter_frequency, wavenumber
from seasim.hydro.excitation import excitation_at
from seasim.identification.excitation import causal_fit, force_peaks
from seasim.radiation import ExcitationModel
from seasim.simulation.water.loading import Loading
from seasim.waves import Sea

_SAMPLES = 200
_TOL = 0.005  # of the fit, weighted for the motions
_DOUBTFUL = 0.03  # of each motion's peak
_UNMOVED = 1e-3  # of the largest motion, each weighted by its inertia
_LEAST_WEIGHT = 0.1  # of a force that moves nothing
_TAILS = 1e-4  # of the sea's energy, beyond which a wave is of little weight


def why_no_elevation(hydro: HydroData, sea: Sea, duration: float) -> str:
    """The reason that the sea's forces do not follow from the elevation at one place, if any."""
    headings = np.unique(np.hstack([part.components(duration).heading for part in sea.parts]) % 360)
    if headings.size > 1:
        cause = "The waves of this sea travel in several directions"
    elif np.diff(_frequencies(hydro, headings[0])[1]).min() <= 0:
        cause = "In a following sea under way, several wave lengths are met at one frequency"
    else:
        return ""
    return f"{cause}, so no single elevation can be the plant's input."


def wave_model(
    loading: Loading, places: Sequence[Array], per_force: Callable[[Array], Array], weights: Array
) -> ExcitationModel:
    """Its outputs are the n wave forces, and then the elevation at each of `places` (2,) m.

    `per_force` gives the position (nf, n, n) at some frequencies, for which the fit is weighted.
    """
    hydro, heading = loading.hydro, float(np.ravel(loading.waves[0].heading)[0])
    omega, met = _frequencies(hydro, heading)
    force = excitation_at(hydro, omega, heading)
    peaks = force_peaks(hydro, force)
    compliance = per_force(met) * weights[:, None]
    motion = np.einsum("wij,wj->wi", compliance, force * (peaks > 0))
    largest = np.abs(motion).max(axis=0)
    moved = largest > _UNMOVED * largest.max()
    effect = ((np.abs(compliance) @ peaks)[:, moved] / largest[moved]).max(axis=1, initial=0.0)
    k = wavenumber(omega, hydro.g, hydro.water_depth)
    response = np.hstack([force, *(elevation_at(xy, k, np.array([heading])) for xy in places)])
    weight = np.maximum(effect, _LEAST_WEIGHT) ** 2
    model = causal_fit(
        met, response, np.append(peaks, np.ones(len(places))), weight, heading, tol=_TOL
    )

    misfit = model.excitation(met) - response
    in_motion = np.einsum("wij,wj->wi", compliance, misfit[:, : hydro.n] * (peaks > 0))
    errors = np.hstack([in_motion[:, moved] / largest[moved], misfit[:, hydro.n :]])
    if (error := np.abs(errors[_in_sea(loading, omega)]).max(initial=0.0)) > _DOUBTFUL:
        warn(
            f"The plant's response to waves is off by up to {error:.0%} of its peak, since no "
            "small causal model fits their force. Check a design with simulate."
        )
    return model


def _frequencies(hydro: HydroData, heading: float) -> tuple[Array, Array]:
    """Over the data, those of the waves and those at which they are met."""
    omega = np.linspace(hydro.omega[0], hydro.omega[-1], _SAMPLES)
    return omega, encounter_frequency(omega, heading, hydro.speed, hydro.g, hydro.water_depth)


def _in_sea(loading: Loading, omega: Array) -> Array:
    """Which of the evenly spaced `omega` lie among the sea's waves."""
    own = np.hstack([waves.omega for waves in loading.waves])
    energy = np.hstack([np.abs(waves.amplitude) ** 2 for waves in loading.waves])
    order = np.argsort(own)
    share = np.cumsum(energy[order]) / energy.sum()
    low, high = np.interp([_TAILS, 1 - _TAILS], share, own[order])
    spacing = omega[1] - omega[0]
    return (omega >= low - spacing) & (omega <= high + spacing)
