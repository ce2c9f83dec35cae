"""From a scenario's [vessel] table to the linear part of a `Vessel`."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, square_matrix
from seasim.errors import InputError
from seasim.hydro import HydroData, add_weight
from seasim.hydro.dofs import rigid_bodies
from seasim.hydro.rigid_body import centre_of_gravity, mass_matrix
from seasim.radiation import RadiationModel
from seasim.scenario.by_name import by_name
from seasim.scenario.keys import MassTable, VesselTable
from seasim.simulation import Vessel
from seasim.simulation.model.hydrostatics import stiffness_for_mass

_MATRIX_KEYS = "mass", "stiffness", "extra_damping", "extra_stiffness"
_SIZE_KEYS = "volume", "draught", "freeboard"
_MASS_KEYS = tuple(key for key in MassTable.model_fields if key not in _SIZE_KEYS)


def vessel_arguments(
    table: VesselTable, hydro: HydroData | None, whole: HydroData | None = None
) -> dict[str, Any]:
    """The linear part of the vessel, as arguments of `Vessel`. `whole` has each `Body` too."""
    whole = whole or hydro
    mass = _mass(table, hydro) if hydro else None
    assert whole is not None
    arguments: dict[str, Any] = {
        key: getattr(table, key) for key in ("locked", "large_yaw", "large_angles")
    }
    for key in "extra_damping", "extra_stiffness":
        kept = mass is None or (hydro and hydro.mass is None)
        arguments[key] = by_name(
            key, getattr(table, key), whole, getattr(whole, key) if kept else None
        )
    if hydro is None:
        if given := sorted(table.given().keys() & {*MassTable.model_fields, "bodies", "stiffness"}):
            raise InputError(f"'{given[0]}' is for a hull, and there is none. See [[bodies]].")
        return arguments
    arguments |= {"mass": mass, "add_weight": table.add_weight}
    arguments |= {key: _size(table, key) for key in _SIZE_KEYS}
    if table.stiffness is not None:
        stated = _files_stiffness(hydro, mass, table.add_weight)
        arguments["stiffness"] = by_name("stiffness", table.stiffness, hydro, stated)
    return arguments


def described_data(table: VesselTable, hydro: HydroData) -> HydroData:
    """The data with the table's mass and matrices, for the commands that make no `Vessel`."""
    body = vessel_arguments(table, hydro)
    changes = {key: body[key] for key in _MATRIX_KEYS if body.get(key) is not None}
    if (
        "mass" in changes and hydro.mass is not None
    ):  # the files' external terms go with the files' mass
        changes = {"extra_damping": None, "extra_stiffness": None} | changes
        changes.setdefault("stiffness", _files_stiffness(hydro, body["mass"], table.add_weight))
    if body["volume"] is not None:
        changes["volumes"] = body["volume"]
    if not changes and not table.add_weight:
        return hydro
    others = tuple(described_data(table, other) for other in hydro.other_speeds)
    hydro = replace(hydro, **changes, raos=None, other_speeds=())
    return replace(add_weight(hydro) if table.add_weight else hydro, other_speeds=others)


def bare_vessel(hydro: HydroData | None, body: dict[str, Any]) -> Vessel:
    """The vessel without its memory, on which everything but the fit can be checked."""
    if hydro is None:
        return Vessel(None, **body)
    ports = np.zeros((0, hydro.n))
    return Vessel(
        hydro, radiation=RadiationModel(np.zeros((0, 0)), ports, ports.T, dofs=hydro.dofs), **body
    )


def _files_stiffness(hydro: HydroData, mass: Any, add_weight: bool) -> Array | None:
    """As a `Vessel` takes it."""
    if mass is None or add_weight:
        return hydro.stiffness
    return stiffness_for_mass(hydro, square_matrix("mass", mass, hydro.n))


def _size(table: VesselTable, key: str) -> list[float] | None:
    if table.bodies and getattr(table, key) is not None:
        raise InputError(f"give '{key}' under each [[vessel.bodies]], not beside them.")
    values = [getattr(body, key) for body in table.bodies or [table]]
    if any(values) and not all(values):
        raise InputError(f"'{key}' is given for some bodies only. Give it for each, or for none.")
    return values if all(values) else None


def _mass(table: VesselTable, hydro: HydroData) -> Any:
    described = [key for key in _MASS_KEYS if getattr(table, key) is not None]
    if table.bodies and described:
        raise InputError(f"give '{described[0]}' under each [[vessel.bodies]], not beside them.")
    if not described and not any(body.given(*_SIZE_KEYS) for body in table.bodies):
        return None
    if described == ["mass"] and (hydro.n == 1 or isinstance(table.mass, list | dict)):
        return by_name("mass", table.mass, hydro)
    bodies = table.bodies or [table]
    indices = list(rigid_bodies(hydro.dofs).values())
    if 6 * len(indices) != hydro.n:
        raise InputError(f"the data is not of whole rigid bodies: give mass as {hydro.n} rows.")
    if len(bodies) != len(indices):
        raise InputError(
            f"the data has {len(indices)} bodies, but the mass of {len(bodies)} is given. "
            "Write one [[vessel.bodies]] table for each."
        )
    stated = [None if hydro.mass is None else hydro.mass[np.ix_(six, six)] for six in indices]
    return block_diag(*map(_body_mass, bodies, stated))


def _body_mass(body: MassTable, stated: Array | None) -> Array:
    """One body's matrix. The files supply the mass and its centre where the table does not."""
    given = {key: value for key, value in body.given().items() if key in _MASS_KEYS}
    if isinstance(body.mass, list) and len(given) == 1:
        return square_matrix("mass", body.mass, 6)
    if stated is not None and stated[0, 0] > 0:
        if not given:
            return stated
        given = {"mass": stated[0, 0], "centre_of_gravity": centre_of_gravity(stated)} | given
    if "mass" not in given:
        raise InputError("'mass' is missing, and the files give none. Add it, in kg.")
    return mass_matrix(**given)
