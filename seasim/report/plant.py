"""The page of a plant's Bode plots."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from seasim.arrays import Array
from seasim.radiation.plant import ELEVATION, Plant
from seasim.report.page import Section, render_page
from seasim.report.style import FREQUENCY, MODEL, panels, styled

_SAMPLES = 400
_MOST_INPUTS, _MOST_OUTPUTS = 16, 6  # that are drawn; the second for each input
_NONE = 1e-9  # a response over an input's largest, below which it is rounding


def render_plant(title: str, plant: Plant, warnings: Sequence[str]) -> str:
    low, high = plant.band
    omega = np.geomspace(max(low, high / 1000), high, _SAMPLES)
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
    peaks = np.abs(response).max(axis=0)
    moved = np.flatnonzero(peaks > _NONE * peaks.max())
    if not moved.size:
        return Section(f"From {name}", "It moves none of the outputs.")
    if moved.size > _MOST_OUTPUTS:
        moved = np.sort(moved[np.argsort(-peaks[moved])[:_MOST_OUTPUTS]])
        text += (
            f"The {_MOST_OUTPUTS} largest responses are drawn. Name fewer outputs to see others."
        )
    figure = _bode([plant.outputs[k] for k in moved.tolist()], omega, response[:, moved])
    return Section(f"From {name}", text, [figure])


def _bode(outputs: Sequence[str], omega: Array, response: Array) -> Figure:
    titles = [f"{name}: {part}" for name in outputs for part in ("gain (dB)", "phase (°)")]
    figure, axes = panels(titles, FREQUENCY, columns=2, height=1.6)
    for gain, phase, values in zip(axes[::2], axes[1::2], response.T, strict=True):
        gain.semilogx(omega, 20 * np.log10(np.abs(values) + 1e-300), color=MODEL)
        phase.semilogx(omega, np.degrees(np.unwrap(np.angle(values))), color=MODEL)
    return figure
