"""The page of `seasim seakeeping`."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from seasim.hydro import HydroData
from seasim.report.page import Section, render_page
from seasim.report.style import DATA, MODEL, UNDER, legend, panels, styled
from seasim.report.tables import comfort_table, transfer_table
from seasim.seakeeping import Comfort, MotionModels
from seasim.waves import Jonswap

_MET = "encounter frequency (rad/s)"


def render_seakeeping(
    hydro: HydroData,
    models: Sequence[MotionModels],
    comforts: Sequence[Comfort],
    sea: Jonswap,
    point: Sequence[float],
) -> str:
    fastest = [model for model in models if model.speed == models[-1].speed]
    where = (
        f"At {list(point)} m from the reference point, in a JONSWAP sea of Hs {sea.hs:g} m "
        f"and Tp {sea.tp:g} s."
    )
    with styled():
        sections = [
            Section(
                "Comfort",
                f"{where} The radius is the speed in m/s; head seas are at the top.",
                [_polar(comforts)],
                [comfort_table(comforts)],
            ),
            Section(
                "Models",
                "Each error is against the data; that of force to motion is of the whole chain.",
                tables=[transfer_table(models)],
            ),
        ]
        text = (
            f"At {models[-1].speed:.3g} m/s, in SI units. Points are data; phases leave out "
            "the advance."
        )
        for kind in "wave_to_motion", "wave_to_force", "force_to_motion":
            sections.append(
                Section(kind.replace("_", " ").capitalize(), text, [_bode(fastest, kind)])
            )
        text = "The models run in time, against the sum of the data's responses to the same waves."
        sections.append(Section("Time responses", text, [_in_time(fastest)]))
        return render_page("Seakeeping models", hydro.label, [], hydro.notes, sections)


def _polar(comforts: Sequence[Comfort]) -> Figure:
    speeds, headings = (
        np.unique([getattr(c, key) for c in comforts]) for key in ("speed", "heading")
    )
    values = 100 * np.reshape([c.sickness for c in comforts], (speeds.size, headings.size))
    figure = Figure(figsize=(10.5, 4.2))
    axis = figure.add_axes((0.05, 0.09, 0.7, 0.82), projection="polar")
    gap = np.diff(speeds).min(initial=max(speeds[-1], 1.0))
    radii = np.maximum(np.append(speeds - gap / 2, speeds[-1] + gap / 2), 0)
    edges = np.concatenate([headings[:1], (headings[1:] + headings[:-1]) / 2, headings[-1:]])
    fine = np.linspace(edges[0], max(edges[-1], edges[0] + 5), 181)
    cells = values[:, np.minimum(np.searchsorted(edges, fine[:-1], "right") - 1, headings.size - 1)]
    sides = [fine] if headings[-1] > 180 else [fine, 360 - fine]
    for angles in map(np.radians, sides):
        mesh = axis.pcolormesh(angles, radii, cells, cmap="YlOrRd", vmin=0, rasterized=True)
    axis.set(theta_zero_location="S", yticks=np.round(speeds, 1))
    figure.colorbar(mesh, ax=axis, pad=0.08, label="motion sickness incidence in two hours (%)")
    return figure


def _bode(models: Sequence[MotionModels], kind: str) -> Figure:
    dofs = list(dict.fromkeys(model.dof for model in models))
    headings = list(dict.fromkeys(model.heading for model in models))
    figure, axes = panels(
        [f"{dof}: {what}" for what in ("gain", "phase (deg)") for dof in dofs],
        _MET,
        columns=len(dofs),
        height=2.3,
    )
    for model in models:
        function, k, colour = (
            getattr(model, kind),
            dofs.index(model.dof),
            f"C{headings.index(model.heading)}",
        )
        data = {"wave_to_motion": model.motion, "wave_to_force": model.force}.get(
            kind, model.motion / model.force
        )
        omega = np.linspace(0.7 * model.encounter[0], 1.15 * model.encounter[-1], 250)
        curve = replace(function, advance=0.0).response(omega)
        phase = np.unwrap(np.angle(curve))
        offset = np.angle(data / function.response(model.encounter))
        axes[k].plot(omega, np.abs(curve), color=colour, label=f"{model.heading:g}°")
        axes[k].plot(model.encounter, np.abs(data), "o", color=colour)
        axes[k + len(dofs)].plot(omega, np.degrees(phase), color=colour)
        axes[k + len(dofs)].plot(
            model.encounter,
            np.degrees(np.interp(model.encounter, omega, phase) + offset),
            "o",
            color=colour,
        )
    return legend(figure)


def _in_time(models: Sequence[MotionModels]) -> Figure:
    from scipy.signal import lsim

    shown = list({model.dof: model for model in models}.values())
    figure, axes = panels(
        [f"{model.dof} at {model.heading:g}°" for model in shown], "time (s)", columns=1, height=1.5
    )
    for axis, model in zip(axes, shown, strict=True):
        time = np.arange(6000) * 0.15 / model.encounter[-1]
        count = model.encounter.size
        amplitude = np.exp(2j * np.pi * np.random.default_rng(0).random(count)) / np.sqrt(count)
        waves = np.exp(1j * np.outer(time, model.encounter)) * amplitude
        early = (waves @ np.exp(1j * model.encounter * model.wave_to_motion.advance)).real
        late = slice(-1500, None)
        axis.plot(time[late], (waves @ model.motion).real[late], color=UNDER, lw=3.2, label="data")
        axis.plot(
            time[late],
            lsim(model.wave_to_motion.to_scipy(), early, time)[1][late],
            color=MODEL,
            label="model",
        )
        axis.set_ylabel("m" if model.dof == "heave" else "rad", color=DATA)
    return legend(figure)
