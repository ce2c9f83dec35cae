"""Low-order models of one ship over its speeds and headings."""

import json
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.errors import InputError
from seasim.files import replacing, write_page
from seasim.scenario.body import vessel_arguments
from seasim.scenario.data import read_hydro, scenario_of
from seasim.seakeeping import Comfort, MotionModels, comfort, ship_models
from seasim.seakeeping.ship import default_band
from seasim.simulation.time_step import round_step
from seasim.studies.status import Status
from seasim.waves import Jonswap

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
) -> Seakeeping:
    """`sea` holds `hs` and `tp`, or None for a moderate sea that suits the ship."""
    scenario, _ = scenario_of(path)
    hydro = read_hydro(path, scenario, speed=None)
    if hydro.headings is None:
        raise InputError(f"There are no wave forces in {hydro.label}. Solve them too.")
    body = vessel_arguments(scenario.vessel, hydro)
    cases = [hydro.at_speed(speed) for speed in sorted(set(speeds or hydro.speeds))]
    cases = [case if body["mass"] is None else replace(case, mass=body["mass"]) for case in cases]
    band = options.pop("band", None) or default_band(cases[0])
    tp = sea["tp"] or float(f"{2 * np.pi / (0.5 * band[1]):.2g}")
    waves, damping = Jonswap(sea["hs"] or round_step(tp**2 / 30), tp), body["extra_damping"]
    port = np.unique(np.abs((hydro.headings + 180) % 360 - 180))
    models, comforts = [], []
    for case in cases:
        for heading in headings or [90.0, 120.0, 150.0, 180.0]:
            status(f"Fitting {case.speed:.3g} m/s, heading {heading:g}°")
            models += ship_models(case, heading, band=band, extra_damping=damping, **options)
        comforts += [
            comfort(case, replace(waves, heading=h), point, extra_damping=damping) for h in port
        ]
    found = Seakeeping(
        models, comforts, [folder / name for name in ("models.json", "models.mat", "report.html")]
    )

    status("Drawing the report")
    from scipy.io import savemat

    from seasim.report.seakeeping import render_seakeeping

    page = render_seakeeping(hydro, models, comforts, waves, point)
    with ExitStack() as pending:
        text, matlab = (pending.enter_context(replacing(file)) for file in found.files[:2])
        text.write_text(json.dumps({"format_version": 1, "models": found.records()}, indent=1))
        savemat(matlab, {"models": found.records()})
        write_page(found.files[2], page)
    return found
