"""Motions that are no longer small."""

from collections.abc import Iterable, Iterator

import numpy as np

from seasim.arrays import Array
from seasim.hydro.data import SEA_WATER, HydroData
from seasim.hydro.dispersion import wavenumber
from seasim.hydro.dofs import RIGID
from seasim.hydro.frames import BodyFrame, body_frames
from seasim.hydro.travel import hull_places
from seasim.memo import once_for_each
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.theory_limits.breach import Breach
from seasim.simulation.theory_limits.hull import has_waterplane, hull_size
from seasim.simulation.water.loading import Loading

_LARGEST_TILT, _CAPSIZED, _LARGEST_YAW = 20.0, 90.0, 10.0  # degrees
_LARGEST_JOINT_TURN = 10.0  # degrees, without large_angles
_LARGEST_LEAN = 60.0  # degrees, of a solver's hull whose restoring is exact
_TURNING = "hinge", "ball", "universal"
_FURTHEST = 10.0  # hull sizes, in a motion that nothing restores
# A false roll is at first this share of the pitch. It matters if it can explain a visible roll.
_MIXED, _VISIBLE, _MOST_AMPLIFIED = 0.01, 0.1, 1000.0
_OUT_OF_STEP = 0.5  # rad of the peak wave
_LAG, _LAGS_A_LOOK = 2, 3  # peak periods by which large yaw moves the waves late; for a speed
_LOOKS_A_PERIOD = 8  # of the shortest period, so that the watch costs little


