"""The pages of a model, of its checks and of a run.

matplotlib is loaded only where figures are drawn, since that may be in another process.
"""

from collections.abc import Callable, Sequence
from typing import Any

from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID
from seasim.hydro.frames import body_frames
from seasim.radiation import RadiationModel
from seasim.radiation.measures import as_fitted
from seasim.report.page import Section, render_page
from seasim.report.tables import (
    energy_table,
    is_irregular,
    lines_table,
    model_table,
    modes_table,
    r_squared_table,
    run_summary,
    statistics_table,
)
from seasim.simulation import Result, Vessel
from seasim.simulation.forces import Mooring
from seasim.simulation.start import meeting
from seasim.simulation.time_step import shortest_period
from seasim.validation import Validation
from seasim.validation.lines import loads_of_run, moorings
from seasim.validation.model import model_verdicts
from seasim.validation.statistics import LongRun
from seasim.waves import Sea


def render_report(
    vessel: Vessel,
    validation: Validation,
    result: Result | None = None,
    sea: Sea | None = None,
    *,
    title: str = "seasim report",
    warnings: Sequence[str] = (),
    whole: LongRun | None = None,
) -> str:
    """The page for a validated vessel, and for its run in `sea` if there is one.

    With `whole`, `result` is only the start of that run.
    """
    vessel, sea = meeting(vessel, sea)
    sections = drawn(set_up_sections, vessel, sea)
    if result is not None:
        sections += drawn(result_sections, vessel, result, sea, whole)
    sections += drawn(validation_sections, vessel, validation, sea) + drawn(vessel_sections, vessel)
    return fill_report(sections, vessel, validation, result, sea, title, warnings, whole)


def drawn(sections: Callable[..., list[Section]], *arguments: Any) -> list[Section]:
    from seasim.report.style import styled

    with styled():
        return [section.drawn() for section in sections(*arguments)]


def fill_report(
    sections: Sequence[Section],
    vessel: Vessel,
    validation: Validation,
    result: Result | None,
    sea: Sea | None,
    title: str,
    warnings: Sequence[str],
    whole: LongRun | None,
) -> str:
    """`render_report`, from `sections` that are `drawn` already."""
    summary = run_summary(result, sea, whole) if result else "Checks of the model; no run."
    notes = [*warnings, *vessel.hydro.notes, *vessel.radiation.notes]
    scenario = result.scenario if result else ""
    return render_page(
        title, summary, validation.verdicts, notes, sections, scenario, validation.omissions
    )


def render_fit_report(
    hydro: HydroData | None, model: RadiationModel, *, title: str = "seasim fit"
) -> str:
    """The page for a model alone, which needs no mass."""
    verdicts, notes = model_verdicts(model, hydro), [*(hydro.notes if hydro else ()), *model.notes]
    summary = f"Radiation model of {hydro.label}." if hydro else "Radiation model."
    return render_page(title, summary, verdicts, notes, drawn(model_sections, hydro, model))


def set_up_sections(vessel: Vessel, sea: Sea | None) -> list[Section]:
    """None for data of no rigid motion, which has nothing to draw."""
    if not any(frame.of(RIGID) for frame in body_frames(vessel.hydro)):
        return []
    from seasim.report.set_up_figure import set_up_figure

    text = "At rest under the steady loads, and to scale. Each arrow points the way that it acts."
    return [Section("Set-up", text, [set_up_figure(vessel, sea)], opens=True)]


def vessel_sections(vessel: Vessel) -> list[Section]:
    """A body of members alone has no radiation to show."""
    hydro = vessel.hydro
    radiates = not hydro.speed and (hydro.added_mass.any() or vessel.radiation.states)
    model = model_sections(hydro, vessel.radiation) if radiates else []
    return [_mooring_section(vessel, mooring) for mooring in moorings(vessel)] + model


def _mooring_section(vessel: Vessel, mooring: Mooring) -> Section:
    from seasim.report.mooring_figures import offset_figure, shapes_figure

    text = (
        "The catenaries at the vessel's equilibrium, and then as it is moved from there without "
        "turning. The side view is not to scale."
    )
    figures = [shapes_figure(vessel, mooring), offset_figure(vessel, mooring)]
    return Section("Mooring" if mooring.name == "mooring" else mooring.name, text, figures)


