"""From a scenario's tables to a sea."""

from inspect import Parameter, signature
from pathlib import Path
from typing import Any

import numpy as np

from seasim.errors import InputError
from seasim.formats import read_spectrum, read_wave_components, read_wave_record
from seasim.hydro import HydroData
from seasim.scenario.keys import SeaTable
from seasim.scenario.reading import beside
from seasim.waves import (
    Jonswap,
    PiersonMoskowitz,
    RegularWave,
    Sea,
    TabulatedSpectrum,
    Tma,
)

_CUT_TO_A_BAND = "jonswap", "pierson-moskowitz", "tma", "spectrum", "components", "record"
_SEAS: dict[str, Any] = {
    "jonswap": Jonswap,
    "pierson-moskowitz": PiersonMoskowitz,
    "tma": Tma,
    "regular": RegularWave,
    "white-noise": TabulatedSpectrum.white_noise,
}
_SEAS_FROM_FILES: dict[str, tuple[Any, tuple[str, ...]]] = {
    "spectrum": (read_spectrum, ("time", "heading", "seed", "spreading", "ramp")),
    "record": (read_wave_record, ("heading", "ramp")),
    "components": (read_wave_components, ("ramp",)),
}


def sea_of(path: Path, table: SeaTable, hydro: HydroData) -> Sea | None:
    given, kind = table.given("type"), _SEAS.get(table.type)
    band = given.pop("band", None) if table.type in _CUT_TO_A_BAND else None
    parameters = signature(kind).parameters.values() if kind else ()
    keys: dict[str, Any] = {parameter.name: parameter.default for parameter in parameters}
    if table.type in _SEAS_FROM_FILES:
        kind, options = _SEAS_FROM_FILES[table.type]
        keys = {"file": Parameter.empty} | dict.fromkeys(options)
    if table.type == "tma" and np.isfinite(hydro.water_depth or np.inf):
        given.setdefault("depth", hydro.water_depth)
    if foreign := [key for key in given if key not in keys]:
        takes = ", ".join(keys) or "no other keys"
        raise InputError(
            f"'{foreign[0]}' does not apply to a {table.type} sea, which takes {takes}."
        )
    if missing := [
        key for key, default in keys.items() if default is Parameter.empty and key not in given
    ]:
        raise InputError(f"'{missing[0]}' is missing, and a {table.type} sea needs it. Add it.")
    files = [beside(path, given.pop("file"))] if "file" in given else []
    sea = kind(*files, **given) if kind else None
    return sea.cut_to(band) if sea and band else sea
