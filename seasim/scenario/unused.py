"""Say so when a command leaves out a setting that bears on its answer."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from seasim.errors import warn
from seasim.scenario.keys import Scenario

_OF_THE_VESSEL = "slow_drift", "large_yaw", "large_angles", "finite_rotation", "level_righting"


def force_keys(scenario: Scenario) -> list[str]:
    """The keys of all that a linear hull leaves out."""
    switches = [f"vessel.{key}" for key in _OF_THE_VESSEL]
    return ["current", "currents", *scenario.elements, "points", *switches]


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
