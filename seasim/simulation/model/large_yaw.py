"""What a vessel needs to turn by any angle, and its linear terms once it has turned.

Its coefficients hold in its own axes, which turn with the yaw alone.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.hydro.dofs import RIGID, motion_of
from seasim.hydro.excitation import with_mirror_images
from seasim.hydro.frames import body_frames
from seasim.hydro.operations import in_coordinates
from seasim.radiation import RadiationModel

YAW = 5
SLIDING, UPRIGHT = slice(0, 2), slice(2, 5)


def check_can_turn(hydro: HydroData, joints: Sequence[tuple[str, Array]], free: Array) -> None:
    """`joints` are the type and the axis of each."""
    if tuple(map(motion_of, hydro.dofs)) != RIGID or hydro.speed:
        raise InputError(
            "large_yaw is for one rigid body at rest, with all six motions in the data. Lock those "
            "not wanted, or leave it out."
        )
    if hydro.moved_by is not None and hydro.moved_by.any():
        raise InputError(
            "large_yaw needs the solver's own reference point. Leave out move_reference: "
            "Result.at_point gives the motion of any other."
        )
    if any(kind != "hinge" or axis[:2].any() for kind, axis in joints):
        raise InputError("With large_yaw the only joint can be an upright hinge, as of a turret.")
    if not joints and free[YAW].any() and free[0].any() != free[1].any():
        raise InputError("With large_yaw, lock both surge and sway, or neither.")


def warn_of_levers(springs: Array) -> None:
    scale = np.sqrt(np.abs(np.diag(springs)))
    if np.any(
        np.abs(springs[SLIDING, YAW]) > 0.01 * scale[SLIDING] * scale[YAW] + 1e-6 * scale.max() ** 2
    ):
        warn(
            "The stiffness ties the yaw to the surge or the sway, which holds for small angles "
            "only. Give a turret as mooring lines, or as a hinge."
        )


def turned(values: Array, yaw: Array | float) -> Array:
    """Motions or loads (..., 6) in the hull's own axes, as they are in the fixed ones."""
    sliding, values = (values[..., 0] + 1j * values[..., 1]) * np.exp(1j * yaw), np.array(values)
    values[..., 0], values[..., 1] = sliding.real, sliding.imag
    return values


def turning_rate(velocity: Array) -> Array:
    """(..., 6): the acceleration of a hull whose velocity is steady in its own axes."""
    rate = np.zeros_like(velocity)
    rate[..., SLIDING] = velocity[..., [1, 0]] * [-1, 1] * velocity[..., [YAW]]
    return rate


def hinge_motion(free: Array) -> Array | None:
    """(6,) for a unit of yaw, if the yaw carries the hull round a hinge."""
    (columns,) = free[YAW].nonzero()
    return free[:, columns[0]] / free[YAW, columns[0]] if free[SLIDING, columns].any() else None


def swung(motion: Array, yaw: float) -> Array:
    """(6,): the position of a hull that has turned by `yaw` with that `hinge_motion`."""
    arm = np.array([motion[1], -motion[0], 0, 0, 0, 0])
    return turned(arm, yaw) - arm + yaw * np.eye(6)[YAW]


def turn_of(yaw: float) -> Array:
    """(6, 6): `turned`, as a matrix."""
    return turned(np.eye(6), yaw).T


def data_at(hydro: HydroData, position: Array) -> HydroData:
    """The first-order data of a hull that rests at `position`, in the fixed axes."""
    hydro = replace(hydro, difference_qtf=None, sum_qtf=None, raos=None)
    changes = {"symmetric": False}
    if hydro.excitation is not None:
        hydro, pivot = with_mirror_images(hydro), body_frames(hydro)[0].pivot
        assert hydro.headings is not None
        k = wavenumber(hydro.omega, hydro.g, hydro.water_depth)
        headings = hydro.headings + np.degrees(position[YAW])
        there = elevation_at(pivot + position[:3], k, headings)
        there /= elevation_at(pivot, k, hydro.headings)
        hydro = replace(hydro, excitation=hydro.excitation * there[..., None], headings=headings)
    return replace(hydro, **in_coordinates(hydro, turn_of(-position[YAW]), **changes))


def model_at(model: RadiationModel, yaw: float) -> RadiationModel:
    """In the fixed axes."""
    turn, limit, motions = turn_of(yaw), model.added_mass_inf, model.motions
    return replace(
        model,
        B=model.B @ turn.T,
        C=turn @ model.C,
        added_mass_inf=None if limit is None else turn @ limit @ turn.T,
        motions=None if motions is None else turn @ motions,
    )
