"""An OpenFAST model as the tables of a scenario, on which a user's own tables then build."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from seasim.errors import InputError
from seasim.formats.openfast.model_files import ModelFiles
from seasim.formats.openfast.moordyn import stated_options
from seasim.formats.openfast.platform import hydrodyn_point
from seasim.formats.openfast.sea_state import current_tables, sea_table, stretching
from seasim.hydro.dofs import RIGID, screen_units
from seasim.hydro.frames import turn_about
from seasim.hydro.rigid_body import point_motion

Tables = dict[str, Any]
_PERIODS = "tp", "tz", "te"


def with_model(folder: Path, model: Path, own: Tables) -> Tables:
    """The tables of `model`, with each key that a scenario in `folder` has of its `own` instead."""
    files = ModelFiles(model)
    tables = _named_from(folder, _tables(files, own))
    for name, table in own.items():
        theirs = tables.get(name)
        if isinstance(theirs, dict) and isinstance(table, dict):
            tables[name] = _kept(name, theirs, table) | table
        else:
            tables[name] = (
                theirs + table if isinstance(theirs, list) and isinstance(table, list) else table
            )
    return tables


def _kept(name: str, theirs: Tables, own: Tables) -> Tables:
    """What is left of the model's table, beside keys of the user's that stand for its own."""
    if name == "sea" and "type" in own:
        return {}
    gone: tuple[str, ...] = ()
    if name == "sea" and own.keys() & set(_PERIODS):
        gone = _PERIODS
    if name == "simulation" and "initial_position" in own:
        gone = ("initial_position_from",)
    if name == "vessel" and "large_angles" in own:
        gone = ("finite_rotation",)
    if own.keys() & {"lines", "tubes"}:
        gone = ("file",)
    return {key: value for key, value in theirs.items() if key not in gone}


def _named_from(folder: Path, value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _named_from(folder, item) for key, item in value.items()}
    if not isinstance(value, Path):
        return value
    try:
        return os.path.relpath(value.resolve(), folder.resolve())
    except ValueError:  # on another drive
        return str(value.resolve())


def _tables(files: ModelFiles, own: Tables) -> Tables:
    """A part that the user's `own` tables replace is not read, so it cannot be refused."""

    def gives(table: str, *keys: str) -> bool:
        return isinstance(own.get(table), dict) and bool(own[table].keys() & set(keys))

    structure = files.structure
    start = files.structure.start * screen_units(RIGID)[0]
    far = own["vessel"]["large_yaw"] if gives("vessel", "large_yaw") else _turns_far(files)
    spellings = [key for key in ("large_angles", "finite_rotation") if gives("vessel", key)]
    exact = any(own["vessel"][key] for key in spellings) or not spellings
    tables: Tables = {
        "vessel": {
            "locked": list(structure.locked),
            "large_yaw": far,
            "finite_rotation": not far,
            "level_righting": bool(far) or exact,
        },
        "simulation": {
            "duration": files.main["TMax"].positive,
            "initial_position": start.tolist(),
            "initial_position_from": "zero",
        },
        "sea": {} if gives("sea", "type") else sea_table(files.sea),
        **_added_terms(files),
        **_second_order(files),
    }
    tables["vessel"]["slow_drift"] = tables.pop("slow_drift", False) and "second_order" not in own
    rows, step = files.main["DT_Out"], files.main["DT"].positive
    if not (rows.is_default or gives("simulation", "dt")) and rows.positive > step:
        tables["output"] = {"step": rows.number}
    currents = [] if own.keys() & {"current", "currents"} else current_tables(files.sea)
    if currents:
        tables |= {"currents": currents} if currents[1:] else {"current": currents[0]}
    if files.hydro["NMembers"].whole:
        kind = "none" if gives("members", "stretching") else stretching(files.sea)
        tables["members"] = {"file": files.hydro.path, "stretching": kind, "turns": False}
    if not gives("mooring", "file", "lines") and _has_lines(files):
        lines = files.main["MooringFile"].file()
        water = {"depth": files.depth, "rho": files.rho, "g": files.g}
        tables["mooring"] = {"file": lines, "dynamic": True}
        tables["mooring"] |= {
            key: water[key] for key in sorted(water.keys() - stated_options(lines))
        }
    if currents:  # OpenFAST's current reaches its members alone
        for name in tables.keys() & {"drag", "mooring"}:
            tables[name]["still_water"] = True
    return tables


def rotor_of(model: Path, heading: float | None) -> Tables:
    """The model's own, with the nacelle turned to any `heading` in degrees."""
    structure = ModelFiles(model).structure
    x, y, z = structure.shaft
    own, tilt = np.degrees([np.arctan2(y, x), -np.arcsin(z)]).tolist()
    heading = own if heading is None else heading
    hub = turn_about(2, np.radians(heading - own)) @ structure.hub
    return {"hub": hub, "heading": heading, "tilt": tilt}


def _turns_far(files: ModelFiles) -> bool:
    return bool(files.switch("PtfmYMod") or files.hydro.number_or("PtfmRefY", 0.0))


def _has_lines(files: ModelFiles) -> bool:
    switch = files.main["CompMooring"]
    if switch.whole not in (0, 3):
        raise switch.error(
            f"CompMooring is {switch.whole}, but only MoorDyn's lines are read. Set it to 3, or "
            "name this file in a scenario that has a [mooring] of its own."
        )
    return switch.whole == 3


def _added_terms(files: ModelFiles) -> Tables:
    """They are about HydroDyn's point, and the tables about ElastoDyn's."""
    tables: Tables = {}
    preload = files.hydro.vector("AddF0")
    drag = files.hydro.matrix("AddBQuad")
    arm = hydrodyn_point(files) - files.structure.reference
    if preload.any():
        preload[3:] += point_motion(arm).T[3:] @ preload[:3]
        tables["loads"] = [{"name": "preload", "force": preload.tolist()}]
    if drag.any() and arm.any():
        raise InputError(
            f"{files.elasto.path}, line {files.elasto['PtfmRefzt'].line}: AddBQuad is about "
            "HydroDyn's reference point, which is not this one. Make them the same."
        )
    return tables | (
        {"drag": {"coefficients": drag.tolist(), "body_axes": True}} if drag.any() else {}
    )


def _second_order(files: ModelFiles) -> Tables:
    """With no wave forces at all there is none, since every run in waves is refused."""
    switches = [files.hydro.get(key) for key in ("MnDrift", "NewmanApp", "DiffQTF", "SumQTF")]
    asked = [entry for entry in switches if entry and entry.whole]
    if not (asked and files.has_potential_flow and (root := files.wamit_root).exists(".3")):
        return {}
    kinds = {}
    for entry in asked:
        numbers = (10, 11, 12) if entry.name.endswith("QTF") else (7, 8, 9, 10, 11, 12)
        number = entry.among(0, *numbers, otherwise="it must name one of WAMIT's files")
        ending = "s" if entry.name == "SumQTF" else "d" * (number >= 10)
        if not root.exists(f".{number}{ending}"):
            raise entry.error(
                f"there is no {root.text}.{number}{ending}. Add it, or set {entry.name} to 0."
            )
        kinds[ending] = True
    tables: Tables = {"slow_drift": True} if "" in kinds else {}
    if kinds.keys() - {""}:
        tables["second_order"] = {"difference": "d" in kinds, "sum": "s" in kinds}
    return tables
