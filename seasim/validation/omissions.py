"""What a run leaves out, worked out from its vessel and its sea."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from seasim.hydro.dispersion import wavenumber
from seasim.hydro.dofs import motion_of
from seasim.hydro.frames import body_frames
from seasim.simulation import Vessel
from seasim.simulation.elements.description import (
    Physics,
)
from seasim.simulation.theory_limits.hull import has_waterplane, hull_size
from seasim.validation.verdict import Verdict
from seasim.waves import RegularWave, Sea, SpectralSea

_REFLECTS = 0.4  # wave number times hull size, from which drift forces are large
_OFF_AXIS = 20.0  # degrees


@dataclass(frozen=True)
class Omission:
    """What is `missing`, its `effect`, and the `remedy`. A `serious` one makes the checks warn."""

    missing: str
    effect: str
    remedy: str
    serious: bool = False


def omissions(vessel: Vessel, sea: Sea | None) -> list[Omission]:
    found = [*_of_the_damping(vessel, sea), *_of_the_joints(vessel)]
    if sea is not None:
        found += [*_of_the_station(vessel, sea), *_of_the_sea(vessel, sea)]
    if _in_a_current(vessel):
        found += _of_the_current(vessel)
    if vessel.course_frequency:
        found.append(
            Omission(
                "The rudder, the propeller and the hull's lift",
                "A soft spring keeps the course, so slow sway and yaw are not the ship's own.",
                "extra_stiffness and extra_damping under [vessel] replace it.",
            )
        )
    return found


def omission_verdicts(found: list[Omission]) -> list[Verdict]:
    if not (serious := [omission for omission in found if omission.serious]):
        return []
    listed = " and ".join(omission.missing.lower() for omission in serious)
    finding = f"The run leaves out {listed}, so its offsets and loads are too low."
    return [Verdict("Left out", "warn", finding, "Do not design a mooring from it.")]


def _of_the_current(vessel: Vessel) -> Iterator[Omission]:
    if vessel.large_yaw and vessel.currents:
        yield Omission(
            "The hull's lift in the current",
            "Drag and Munk's moment alone turn it, so a real hull may lie at another angle.",
            "Coefficients under [drag] that give a yaw moment from the sway.",
        )
    elif _moving(vessel, "yaw") and _has_munk_moment(vessel):
        yield Omission(
            "The hull's lift and Munk moment in the current",
            "Drag alone turns it, so a real hull may lie at a wider angle to the current.",
            "large_yaw = true under [vessel], with the current under [current].",
        )


def _has_munk_moment(vessel: Vessel) -> bool:
    """A round hull has none, since its added mass is the same in every level direction."""
    for frame in vessel.assembly.whole:
        level = vessel.hydro.added_mass[0][np.ix_(frame.six[:2], frame.six[:2])]
        if np.ptp(np.linalg.eigvalsh(level)) > 0.02 * np.trace(level):
            return True
    return False


def _moving(vessel: Vessel, *motions: str) -> list[int]:
    return [
        k
        for k, name in enumerate(vessel.dofs)
        if motion_of(name) in motions and vessel.free[k].any()
    ]


def _of_the_station(vessel: Vessel, sea: Sea) -> Iterator[Omission]:
    hydro, lines = vessel.hydro, vessel.covers(Physics.MOORING)
    sliding = _moving(vessel, "surge", "sway")
    if hydro.speed or not (sliding or lines):
        return
    held = lines or bool(np.any(np.diag(vessel.restoring)[sliding] > 0))
    ways = vessel.free[:, vessel.free[sliding].any(axis=0)]  # on a hinge it heaves as it surges
    hinged = not held and bool(np.any(np.diag(ways.T @ vessel.restoring @ ways) > 0))
    irregular = len(sea.parts) > 1 or not isinstance(sea, RegularWave)
    slender = vessel.covers(Physics.DRAG_IN_WAVES) and not np.any(hydro.excitation)
    if not slender and not vessel.covers(Physics.DRIFT):  # a slender one reflects no waves
        frames = [frame for frame in body_frames(hydro) if has_waterplane(vessel, frame)]
        size = max((hull_size(vessel, frame) for frame in frames), default=0.0)
        k = wavenumber(np.array(2 * np.pi / sea.peak_period), hydro.g, hydro.water_depth)
        needs = "" if hydro.mean_drift is not None else ", with WAMIT's .8 or .9 file"
        yield Omission(
            "The waves' drift force",
            "The offset and the mooring's load are understated, most of all in short waves."
            if held
            else "The steady load on the joints is understated."
            if hinged
            else "The hull stays in place, where a real one would drift down-wave and turn.",
            "[second_order]."
            if hydro.difference_qtf
            else f"slow_drift = true under [vessel]{needs}.",
            serious=lines or (held and irregular and bool(k * size > _REFLECTS)),
        )
    elif irregular and vessel.omits(Physics.FULL_QTF):
        yield Omission(
            "Second-order forces beyond Newman's approximation",
            "Slow heave and pitch, and slow surge in shallow water, may be understated by half.",
            "[second_order] instead of slow_drift, with WAMIT's .12d file.",
        )
    if vessel.omits(Physics.LINE_DYNAMICS):
        yield Omission(
            "The lines' own motion",
            "Tensions are understated: still lines miss a half to three quarters of their range, "
            "and all their damping.",
            "dynamic = true under [mooring].",
            serious=True,
        )
    elif lines:
        yield Omission(
            "The waves' own force on the lines",
            "The motion of buoys and of light lines near the surface is understated.",
            "No key adds it yet.",
        )
    pushed = vessel.covers(Physics.STEADY_PUSH) or _in_a_current(vessel)
    if held and not pushed:
        yield Omission(
            "Wind and current",
            "The mean offset is understated.",
            "[[loads]] and [current].",
        )


def _in_a_current(vessel: Vessel) -> bool:
    return bool(vessel.currents) or vessel.covers(Physics.OWN_CURRENT)


def _of_the_damping(vessel: Vessel, sea: Sea | None) -> Iterator[Omission]:
    if not vessel.covers(Physics.DRAG):
        yield Omission(
            "Quadratic drag" if vessel.extra_damping.any() else "Viscous damping",
            "The damping is understated, so large resonant motions come out too high.",
            "[drag], or extra_damping under [vessel].",
        )
    elif sea is not None and not vessel.covers(Physics.DRAG_IN_WAVES):
        yield Omission(
            "The waves' own velocity in the drag",
            "The force of steep waves on slender parts is understated.",
            "[members].",
        )
    if vessel.omits(Physics.OBLIQUE_CURRENT):
        yield Omission(
            "The full speed of an oblique current",
            "Its force on a round hull is understated, by 29 % at 45°.",
            "by_speed = true under [drag].",
        )


def _of_the_sea(vessel: Vessel, sea: Sea) -> Iterator[Omission]:
    first = sea.parts[0]
    if (
        isinstance(first, SpectralSea)
        and first.spreading is None
        and _moving(vessel, "roll", "sway")
    ):
        end_on = abs((first.heading + 90) % 180 - 90) < _OFF_AXIS
        yield Omission(
            "The spread of the waves' directions",
            "Roll, sway and yaw are understated in a sea from ahead or astern."
            if end_on
            else "Motions across the waves are understated, and those along them overstated.",
            "spreading under [sea].",
        )


def _of_the_joints(vessel: Vessel) -> Iterator[Omission]:
    if len(vessel.hydro.bodies) > 1 and np.any(np.count_nonzero(vessel.free, axis=0) > 1):
        yield Omission(
            "Friction in the joints",
            "Losses are understated, so the power is overstated in small waves.",
            "A second [[pto]] with a force_limit can stand for it.",
        )
