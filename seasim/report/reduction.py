"""The page of a reduced model."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from seasim.hydro import HydroData
from seasim.radiation import RadiationModel
from seasim.radiation.measures import sampled
from seasim.report.page import Section, render_page
from seasim.report.run_page import model_sections
from seasim.report.style import DATA, FREQUENCY, MODEL, OTHER, UNDER, legend, panels, styled
from seasim.validation.model import model_verdicts


def render_reduction(
    full: RadiationModel, small: RadiationModel, hydro: HydroData | None, warnings: Sequence[str]
) -> str:
    with styled():
        about, *against_data = model_sections(hydro, small)
        text = "Each measures one state's part in the response. Those of all blocks are merged."
        sections = [
            about,
            Section("Singular values", text, [_singular_values(small)]),
            Section(
                "Before and after",
                "The diagonal of K(iω), over its peak.",
                [_responses(full, small)],
            ),
            *against_data,
        ]
        summary = f"From {full.states} states to {small.states}."
        return render_page(
            "Reduced model", summary, model_verdicts(small, hydro), warnings, sections
        )


def _singular_values(small: RadiationModel) -> Figure:
    assert small.singular_values is not None
    values = np.maximum(small.singular_values, 1e-8 * small.singular_values[0])
    figure, (axis,) = panels([""], "state", height=2.8)
    axis.semilogy(
        np.arange(1, values.size + 1), values, "o", color=DATA, ms=4, label="singular value"
    )
    axis.axvline(small.states + 0.5, color=OTHER, label=f"{small.states} states")
    axis.yaxis.set_major_formatter("{x:g}")
    return legend(figure)


def _responses(full: RadiationModel, small: RadiationModel) -> Figure:
    data = sampled(full, small.band)
    fitted, shown = data.response_of(small), np.flatnonzero(data.factor)
    figure, axes = panels([full.dofs[k] for k in shown], FREQUENCY)
    for axis, k in zip(axes, shown, strict=True):
        before, after = data.response[:, k, k], fitted[:, k, k]
        axis.plot(
            data.omega, before.real, data.omega, before.imag, color=UNDER, lw=3.2, label="before"
        )
        axis.plot(data.omega, after.real, color=MODEL, label="after, real part")
        axis.plot(data.omega, after.imag, "--", color=MODEL, label="after, imaginary part")
    return legend(figure)
