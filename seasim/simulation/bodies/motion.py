"""The exact motion of a rigid body and of its points, from the histories of its coordinates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from seasim.arrays import Array
from seasim.simulation.bodies.rotation import angular_motion, body_axes, euler_accelerations, times


@dataclass(frozen=True, eq=False)
class Reference:
    """How a body's surge, sway and heave follow from the motion of its pivot.

    Attributes
    ----------
    lever : (3,) m from the pivot to the reference point.
    turns : whether they are the true displacement of the reference point. Otherwise they are that
        of linear theory, which is the pivot's plus the Euler angles × `lever`.
    """

    lever: Array
    turns: bool = True


@dataclass(frozen=True, eq=False)
class RigidMotion:
    """Of one body, about its pivot and in the earth-fixed axes. Each array is (..., 6).

    Attributes
    ----------
    pose : the pivot's displacement, and the Euler angles.
    twist, twist_rate : the pivot's velocity and the angular velocity; and the rates of those.
    """

    pose: Array
    twist: Array
    twist_rate: Array

    @classmethod
    def of(
        cls, reference: Reference, position: Array, velocity: Array, acceleration: Array
    ) -> "RigidMotion":
        """From the body's six coordinates and their derivatives."""
        given, lever = (position, velocity, acceleration), reference.lever
        turning = position[..., 3:], *angular_motion(*(each[..., 3:] for each in given))
        if reference.turns:
            still = [np.concatenate([0 * each, each], axis=-1) for each in turning]
            swung: tuple[Array, ...] = cls(*still).at(lever)
        else:
            swung = tuple(np.cross(each[..., 3:], lever) for each in given)
        return cls(
            *(
                np.concatenate([whole[..., :3] - part, turn], axis=-1)
                for whole, part, turn in zip(given, swung, turning, strict=True)
            )
        )

    @cached_property
    def axes(self) -> Array:
        """(..., 3, 3): the body-fixed axes as columns."""
        return body_axes(self.pose[..., 3:])

    def at(self, arm: Array, bending: tuple[Array, ...] = ()) -> tuple[Array, Array, Array]:
        """The displacement, velocity and acceleration (..., 3) of a point `arm` from the pivot.

        `bending` is those same three within the body, in its body-fixed axes.
        """
        bent, rate, second_rate = [times(self.axes, each) for each in bending] or np.zeros((3, 3))
        lever, spin = self.axes @ arm + bent, self.twist[..., 3:]
        inward = np.cross(spin, np.cross(spin, lever) + 2 * rate)
        return (
            self.pose[..., :3] + lever - arm,
            self.twist[..., :3] + np.cross(spin, lever) + rate,
            self.twist_rate[..., :3]
            + np.cross(self.twist_rate[..., 3:], lever)
            + inward
            + second_rate,
        )

    def acceleration(self, reference: Reference, euler_rates: Array) -> Array:
        """(..., 6): that of the body's coordinates."""
        turning = euler_accelerations(self.pose[..., 3:], euler_rates, self.twist_rate[..., 3:])
        if reference.turns:
            sliding = self.at(reference.lever)[2]
        else:
            sliding = self.twist_rate[..., :3] + np.cross(turning, reference.lever)
        return np.concatenate([sliding, turning], axis=-1)
