"""The data of a body that is made of members alone."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from seasim.errors import InputError
from seasim.hydro import HydroData, move_reference
from seasim.hydro.mesh import Mesh
from seasim.simulation.forces.members.member import Member
from seasim.simulation.model.padding import still_water

_FAR = 0.1  # of its size


def data_of(
    members: Sequence[Member], depth: float | None, rho: float, g: float, near_itself: bool = True
) -> HydroData:
    """It makes no waves, and feels none but through its members. Overlaps count twice.

    With `near_itself`, a body that is drawn far from the origin turns about its own middle.
    """
    for number, member in enumerate(members, 1):
        if member.covered:
            raise InputError(
                f"Member {number} leaves its inertia to a solver's files, but there are none. Give "
                "those, or its added_mass."
            )
    mesh = Mesh.joined([member.mesh() for member in members])
    volume, centre, stiffness = mesh.hydrostatics(np.zeros(3))
    if not volume > 0:
        raise InputError("No member is under water, so the body cannot float. z is up from 0.")
    size = np.ptp(mesh.vertices, axis=0).max()
    pivot = np.zeros(3)
    if near_itself and np.hypot(*centre[:2]) > _FAR * size:
        pivot = centre * [1, 1, 0]
        stiffness = mesh.hydrostatics(pivot)[2]
    hydro = replace(
        still_water(6, size, rho, g, depth),
        stiffness=rho * g * stiffness,
        origins=pivot[None],
        buoyancy_centres=centre[None],
        volumes=np.array([volume]),
    )
    return move_reference(hydro, -pivot) if pivot.any() else hydro
