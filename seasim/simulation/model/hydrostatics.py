"""A vessel's restoring by weight and buoyancy."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np

from seasim.arrays import Array, square_matrix
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID, motion_of, rigid_bodies
from seasim.hydro.frames import body_frames
from seasim.hydro.operations import weight_of_bodies
from seasim.simulation.elements.context import Context, OperatingPoint
from seasim.simulation.elements.description import (
    SECOND_ORDER,
    Description,
)
from seasim.simulation.elements.interface import Force

_NOTICED = 0.02  # of a stiffness


def buoyed_bodies(forces: Mapping[Force, Description]) -> tuple[str, ...]:
    """The names of those whose buoyancy a force gives."""
    found: dict[str, Force] = {}
    for force, description in forces.items():
        if (frame := description.buoys) and found.setdefault(frame.name, force) is not force:
            raise InputError(
                f"'{found[frame.name].name}' and '{force.name}' would both buoy {frame.label}. "
                "Give each its body, or join the meshes."
            )
    drifts = [force.name for force, each in forces.items() if SECOND_ORDER & {*each.covers}]
    if found and drifts:
        warn(f"The pressure on the wet hull holds a part of '{drifts[0]}', which so counts twice.")
    return tuple(found)


def exact_stiffness(forces: Mapping[Force, Description], context: Context) -> Array:
    """(n, n) at zero, of the forces that buoy and the weights that they bring."""
    n = context.hydro.n
    exact = [each for force, its in forces.items() if its.buoys for each in (force, *its.brings)]
    as_drawn = OperatingPoint(context, np.zeros(n))
    return sum((force.linearise(as_drawn).stiffness for force in exact), np.zeros((n, n)))


def hydrostatic_stiffness(
    hydro: HydroData,
    mass: Array,
    given: Any,
    add_weight: bool,
    restored: bool,
    buoyed: Sequence[str],
) -> Array:
    """`given`, or else the files' for this `mass`, but for the bodies that a force has `buoyed`.

    A vessel that is `restored` otherwise may do without.
    """
    linear = np.ones((hydro.n, hydro.n), dtype=bool)
    for frame in body_frames(hydro):
        linear[np.ix_(frame.of(RIGID), frame.of(RIGID))] = frame.name not in buoyed
    sliding = [motion_of(name) in ("surge", "sway") for name in hydro.dofs]
    if (
        given is not None
        and np.diag(square_matrix("stiffness", given, hydro.n) * ~linear)[sliding].any()
    ):
        raise InputError("The hull's pressure replaces stiffness. Give springs as extra_stiffness.")
    if not linear.any():
        return np.zeros_like(mass)
    if given is None:
        given = hydro.stiffness if add_weight else stiffness_for_mass(hydro, mass)
        if add_weight:
            _warn_of_double_weight(hydro, mass)
        else:
            _warn_of_unknown_centres(hydro, mass)
    if given is None:
        given = _without_hydrostatics(hydro, restored)
    stiffness = square_matrix("stiffness", given, hydro.n)
    if add_weight:
        stiffness = stiffness + weight_of_bodies(hydro, mass)
    return square_matrix("stiffness", stiffness * linear, hydro.n)


def stiffness_for_mass(hydro: HydroData, mass: Array) -> Array | None:
    """The files' hydrostatics, with the weight of `mass` in place of any mass that they state."""
    if hydro.mass is None or hydro.stiffness is None or not rigid_bodies(hydro.dofs):
        return hydro.stiffness
    return hydro.stiffness + (weight_of_bodies(hydro, mass) - weight_of_bodies(hydro, hydro.mass))


def _warn_of_unknown_centres(hydro: HydroData, mass: Array) -> None:
    """Where the weight cannot follow a new centre of gravity, or one may only be left out."""
    if hydro.mass is None or hydro.stiffness is None:
        return
    for frame, pair in product(body_frames(hydro), (["sway", "roll"], ["surge", "pitch"])):
        if len(indices := frame.of(pair)) < 2:
            continue
        sliding, tilt = indices
        new, stated = mass[sliding, tilt], hydro.mass[sliding, tilt]  # each is ±m·z
        if hydro.g * abs(new - stated) <= _NOTICED * abs(hydro.stiffness[tilt, tilt]):
            continue
        if not frame.is_whole:
            warn(
                f"The centre of gravity differs from that of {hydro.label}, whose hydrostatics "
                "are used unchanged, since the body lacks some motions. Give the stiffness too."
            )
        elif not (new and stated):
            warn(
                f"The centre of gravity differs from that of {hydro.label}, and the stiffness in "
                "roll and pitch follows it. One of the two is level with the reference point, as "
                "in a mass that was given without a centre. Check that, or give the stiffness too."
            )
        else:
            continue
        return


def _warn_of_double_weight(hydro: HydroData, mass: Array) -> None:
    """Files that state a mass have its weight in their hydrostatics already."""
    if hydro.mass is None or hydro.stiffness is None or not rigid_bodies(hydro.dofs):
        return
    added, stated = np.diag(weight_of_bodies(hydro, mass)), np.diag(hydro.stiffness)
    if np.any((np.abs(added) > _NOTICED * stated) & (stated > 0)):
        warn(f"add_weight probably counts the weight twice, since {hydro.label} states a mass.")


def _without_hydrostatics(hydro: HydroData, restored: bool) -> Array:
    if hydro.source and not restored:
        raise InputError(
            f"There is no hydrostatic stiffness in {hydro.label}. Put WAMIT's .hst file beside "
            "the .1, or give the vessel's stiffness."
        )
    if hydro.source or not restored:
        warn(f"There is no hydrostatic stiffness in {hydro.label}, so it is taken as zero.")
    return np.zeros((hydro.n, hydro.n))
