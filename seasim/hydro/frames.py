"""Where each body is drawn.

A body has a *reference point*, whose motion the degrees of freedom describe, and a *pivot*, the
point about which the solver formed its hydrostatics. They differ once the reference is moved.
Finite rotations are always about the pivot, so moving the reference only changes variables.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, listed
from seasim.errors import InputError, check_choice
from seasim.hydro.data import HydroData
from seasim.hydro.dofs import RIGID, body_of, motion_of
from seasim.hydro.rigid_body import point_motion


@dataclass(frozen=True, eq=False)
class BodyFrame:
    """One body at rest.

    Attributes
    ----------
    indices : of each of its degrees of freedom, by motion.
    reference, pivot : (3,) m in the global axes.
    """

    name: str
    indices: dict[str, int]
    reference: Array
    pivot: Array

    @property
    def is_whole(self) -> bool:
        return set(RIGID) <= set(self.indices)

    @property
    def six(self) -> list[int]:
        return [self.indices[motion] for motion in RIGID]

    @property
    def label(self) -> str:
        return f"'{self.name}'" if self.name else "the hull"

    def of(self, motions: Iterable[str]) -> list[int]:
        """The indices of those of `motions` that the data has."""
        return [self.indices[motion] for motion in motions if motion in self.indices]

    def motion_at(self, point: Array, n: int) -> Array:
        """(6, n): from all small motions to the body's at a global `point`."""
        own = np.zeros((6, n))
        for k, motion in enumerate(RIGID):
            if motion in self.indices:
                own[k, self.indices[motion]] = 1.0
        return np.vstack([point_motion(point - self.reference) @ own, own[3:]])


def turn_about(axis: int, angle: float) -> Array:
    """(3, 3): a turn by `angle` rad about x, y or z, from 0, for geometry that does not move."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.roll([[1, 0, 0], [0, cos, -sin], [0, sin, cos]], (axis, axis), axis=(0, 1))


def body_frames(hydro: HydroData) -> list[BodyFrame]:
    """Where the files do not say, the solver's point is taken to be the global origin."""
    moved = np.zeros((len(hydro.bodies), 3)) if hydro.moved_by is None else hydro.moved_by
    references = moved if hydro.origins is None else hydro.origins
    return [
        BodyFrame(
            body,
            {motion_of(name): k for k, name in enumerate(hydro.dofs) if body_of(name) == body},
            reference,
            reference - shift,
        )
        for body, reference, shift in zip(hydro.bodies, references, moved, strict=True)
    ]


def named_body(hydro: HydroData, body: str | int) -> BodyFrame:
    """The body of that name, or number from 1, for something that must know where it is."""
    numbered = {str(k + 1): name for k, name in enumerate(hydro.bodies)}
    check_choice("body", str(body), [*filter(None, hydro.bodies), *numbered])
    if hydro.origins is None and len(hydro.bodies) > 1:
        raise InputError(f"{hydro.label} does not say where its bodies are. Give their origins.")
    return body_frames(hydro)[hydro.bodies.index(numbered.get(str(body), str(body)))]


def whole_body(hydro: HydroData, body: str | int) -> BodyFrame:
    """`named_body`, for something that is attached to it."""
    if not (frame := named_body(hydro, body)).is_whole:
        raise InputError(f"Body {body} needs all six motions in the data. Lock those not wanted.")
    return frame


def per_body(hydro: HydroData, name: str, given: Any) -> Array:
    """(bodies,) sizes above zero, or zeros if none are `given`."""
    if given is None:
        return np.zeros(len(hydro.bodies))
    values = checked(f"{name}, one for each body,", listed(given), (len(hydro.bodies),))
    if values.min() <= 0:
        raise InputError(f"{name} must be above zero, but it is {values.min():g}.")
    return values
