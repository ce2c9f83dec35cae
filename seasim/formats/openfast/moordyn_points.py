"""The points of a MoorDyn file, in the global axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.formats.openfast.moordyn_sections import Row, Section, letters_and_number
from seasim.simulation.forces import MooringPoint

_FIXED = "fixed", "fix", "anchor"
_COUPLED = "vessel", "ves", "coupled", "cpld", "fairlead"
_FREE = "free", "connect", "con", "point", "c", "p"
_ON_THE_SEABED = "seabed", "ground", "floor"
# What a body's points are attached to, its place and its axes.
Holder = tuple[dict[str, Any], Array, Array]


def read_points(
    sections: dict[str, Section], depth: float | None, bodies: Sequence[str | int] | None
) -> dict[str, tuple[Row, MooringPoint]]:
    """By number. The file's coupled bodies are the vessel's `bodies`, by default in order."""
    holders, points = _holders(sections["bodies"].rows, bodies), {}
    for row in sections["points"].rows:
        name, place = str(row.whole(0)), np.array([*row.values(2, 2), _height(row, depth)])
        kind, number = letters_and_number(row.word(1))
        if name in points:
            raise row.error(f"point {name} is listed twice. Renumber one.")
        if kind in ("turbine", "t"):
            raise row.error(
                f"point {name} is on {row.word(1)}, but the file does not say where the turbines "
                "are. Make each a coupled row of BODIES at its place, and write Body1, Body2."
            )
        if kind in ("body", "b"):
            if number not in holders:
                raise row.error(f"{row.word(1)} is not in the BODIES table. Add it.")
            keys, origin, axes = holders[number]
            place = origin + axes @ place
        elif kind in _FREE:
            keys = _what_it_carries(row, sections["points"].units)
        elif kind in _FIXED + _COUPLED:
            keys = {"fixed": True} if kind in _FIXED else {"body": bodies[0] if bodies else 1}
        else:
            raise row.error(
                f"'{row.word(1)[:40]}' is no kind of point. Write Fixed, Free, Coupled or Body1."
            )
        if "body" in keys and any(row.values(5, min(row.columns - 5, 2))):
            warn(f"{row.place}: the weight of point {name} is left out. Add it to the hull.")
        try:
            points[name] = row, MooringPoint(place, **keys, name=name)
        except InputError as error:
            raise row.error(str(error)) from None
    return points


def _height(row: Row, depth: float | None) -> float:
    if not any(word in row.word(4).lower() for word in _ON_THE_SEABED):
        return row.value(4)
    if depth is None:
        raise row.error("the point is on the seabed, but no depth is given. Add WtrDpth, or depth.")
    return -depth


def _what_it_carries(row: Row, units: list[str]) -> dict[str, Any]:
    keys: dict[str, Any] = {"mass": row.value(5), "volume": row.value(6)}
    with_forces = row.columns >= 12
    keys["drag_area"], keys["added_mass"] = row.values(10 if with_forces else 7, 2)
    if with_forces:
        keys["force"] = row.values(7, 3)
        if any(keys["force"]) and "(kn)" in units:
            warn(f"{row.place}: the force is read in N, as MoorDyn reads it, though headed kN.")
    return keys


def _holders(rows: list[Row], bodies: Sequence[str | int] | None) -> dict[str, Holder]:
    holders: dict[str, Holder] = {}
    for row in rows:
        name, kind = str(row.whole(0)), row.word(1).lower()
        keys: dict[str, Any] = {"fixed": True}
        if kind in _COUPLED:
            k = sum("body" in others for others, *_ in holders.values())
            if bodies and k >= len(bodies):
                raise row.error(f"bodies names nothing for coupled body {name}. Add a name.")
            keys = {"body": bodies[k] if bodies else k + 1}
            if row.columns > 8 and row.value(8):
                warn(f"{row.place}: the mass of body {name} is left out. The vessel has its own.")
        elif kind not in _FIXED:
            raise row.error(
                f"body {name} is {row.word(1)[:40]}, and only coupled and fixed bodies are "
                "modelled. Make it Coupled, or replace it by a free point."
            )
        holders[name] = keys, np.array(row.values(2, 3)), _axes(row.values(5, 3))
    return holders


def _axes(degrees: list[float]) -> Array:
    if not any(degrees):
        return np.eye(3)
    from scipy.spatial.transform import Rotation

    return Rotation.from_euler("xyz", degrees, degrees=True).as_matrix()
