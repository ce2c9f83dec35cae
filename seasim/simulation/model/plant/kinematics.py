"""The signals of motions, joints and points, as slopes against the vessel's coordinates."""

from collections.abc import Iterator

import numpy as np

from seasim.arrays import Array
from seasim.simulation.bodies.assembling import small_stroke_rows
from seasim.simulation.bodies.attachment import Attachment
from seasim.simulation.bodies.linkage import Linkage
from seasim.simulation.bodies.motion import RigidMotion
from seasim.simulation.bodies.point import Point
from seasim.simulation.bodies.rotation import UP
from seasim.simulation.model.equation import Equation

_NUDGE = 1e-5  # m or rad
POSITION, VELOCITY, ACCELERATION = range(3)


def kinematic_signals(vessel: Equation) -> dict[str, Array]:
    """By name, the slopes (3, n) against the position, the velocity and the acceleration."""
    signals = {}
    for name, row in zip(vessel.dofs, np.eye(vessel.n), strict=True):
        for order, suffix in enumerate(["", ".velocity", ".acceleration"]):
            signals[name + suffix] = _of(order, row)
    for (joint, signal), row in zip(vessel.assembly.strokes, _stroke_rows(vessel), strict=True):
        if joint.name:
            signals[f"{joint.name}.{signal}"] = _of(POSITION, row)
    for point in vessel.assembly.points:
        for signal, slopes in _of_point(vessel, vessel.assembly.attached(point)):
            signals[f"{point.name}.{signal}"] = slopes
    return signals


def wave_place(vessel: Equation, point: Point) -> Array:
    """(2,) m, where it meets the waves."""
    assembly = vessel.assembly
    if not assembly.points_follow_waves:
        return point.place[:2]
    (moved,), _ = _placed(vessel, assembly.attached(point), vessel.equilibrium[None])
    return (point.place + moved)[:2]


def _of(order: int, row: Array) -> Array:
    return np.outer(np.eye(3)[order], row)


def _stroke_rows(vessel: Equation) -> Array:
    assembly = vessel.assembly
    if not (assembly.exact and assembly.strokes):
        return small_stroke_rows(assembly)
    linkage = Linkage(assembly)
    linkage.restore(vessel.exact_rest.placement)
    return linkage.stroke_rows() @ assembly.invertible_twist_map(vessel.equilibrium)


def _of_point(vessel: Equation, on: Attachment) -> Iterator[tuple[str, Array]]:
    nudges = _NUDGE * np.eye(vessel.n)
    (above, axes_above), (below, axes_below) = (
        _placed(vessel, on, vessel.equilibrium + sign * nudges) for sign in (1, -1)
    )
    moved = (above - below).T / (2 * _NUDGE)
    axes = (axes_above[0] + axes_below[0]) / 2
    leaning = vessel.hydro.g * (UP @ (axes_above - axes_below)).T / (2 * _NUDGE)
    for k, axis in enumerate("xyz"):
        for order, prefix in enumerate(["", "v", "a"]):
            yield prefix + axis, _of(order, moved[k])
        yield f"felt_{axis}", _of(ACCELERATION, axes[:, k] @ moved) + _of(POSITION, leaning[k])
    yield "relative", _of(POSITION, moved[2])  # less the wave, which `waves.py` adds


def _placed(vessel: Equation, on: Attachment, positions: Array) -> tuple[Array, Array]:
    """Its displacement (k, 3), and its body's axes (k, 3, 3), at `positions` (k, n)."""
    still = np.zeros((len(positions), 6))
    if on.frame is None:
        motion = RigidMotion(still, still, still)
    else:
        reference = vessel.assembly.reference(on.frame)
        motion = RigidMotion.of(reference, positions[:, on.frame.six], still, still)
    bent = positions @ on.shapes.T
    return motion.at(on.arm, (bent, 0 * bent, 0 * bent))[0], motion.axes