def model_sections(hydro: HydroData | None, model: RadiationModel) -> list[Section]:
    if hydro is None:
        return [Section("Model", "", tables=[model_table(None, model)])]
    from seasim.report.model_figures import ModelFigures

    about = Section("Model", "", tables=[model_table(hydro, model), r_squared_table(hydro, model)])
    fitted, data = as_fitted(model, hydro)
    figures = ModelFigures(data, fitted)
    if not figures.entries:
        return [about]
    certificate = model.certificate
    margin = f" Its margin is {certificate.margin:z.6f} of the peak." if certificate.stable else ""
    return [
        about,
        Section(
            "Added mass",
            "Each motion that radiates, then the strongest couplings.",
            [figures.added_mass()],
        ),
        Section("Damping", "The same entries.", [figures.damping()]),
        Section(
            "Kernel",
            "The memory function K(t). The curves may part near t = 0, which depends on "
            "frequencies above the band; each has its own A∞ to make up for that.",
            [figures.kernel()],
        ),
        Section(
            "Passivity",
            f"The model is {certificate}, by a test that leaves no gaps.{margin} The "
            "least eigenvalue of the scaled damping matrix must not fall below zero. A pole below "
            "the dashed line would be a resonance that the samples cannot show.",
            [figures.passivity()],
        ),
    ]


def validation_sections(vessel: Vessel, validation: Validation, sea: Sea | None) -> list[Section]:
    response = validation.force_to_motion
    if response is None:
        return []
    from seasim.report import motion_figures

    sections = [
        Section(
            "Force to motion",
            "The displacement, then the velocity, that a unit force causes in its own direction.",
            [
                motion_figures.force_to_motion_figure(vessel, response, velocity=v)
                for v in (False, True)
            ],
            [modes_table(validation.modes)] if validation.modes else [],
        )
    ]
    if validation.raos is not None:
        text = (
            f"Motion per metre of wave amplitude at heading {validation.raos.heading:g}°. "
            "The verdict counts the phase too."
        )
        sections.append(Section("RAOs", text, [motion_figures.rao_figure(vessel, validation.raos)]))
    if (engines := validation.engines) is not None:
        text = (
            f"{engines.state_space.sea}, by both engines, with their RMS difference over "
            f"{engines.state_space.time[-1]:.4g} s. The convolution never sees the fitted model. "
            "A motion with no restoring force is compared by its velocity."
        )
        figure = motion_figures.engines_figure(engines, _period(vessel, sea))
        sections.append(Section("Engines", text, [figure]))
    return sections


def _period(vessel: Vessel, sea: Sea | None) -> float:
    return shortest_period(vessel, None) if sea is None else sea.peak_period


def result_sections(
    vessel: Vessel, result: Result, sea: Sea | None, whole: LongRun | None
) -> list[Section]:
    from seasim.report import motion_figures

    figure = motion_figures.time_series_figure(result, _period(vessel, sea))
    text = "Motions that stay at zero are left out." + (" The ramp is grey." if result.ramp else "")
    if figure.axes[0].get_position().x1 < 0.6:
        text += " The orange stretch is enlarged on the right."
    if whole and whole.duration > result.time[-1]:
        text += f" The plots are of the first {result.time[-1]:.0f} s; the tables are of the run."
    sections = [Section("Time series", text, [figure])]
    if sea is not None and is_irregular(sea):
        spectra = motion_figures.spectra_figure(result, sea, vessel.hydro.speed)
        sections.append(Section("Spectra", "Welch's estimate, after the ramp.", [spectra]))
    text = (
        "Sig. is the significant amplitude, the mean of the highest third. MPM is the most "
        "probable maximum over this run. Tz is the mean up-crossing period."
    )
    tables = [statistics_table(result, irregular=is_irregular(sea), whole=whole)]
    if loads := loads_of_run(vessel, result, whole):
        tables.append(lines_table(loads))
    return [
        Section("Statistics", text, tables=tables + [energy_table(result)] * bool(result.energy)),
        *sections,
    ]
