"""The ``vessel`` structure of the Marine Systems Simulator, in a ``.mat`` file."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.hydro.rigid_body import point_motion

_SIGNS = np.array([1.0, -1.0, -1.0, 1.0, -1.0, -1.0])  # MSS has y to starboard and z down
_STANDS_FOR_INFINITY = 10.0


def read_mss(path: Path) -> HydroData:
    """The lowest speed, with the others in `other_speeds`."""
    from scipy.io import loadmat

    try:
        vessel = loadmat(path, simplify_cells=True, variable_names=["vessel"])["vessel"]
        speeds = np.atleast_1d(vessel["velocities"]).astype(float)
        lowest, *others = (_at_speed(vessel, k, float(speeds[k]), path) for k in np.argsort(speeds))
    except InputError:
        raise
    except Exception as error:  # SciPy raises many kinds on a damaged file
        raise InputError(
            f"{path}: found no whole MSS 'vessel' structure ({type(error).__name__}: {error}). "
            "Save it from MATLAB with the option -v7."
        ) from error
    return replace(lowest, other_speeds=tuple(others))


def _at_speed(vessel: dict[str, Any], index: int, speed: float, path: Path) -> HydroData:
    main, signs = vessel["main"], np.outer(_SIGNS, _SIGNS)
    omega = np.asarray(vessel["freqs"], dtype=float)
    added_mass, damping, stiffness = (
        np.reshape(vessel[name], (6, 6, omega.size, -1))[..., index].transpose(2, 0, 1) * signs
        for name in "ABC"
    )
    infinite = (omega == _STANDS_FOR_INFINITY) & (omega == omega.max())
    finite = np.flatnonzero((omega > 0) & ~infinite)
    finite = finite[np.argsort(omega[finite])]
    headings = np.round(-np.degrees(vessel["headings"]), 6) % 360
    force, motion = (
        _responses(vessel[name], index, omega[finite], headings)
        for name in ("forceRAO", "motionRAO")
    )
    notes = ["The viscous damping Bv of MSS is not read. Give it as extra_damping."]
    if "roll" in vessel:  # made from Veres
        notes.append(
            "MSS invents the surge added mass and damping of strip theory by scaling sway."
        )
        # MSS moved the matrices to midships, but left these at the centre of gravity's section.
        centre = np.array([main["CG"][0], 0.0, 0.0])
        to_centre = np.vstack([point_motion(centre), np.eye(3, 6, 3)])
        wave = elevation_at(centre, wavenumber(omega[finite], main["g"]), np.sort(headings))[
            ..., None
        ]
        force, motion = wave * force @ to_centre, wave * motion @ np.linalg.inv(to_centre).T
    return HydroData(
        omega[finite],
        added_mass[finite],
        damping[finite],
        next(iter(added_mass[infinite]), None),
        added_mass_zero=next(iter(added_mass[omega == 0]), None),
        stiffness=stiffness[0],
        mass=vessel["MRB"] * signs,
        headings=np.sort(headings),
        excitation=force,
        raos=motion,
        origins=np.zeros((1, 3)),
        volumes=np.array([main["nabla"]]),
        buoyancy_centres=np.array([main["CB"] * _SIGNS[[0, 1, 0]] - [0, 0, main["T"]]]),
        rho=main["rho"],
        g=main["g"],
        speed=speed,
        source=str(path),
        notes=tuple(notes),
    )


def _responses(rao: dict[str, Any], speed: int, omega: Array, headings: Array) -> Array:
    """(nf, nh, 6) complex in our axes, with frequencies and headings ascending."""
    order = np.argsort(rao["w"])
    if order.size != omega.size or not np.allclose(rao["w"][order], omega, rtol=1e-4):
        raise InputError("The frequencies of the RAOs differ from those of the added mass.")
    amplitude, phase = (
        np.stack([np.atleast_3d(x)[..., speed] for x in rao[k]], axis=-1) for k in ("amp", "phase")
    )
    return (amplitude * np.exp(1j * phase) * _SIGNS)[order][:, np.argsort(headings)]
