"""Between all the bodies' coordinates and their twists, for one pose or for rows of them.

A twist (n,) has each whole body's velocity and angular velocity, about its pivot and earth-fixed.
Any other degree of freedom is the same in both.
"""

from functools import cached_property

import numpy as np

from seasim.arrays import Array
from seasim.simulation.bodies.frames import Frames
from seasim.simulation.bodies.motion import RigidMotion
from seasim.simulation.bodies.rotation import body_axes

_STEEPEST = 1e-3  # rad from 90° of pitch, at which roll and yaw would be the same motion


class Kinematics(Frames):
    """`Frames`, with what needs all of them at once."""

    @cached_property
    def to_pivots(self) -> Array:
        """(n, n): from small motions of the reference points to those of the pivots."""
        matrix = np.eye(self.hydro.n)
        for frame in self.whole:
            matrix[frame.six] = frame.motion_at(frame.pivot, self.hydro.n)
        return matrix

    @cached_property
    def from_pivots(self) -> Array:
        """`to_pivots` the other way."""
        return 2 * np.eye(self.hydro.n) - self.to_pivots

    def about_pivots(self, matrix: Array) -> Array:
        """A mass, a damping or a stiffness (..., n, n), for the motions of the pivots."""
        return self.from_pivots.T @ matrix @ self.from_pivots

    def twist_map(self, position: Array) -> Array:
        """(n, n): from the coordinates' rates at `position` (n,) to the twist."""
        matrix = np.eye(self.hydro.n)
        for frame in self.whole:
            matrix[frame.six] = self.twist_of(frame, position)
        return matrix

    def invertible_twist_map(self, position: Array) -> Array:
        """`twist_map`, kept far enough from 90° of pitch to have an inverse."""
        position = np.array(position)
        pitches = [frame.six[4] for frame in self.whole]
        position[pitches] += 2 * _STEEPEST * (np.abs(np.cos(position[pitches])) < _STEEPEST)
        return self.twist_map(position)

    def to_body_axes(self, position: Array) -> Array:
        """(n, n): from a twist at `position` (n,) to its parts along the body-fixed axes."""
        matrix = np.eye(self.hydro.n)
        for frame in self.whole:
            axes = body_axes(position[frame.six[3:]])
            matrix[np.ix_(frame.six, frame.six)] = np.kron(np.eye(2), axes.T)
        return matrix

    def twists(self, position: Array, velocity: Array, acceleration: Array) -> tuple[Array, Array]:
        """The twist and its rate. Here and below, each array is (rows, n)."""
        twist = np.array(velocity)
        rate = np.array(acceleration)
        given = (position, velocity, acceleration)
        for frame in self.whole:
            motion = RigidMotion.of(self.reference(frame), *(x[:, frame.six] for x in given))
            twist[:, frame.six] = motion.twist
            rate[:, frame.six] = motion.twist_rate
        return twist, rate

    def accelerations(self, position: Array, velocity: Array, twist: Array, rate: Array) -> Array:
        """Of the coordinates, from the twist and its `rate`."""
        acceleration = np.array(rate)
        for frame in self.whole:
            motion = RigidMotion(position[:, frame.six], twist[:, frame.six], rate[:, frame.six])
            turning = velocity[:, frame.six[3:]]
            acceleration[:, frame.six] = motion.acceleration(self.reference(frame), turning)
        return acceleration

    def pivot_positions(self, position: Array) -> Array:
        """The coordinates, with each pivot's displacement for its reference point's."""
        pivots = position @ self.to_pivots.T
        for six, lever, turned in self._turned_references(position):
            pivots[:, six[:3]] = position[:, six[:3]] + lever - turned
        return pivots

    def pivot_rates(self, velocity: Array, twist: Array) -> Array:
        """The rates of `pivot_positions`."""
        rates = np.array(velocity)
        sliding = [k for frame in self.whole for k in frame.six[:3]]
        rates[:, sliding] = twist[:, sliding]
        return rates

    def about_references(self, loads: Array, position: Array) -> Array:
        """Elements' earth-fixed `loads`, with their moments about where the references now are."""
        loads = np.array(loads)
        for six, lever, turned in self._turned_references(position):
            loads[:, six[3:]] += np.cross(lever - turned, loads[:, six[:3]])
        return loads

    def on_coordinates(self, wrenches: Array, position: Array) -> Array:
        """The loads on the coordinates that do the same work as `wrenches` on the twist."""
        loads = np.array(wrenches)
        for frame in self.whole if wrenches.any() else ():
            twists = self.twist_of(frame, position)[..., frame.six]
            loads[:, frame.six] = np.einsum("ti,tij->tj", wrenches[:, frame.six], twists)
        return loads

    def _turned_references(self, position: Array) -> list[tuple[list[int], Array, Array]]:
        """For each moved reference that turns: the six, and its lever as drawn and as it is."""
        levers = [(frame.six, frame.reference - frame.pivot) for frame in self.whole]
        return [
            (six, lever, body_axes(position[:, six[3:]]) @ lever)
            for six, lever in levers
            if self.references_turn and lever.any()
        ]
