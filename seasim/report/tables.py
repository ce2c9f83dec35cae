"""Tables of text, for both the page and the terminal."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seasim.hydro import HydroData
from seasim.hydro.quality import trusted_band
from seasim.radiation import RadiationModel, r_squared
from seasim.report.readings import still_readings
from seasim.seakeeping import Comfort, MotionModels
from seasim.simulation import Result
from seasim.validation import Mode, statistics
from seasim.validation.comparison import Trial
from seasim.validation.lines import LineLoads, is_line_detail
from seasim.validation.statistics import LongRun
from seasim.waves import RegularWave, Sea


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""


def run_summary(result: Result, sea: Sea | None, whole: LongRun | None = None) -> str:
    hs = 4 * whole.statistics[0].std if whole else result.realised_hs
    duration = whole.duration if whole else result.time[-1]
    realised = f" (realised Hs {hs:.3g} m)" if is_irregular(sea) else ""
    return (
        f"{result.sea}{realised}. {duration:.10g} s in steps of {result.dt:g} s, "
        f"{result.engine} engine."
    )


def statistics_table(result: Result, *, irregular: bool, whole: LongRun | None = None) -> Table:
    """The most probable maximum means something only in an `irregular` sea."""
    rows = []
    found = whole.statistics if whole else statistics(result)
    idle = still_readings({row.name: (row.minimum, row.maximum) for row in found})
    found = [row for row in found if not (is_line_detail(row.name) or row.name in idle)]
    sizes = [max(abs(row.minimum), abs(row.maximum)) for row in found]
    motions = max(sizes[: 1 + len(result.dofs)])
    for k, row in enumerate(found):
        size = motions if k <= len(result.dofs) else sizes[k]
        prefix, factor = _prefix(size)
        digits = int(np.clip(3 - np.floor(np.log10(size / factor or 1.0)), 0, 9))
        still = round(row.std / factor, digits) == 0
        significant = row.significant if row.gaussian or still else row.highest_third
        numbers = [row.mean, row.std, significant, row.minimum, row.maximum]
        cells = [None if still else row.most_probable_maximum] * irregular
        texts = ["–" if x is None else f"{x / factor:z.{digits}f}" for x in [*numbers, *cells]]
        period = "–" if row.period is None or still else f"{row.period:.3g}"
        own_peaks = irregular and not (still or row.gaussian or row.most_probable_maximum is None)
        texts[-1] = "*" * own_peaks + texts[-1]
        rows.append([f"{row.name} ({prefix}{row.unit})", *texts, period])
    header = ["", "mean", "std", "sig.", "min", "max", *["MPM"] * irregular, "Tz (s)"]
    starred = any(row[-2].startswith("*") for row in rows)
    note = "* Not Gaussian, so sig. and MPM are from the signal's own peaks." * starred
    return Table("Statistics after the ramp" if result.ramp else "Statistics", header, rows, note)


def _prefix(size: float) -> tuple[str, float]:
    return ("M", 1e6) if size > 1e6 else ("k", 1e3) if size > 1e3 else ("", 1)


def lines_table(loads: Sequence[LineLoads]) -> Table:
    prefix, factor = _prefix(max(line.fairlead for line in loads))
    rows = []
    for line in loads:
        forces = line.least_tension, line.fairlead, line.anchor, line.uplift
        cells = ["–" if x is None else f"{x / factor:.3f}" for x in forces]
        use = "–" if line.use is None else f"{line.use:.0%}"
        rows.append([line.name, *cells, f"{line.least_on_seabed:.4g}", use])
    header = ["", "least", "fairlead", "anchor", "uplift", "on seabed", "of breaking"]
    note = f"The least tension at the fairlead, then the greatest loads, in {prefix}N; "
    return Table("Mooring lines", header, rows, note + "the least length on the seabed, in m.")


def energy_table(result: Result) -> Table:
    supplied = sum(work for work in result.energy.values() if work > 0) or 1.0
    works = result.energy | {"unaccounted": -sum(result.energy.values())}
    rows = [[name, f"{work:.4g}", f"{work / supplied:z.2%}"] for name, work in works.items()]
    return Table("Energy balance", ["", "work on the hull (J)", "of that supplied"], rows)


def is_irregular(sea: Sea | None) -> bool:
    return sea is not None and not all(isinstance(part, RegularWave) for part in sea.parts)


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


def model_table(hydro: HydroData | None, model: RadiationModel) -> Table:
    properties = model.properties
    has = [name.replace("_", " ") for name, holds in properties.as_dict().items() if holds]
    step = f"{model.largest_hydrodyn_step:.3g} s at most" if properties.stable else "none is stable"
    limit = "estimated" if model.own_added_mass_inf else "as stated in the data"
    rows = [] if hydro is None else data_rows(hydro)
    rows += [
        ["Model", f"{model.states} states for {model.n} degrees of freedom"],
        ["Method", model.method],
        ["Properties", ", ".join(has)],
        ["K(0)", f"{properties.at_rest:.3%} of the peak"],
        ["A∞", limit],
        ["Fastest pole", f"{np.abs(model.poles).max(initial=0):.3g} rad/s"],
        ["HydroDyn step", step],
    ]
    if model.change is not None:
        rows.append(["Change", f"{model.change:.2%} from the model that it was made from"])
    if model.error_bound is not None:
        rows.append(["Error bound", f"{model.error_bound:.2%} of the peak, at any frequency"])
    return Table("Model" if hydro is None else "Data and model", [], rows)


def data_rows(hydro: HydroData) -> list[list[str]]:
    water = [f"g {hydro.g:g} m/s²"]
    if hydro.rho is not None:
        water.insert(0, f"ρ {hydro.rho:g} kg/m³")
    if hydro.water_depth is not None:
        water.append("deep" if np.isinf(hydro.water_depth) else f"{hydro.water_depth:g} m deep")
    return [
        ["Data", hydro.label],
        ["Frequencies", f"{hydro.omega.size}, {hydro.omega[0]:.3g} to {hydro.omega[-1]:.3g} rad/s"],
        ["Trusted to", f"{trusted_band(hydro)[1]:.3g} rad/s"],
        ["Water", ", ".join(water)],
    ]


def r_squared_table(hydro: HydroData, model: RadiationModel) -> Table:
    values = r_squared(model, hydro).tolist()
    rows = [
        [name, *("" if value is None else f"{value:.4f}" for value in row)]
        for name, row in zip(hydro.dofs, values, strict=True)
    ]
    return Table("R² of each entry of K(iω)", ["", *hydro.dofs], rows)


PROPERTY_KEY = (
    "The properties are: Z zero at rest, P strictly proper, R relative degree one, S stable, "
    "+ passive. A dot marks one that the model lacks."
)


def comparison_table(trials: Sequence[Trial]) -> Table:
    rows = []
    for trial in trials:
        if (model := trial.model) is None:
            rows.append([trial.method, "no fit", "", "", "", ""])
            continue
        holds = model.properties.as_dict().values()
        letters = " ".join(x if held else "·" for x, held in zip("ZPRS+", holds, strict=True))
        motion = "–" if trial.force_to_motion is None else f"{trial.force_to_motion:.2%}"
        figures = f"{model.error:.2%}", str(model.states), f"{trial.seconds:.2f}"
        rows.append([trial.method, *figures, letters, motion])
    header = ["", "error", "states", "time (s)", "properties", "force to motion"]
    return Table("Methods", header, rows)


def transfer_table(models: Sequence[MotionModels]) -> Table:
    rows = []
    for model in models:
        functions = model.wave_to_force, model.wave_to_motion, model.force_to_motion
        case = f"{model.speed:.3g} m/s, {model.heading:g}°, {model.dof}"
        rows.append([case, *(f"{f.error:.1%}" for f in functions), f"{functions[1].advance:.1f}"])
    header = ["", "wave to force", "wave to motion", "force to motion", "advance (s)"]
    return Table("Errors of the transfer functions", header, rows)


def comfort_table(comforts: Sequence[Comfort]) -> Table:
    rows = []
    for speed in dict.fromkeys(case.speed for case in comforts):
        worst = max(
            (case for case in comforts if case.speed == speed), key=lambda case: case.sickness
        )
        rows.append(
            [
                f"{speed:.3g} m/s",
                f"{worst.heading:g}°",
                f"{worst.acceleration:.3g}",
                f"{worst.sickness:.1%}",
            ]
        )
    return Table(
        "The worst heading at each speed",
        ["", "heading", "RMS acceleration (m/s²)", "sickness"],
        rows,
    )
