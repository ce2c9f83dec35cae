"""Waves that would break."""

from collections.abc import Sequence

import numpy as np

from seasim.hydro import HydroData
from seasim.hydro.dispersion import wavenumber
from seasim.simulation.theory_limits.breach import Breach
from seasim.waves import MeasuredWave, Sea
from seasim.waves.seas import Components

_MICHE = 0.142  # the steepest wave is this much of its length high, times tanh(k·depth)
_SIGNIFICANT = 0.6  # of that: the highest Hs, in deep water as in the surf zone
_IMPOSSIBLE = 2.0
_SLIPS = {"feet": 3.28, "cm": 100.0, "mm": 1000.0}


def sea_breaches(whole: Sea, hydro: HydroData, parts: Sequence[Components] = ()) -> list[Breach]:
    """`parts` are the components of each, if they are at hand."""
    found, parts = [], parts or [sea.components(0.0) for sea in whole.parts]
    for sea, waves in zip(whole.parts, parts, strict=True):
        depth = min(hydro.water_depth or np.inf, getattr(sea, "depth", np.inf))
        k = float(wavenumber(np.array(2 * np.pi / sea.peak_period), hydro.g, depth))
        limit = _MICHE * 2 * np.pi / k * np.tanh(k * depth)
        name, height = "a height", 2 * float(np.linalg.norm(waves.amplitude))
        if isinstance(sea, MeasuredWave) and np.ptp(sea.elevation) <= limit:
            continue
        if waves.omega.size > 1:
            name, height, limit = "Hs", np.sqrt(2) * height, _SIGNIFICANT * limit
        if height <= limit:
            continue
        advice = (
            "Lower it or lengthen the period: linear theory overstates the forces of such waves."
        )
        if height > _IMPOSSIBLE * limit:
            unit = next((unit for unit, size in _SLIPS.items() if height / size <= limit), "mm")
            advice = f"Is it in {unit}, or is the period wrong? Give m and s."
        water = "" if k * depth > np.pi else f" in {depth:g} m of water"
        finding = (
            f"Waves of {sea.peak_period:.3g} s{water} break at {name} of about {limit:.3g} m, but "
            f"these have {height:.4g} m."
        )
        found.append(Breach(finding, advice, impossible=bool(height > _IMPOSSIBLE * limit)))
    return found
