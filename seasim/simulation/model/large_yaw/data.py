"""What a hull needs for `large_yaw`, and its data once it has turned and moved."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.hydro.dofs import RIGID, motion_of


def check_can_turn(hydro: HydroData) -> None:
    if tuple(map(motion_of, hydro.dofs)) != RIGID or hydro.speed:
        raise InputError(
            "large_yaw is for the data of one rigid body at rest, with all six motions. Lock those "
            "not wanted, or leave it out."
        )


def warn_of_levers(springs: Array) -> None:
    scale = np.sqrt(np.abs(np.diag(springs)))
    if np.any(np.abs(springs[:2, 5]) > 0.01 * scale[:2] * scale[5] + 1e-6 * scale.max() ** 2):
        warn(
            "The stiffness ties the yaw to the surge or the sway, which holds for small angles "
            "only. Give a turret as mooring lines, or as a hinge."
        )


def waves_met(hydro: HydroData, drawn: Array, place: Array, yaw: float) -> HydroData:
    """For a hull whose pivot has gone from `drawn` to `place`, with forces in its turned axes."""
    if hydro.excitation is None or hydro.headings is None:
        return hydro
    k = wavenumber(hydro.omega, hydro.g, hydro.water_depth)
    headings = hydro.headings + np.degrees(yaw)
    there = elevation_at(place, k, headings) / elevation_at(drawn, k, hydro.headings)
    return replace(hydro, excitation=hydro.excitation * there[..., None], headings=headings)
