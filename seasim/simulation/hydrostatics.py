"""A vessel's restoring by weight and buoyancy."""

from typing import Any

import numpy as np

from seasim.arrays import Array, square_matrix
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dofs import rigid_bodies
from seasim.hydro.operations import weight_of_bodies


def hydrostatic_stiffness(
    hydro: HydroData, mass: Array, given: Any, add_weight: bool, restored: bool
) -> Array:
    """`given`, or else the files'. A vessel that is `restored` otherwise may do without."""
    if given is None:
        _warn_about_the_weight(hydro, mass, add_weight)
        given = _stated(hydro, restored)
    stiffness = square_matrix("stiffness", given, hydro.n)
    if add_weight:
        return square_matrix("stiffness", stiffness + weight_of_bodies(hydro, mass), hydro.n)
    return stiffness


def _warn_about_the_weight(hydro: HydroData, mass: Array, add_weight: bool) -> None:
    """Files that state a mass have its weight in their hydrostatics already."""
    if hydro.mass is None or hydro.stiffness is None or not rigid_bodies(hydro.dofs):
        return
    change = np.diag(
        weight_of_bodies(hydro, mass) - (not add_weight) * weight_of_bodies(hydro, hydro.mass)
    )
    stated = np.diag(hydro.stiffness)
    doubtful = (np.abs(change) > 0.02 * stated) & (stated > 0)
    if doubtful.any() and add_weight:
        warn(f"add_weight probably counts the weight twice, since {hydro.label} states a mass.")
    elif doubtful.any():
        k = doubtful.argmax()
        warn(
            f"The centre of gravity differs from that of {hydro.label}, whose hydrostatics are "
            f"used unchanged. With it, the stiffness of {hydro.dofs[k]} would be "
            f"{stated[k] + change[k]:.4g} and not {stated[k]:.4g}: give the stiffness too."
        )


def _stated(hydro: HydroData, restored: bool) -> Array:
    if hydro.stiffness is not None:
        return hydro.stiffness
    if hydro.source and not restored:
        raise InputError(
            f"There is no hydrostatic stiffness in {hydro.label}. Put WAMIT's .hst file beside "
            "the .1, or give the vessel's stiffness."
        )
    if hydro.source or not restored:
        warn(f"There is no hydrostatic stiffness in {hydro.label}, so it is taken as zero.")
    return np.zeros((hydro.n, hydro.n))
