"""From a scenario's [simulation] table to where and how fast a run starts."""

from typing import Any

import numpy as np

from seasim.arrays import checked, listed
from seasim.hydro.dofs import screen_units
from seasim.scenario.by_name import by_name
from seasim.scenario.keys import Scenario
from seasim.simulation.bodies.assembly import Assembly


def initial_arguments(scenario: Scenario, assembly: Assembly) -> dict[str, Any]:
    """The ``initial_`` arguments of `simulate`, from metres and degrees."""
    table, hydro = scenario.simulation, assembly.hydro
    factors = screen_units(hydro.dofs)[0]
    start = dict[str, Any]()
    if (given := table.initial_position) is not None:
        on_screen = by_name("initial_position", given, hydro)
        start["initial_position"] = checked("initial_position", on_screen, (hydro.n,)) / factors
    for key in "initial_velocity", "initial_joints":
        if isinstance(given := getattr(table, key), dict):
            start[key] = dict(_in_radians(key, _dotted(given), assembly))
        elif given is not None:
            start[key] = checked(key, given, (hydro.n,)) / factors
    return start


def _dotted(table: dict[str, Any]) -> dict[str, Any]:
    """TOML reads arm.pitch as a table within a table."""
    flat: dict[str, Any] = {}
    for name, entry in table.items():
        inner = entry.items() if isinstance(entry, dict) else [("", entry)]
        flat |= {f"{name}.{motion}" if motion else name: value for motion, value in inner}
    return flat


def _in_radians(key: str, values: dict[str, Any], assembly: Assembly) -> Any:
    factors = dict(zip(assembly.hydro.dofs, screen_units(assembly.hydro.dofs)[0], strict=True))
    for joint in assembly.joints:
        factors[str(joint.name)] = 1.0 if joint.type == "slider" else np.degrees(1.0)
    for name, value in values.items():
        numbers = checked(f"{key}.{name}", listed(value), (None,)) / factors.get(name, 1.0)
        yield name, numbers if numbers.size != 1 else float(numbers[0])
