"""From a scenario's tables to forces."""

from pathlib import Path
from typing import Any

import numpy as np

import seasim
from seasim.errors import InputError, warn
from seasim.formats import read_load_series
from seasim.formats.meshes import HullPressure
from seasim.formats.tables.wind import read_wind
from seasim.hydro import HydroData
from seasim.scenario.by_name import by_name
from seasim.scenario.code import named_in
from seasim.scenario.element_keys import (
    ControllerTable,
    CustomTable,
    DragTable,
    LoadTable,
    PressureTable,
    RotorTable,
)
from seasim.scenario.keys import Scenario
from seasim.scenario.members import members_of
from seasim.scenario.mooring import mooring_of
from seasim.scenario.openfast import rotor_of
from seasim.scenario.reading import beside, flat_keys, is_openfast, located
from seasim.scenario.table import FieldsTable
from seasim.simulation import forces
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.elements.context import Context


def forces_of(path: Path, scenario: Scenario, assembly: Assembly) -> list[forces.Force]:
    # The tables that hold more than their element's fields.
    makers: dict[str, Any] = {
        "drag": _drag,
        "mooring": lambda path, table, hydro: mooring_of(path, table, scenario.drag),
        "members": lambda path, table, hydro: members_of(
            path, table, is_openfast(scenario.hydro.file)
        ),
        "rotor": lambda path, table, hydro: _rotor(path, table, scenario.hydro.file),
        "pressure": _pressure,
        "loads": _load,
        "custom": _custom,
        "controllers": _controller,
    }
    if scenario.members and scenario.drag and scenario.drag.current:
        warn(f"{path}: the members do not feel 'drag.current'. Give a [current] table instead.")
    found: list[forces.Force] = [forces.SlowDrift()] * scenario.vessel.slow_drift
    found += [forces.FiniteRotation()] * scenario.vessel.finite_rotation
    found += [forces.LevelRighting()] * scenario.vessel.level_righting
    for key, tables in scenario.elements.items():
        if key == "second_order" and is_openfast(scenario.hydro.file):
            tables = [table for table in tables if dict(table)["difference"] or dict(table)["sum"]]
        for table in tables:
            with located(path, key):
                found.append(makers.get(key, _from_fields)(path, table, assembly.hydro))
                found[-1].check(Context(assembly))
    return found


def _from_fields(path: Path, table: FieldsTable, hydro: HydroData) -> forces.Force:
    return getattr(seasim, table.describes)(**table.given())


def _drag(path: Path, table: DragTable, hydro: HydroData) -> forces.Force:
    given = table.given()
    given["current_heading"] = table.current_heading  # which makes current a speed
    given["coefficients"] = by_name("coefficients", given["coefficients"], hydro)
    return forces.QuadraticDrag(**given)


def _pressure(path: Path, table: PressureTable, hydro: HydroData) -> forces.Force:
    return HullPressure(beside(path, table.file), **table.given("file"))


def _rotor(path: Path, table: RotorTable, model: str | None) -> forces.Force:
    if (table.wind is None) == (table.file is None):
        raise InputError("give either 'wind' in m/s, or 'file' for a record of it.")
    wind = (
        table.wind if table.file is None else np.column_stack(read_wind(beside(path, table.file)))
    )
    given = table.given("wind", "file")
    if is_openfast(model):
        given = rotor_of(beside(path, str(model)), given.get("heading")) | given
    if "hub" not in given:
        raise InputError("'hub' is missing. Give it as [x, y, z].")
    return forces.RotorThrust(wind=wind, **given)


def _load(path: Path, table: LoadTable, hydro: HydroData) -> forces.Force:
    named = table.given("force", "file", "dofs")
    if (table.force is None) == (table.file is None):
        raise InputError("give either 'force' for a constant load, or 'file' for a time series.")
    if table.file is None:
        if table.dofs is not None:
            warn("dofs names the columns of a file, so it has no effect on a constant force.")
        return forces.ConstantLoad(by_name("force", table.force, hydro), **named)
    if table.point is not None:
        raise InputError("'point' is for a constant force. Give the moments in the file instead.")
    return read_load_series(beside(path, table.file), hydro, table.dofs or None, **named)


def _custom(path: Path, table: CustomTable, hydro: HydroData) -> forces.Force:
    file = beside(path, table.file)
    function = named_in(file, table.function)
    try:
        function(0.0, np.zeros(hydro.n), np.zeros(hydro.n))
    except (Exception, SystemExit) as error:  # the user's own code may raise anything
        raise InputError(f"cannot call '{table.function}' of {file}: {error!r}.") from error
    return forces.CustomForce(
        function, **{"name": table.function} | table.given("file", "function")
    )


def _controller(path: Path, table: ControllerTable, hydro: HydroData) -> forces.Force:
    given = table.given("file", "law")
    for key in "noise", "delay":  # TOML reads heave.velocity as a table within a table
        if isinstance(given.get(key), dict):
            given[key] = dict(flat_keys(given[key]))
    return forces.Controller(named_in(beside(path, table.file), table.law), **given)
