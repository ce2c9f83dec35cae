"""The nearest passive model to any model."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Band, checked_band, fraction
from seasim.errors import InputError
from seasim.identification.passive.routes import fit_passive
from seasim.identification.problem import Problem, Progress, no_progress
from seasim.radiation import RadiationModel
from seasim.radiation.measures import sampled
from seasim.threads import one_blas_thread


def repair(
    model: RadiationModel,
    *,
    band: Band | None = None,
    tol: float = 0.002,
    progress: Progress | None = None,
) -> RadiationModel:
    """The model nearest to `model` that has all five properties of a radiation force.

    Parameters
    ----------
    band : (low, high) in rad/s over which nearness counts; by default the model's own, or else
        up to where its damping has faded.
    tol : a change small enough to stop at, as a fraction.

    Returns
    -------
    A model in the passive form, with the same A∞. Its `change` is the error measure against
    `model`. One that lacks nothing comes back as it is, with a change of zero.

    Notes
    -----
    The passive form is fitted to the model's response by least squares, with poles and all
    free, until more states gain little. The minimum is a local one.
    """
    if not isinstance(model, RadiationModel):
        raise InputError(f"repair needs a RadiationModel, not {type(model).__name__}.")
    band = None if band is None else checked_band(band)
    if not (faults := model.properties.faults):
        return replace(model, change=0.0)
    with one_blas_thread():
        problem = problem_of_model(model, band, fraction("tol", tol))
        mended = fit_passive(replace(problem, progress=progress or no_progress), for_motion=False)
        change = problem.data.error_of(mended, problem.weight)
    note = (
        f"This model was repaired, which changed it by {change:.2%} up to {problem.top:.3g} "
        f"rad/s. The one before {', and '.join(faults)}."
    )
    return replace(
        mended,
        added_mass_inf=model.added_mass_inf,
        own_added_mass_inf=model.own_added_mass_inf,
        method=f"{model.method}, repaired",
        band=band or model.band or (0.0, problem.top),
        change=change,
        motions=model.motions,
        notes=(note,),
    )


def problem_of_model(model: RadiationModel, band: Band | None, tol: float) -> Problem:
    """Fit a model's own response, with equal weight on each stretch of frequency."""
    data = sampled(model, band)
    weight = np.gradient(data.omega)
    return Problem(data, model.dofs, weight / weight.mean(), tol)
