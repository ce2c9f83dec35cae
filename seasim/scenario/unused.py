"""Say so when a command leaves out a setting that bears on its answer."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from seasim.errors import warn
from seasim.scenario.keys import Scenario

FORCES = (
    "current",
    "currents",
    "rotor",
    "drag",
    "mooring",
    "second_order",
    "members",
    "pressure",
    "probes",
    "air_gaps",
    "pto",
    "loads",
    "custom",
    "controllers",
    "vessel.slow_drift",
    "points",
    "vessel.large_yaw",
    "vessel.large_angles",
    "vessel.finite_rotation",
    "vessel.level_righting",
)


def warn_of_unused(path: Path, scenario: Scenario, keys: Iterable[str], reason: str) -> None:
    """`keys` are tables, or written like ``output.csv``. Only those that are set are named."""
    document, found = scenario.given(), []
    for key in keys:
        value: Any = document
        for part in key.split("."):
            value = value.get(part) if isinstance(value, dict) else None
        if value not in (None, False, []):
            found.append(f"'{key}'")
    if found:
        verb = "have" if found[1:] else "has"
        warn(f"{path}: {', '.join(found)} {verb} no effect, since {reason}.")
