"""What would make a sweep's design values wrong, though every case is right."""

import numpy as np

from seasim.errors import warn
from seasim.hydro.dofs import motion_of
from seasim.scenario.keys import Scenario
from seasim.scenario.reading import flat_keys
from seasim.validation.sweep import Sweep

_NOT_RANDOM = "calm", "regular", "record", "components"
_LEAST_RANGE = 3.8  # standard deviations: a steady drift has 3.5, and twenty random waves 5


def warn_of_doubtful_design(scenario: Scenario, sweep: Sweep) -> None:
    keys, table = sweep.cases[0].values, scenario.sweep
    seeded = {
        name: f"{name}.seed" in keys
        for name in ("sea", "swell")
        if getattr(scenario, name).type not in _NOT_RANDOM
    }
    for name in seeded if any(seeded.values()) else ():
        if not seeded[name]:
            warn(
                f"Every case has the same [{name}], so the maxima scatter too little and the "
                "design values are too low. Give columns seed and swell.seed in the scatter table."
            )
    if not (any(seeded.values()) or table.scatter or table.return_periods or table.curves):
        return
    given = dict(flat_keys(scenario.given("sweep"))) | keys
    lines = scenario.mooring.lines if scenario.mooring else []
    once = [key for key, value in given.items() if _happens_once(key, value)]
    for key in once + ["breaks_at"] * any(line.breaks_at is not None for line in lines):
        warn(
            f"'{key}' happens once, but design values count it anew in every record. Leave it out "
            "for them, or make the ramp outlast its effect."
        )
    for name in (name for name in sweep.units if motion_of(name) in ("surge", "sway", "yaw")):
        rows = [c.channels[name] for c in sweep.cases if c.irregular and name in c.channels]
        if any(1e-5 < x["maximum"] - x["minimum"] < _LEAST_RANGE * x["std"] for x in rows):
            warn(f"{name} drifts and does not swing, so its maxima only say where the run ended.")


def _happens_once(key: str, value: object) -> bool:
    if key.startswith("simulation.initial_") and not isinstance(value, str):
        return bool(np.any(value))  # type: ignore[call-overload]
    return "breaks_at" in key
