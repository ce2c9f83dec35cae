"""Low-order models of one ship over its speeds and headings."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Band
from seasim.errors import InputError, warn
from seasim.files import replacing, together, write_page
from seasim.formats.storage.recognising import PAGE, TRANSFER_FUNCTIONS
from seasim.hydro import select
from seasim.scenario.body import described_data
from seasim.scenario.data import read_hydro, scenario_of
from seasim.scenario.keys import Scenario
from seasim.scenario.reading import located
from seasim.scenario.seas import sea_of
from seasim.scenario.unused import force_keys, warn_of_unused
from seasim.seakeeping import Comfort, MotionModels, comfort, ship_models
from seasim.seakeeping.ship import default_band
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.theory_limits.sea import sea_breaches
from seasim.simulation.time_step import round_step
from seasim.studies.outputs import guarding
from seasim.studies.status import Status
from seasim.waves import Jonswap, Sea

_HEADINGS = [90.0, 120.0, 150.0, 180.0]
KINDS = ("wave_to_force", "wave_to_motion", "force_to_motion")


@dataclass(frozen=True, eq=False)
class Seakeeping:
    models: list[MotionModels]
    comforts: list[Comfort]
    files: list[Path]

    def records(self) -> list[dict[str, Any]]:
        """Each transfer function in plain numbers."""
        names = "numerator", "denominator", "advance", "error", "aic", "whiteness"
        return [
            {"kind": kind, "dof": model.dof, "speed": model.speed, "heading": model.heading}
            | {name: np.asarray(getattr(getattr(model, kind), name)).tolist() for name in names}
            for model in self.models
            for kind in KINDS
        ]


def seakeeping_file(
    path: Path,
    folder: Path,
    speeds: list[float] | None,
    headings: list[float] | None,
    point: tuple[float, float, float],
    sea: dict[str, float | None],
    options: dict[str, Any],
    status: Status,
    force: bool,
) -> Seakeeping:
    """`sea` holds `hs` and `tp`, or None for the scenario's."""
    with guarding(force) as guard:
        scenario, _ = scenario_of(path)
        hydro = read_hydro(path, scenario, speed=None)
    files = [folder / name for name in ("models.json", "models.mat", "report.html")]
    for file, kind in zip(files, (TRANSFER_FUNCTIONS, TRANSFER_FUNCTIONS, PAGE), strict=True):
        guard.claim(file, kind)
    if hydro.headings is None:
        raise InputError(f"There are no wave forces in {hydro.label}. Solve them too.")
    _warn_of_unused(path, scenario, speeds is None and len(hydro.speeds) > 1, headings)
    with located(path, "vessel"):
        hydro = described_data(scenario.vessel, hydro)
        if (
            free := Assembly(hydro, locked=tuple(scenario.vessel.locked)).free.any(axis=1)
        ).sum() < hydro.n:
            hydro = select(hydro, np.array(hydro.dofs)[free].tolist())
    cases = [hydro.at_speed(speed) for speed in sorted(set(speeds or hydro.speeds))]
    band = options.pop("band", None) or default_band(cases[0])
    with located(path, "sea"):
        waves = _sea(sea_of(path, scenario.sea, hydro), sea, band)
    assert hydro.headings is not None
    port = np.unique(np.abs((hydro.headings + 180) % 360 - 180))
    # A point off the centreline rolls with the heave on one side, and against it on the other.
    around = np.union1d(port, 360 - port[(port > 0) & (port < 180)]) if point[1] else port
    for breach in sea_breaches(waves, hydro):
        warn(str(breach))
    models, comforts = [], []
    for case in cases:
        for heading in headings or _HEADINGS:
            status(f"Fitting {case.speed:.3g} m/s, heading {heading:g}°")
            models += ship_models(case, heading, band=band, **options)
        comforts += [comfort(case, replace(waves, heading=h), point) for h in around]
    found = Seakeeping(models, comforts, files)

    status("Drawing the report")
    from scipy.io import savemat

    from seasim.report.seakeeping import render_seakeeping

    page = render_seakeeping(hydro, models, comforts, waves, point)
    with together():
        with replacing(files[0]) as text:
            text.write_text(json.dumps({"format_version": 1, "models": found.records()}, indent=1))
        with replacing(files[1]) as matlab:
            savemat(matlab, {"models": found.records()})
        write_page(files[2], page)
    return found


def _warn_of_unused(
    path: Path, scenario: Scenario, all_speeds: bool, headings: list[float] | None
) -> None:
    keys = "joints", "radiation", "swell", "sea.spreading", "vessel.volume", *force_keys(scenario)
    warn_of_unused(path, scenario, keys, "transfer functions are of the hull in long-crested waves")
    if all_speeds:
        warn_of_unused(
            path, scenario, ["hydro.speed"], "every speed is fitted unless --speeds is given"
        )
    if scenario.sea.heading not in (headings or _HEADINGS):
        warn_of_unused(path, scenario, ["sea.heading"], "--headings chooses the headings")
    if scenario.sea.type in ("regular", "spectrum", "record"):
        warn_of_unused(
            path, scenario, ["sea"], "comfort is judged in a JONSWAP sea of --hs and --tp"
        )


def _sea(stated: Sea | None, flags: dict[str, float | None], band: Band) -> Jonswap:
    """The flags, over the scenario's sea, over a moderate sea that suits the ship."""
    if isinstance(stated, Jonswap):
        return replace(stated, hs=flags["hs"] or stated.hs, tp=flags["tp"] or stated.tp)
    tp = flags["tp"] or float(f"{2 * np.pi / (0.5 * band[1]):.2g}")
    return Jonswap(flags["hs"] or round_step(tp**2 / 30), tp)
