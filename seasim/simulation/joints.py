"""Joints between bodies, as linear constraints on their small motions."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from seasim.arrays import Array, assign, checked
from seasim.errors import InputError, check_choice
from seasim.hydro import HydroData
from seasim.hydro.dofs import index_of, motion_of, rigid_bodies
from seasim.hydro.rigid_body import point_motion

JOINT_TYPES = ("slider", "hinge", "fixed")


def body_frame(hydro: HydroData, body: str | int) -> tuple[list[int], Array]:
    """A body's six indices, and its reference point in the global axes."""
    numbered = {str(k + 1): name for k, name in enumerate(hydro.bodies)}
    check_choice("body", str(body), [*filter(None, hydro.bodies), *numbered])
    name = numbered.get(str(body), str(body))
    if name not in rigid_bodies(hydro.dofs):
        raise InputError(f"Body {body} needs all six motions in the data. Lock those not wanted.")
    if hydro.origins is None and len(hydro.bodies) > 1:
        raise InputError(f"{hydro.label} does not say where its bodies are. Give their origins.")
    origin = np.zeros(3) if hydro.origins is None else hydro.origins[hydro.bodies.index(name)]
    return rigid_bodies(hydro.dofs)[name], origin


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
        assign(self, bodies=tuple(np.atleast_1d(self.bodies).tolist()))
        assign(
            self, point=checked("point", self.point, (3,)), axis=checked("axis", self.axis, (3,))
        )
        if not self.axis.any() or not 1 <= len(set(self.bodies)) == len(self.bodies) <= 2:
            raise InputError(
                "A joint needs one or two different bodies, and an axis that is not zero."
            )

    def constraints(self, hydro: HydroData) -> Array:
        """Rows G with G·position = 0."""
        slip, twist = np.zeros((2, 3, hydro.n))
        for sign, body in zip((1, -1), self.bodies, strict=False):
            six, origin = body_frame(hydro, body)
            slip[:, six] += sign * point_motion(self.point - origin)
            twist[:, six[3:]] += sign * np.eye(3)
        across = np.eye(3) - np.outer(self.axis, self.axis) / (self.axis @ self.axis)
        return np.vstack(
            [
                across @ slip if self.type == "slider" else slip,
                across @ twist if self.type == "hinge" else twist,
            ]
        )


def free_motions(hydro: HydroData, joints: Sequence[Joint], locked: Sequence[str]) -> Array:
    """T (n, free) with position = T·p, where each p is one of the degrees of freedom itself."""
    if not all(isinstance(joint, Joint) for joint in joints):
        raise InputError("joints must be a list of seasim.Joint.")
    for name in locked:
        index_of(name, list(dict.fromkeys([*hydro.dofs, *map(motion_of, hydro.dofs)])), "locked")
    held = np.array([name in locked or motion_of(name) in locked for name in hydro.dofs])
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
