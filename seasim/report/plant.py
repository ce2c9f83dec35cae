"""The page of a plant's Bode plots."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator

from seasim.arrays import Array
from seasim.radiation.plant import ELEVATION, Plant
from seasim.report.page import Section, render_page
from seasim.report.style import FREQUENCY, MODEL, panels, styled

_SAMPLES = 400
_MOST_INPUTS, _MOST_OUTPUTS = 16, 6  # that are drawn; the second for each input


def render_plant(title: str, plant: Plant, warnings: Sequence[str]) -> str:
    omega = np.geomspace(*plant.band, _SAMPLES)
    response = plant.response(omega)
    summary = (
        f"The open loop, with {len(plant.states)} states. Gains are in SI units with radians, and "
        "are drawn over the band of the data."
    )
    if len(plant.inputs) > _MOST_INPUTS:
        summary += " Only some inputs are drawn. Name fewer to see the others."
    order = sorted(range(len(plant.inputs)), key=lambda k: plant.inputs[k] != ELEVATION)
    with styled():
        sections = [
            _from_input(plant, plant.inputs[k], omega, response[:, :, k])
            for k in order[:_MOST_INPUTS]
        ]
        return render_page(f"Plant: {title}", summary, [], warnings, sections)


def _from_input(plant: Plant, name: str, omega: Array, response: Array) -> Section:
    text = ""
    if name == ELEVATION:
        response = response * np.exp(1j * omega * plant.advance)[:, None]
        text = (
            f"The plant takes the elevation {plant.advance:g} s early. The phases here are against "
            "the wave of the same instant, as those of RAOs are. "
        )
    moved = np.flatnonzero(response.any(axis=0))
    if not moved.size:
        return Section(f"From {name}", "It moves none of the outputs.")
    if moved.size > _MOST_OUTPUTS:
        moved = moved[:_MOST_OUTPUTS]
        text += f"The first {_MOST_OUTPUTS} responses are drawn. Name fewer outputs to see others."
    figure = _bode([plant.outputs[k] for k in moved.tolist()], omega, response[:, moved])
    return Section(f"From {name}", text, [figure])


def _bode(outputs: Sequence[str], omega: Array, response: Array) -> Figure:
    titles = [f"{name}: {part}" for name in outputs for part in ("gain (dB)", "phase (°)")]
    figure, axes = panels(titles, FREQUENCY, columns=2, height=1.6)
    for gain, phase, values in zip(axes[::2], axes[1::2], response.T, strict=True):
        gain.semilogx(omega, 20 * np.log10(np.abs(values) + 1e-300), color=MODEL)
        phase.semilogx(omega, np.degrees(np.unwrap(np.angle(values))), color=MODEL)
    for axis in axes:
        axis.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.xaxis.set_major_formatter("{x:g}")
        axis.xaxis.set_minor_locator(NullLocator())
    return figure
