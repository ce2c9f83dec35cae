"""A result's arrays with named axes and units, as xarray and netCDF hold them."""

import re
import unicodedata
from typing import Any, NamedTuple

import numpy as np

from seasim.arrays import Array
from seasim.hydro.dofs import is_rotation
from seasim.version import __version__

_LONGEST_NAME = 240  # bytes; netCDF allows 256


class Labelled(NamedTuple):
    dims: tuple[str, ...]
    values: Array
    attributes: dict[str, Any]


def variables_of(result: Any) -> dict[str, Labelled]:
    """Those of a `Result`, coordinates included. Each `long_name` is the name as it was given."""
    turns = is_rotation(result.dofs)
    found = {
        "time": Labelled(("time",), result.time, {"long_name": "time", "units": "s"}),
        "dof": Labelled(("dof",), np.array(result.dofs), {"long_name": "degree of freedom"}),
    }

    def add(name: str, values: Array, units: str, prefix: str = "", **more: Any) -> None:
        attributes = {"long_name": name, **({"units": units} if units else {}), **more}
        key = _free_name(prefix + name, found)
        found[key] = Labelled(("time", "dof")[: np.ndim(values)], values, attributes)

    def by_dof(along: str, about: str) -> str:
        return " or ".join(dict.fromkeys(about if turn else along for turn in turns))

    # One attribute cannot tell metres from radians, so a coordinate does.
    found["unit"] = Labelled(
        ("dof",), np.where(turns, "rad", "m"), {"long_name": "unit of the position"}
    )
    add("elevation", result.elevation, "m")
    add("position", result.position, by_dof("m", "rad"))
    add("velocity", result.velocity, by_dof("m/s", "rad/s"))
    if result.given_acceleration is not None:
        add("acceleration", result.given_acceleration, by_dof("m/s^2", "rad/s^2"))
    for name, values in result.forces.items():
        work = {"work": result.energy[name]} if name in result.energy else {}
        add(name, values, by_dof("N", "N m"), "forces.", **work)
    for name, values in result.signals.items():
        add(name, values, result.signal_units.get(name, ""))
    return found


def attributes_of(result: Any) -> dict[str, Any]:
    """What describes a whole `Result`, in the types that netCDF has."""
    texts = {"engine": result.engine, "sea": result.sea, "scenario": result.scenario}
    return {
        "seasim_version": __version__,
        "ramp": float(result.ramp),
        "large_yaw": int(result.large_yaw),
        **{name: text for name, text in texts.items() if text},
    }


def _free_name(name: str, taken: dict[str, Labelled]) -> str:
    """By the rules for names in the NetCDF User's Guide."""
    name = unicodedata.normalize("NFC", name).encode()[:_LONGEST_NAME].decode(errors="ignore")
    name = re.sub(r"[/\x00-\x1f\x7f]|^\W|\s$|^$", "_", name)
    numbered = (f"{name}_{k}" if k > 1 else name for k in range(1, len(taken) + 2))
    return next(each for each in numbered if each not in taken)
