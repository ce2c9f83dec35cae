"""The verdicts on a radiation model: its passivity, and how far it is from its data."""

from dataclasses import replace

import numpy as np

from seasim.errors import InputError, thread_warnings
from seasim.hydro import HydroData
from seasim.hydro.quality import band_or_trusted
from seasim.radiation import RadiationModel, fit_error
from seasim.radiation.measures import as_fitted, distance_to_passive, scaled_data
from seasim.simulation import Vessel
from seasim.threads import one_blas_thread
from seasim.validation.modes import clear_of_light_modes, natural_modes
from seasim.validation.responses import force_to_motion
from seasim.validation.verdict import Status, Verdict, graded

MOTION_LIMITS = (0.03, 0.10)
_FIT_LIMITS = (0.03, 0.15)


def model_verdicts(
    model: RadiationModel, hydro: HydroData | None, motion_error: float | None = None
) -> list[Verdict]:
    """Passivity, and with data the fit.

    `motion_error` is that of the vessel's motions; by default, of the files' own mass, if any.
    """
    passivity = Verdict("Passivity", "pass", "Proved passive at every frequency.")
    if faults := model.properties.faults:
        status: Status = "warn" if model.certificate.passive else "fail"
        advice = "Fit with the method 'passive', or mend it with 'seasim repair'."
        passivity = Verdict("Passivity", status, f"The model {', and '.join(faults)}.", advice)
    verdicts = [passivity]
    if model.change is not None:
        finding = f"{model.change:.2%} from the model that it was made from."
        advice = "That is a different model. Keep more states, or fit the data again."
        verdicts.append(graded("Change", model.change, (0.1, 0.3), finding, advice))
    if hydro is None:
        return verdicts
    if motion_error is None:
        motion_error = _error_when_floating_freely(model, hydro)
    return [*verdicts, _fit_verdict(*as_fitted(model, hydro), motion_error)]


def _fit_verdict(model: RadiationModel, hydro: HydroData, motion_error: float | None) -> Verdict:
    band = band_or_trusted(hydro, model.band)
    data = scaled_data(hydro, band)
    error, floor = data.error_of(model), distance_to_passive(data.response)
    finding = f"{error:.2%} from the data up to {band[1]:.3g} rad/s, with {model.states} states"
    if (whole := fit_error(model, hydro, band)) > 1.1 * error:
        finding += f" ({whole:.1%} with the distrusted samples)"
    finding += f". The nearest passive data is {floor:.2%} from it."
    advice = "The data allows a closer fit. Allow more states, lower tol, or narrow the band."
    remesh = "Solve again with a finer mesh and a lid, or narrow the band."
    if floor > error / 2:
        advice = f"No passive model can come much closer, since the damping is negative. {remesh}"
    elif np.hypot(floor, scatter := data.scatter_about(model)) > error / 3:
        advice = f"The samples scatter by {scatter:.1%}, which no model should follow. {remesh}"
    elif any("more states gained little" in note for note in model.notes):
        advice = f"More states gained little: see the warnings about the data. {remesh}"
    if motion_error is None:
        return graded("Fit", error, _FIT_LIMITS, finding, advice)
    finding += f" The error changes the motions by {motion_error:.2%}."
    verdict = replace(graded("Fit", motion_error, MOTION_LIMITS, finding, advice), value=error)
    if verdict.status == "pass" and error > _FIT_LIMITS[1]:  # the forces on joints still feel it
        return replace(verdict, status="warn", advice=advice)
    return verdict


def _error_when_floating_freely(model: RadiationModel, hydro: HydroData) -> float | None:
    if hydro.mass is None or hydro.stiffness is None or model.motions is not None:
        return None
    if not model.certificate.stable:
        return None
    try:
        with thread_warnings(), one_blas_thread():  # a run gives these
            vessel = Vessel(hydro, radiation=model).linearised()
            response = force_to_motion(vessel)
            judged = clear_of_light_modes(response.omega, natural_modes(vessel))
    except InputError:
        return None  # the files' mass makes no vessel
    errors = [response.errors(vessel.mass, judged, velocity=flag) for flag in (False, True)]
    return float(np.max(errors))
