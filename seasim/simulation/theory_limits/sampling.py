"""Steps and rows that are too coarse for what happens in a run."""

import numpy as np

from seasim.simulation.elements.description import Physics
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.theory_limits.breach import Breach
from seasim.simulation.water.loading import Loading
from seasim.waves.seas import Components

_UNACCOUNTED, _NO_WORK = 0.1, 1e-9  # of the work done; J
_HIGHEST_RINGING = 8  # times the peak frequency, above which no sum of two waves is strong
_FEWEST_ROWS = 7  # a period, with which a peak may be missed by a tenth


def row_breaches(vessel: Vessel, loading: Loading | None, step: float) -> list[Breach]:
    if loading is None:
        fastest = vessel.fastest_hydrostatic
    else:
        fastest = max(map(_peak_frequency, loading.met))
        if vessel.covers(Physics.SUM_FREQUENCIES):
            fastest = float(np.clip(vessel.fastest_mode, 2 * fastest, _HIGHEST_RINGING * fastest))
    if step * fastest <= 2 * np.pi / _FEWEST_ROWS:
        return []
    period = 2 * np.pi / fastest
    return [
        Breach(
            f"Rows {step:g} s apart are too coarse for a period of {period:.3g} s, so maxima and "
            "standard deviations taken from them may be far too low.",
            f"Use a dt or an output step of {period / 20:.2g} s or less.",
        )
    ]


def step_breaches(unresolved: str | None) -> list[Breach]:
    """`unresolved` names a motion that the engine could not follow."""
    if unresolved is None:
        return []
    finding = (
        f"A force on {unresolved} changes too fast for the time step, so that motion is wrong."
    )
    return [Breach(finding, "Shorten dt until this goes, or soften the force.")]


def energy_breaches(energy: dict[str, float]) -> list[Breach]:
    turnover = sum(abs(work) for work in energy.values()) / 2
    if abs(missed := sum(energy.values())) <= _UNACCOUNTED * turnover or turnover < _NO_WORK:
        return []
    return [
        Breach(
            f"The recorded forces leave {abs(missed):.3g} J unaccounted for, since some of them "
            "peak between the rows that are kept.",
            "The motion is not affected. For the forces, use a shorter dt or output step.",
        )
    ]


def _peak_frequency(waves: Components) -> float:
    """Weighted to the strongest waves, since a spread or a measured spectrum is ragged."""
    variance = waves.amplitude.real**2 + waves.amplitude.imag**2
    weight = np.square(np.square(variance / (variance.max() or 1)))
    return float(np.abs(waves.omega) @ weight / (weight.sum() or 1))
