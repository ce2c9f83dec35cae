"""The page that compares identification methods."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from seasim.hydro import HydroData
from seasim.radiation import RadiationModel
from seasim.radiation.linear import hermitian_part
from seasim.radiation.measures import ScaledData, scaled_data
from seasim.report.model_figures import ModelFigures
from seasim.report.page import Section, render_page
from seasim.report.style import DATA, DOUBT, FREQUENCY, MODEL, legend, panels, styled
from seasim.report.tables import PROPERTY_KEY, comparison_table
from seasim.validation.comparison import Trial


def render_comparison(hydro: HydroData, trials: Sequence[Trial], warnings: Sequence[str]) -> str:
    models = [trial.model for trial in trials if trial.model]
    assert models[0].band is not None
    data = scaled_data(hydro, models[0].band)
    with styled():
        sections = [Section("Methods", PROPERTY_KEY, tables=[comparison_table(trials)])]
        if data.factor.any():
            text = "Where each model differs from the data, and where it can add energy."
            sections += [
                Section("Error and passivity", text, [_by_frequency(data, models)]),
                Section(
                    "Damping", "Every model, in and above the band.", [_damping(hydro, models)]
                ),
            ]
        summary = f"{hydro.label}, up to {models[0].band[1]:.3g} rad/s."
        return render_page("Identification methods compared", summary, [], warnings, sections)


def _by_frequency(data: ScaledData, models: Sequence[RadiationModel]) -> Figure:
    figure, axes = panels([model.method for model in models], FREQUENCY)
    omega, keep = np.linspace(0, 2 * data.omega[-1], 400), np.flatnonzero(data.factor)
    for axis, model in zip(axes, models, strict=True):
        error = np.abs(data.response_of(model) - data.response).max(axis=(1, 2))
        damping = hermitian_part(model.response(omega)) * np.outer(data.factor, data.factor)
        lowest = np.linalg.eigvalsh(damping[:, keep[:, None], keep])[:, 0]
        axis.plot(data.omega, 100 * error, color=MODEL, label="largest error of an entry")
        axis.fill_between(
            omega, 100 * np.minimum(lowest, 0), color=DOUBT, lw=0, label="negative damping"
        )
        axis.set(ylabel="% of the peak", xlim=(0, omega[-1]))
    low, high = np.median([axis.get_ylim() for axis in axes], axis=0)
    for axis in axes:
        axis.set_ylim(min(2 * low, -high / 2), 1.5 * high)
    return legend(figure)


def _damping(hydro: HydroData, models: Sequence[RadiationModel]) -> Figure:
    shown = ModelFigures(hydro, models[0])
    figure, entries = shown.damping_panels()
    responses = [model.response(shown.omega).real for model in models]
    for axis, (i, j) in entries:
        values = (hydro.damping[shown.used, i, j] + hydro.damping[shown.used, j, i]) / 2
        axis.plot(hydro.omega[shown.used], values, "o", color=DATA, zorder=3, label="data")
        axis.margins(y=0.2)
        axis.set(xlim=(0, shown.omega[-1]), ylim=axis.get_ylim())
        for model, response in zip(models, responses, strict=True):
            axis.plot(shown.omega, response[:, i, j], lw=0.9, label=model.method)
    return legend(figure)
