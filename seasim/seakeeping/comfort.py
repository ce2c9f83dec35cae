"""Vertical acceleration on board, and how many people it makes sick."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special
from scipy.interpolate import CubicSpline

from seasim.arrays import checked
from seasim.hydro import HydroData
from seasim.hydro.dispersion import encounter_frequency
from seasim.seakeeping.ship import wave_responses
from seasim.waves import SpectralSea


@dataclass(frozen=True)
class Comfort:
    """The RMS vertical `acceleration` in m/s², and the share who vomit within two hours."""

    speed: float
    heading: float
    acceleration: float
    sickness: float


def sickness_incidence(acceleration: float, omega: float, g: float = 9.81) -> float:
    """O'Hanlon and McCauley's (1974), from the mean absolute acceleration and its frequency."""
    median = -0.819 + 2.32 * np.log10(omega) ** 2
    return float(special.ndtr((np.log10(max(acceleration, 1e-300) / g) - median) / 0.4))


def comfort(
    hydro: HydroData, sea: SpectralSea, point: Any = (0, 0, 0), *, extra_damping: Any = None
) -> Comfort:
    """At `point` (3,) m from the reference point, in a long-crested sea at the data's speed."""
    x, y, _ = checked("point", point, (3,))
    lever = [{"heave": 1.0, "roll": y, "pitch": -x}.get(name, 0.0) for name in hydro.dofs]
    omega = np.linspace(hydro.omega[0], hydro.omega[-1], 2000)
    motion = wave_responses(hydro, sea.heading, extra_damping=extra_damping)[2] @ lever
    density = np.abs(CubicSpline(hydro.omega, motion)(omega)) ** 2 * sea.spectrum(omega)
    met = encounter_frequency(omega, sea.heading, hydro.speed, hydro.g, hydro.water_depth)
    m2, m4 = (float(np.trapezoid(density * met**power, omega)) for power in (2, 4))
    sickness = sickness_incidence(np.sqrt(2 / np.pi * m4), np.sqrt(m4 / m2), hydro.g) if m2 else 0.0
    return Comfort(hydro.speed, sea.heading, m4**0.5, sickness)
