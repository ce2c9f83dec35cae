"""Data in, changed data out. Each operation also applies to the other speeds."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, listed, positive
from seasim.errors import InputError, check_choice
from seasim.hydro.data import MATRIX_FIELDS, HydroData
from seasim.hydro.dofs import RIGID, body_of, index_of, is_rotation, motion_of, rigid_bodies
from seasim.hydro.quadratic import QUADRATIC_FIELDS
from seasim.hydro.rigid_body import checked_mass, point_motion, weight_stiffness
from seasim.hydro.symmetry import is_symmetric

_MATRICES = ("added_mass", "damping", *MATRIX_FIELDS)


def _present(hydro: HydroData, names: Sequence[str]) -> dict[str, Any]:
    return {name: getattr(hydro, name) for name in names if getattr(hydro, name) is not None}


def in_coordinates(hydro: HydroData, T: Array, **changes: Any) -> dict[str, Any]:
    """The fields for new motions p, where the old ones are T·p."""
    fields = {name: T.T @ value @ T for name, value in _present(hydro, _MATRICES).items()}
    fields |= {name: v @ T for name, v in _present(hydro, ("excitation", "mean_drift")).items()}
    for name, table in _present(hydro, QUADRATIC_FIELDS).items():
        fields[name] = replace(table, values=table.values @ T)
    whole = T.shape[0] == T.shape[1]  # a solver's RAOs are wrong once a motion is held
    fields["raos"] = hydro.raos @ np.linalg.inv(T).T if whole and hydro.raos is not None else None
    return fields | changes


def select(
    hydro: HydroData,
    dofs: Sequence[str] | None = None,
    *,
    bodies: Sequence[str | int] | None = None,
) -> HydroData:
    """Keep some degrees of freedom, and hold the others fixed.

    `dofs` are names such as ``"heave"`` (of every body) or ``"body2.heave"``. `bodies` are
    names, or numbers from 1.
    """
    names = list(hydro.dofs)
    if bodies is not None:
        numbered = {str(k + 1): name for k, name in enumerate(hydro.bodies)}
        for body in bodies:
            check_choice("bodies", str(body), [*filter(None, hydro.bodies), *numbered])
        kept = {numbered.get(str(body), body) for body in bodies}
        names = [name for name in names if body_of(name) in kept]
    if dofs is not None:
        for name in dofs:
            index_of(name, list(dict.fromkeys([*names, *map(motion_of, names)])), "dofs")
        names = [name for name in names if name in dofs or motion_of(name) in dofs]
    if not names:
        raise InputError("No degree of freedom is left. Name at least one.")
    T = np.eye(hydro.n)[:, [hydro.dofs.index(name) for name in names]]
    rows = [hydro.bodies.index(body) for body in dict.fromkeys(map(body_of, names))]
    per_body = _present(hydro, ("origins", "volumes", "buoyancy_centres", "moved_by"))
    return replace(
        hydro,
        **in_coordinates(hydro, T, **{name: value[rows] for name, value in per_body.items()}),
        dofs=tuple(map(motion_of, names) if len(rows) == 1 else names),
        symmetric=is_symmetric(hydro),  # the motions that are kept may no longer show it
        other_speeds=tuple(select(other, names) for other in hydro.other_speeds),
    )


def with_origins(hydro: HydroData, origins: Any) -> HydroData:
    """State where the reference points are. The centres of buoyancy go with them."""
    others = tuple(with_origins(other, origins) for other in hydro.other_speeds)
    placed = replace(hydro, origins=origins, other_speeds=others)
    if hydro.origins is None or hydro.buoyancy_centres is None:
        return placed
    return replace(placed, buoyancy_centres=hydro.buoyancy_centres + placed.origins - hydro.origins)


def move_reference(hydro: HydroData, by: Any) -> HydroData:
    """Refer motions and moments to new points. The wave's phase stays at the global origin.

    `by` is (3,) m from the old reference point to the new, or (bodies, 3).
    """
    bodies = rigid_bodies(hydro.dofs)
    if list(bodies) != list(hydro.bodies):
        raise InputError("Moving the reference point needs all six motions of each body.")
    for_each = not all(map(np.isscalar, listed(by)))
    by = checked("by", by, (len(bodies), 3) if for_each else (3,))
    shifts, T = np.broadcast_to(by, (len(bodies), 3)), np.eye(hydro.n)
    for six, shift in zip(bodies.values(), shifts, strict=True):
        T[np.ix_(six[:3], six)] = point_motion(-shift)
    return replace(
        hydro,
        **in_coordinates(hydro, T),
        origins=None if hydro.origins is None else hydro.origins + shifts,
        moved_by=shifts if hydro.moved_by is None else hydro.moved_by + shifts,
        symmetric=None,
        other_speeds=tuple(move_reference(other, by) for other in hydro.other_speeds),
    )


def froude_scaled(hydro: HydroData, scale: float, *, rho: float | None = None) -> HydroData:
    """The same hull with every length times `scale`: 0.02 makes a 1:50 model.

    `rho` is the new water's density in kg/m³, such as a tank's.
    """
    scale = positive("scale", scale)
    if other := [name for name in hydro.dofs if motion_of(name) not in RIGID]:
        raise InputError(
            f"Cannot scale '{other[0]}', whose unit is not known. Name it, or drop it."
        )
    if rho is not None and hydro.rho is None:
        raise InputError(f"The density of {hydro.label} is not known, so it cannot be changed.")
    density = 1.0 if rho is None or hydro.rho is None else positive("rho", rho) / hydro.rho
    arm, clock = np.where(is_rotation(hydro.dofs), scale, 1.0), np.sqrt(scale)
    mass, force = density * scale**3 * np.outer(arm, arm), density * scale**3 * arm
    factors = dict.fromkeys(_MATRICES, mass)
    factors |= dict.fromkeys(("damping", "extra_damping"), mass / clock)
    factors |= dict.fromkeys(("stiffness", "extra_stiffness"), mass / scale)
    factors |= {"excitation": force / scale, "mean_drift": force / scale**2, "raos": 1 / arm}
    factors |= dict.fromkeys(("origins", "buoyancy_centres", "moved_by", "water_depth"), scale)
    factors |= {"omega": 1 / clock, "speed": clock, "volumes": scale**3, "rho": density}
    tables = {
        name: replace(table, omega=table.omega / clock, values=table.values * force / scale**2)
        for name, table in _present(hydro, QUADRATIC_FIELDS).items()
    }
    return replace(
        hydro,
        **tables,
        **{name: value * factors[name] for name, value in _present(hydro, list(factors)).items()},
        other_speeds=tuple(froude_scaled(other, scale, rho=rho) for other in hydro.other_speeds),
    )


def add_weight(hydro: HydroData, mass: Any = None) -> HydroData:
    """Add the weight's restoring moments to hydrostatics that lack them.

    `mass` is (n, n), and becomes the data's; by default it is the files'.
    """
    if hydro.stiffness is None:
        raise InputError(
            f"There is no hydrostatic stiffness in {hydro.label} to add the weight to."
        )
    matrix = checked_mass(hydro, mass)
    return replace(
        hydro,
        mass=matrix,
        stiffness=hydro.stiffness + weight_of_bodies(hydro, matrix),
        other_speeds=tuple(add_weight(other, matrix) for other in hydro.other_speeds),
    )


def weight_of_bodies(hydro: HydroData, mass: Array) -> Array:
    bodies = rigid_bodies(hydro.dofs)
    if not bodies:
        raise InputError("add_weight needs all six motions of a body. Give the stiffness instead.")
    stiffness = np.zeros_like(mass)
    for body, six in bodies.items():
        # The buoyancy's share was formed about the solver's own point, so the weight's is too.
        moved = np.zeros(3) if hydro.moved_by is None else hydro.moved_by[hydro.bodies.index(body)]
        stiffness[np.ix_(six, six)] = weight_stiffness(mass[np.ix_(six, six)], hydro.g, moved)
    return stiffness
