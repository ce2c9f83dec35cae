"""Every identification method on one data set."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from seasim.errors import InputError, check_choice
from seasim.hydro import HydroData
from seasim.identification import METHODS, fit
from seasim.radiation import RadiationModel
from seasim.simulation import Vessel
from seasim.validation.modes import clear_of_light_modes, natural_modes
from seasim.validation.responses import force_to_motion


@dataclass(frozen=True, eq=False)
class Trial:
    """One method's model, or else the reason that it gave none.

    Attributes
    ----------
    force_to_motion : the worst error of the velocity that a force causes; None with no mass.
    """

    method: str
    seconds: float
    model: RadiationModel | None = None
    force_to_motion: float | None = None
    failure: str = ""


def compare_methods(
    hydro: HydroData,
    *,
    methods: Sequence[str] = METHODS,
    vessel: Callable[[RadiationModel], Vessel] | None = None,
    status: Callable[[str], None] = lambda text: None,
    **options: Any,
) -> list[Trial]:
    """Fit `hydro` by each method with the same `options` of `fit`.

    `vessel` makes a vessel around a model, for the force-to-motion error.
    """
    for method in methods:
        check_choice("methods", method, METHODS)
    trials = []
    for method in methods:
        status(f"Fitting by {method}")
        start = time.perf_counter()
        try:
            model = fit(hydro, method=method, **options)
        except InputError as error:
            trials.append(Trial(method, time.perf_counter() - start, failure=str(error)))
            continue
        seconds, motion = time.perf_counter() - start, None
        if vessel is not None:
            built = vessel(model)
            response = force_to_motion(built)
            judged = clear_of_light_modes(response.omega, natural_modes(built))
            motion = float(response.errors(built.mass, judged, velocity=True).max())
        trials.append(Trial(method, seconds, model, motion))
    if trials and all(trial.failure for trial in trials):
        raise InputError(trials[0].failure)
    return trials