class MotionWatch:
    """Notes the extremes of every motion as the rows go by, whether or not they are kept."""

    def __init__(self, vessel: Vessel, loading: Loading | None, step: float, period: float) -> None:
        self.vessel = vessel
        self.step = step
        self.frames = body_frames(vessel.hydro)
        self.stride = max(int(period / _LOOKS_A_PERIOD / step), 1)
        self.waves = None if loading is None else loading.elevation_at_hulls()
        self.loading = loading
        self.heaves = _heaves(vessel.hydro)
        self.largest = np.zeros(vessel.n)
        self.highest = np.full(vessel.n, -np.inf)
        self.turned = dict.fromkeys(_linear_joints(vessel), 0.0)  # rad
        self.risen, self.sunk = np.zeros((2, len(self.frames)))  # m, against the water's surface
        self.travelled, self.track = 0.0, np.zeros(0, complex)  # m within that lag; the last of it

    def watching(self, chunks: Iterable[Chunk]) -> Iterator[Chunk]:
        first = 0
        for chunk in chunks:
            position = np.ascontiguousarray(chunk.position[:: self.stride].T)
            above = self.heaves @ position
            if self.waves is not None:
                step = self.step * self.stride
                above -= self.waves.sample(step, first / self.stride, position.shape[1]).T
            self.largest = np.maximum(self.largest, np.abs(position).max(axis=1))
            self.highest = np.maximum(self.highest, position.max(axis=1))
            for joint, turn in self.turned.items():
                self.turned[joint] = max(
                    turn, self.vessel.assembly.whole_turn(joint, position.T).max()
                )
            self.risen = np.maximum(self.risen, above.max(axis=1))
            self.sunk = np.maximum(self.sunk, -above.min(axis=1))
            if self.vessel.large_yaw and self.loading is not None:
                self._note_travel(position[0] + 1j * position[1], self.loading.sea.peak_period)
            first += len(chunk.position)
            yield chunk

    def _note_travel(self, places: Array, period: float) -> None:
        rows = max(round(_LAGS_A_LOOK * _LAG * period / (self.step * self.stride)), 1)
        track = np.append(self.track, places)
        moved = np.abs(track[rows:] - track[:-rows]).max(initial=0.0)
        self.travelled = max(self.travelled, moved / _LAGS_A_LOOK)
        self.track = track[-rows:]

    def breaches(self) -> list[Breach]:
        checks = [self._tilt, self._out_of_step]
        if not self.vessel.large_yaw:  # these take the hull to be near where it began
            checks += self._yaw, self._mixed_tilts, self._heave, self._drift
        hulls = [frame for frame in self.frames if self.vessel.assembly.has_coefficients(frame)]
        found = [each for frame in hulls for check in checks for each in check(frame)]
        others = [frame for frame in self.frames if frame not in hulls]
        return [
            *found,
            *self._joints(),
            *self._out_of_the_water(),
            *(each for frame in others for each in self._tumble(frame)),
        ]

    def _joints(self) -> Iterator[Breach]:
        for joint, turn in self.turned.items():
            if np.degrees(turn) > _LARGEST_JOINT_TURN:
                yield Breach(
                    f"{joint.label[0].upper()}{joint.label[1:]} turns by {np.degrees(turn):.3g}°, "
                    f"past the {_LARGEST_JOINT_TURN:g}° up to which its angle is small.",
                    "Set large_angles, with which the joint and the forces are exact.",
                )

    def _out_of_the_water(self) -> Iterator[Breach]:
        """A `Body` keeps its buoyancy, its added mass and the current, wherever it goes."""
        assembly = self.vessel.assembly
        for body in assembly.bodies:
            wet = body.volume or body.added_mass.any() or (body.drag.any() and self.vessel.currents)
            drawn = min(body.reference[2], body.centre_of_buoyancy[2])
            height = drawn + self.highest[assembly.of_body(body).indices["heave"]]
            if wet and height > 0:
                yield Breach(
                    f"'{body.name}' rises {height:.3g} m above the water, but keeps the buoyancy, "
                    "the added mass and the drag that it has under it.",
                    "Give it members or a HullPressure instead, which follow the surface.",
                )

    def _tumble(self, frame: BodyFrame) -> Iterator[Breach]:
        """Of a `Body`, whose inertia is linear."""
        past = self._past(frame, RIGID[3:], _LARGEST_TILT, np.degrees(self.largest))
        if past and not (self.vessel.assembly.exact or self.vessel.assembly.joints_on(frame)):
            yield Breach(f"{_listed(past, '°')}, which is not small.", "Set large_angles.")

    def _past(
        self, frame: BodyFrame, motions: Iterable[str], limit: float, values: Array
    ) -> dict[str, float]:
        return {
            self.vessel.dofs[k]: float(values[k]) for k in frame.of(motions) if values[k] > limit
        }

    def _tilt(self, frame: BodyFrame) -> Iterator[Breach]:
        vessel = self.vessel
        degrees = np.degrees(self.largest)
        hinged = vessel.large_angles and _swings_on_a_joint(vessel, frame)
        if frame.name in vessel.buoyed or hinged:
            if past := self._past(frame, ("roll", "pitch"), _LARGEST_LEAN, degrees):
                yield Breach(
                    f"{_listed(past, '°')}, but the solver's added mass, damping and wave force "
                    f"are those of {frame.label} as it was drawn.",
                    "Check the loads, and that angles given in Python are in radians.",
                    impossible=not hinged and max(past.values()) > _CAPSIZED,
                )
        elif past := self._past(frame, ("roll", "pitch"), _LARGEST_TILT, degrees):
            yield Breach(
                f"{_listed(past, '°')}, past the {_LARGEST_TILT:g}° up to which angles are small.",
                "Linear hydrostatics are wrong there. Check the damping and the loads, and that "
                "angles given in Python are in radians.",
                impossible=max(past.values()) > _CAPSIZED,
            )

    def _yaw(self, frame: BodyFrame) -> Iterator[Breach]:
        if past := self._past(frame, ("yaw",), _LARGEST_YAW, np.degrees(self.largest)):
            yield Breach(
                f"{_listed(past, '°')}, but the waves meet the hull as if it had not turned.",
                "Unless it is round, set large_yaw, or restore the yaw.",
            )

    def _mixed_tilts(self, frame: BodyFrame) -> Iterator[Breach]:
        """A slender hull's inertia yaws with it, so earth-fixed terms turn its pitch into roll."""
        assembly = self.vessel.assembly
        if assembly.solver_axes.share or not (assembly.exact and frame.is_whole):
            return
        tilts, yaw = frame.six[3:5], min(self.largest[frame.six[5]], np.pi / 2)
        inertia = np.diag(assembly.about_pivots(self.vessel.inertia))[tilts]
        stiff, soft = (tilts[k] for k in np.argsort(-inertia))
        share = assembly.slenderness(frame) * inertia.max() / inertia.min() * np.sin(yaw)
        cause, effect = self.largest[stiff], self.largest[soft]
        if share > _MIXED and _VISIBLE * cause < effect < _MOST_AMPLIFIED * share * cause:
            names = self.vessel.dofs
            yield Breach(
                f"As {frame.label} yaws by {np.degrees(yaw):.2g}°, the solver's earth-fixed terms "
                f"turn some of its {names[stiff]} into a false {names[soft]}, which is large near "
                "resonance.",
                "Set large_yaw, with which they follow the heading; or lock the yaw.",
            )

    def _heave(self, frame: BodyFrame) -> Iterator[Breach]:
        if frame.name in self.vessel.buoyed:
            return
        k = self.vessel.hydro.bodies.index(frame.name)
        advice = (
            "Linear hydrostatics overstate the restoring force there. Check the sea and the loads."
        )
        if 0 < (draught := self._draught(frame, k)) < self.risen[k]:
            yield Breach(
                f"Heave lifts {frame.label} {self.risen[k]:.3g} m from the water's surface, past "
                f"its draught of about {draught:.3g} m.",
                advice,
            )
        if 0 < (freeboard := self.vessel.freeboard[k]) < self.sunk[k]:
            yield Breach(
                f"Heave takes {frame.label} {self.sunk[k]:.3g} m under the water's surface, past "
                f"its freeboard of {freeboard:.3g} m.",
                advice,
            )

    def _draught(self, frame: BodyFrame, k: int) -> float:
        """As given, or else that of a prism with the same hydrostatics; zero if unknown."""
        vessel, hydro = self.vessel, self.vessel.hydro
        if vessel.draught[k] or not has_waterplane(vessel, frame):
            return float(vessel.draught[k])
        heave = frame.indices["heave"]
        displaced = vessel.volume[k] * (hydro.rho or SEA_WATER) or vessel.mass[heave, heave]
        by_centre = 0.0 if hydro.buoyancy_centres is None else -2 * hydro.buoyancy_centres[k, 2]
        return float(
            by_centre if by_centre > 0 else displaced * hydro.g / vessel.hydrostatics[heave, heave]
        )

    def _drift(self, frame: BodyFrame) -> Iterator[Breach]:
        unrestored = self.largest * (np.diag(self.vessel.restoring) <= 0)
        furthest = _FURTHEST * hull_size(self.vessel, frame) or np.inf
        if past := self._past(frame, ("surge", "sway", "heave"), furthest, unrestored):
            yield Breach(
                f"{_listed(past, ' m')}: nothing holds {frame.label}, yet it meets the waves as if "
                "it had stayed in place.",
                "Add a mooring or extra_stiffness, balance the steady loads, or set large_yaw.",
            )

    def _out_of_step(self, frame: BodyFrame) -> Iterator[Breach]:
        """One force meets the waves where the hull has gone, and the data's where it began."""
        vessel, hydro = self.vessel, self.vessel.hydro
        if self.loading is None or not np.any(hydro.excitation):
            return
        omega = np.array(2 * np.pi / self.loading.sea.peak_period)
        furthest = _OUT_OF_STEP / float(wavenumber(omega, hydro.g, hydro.water_depth))
        following = [
            force.name
            for force, each in vessel.descriptions.items()
            if each.follows_waves and each.follows_waves.name == frame.name
        ]
        if not following:
            return
        if self.travelled > furthest:
            yield Breach(
                f"The hull moves {self.travelled:.3g} m in two wave periods, by which the solver's "
                f"wave force lags, so '{following[0]}' is out of step with it.",
                "Hold the hull, or give the speed to the solver.",
            )
        past = self._past(frame, ("surge", "sway"), furthest, self.largest)
        if past and not vessel.large_yaw:
            yield Breach(
                f"{_listed(past, ' m')}, where '{following[0]}' is out of step with the solver's "
                "wave force, which stays in place.",
                "Set large_yaw, with which both follow the hull.",
            )


def _swings_on_a_joint(vessel: Vessel, frame: BodyFrame) -> bool:
    """Whether it cannot tilt without moving, so that its exact lever is most of what rights it."""
    motions = frame.motion_at(frame.pivot, vessel.n) @ vessel.free
    reached = motions @ np.linalg.pinv(motions, rcond=1e-9)
    return bool(vessel.assembly.joints_on(frame)) and bool(np.diag(reached)[3:5].max() < 1 - 1e-6)


def _linear_joints(vessel: Vessel) -> list[Joint]:
    """Those that turn, and should have `large_angles` to turn far."""
    joints = () if vessel.assembly.moves_far else vessel.assembly.joints
    return [joint for joint in joints if joint.type in _TURNING]


@once_for_each
def _heaves(hydro: HydroData) -> Array:
    """(bodies, n): from the position to the rise of each hull."""
    return np.array(
        [
            frame.motion_at(np.append(place, frame.pivot[2]), hydro.n)[2]
            for frame, place in zip(body_frames(hydro), hull_places(hydro), strict=True)
        ]
    )


def _listed(values: dict[str, float], unit: str) -> str:
    return "The " + " and the ".join(f"{name} reaches {x:.4g}{unit}" for name, x in values.items())
