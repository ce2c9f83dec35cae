"""Joints between bodies, as linear constraints on their small motions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from seasim.arrays import Array, assign, checked, listed
from seasim.errors import InputError, check_choice
from seasim.hydro import HydroData
from seasim.hydro.dofs import RIGID, index_of, motion_of
from seasim.hydro.frames import body_frames, whole_body
from seasim.hydro.travel import warn_if_misplaced
from seasim.simulation.bodies.constraints import Carried, Constraints

JOINT_TYPES = ("slider", "hinge", "fixed")


@dataclass(frozen=True, eq=False)
class Joint:
    """A rigid link.

    Attributes
    ----------
    type : ``"slider"`` allows motion along the axis, ``"hinge"`` turning about it, and
        ``"fixed"`` nothing.
    bodies : two names, or numbers from 1; one alone is joined to the seabed.
    point, axis : (3,) in the global axes, with the point in m.
    """

    type: str
    bodies: Sequence[str | int]
    point: Any = (0.0, 0.0, 0.0)
    axis: Any = (0.0, 0.0, 1.0)

    def __post_init__(self) -> None:
        check_choice("type", self.type, JOINT_TYPES)
        assign(self, bodies=tuple(listed(self.bodies)))
        assign(
            self, point=checked("point", self.point, (3,)), axis=checked("axis", self.axis, (3,))
        )
        if not self.axis.any() or not 1 <= len(set(map(str, self.bodies))) == len(self.bodies) <= 2:
            raise InputError(
                "A joint needs one or two different bodies, and an axis that is not zero."
            )

    def constraints(self, hydro: HydroData) -> Array:
        """Rows G with G·position = 0."""
        return self._held(hydro).rows

    def _held(self, hydro: HydroData) -> Constraints:
        n, frames = hydro.n, [whole_body(hydro, body) for body in self.bodies]
        first, second = frames[0], frames[1] if len(frames) > 1 else None
        if second is not None and second.name == first.name:
            raise InputError(f"A joint's two bodies are both {first.label}. Name another.")
        warn_if_misplaced(hydro, first)
        axis, (x, y, z) = self.axis / np.linalg.norm(self.axis), np.eye(3)
        across = np.eye(3) - np.outer(self.axis, self.axis) / (self.axis @ self.axis)
        slip = Carried.displacement(first, self.point, n) - Carried.displacement(
            second, self.point, n
        )
        # Each of these vectors must stay square to a direction in the second body.
        pairs = [(slip, d) for d in (across if self.type == "slider" else (x, y, z))]
        twists = (
            [(axis, np.cross(d, axis)) for d in across]
            if self.type == "hinge"
            else [(y, z), (z, x), (x, y)]
        )
        pairs += [(Carried.direction(first, own, n), d) for own, d in twists]
        return Constraints.joined(
            (own.square_to(Carried.direction(second, d, n)) for own, d in pairs), n
        )


def constraints_of(hydro: HydroData, joints: Sequence[Joint], locked: Sequence[str]) -> Constraints:
    """Of the joints, and of the locks, which hold each body's reference point."""
    parts, held = [joint._held(hydro) for joint in joints], _locks(hydro, locked)
    for frame in body_frames(hydro):
        bent = Carried.displacement(frame, frame.reference, hydro.n).curvature
        curvatures = dict(zip(RIGID, bent, strict=False))
        for motion, k in frame.indices.items():
            if held[k]:
                curvature = curvatures.get(motion, np.zeros((hydro.n, hydro.n)))
                parts.append(Constraints(np.eye(hydro.n)[[k]], curvature[None]))
    return Constraints.joined(parts, hydro.n).independent()


def _locks(hydro: HydroData, locked: Sequence[str]) -> Array:
    for name in locked:
        index_of(name, list(dict.fromkeys([*hydro.dofs, *map(motion_of, hydro.dofs)])), "locked")
    return np.array([name in locked or motion_of(name) in locked for name in hydro.dofs])


def free_motions(hydro: HydroData, joints: Sequence[Joint], locked: Sequence[str]) -> Array:
    """T (n, free) with position = T·p, where each p is one of the degrees of freedom itself."""
    if not all(isinstance(joint, Joint) for joint in joints):
        raise InputError("joints must be a list of seasim.Joint.")
    held = _locks(hydro, locked)
    G = np.vstack([np.zeros((0, hydro.n)), *(joint.constraints(hydro) for joint in joints)])[
        :, ~held
    ]
    T = np.eye(G.shape[1])
    if G.any():
        triangle, order = linalg.qr(G, mode="r", pivoting=True)
        rank = int(np.sum(np.abs(np.diag(triangle)) > 1e-9 * abs(triangle[0, 0])))
        T = T[:, order[rank:]]
        T[order[:rank]] = -linalg.solve_triangular(triangle[:rank, :rank], triangle[:rank, rank:])
        T = np.where(np.abs(T) > 1e-12, T, 0.0)[:, np.argsort(order[rank:])]
    if not T.size:
        raise InputError("The joints and locks leave nothing free to move. Release a motion.")
    return np.eye(hydro.n)[:, ~held] @ T
