"""Rigid-body mass, and the part that weight plays in the restoring matrix."""

from typing import Any

import numpy as np

from seasim.arrays import Array, checked, positive, square_matrix, symmetric_part
from seasim.errors import InputError
from seasim.hydro.data import HydroData
from seasim.hydro.dofs import RIGID, body_of, is_rotation, motion_of, rigid_bodies
from seasim.hydro.scaling import scaled


def point_motion(point: Array) -> Array:
    """The (3, 6) map from a body's small motion to the displacement of a point on it."""
    return np.hstack([np.eye(3), np.cross(point, np.eye(3))])


def inertia_about_origin(mass: float, centre: Array, inertia: Array) -> Array:
    lever = point_motion(centre)
    matrix = mass * lever.T @ lever
    matrix[3:, 3:] += inertia
    return matrix


def mass_matrix(
    mass: float,
    *,
    centre_of_gravity: Any = (0.0, 0.0, 0.0),
    radii_of_gyration: Any = None,
    inertia: Any = None,
) -> Array:
    """The (6, 6) mass matrix of one body about the reference point of its coefficients.

    Parameters
    ----------
    mass : kg.
    centre_of_gravity : (3,) m, from the reference point.
    radii_of_gyration : (3,) m in roll, pitch and yaw, about the centre of gravity.
    inertia : (3,) or (3, 3) kg m² about the centre of gravity, instead of the radii.
    """
    mass = positive("mass", mass)
    if (radii_of_gyration is None) == (inertia is None):
        raise InputError("With a mass, give either radii_of_gyration or inertia.")
    if inertia is None:
        radii = checked("radii_of_gyration", radii_of_gyration, (3,))
        inertia = [mass * positive("each of radii_of_gyration", radius) ** 2 for radius in radii]
    centre = checked("centre_of_gravity", centre_of_gravity, (3,))
    return inertia_about_origin(mass, centre, square_matrix("inertia", inertia, 3))


def centre_of_gravity(mass: Array) -> Array:
    """(3,) m from the reference point, out of a (6, 6) mass matrix."""
    # Each coordinate stands twice, and some files fill in only one place.
    pairs = (mass[1, 5], -mass[2, 4]), (mass[2, 3], -mass[0, 5]), (mass[0, 4], -mass[1, 3])
    return np.array([max(pair, key=abs) for pair in pairs]) / mass[0, 0]


def weight_stiffness(mass: Array, g: float, moved_by: Any = 0.0) -> Array:
    """The (6, 6) restoring terms of a body's weight, about the point `moved_by` before its own."""
    moment_x, moment_y, moment_z = mass[0, 0] * (centre_of_gravity(mass) + moved_by)
    stiffness = np.zeros((6, 6))
    stiffness[3, 3] = stiffness[4, 4] = -g * moment_z
    stiffness[3, 5], stiffness[4, 5] = g * moment_x, g * moment_y
    return stiffness


def checked_mass(hydro: HydroData, given: Any) -> Array:
    """`given`, or else the files' mass, if it is symmetric and positive definite."""
    if given is None and hydro.mass is None:
        raise InputError(f"There is no mass in {hydro.label}. Give the vessel's mass and inertia.")
    mass = square_matrix("mass", hydro.mass if given is None else given, hydro.n)
    subject = "mass" if given is not None else f"The mass matrix of {hydro.label}"
    massless = _may_be_massless(hydro, mass)
    if (wrong := np.flatnonzero((np.diag(mass) <= 0) & ~massless)).size:
        k = wrong[0]
        what = "inertia or radii of gyration" if is_rotation(hydro.dofs)[k] else "mass"
        raise InputError(
            f"{subject} must be positive, but it is {mass[k, k]:g} in {hydro.dofs[k]}. "
            f"Give the vessel's {what}."
        )
    filled = mass + np.diag(massless * np.diag(hydro.added_mass[0]))
    unit = scaled(filled, 1 / np.sqrt(np.diag(filled)))
    if np.abs(unit - unit.T).max() > 0.01:
        i, j = np.unravel_index(np.abs(unit - unit.T).argmax(), unit.shape)
        raise InputError(
            f"{subject} must be symmetric, but it is {mass[i, j]:g} for {hydro.dofs[i]}-"
            f"{hydro.dofs[j]} and {mass[j, i]:g} the other way round. Check the signs."
        )
    values, vectors = np.linalg.eigh(symmetric_part(unit))
    if values[0] < 1e-9:
        pair = " and ".join(hydro.dofs[k] for k in np.argsort(-np.abs(vectors[:, 0]))[:2])
        raise InputError(
            f"{subject} must be positive definite, but the coupling of {pair} is too large. "
            "Check that the inertia is about the reference point, not the centre of gravity."
        )
    return mass


def _may_be_massless(hydro: HydroData, mass: Array) -> Array:
    """(n,): a generalised mode or a lid that moves water alone, such as a water column's piston."""
    none, whole = ~mass.any(axis=0) & (np.diag(hydro.added_mass[0]) > 0), rigid_bodies(hydro.dofs)
    bodies = np.array([body_of(name) for name in hydro.dofs])
    lids = np.array([body not in whole and none[bodies == body].all() for body in bodies])
    return none & (lids & mass.any() | ~np.isin([motion_of(name) for name in hydro.dofs], RIGID))
