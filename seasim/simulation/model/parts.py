"""From a user's bodies, joints and forces to an `Assembly`, and to forces that know it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array, square_matrix
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID
from seasim.hydro.rigid_body import centre_of_gravity, inertia_about_origin
from seasim.hydro.travel import warn_if_misplaced
from seasim.simulation.bodies.assembly import Assembly, check_body_names, tuple_of
from seasim.simulation.bodies.body import BareHull, Body
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.description import (
    SECOND_ORDER,
    Description,
    Physics,
)
from seasim.simulation.elements.interface import Force
from seasim.simulation.model.body_loads import loads_on
from seasim.simulation.model.large_yaw.data import check_can_turn
from seasim.simulation.model.padding import bodies_alone, with_bodies

# The names under which a result holds the forces that every vessel has.
_RECORDED = (
    "waves",
    "radiation",
    "added_mass",
    "restoring",
    "damping",
    "course_keeping",
    "joints",
    "inertia",
    "turning",
)


def build_assembly(
    hydro: HydroData | None,
    *,
    forces: Sequence[Force] = (),
    bodies: Sequence[Body] = (),
    joints: Sequence[Joint] = (),
    locked: Sequence[str] = (),
    points: Any = (),
    mode_shapes: Any = (),
    large_angles: bool = False,
    large_yaw: bool = False,
    water: tuple[Any, Any, Any] = (None, None, None),
) -> Assembly:
    """The arguments are those of `Vessel`. `water` is its g, rho and water_depth."""
    forces = tuple_of(forces)
    bodies = tuple_of(bodies)
    joints = tuple_of(joints)
    for force in forces:
        if not isinstance(force, Force):
            raise InputError(f"forces holds {force!r}. Wrap a function in seasim.CustomForce.")
    check_body_names(bodies, hydro.bodies if hydro else ())
    whole = _whole_data(hydro, bodies, joints, water)
    if large_yaw and hydro:
        check_can_turn(hydro)
    assembly = Assembly(
        whole,
        tuple_of(mode_shapes),
        bodies=bodies,
        joints=joints,
        locked=tuple_of(locked),
        points=tuple_of(points),
        large_angles=bool(large_angles),
        large_yaw=bool(large_yaw),
    )
    covered = {part for force in forces for part in force.describe(Context(assembly)).covers}
    if covered & {Physics.LARGE_ANGLES, Physics.WETTED_POSE}:
        assembly = replace(
            assembly,
            large_angles=assembly.large_angles or Physics.LARGE_ANGLES in covered,
            wetted=Physics.WETTED_POSE in covered,
        )
    for frame in assembly.all if assembly.large_angles else ():
        if not frame.is_whole and frame.of(RIGID[3:]) and len(frame.of(RIGID)) > 1:
            raise InputError(
                f"large_angles needs all six motions of {frame.label} in the data. Keep all six, "
                "and lock those not wanted."
            )
    for frame in assembly.all if hydro else ():
        if assembly.has_coefficients(frame) and assembly.joints_on(frame):
            warn_if_misplaced(hydro or whole, frame)
    for point in assembly.points:
        assembly.attached(point)
    assembly.check_can_move()
    return assembly


def _whole_data(
    hydro: HydroData | None, bodies: Sequence[Body], joints: Sequence[Joint], water: tuple[Any, ...]
) -> HydroData:
    if hydro is not None:
        if not isinstance(hydro, HydroData):
            raise InputError(
                f"Vessel needs HydroData, not {type(hydro).__name__}. Use seasim.read."
            )
        if any(each is not None for each in water):
            raise InputError(
                "g, rho and water_depth are for a vessel with no data. Give them to seasim.read."
            )
        hydro.check_has_radiation()
        return with_bodies(hydro, bodies)
    if not bodies:
        raise InputError("A Vessel needs HydroData, from seasim.read; or else a mass or bodies.")
    places = [*(b.centre_of_gravity for b in bodies), *(getattr(j, "point", 0) for j in joints)]
    radii = [np.sqrt(np.trace(body.inertia) / body.mass) for body in bodies]
    size = max(np.ptp(np.broadcast_arrays(*places), axis=0).max(), *radii)
    return bodies_alone(bodies, size or 1.0, *water)


def bare_hull(mass: Any) -> Body:
    """For a `mass` (6, 6) about the origin."""
    mass = square_matrix("mass", mass, 6)
    if not mass[0, 0] > 0:
        raise InputError(f"mass must be positive, but it is {mass[0, 0]:g} in surge.")
    centre = centre_of_gravity(mass)
    inertia = (mass - inertia_about_origin(mass[0, 0], centre, np.zeros((3, 3))))[3:, 3:]
    hull = BareHull("", mass[0, 0], centre, inertia)
    if not np.allclose(hull.mass_matrix, mass, 1e-6, 1e-9 * np.abs(mass).max()):
        raise InputError("With no data, mass must be a rigid body's. Use seasim.mass_matrix.")
    return hull


def named_forces(forces: Sequence[Force], context: Context) -> dict[Force, Description]:
    """With those that they and the bodies bring, each checked and under a name of its own."""
    assembly = context.assembly
    taken = set(_RECORDED)
    named: dict[Force, Description] = {}
    forces = [*tuple_of(forces)]
    forces += [more for force in forces for more in force.describe(context).brings]
    for force in *forces, *(loads for body in assembly.bodies for loads in loads_on(body)):
        if not (
            isinstance(force.name, str)
            and force.name.isprintable()
            and 0 < len(force.name.strip()) <= 200
        ):
            raise InputError(
                f"A force is named {str(force.name)[:40]!r}. The limits of a name are 1 to 200 "
                "characters on one line."
            )
        names = (f"{force.name}{k if k > 1 else ''}" for k in range(1, len(taken) + 2))
        name = next(name for name in names if name not in taken)
        if any(name == joint.name for joint in assembly.joints):
            raise InputError(f"A force and a joint are both named '{name}'. Rename one.")
        taken.add(name)
        force = force if name == force.name else replace(force, name=name)
        description = force.describe(context)
        for other, its in named.items():
            for part in SECOND_ORDER.intersection(its.covers, description.covers):
                raise InputError(
                    f"'{other.name}' and '{name}' would both count {part.value}. Keep one."
                )
        force.check(context)
        named[force] = description
    return named


def check_has_inertia(assembly: Assembly, inertia: Array, weights: Array) -> None:
    """Refuse a free motion that moves no mass, since any load would make it infinitely fast."""
    motions = np.linalg.qr(weights[:, None] * assembly.free)[0]
    scaled = (inertia + inertia.T) / 2 / np.outer(weights, weights)
    sizes, directions = np.linalg.eigh(motions.T @ scaled @ motions)
    if abs(sizes[k := np.abs(sizes).argmin()]) > 1e-9:
        return
    dof = int(np.abs(motions @ directions[:, k]).argmax())
    frame = assembly.owner_of(dof)
    joints = " and ".join(joint.label for joint in assembly.joints_on(frame))
    raise InputError(
        f"{assembly.hydro.dofs[dof]} is left loose{f' by {joints}' if joints else ''}, and has no "
        f"inertia. Give {frame.label} some, or hold that motion with a joint or a lock."
    )
