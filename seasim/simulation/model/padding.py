"""The solver's terms, with rows and columns of zeros for the bodies that it does not know."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array, positive, square_matrix
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER, STANDARD_GRAVITY
from seasim.hydro.dofs import RIGID
from seasim.hydro.excitation import with_mirror_images
from seasim.hydro.frames import body_frames, named_body
from seasim.hydro.operations import in_coordinates
from seasim.hydro.quadratic import QUADRATIC_FIELDS
from seasim.hydro.quadratic_weights import all_headings
from seasim.radiation import RadiationModel
from seasim.simulation.bodies.body import Body

_FREQUENCIES = np.arange(1, 161) / 16  # of √(g/size), at which a linear response is shown
_HEADINGS = np.arange(0.0, 360.0, 10.0)


def padded(values: Array, n: int) -> Array:
    """A vector (n,) or a matrix (n, n), from its first entries."""
    return values if len(values) == n else np.pad(values, (0, n - len(values)))


def padded_matrix(name: str, given: Any, solver_n: int, n: int) -> Array:
    """(n, n), from a user's matrix or diagonal for every motion, or for the solver's alone."""
    short = hasattr(given, "__len__") and 0 < len(given) == solver_n
    return padded(square_matrix(name, given, solver_n if short else n), n)


def still_water(n: int, size: float, rho: float, g: float, depth: float | None) -> HydroData:
    """For `n` motions that make no waves and feel none, of something about `size` m across."""
    omega = _FREQUENCIES * np.sqrt(g / size)
    none = np.zeros((_FREQUENCIES.size, n, n))
    excitation = np.zeros((omega.size, _HEADINGS.size, n))
    water: dict[str, Any] = {"rho": rho, "g": g, "water_depth": depth}
    return HydroData(omega, none, none, none[0], headings=_HEADINGS, excitation=excitation, **water)


def bodies_alone(bodies: Sequence[Body], size: float, g: Any, rho: Any, depth: Any) -> HydroData:
    """What stands for the data of a vessel that has none."""
    water = (
        SEA_WATER if rho is None else positive("rho", rho),
        STANDARD_GRAVITY if g is None else positive("g", g),
        np.inf if depth is None or depth == np.inf else positive("water_depth", depth),
    )
    origins = np.array([body.reference for body in bodies])
    return replace(still_water(6 * len(bodies), size, *water), dofs=_dofs(bodies), origins=origins)


def with_bodies(hydro: HydroData, bodies: Sequence[Body]) -> HydroData:
    if not bodies:
        return hydro
    named_body(hydro, 1)  # which refuses several bodies whose places are not known
    tables = {name: all_headings(hydro, name) for name in QUADRATIC_FIELDS if getattr(hydro, name)}
    if hydro.headings is not None:
        hydro = with_mirror_images(hydro)  # since the whole need not be symmetric
    hydro = replace(hydro, **tables)  # type: ignore[arg-type]
    references = np.array([body.reference for body in bodies])
    more = np.zeros((len(bodies), 3))
    by_body = {"buoyancy_centres": references, "moved_by": more, "volumes": more[:, 0]}
    known: dict[str, Any] = {
        name: np.concatenate([getattr(hydro, name), values])
        for name, values in by_body.items()
        if getattr(hydro, name) is not None
    }
    return replace(
        hydro,
        **in_coordinates(hydro, np.eye(hydro.n, hydro.n + 6 * len(bodies)), mass=None),
        **known,
        dofs=(*hydro.dofs, *_dofs(bodies)),
        origins=np.vstack([[frame.reference for frame in body_frames(hydro)], references]),
        symmetric=False,
        other_speeds=(),
    )


def _dofs(bodies: Sequence[Body]) -> tuple[str, ...]:
    return tuple(f"{b.name}.{motion}" if b.name else motion for b in bodies for motion in RIGID)


def resized_model(model: RadiationModel, dofs: Sequence[str]) -> RadiationModel:
    """For those `dofs`: its own with more after them, or its first ones alone."""
    if not isinstance(model, RadiationModel):
        raise InputError("radiation must be a RadiationModel, from seasim.fit or seasim.load.")
    if model.n == len(dofs):
        return model
    pick = np.eye(model.n, len(dofs))
    limit = model.added_mass_inf
    motions = model.motions
    return replace(
        model,
        B=model.B @ pick,
        C=pick.T @ model.C,
        added_mass_inf=None if limit is None else pick.T @ limit @ pick,
        dofs=tuple(dofs),
        motions=None if motions is None else pick.T @ motions,
    )
