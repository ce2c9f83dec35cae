"""Tables of text, for both the page and the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seasim.hydro import HydroData
from seasim.radiation import RadiationModel
from seasim.simulation import Result
from seasim.validation import Mode, statistics
from seasim.waves import Jonswap, Sea


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]


def run_summary(result: Result, sea: Sea | None) -> str:
    realised = f" (realised Hs {result.realised_hs:.3g} m)" if isinstance(sea, Jonswap) else ""
    return (
        f"{result.sea}{realised}. {result.time[-1]:g} s in steps of {result.dt:g} s, "
        f"{result.engine} engine."
    )


def statistics_table(result: Result) -> Table:
    rows = []
    found = statistics(result)
    largest = max(max(abs(row.minimum), abs(row.maximum)) for row in found)
    digits = int(np.clip(3 - np.floor(np.log10(largest or 1.0)), 0, 9))
    for row in found:
        numbers = row.mean, row.std, row.significant, row.minimum, row.maximum
        period = "–" if row.period is None or round(row.std, digits) == 0 else f"{row.period:.3g}"
        rows.append([f"{row.name} ({row.unit})", *(f"{x:z.{digits}f}" for x in numbers), period])
    header = ["", "mean", "std", "sig. amplitude", "min", "max", "Tz (s)"]
    return Table("Statistics after the ramp" if result.ramp else "Statistics", header, rows)


def modes_table(modes: Sequence[Mode]) -> Table:
    rows = [
        [
            mode.name,
            *(f"{period:#.4g}" for period in (mode.period, mode.model_period)),
            *(f"{ratio:z.2%}" for ratio in (mode.damping_ratio, mode.model_damping_ratio)),
        ]
        for mode in modes
    ]
    header = ["", "period, data (s)", "period, model (s)", "damping, data", "damping, model"]
    return Table("Natural modes", header, rows)


def model_table(hydro: HydroData, model: RadiationModel) -> Table:
    water = [f"g {hydro.g:g} m/s²"]
    if hydro.rho is not None:
        water.insert(0, f"ρ {hydro.rho:g} kg/m³")
    if hydro.water_depth is not None:
        water.append("deep" if np.isinf(hydro.water_depth) else f"{hydro.water_depth:g} m deep")
    own = model.added_mass_inf
    stated = hydro.added_mass_inf is not None and (
        own is None or np.allclose(own, hydro.added_mass_inf, rtol=1e-9, atol=0)
    )
    rows = [
        ["Data", hydro.label],
        ["Frequencies", f"{hydro.omega.size}, {hydro.omega[0]:.3g} to {hydro.omega[-1]:.3g} rad/s"],
        ["Water", ", ".join(water)],
        ["Model", f"{model.states} states for {model.n} degrees of freedom, {model.method}"],
        ["Fastest pole", f"{np.abs(model.poles).max(initial=0):.3g} rad/s"],
        ["A∞", "as stated in the data" if stated else "estimated"],
    ]
    return Table("Data and model", [], rows)
