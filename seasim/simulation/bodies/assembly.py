"""`Assembly`: all of a vessel's bodies, with what joins them and the named places on them."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, check_choice, suggest
from seasim.hydro.dofs import RIGID, index_of, motion_of
from seasim.hydro.frames import BodyFrame
from seasim.simulation.bodies.attachment import Attachment
from seasim.simulation.bodies.body import Body
from seasim.simulation.bodies.constraints import Constraints, free_motions
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.bodies.kinematics import Kinematics
from seasim.simulation.bodies.measure import PERPENDICULAR, SLIP, Expansion, Measure
from seasim.simulation.bodies.point import Point
from seasim.simulation.bodies.rotation import body_axes
from seasim.simulation.bodies.solver_axes import SolverAxes, slenderness


@dataclass(frozen=True, eq=False)
class Assembly(Kinematics):
    """`hydro` has every degree of freedom: the solver's, and then six for each of `bodies`.

    ==============  ========================================================================
    `large_angles`  Every force follows the exact pose, but for the solver's linear terms
    `large_yaw`     Those terms follow the first body's heading
    `moves_far`     Either of the two: the bodies may go far from the pose as drawn
    `wetted`        Members or a mesh are on a body, so water presses on its exact pose
    `exact`         Any of the above: the inertia and the joints follow the exact pose
    ==============  ========================================================================
    """

    _: KW_ONLY
    bodies: tuple[Body, ...] = ()
    joints: tuple[Joint, ...] = ()
    locked: tuple[str, ...] = ()
    points: tuple[Point, ...] = ()
    large_angles: bool = False
    large_yaw: bool = False
    wetted: bool = False

    def __post_init__(self) -> None:
        super().__post_init__()
        for name, kind in ("joints", Joint), ("points", Point):
            if not all(isinstance(each, kind) for each in getattr(self, name)):
                raise InputError(f"{name} must be a list of seasim.{kind.__name__}.")
        names = [j.name for j in self.joints if j.name] + [point.name for point in self.points]
        if twice := [name for name in names if names.count(name) > 1]:
            raise InputError(f"Two joints or points are named '{twice[0]}'. Rename one.")
        if motions := [j.name for j in self.joints if j.name in self.hydro.dofs]:
            raise InputError(
                f"A joint and a motion are both named '{motions[0]}'. Rename the joint."
            )
        known = list(dict.fromkeys([*self.hydro.dofs, *map(motion_of, self.hydro.dofs)]))
        for name in self.locked:
            index_of(name, known, "locked")

    @property
    def moves_far(self) -> bool:
        return self.large_angles or self.large_yaw

    @property
    def exact(self) -> bool:
        return self.moves_far or (self.wetted and bool(self.whole))

    @property
    def points_follow_waves(self) -> bool:
        """On a linear hull, or one under way, they meet the waves where they are drawn."""
        return self.moves_far and not self.hydro.speed

    @property
    def references_turn(self) -> bool:
        return self.moves_far

    @cached_property
    def solver_axes(self) -> SolverAxes:
        """With `large_yaw` they follow the heading, and with `large_angles` alone they do not.

        A hull that is only `wetted` has asked for neither. Its inertia yaws with it, so earth-fixed
        terms would turn a ship's great moments in pitch into roll. But the waves' moment must not
        turn with a round hull. So the moments follow the yaw as far as the hull is slender. The
        forces do not, since they would gain a false mean.
        """
        if self.large_yaw:
            return SolverAxes(1.0)
        hull = self.all[0]
        if self.large_angles or not (
            self.exact and hull.is_whole and hull.six == list(range(self.solver_n))
        ):
            return SolverAxes(0.0)
        return SolverAxes(self.slenderness(hull), with_forces=False)

    def slenderness(self, frame: BodyFrame) -> float:
        """Of a whole body: 0 if it is round, and nearly 1 for a ship."""
        tilts = np.ix_(frame.six[3:5], frame.six[3:5])
        return slenderness(self.about_pivots(self.hydro.added_mass[0])[tilts])

    @property
    def solver_n(self) -> int:
        """How many of the degrees of freedom are the solver's."""
        return self.hydro.n - 6 * len(self.bodies)

    def has_coefficients(self, frame: BodyFrame) -> bool:
        """Whether it is one of the solver's bodies."""
        return all(body.name != frame.name for body in self.bodies)

    def of_body(self, body: Body) -> BodyFrame:
        return self.all[self.hydro.bodies.index(body.name)]

    def joint(self, name: Any, place: str) -> Joint:
        """The one of that `name`. A message begins with `place`."""
        named = {joint.name: joint for joint in self.joints if joint.name}
        if name not in named:
            advice = suggest(str(name), list(named)) if named else "Give the joint a name."
            raise InputError(f"{place} no joint is named '{name}'. {advice}")
        return named[name]

    def joints_on(self, frame: BodyFrame) -> list[Joint]:
        on = {j: [end.frame.name for end in j.ends(self) if end.frame] for j in self.joints}
        return [joint for joint, names in on.items() if frame.name in names]

    def attached(self, point: Point) -> Attachment:
        return self.attachment(point.place, point.body, f"the point '{point.name}'")

    @cached_property
    def is_locked(self) -> Array:
        """(n,). A motion's bare name locks it on every body, but the hull's own spares a `Body`."""
        dofs, solver_n = self.hydro.dofs, self.solver_n
        motions = [motion_of(name) for name in dofs]
        by_motion = np.isin(motions, self.locked)
        by_motion[solver_n:] &= ~np.isin(motions[solver_n:], dofs)
        return np.isin(dofs, self.locked) | by_motion

    @cached_property
    def held(self) -> list[tuple[Joint | None, Measure]]:
        """All that the joints keep at zero, and then the locks of whole bodies, with no joint."""
        by_joints = [(joint, each) for joint in self.joints for each in joint.held(self)]
        return [*by_joints, *((None, each) for f in self.whole for each in self._locks_on(f))]

    def _locks_on(self, frame: BodyFrame) -> list[Measure]:
        """A lock holds the reference point along an earth-fixed axis, or an Euler angle at zero."""
        locked = self.is_locked[frame.six]
        x, y, z = np.eye(3)
        rigid = np.zeros((3, self.hydro.n))
        ground, body = (Attachment(self, on, frame.reference, rigid) for on in (None, frame))
        # With the roll locked too, it is the body's y axis that still shows a yaw at 90° of pitch.
        right_angles = (z, y), (z, x), (x, y) if locked[3] else (y, x)
        every = [Measure(SLIP, ground, body, axis) for axis in (x, y, z)]
        every += [Measure(PERPENDICULAR, ground, body, a, b) for a, b in right_angles]
        return [each for each, held in zip(every, locked, strict=True) if held]

    @cached_property
    def others(self) -> Array:
        """The degrees of freedom that are not among the six of a whole body."""
        return np.setdiff1d(np.arange(self.hydro.n), [k for f in self.whole for k in f.six])

    @cached_property
    def strokes(self) -> dict[tuple[Joint, str], Measure]:
        """Each joint's angles or travel, by the joint and the name of the signal."""
        return {(j, name): each for j in self.joints for name, each in j.strokes(self).items()}

    def stroke(self, name: str, place: str) -> Measure:
        """A joint's first, or the one that is named as its signal is."""
        joint_name, _, signal = name.partition(".")
        joint = self.joint(joint_name, place)
        own = {key: each for (owner, key), each in self.strokes.items() if owner is joint}
        if not own:
            raise InputError(f"{place} {joint.label} has no one angle or travel. Use a ram.")
        check_choice(f"{place} the stroke of {joint.label}", signal or next(iter(own)), own)
        return own[signal or next(iter(own))]

    def measure_record(self, measure: Measure) -> tuple[Any, ...]:
        """A `MEASURE`. The strokes' last values follow the poses, in the order of `strokes`."""
        strokes = list(self.strokes.values())
        return measure.record(self.size + strokes.index(measure) if measure in strokes else 0)

    def posed(self, position: Array) -> Array:
        return np.append(super().posed(position), np.zeros(len(self.strokes)))

    @cached_property
    def _expansions(self) -> list[Expansion]:
        return [each.expansion() for _, each in self.held]

    @cached_property
    def constraints(self) -> Constraints:
        """Of the joints and the locks, for small motions from the pose as drawn."""
        n, locks = self.hydro.n, self.others[self.is_locked[self.others]]
        flat = [Expansion(np.zeros(()), np.eye(n)[k], np.zeros((n, n))) for k in locks]
        return Constraints.of([*self._expansions, *flat], n)

    @cached_property
    def free(self) -> Array:
        """(n, free): the small motions that the joints and locks allow from the pose as drawn."""
        rows = [e.slope for (joint, _), e in zip(self.held, self._expansions, strict=True) if joint]
        return free_motions(np.reshape(rows, (-1, self.hydro.n)), self.is_locked)

    def check_can_move(self) -> None:
        if not self.free.size:
            last = f", such as one that {self.joints[-1].label} holds" if self.joints else ""
            raise InputError(
                f"The joints and locks leave nothing free to move. Release a motion{last}."
            )

    def whole_turn(self, joint: Joint, position: Array) -> Array:
        """(rows,) rad between its two bodies, about whatever axis, at `position` (rows, n)."""
        first, last = (
            body_axes(position[:, end.frame.six[3:]]) if end.frame else np.eye(3)
            for end in joint.ends(self)
        )
        chord = np.linalg.norm(last - first, axis=(1, 2)) / np.sqrt(8)
        return 2 * np.arcsin(np.minimum(chord, 1.0))

    @cached_property
    def lengths(self) -> Array:
        """(n,) m by which each motion moves a joint, roughly: 1 for a translation."""
        arms = [end.arm for _, each in self.held for end in (each.first, each.last) if end.frame]
        lengths = np.ones(self.hydro.n)
        longest = max(map(np.linalg.norm, arms), default=0.0)
        lengths[[k for frame in self.whole for k in frame.of(RIGID[3:])]] = longest or 1.0
        return lengths


def tuple_of(given: Any) -> tuple[Any, ...]:
    """A list of things, or one alone."""
    several = isinstance(given, Sequence) and not isinstance(given, str)
    return () if given is None else tuple(given) if several else (given,)


def check_body_names(bodies: Sequence[Body], taken: Sequence[str]) -> None:
    if not all(isinstance(body, Body) for body in bodies):
        raise InputError("bodies must be a list of seasim.Body.")
    names = [*taken, *(body.name for body in bodies)]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Two bodies are named '{twice[0]}'. Rename one.")
