"""Explain why a vessel's motion would grow without bound, or did."""

import numpy as np

from seasim.arrays import Array, largest_by_column
from seasim.errors import DivergenceError, InputError
from seasim.hydro.dofs import motion_of
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.result import Result

_ROUNDING = 1e-8  # of the largest squared natural frequency


def check_static_stability(vessel: Vessel) -> None:
    if vessel.is_opaque:
        return  # it may be what holds it
    if vessel.large_yaw:  # it finds a heading of its own, or swings about one
        free = vessel.about_rest.free
        if not (upright := free[:, ~free[[0, 1, 5]].any(axis=0)]).size:
            return
        vessel = vessel.about_rest.changed(free=upright, _linear_parts=vessel._linear_parts)
    squares, shapes = vessel.static_modes
    noise = _ROUNDING * np.abs(squares).max()
    unstable = np.flatnonzero(squares < -noise)
    if not unstable.size:
        return
    # A mode may sway more than it rolls; the culprit is where its restoring does negative work.
    size = 1 / vessel.weights
    modes = size[:, None] * shapes[:, unstable]
    work = (modes.conj() * (vessel.restoring @ modes)).real
    negative = np.flatnonzero(np.diag(vessel.restoring) * size**2 < -noise)
    culprits = sorted({*work.argmin(axis=0), *negative})
    names = [vessel.dofs[k] for k in culprits]
    values = ", ".join(f"{vessel.restoring[k, k]:.4g}" for k in culprits)
    remedy = "Check the signs and the couplings of the stiffness."
    if any(motion_of(name) in ("roll", "pitch") for name in names):
        remedy = (
            "If the hydrostatics leave out the weight, as files made for OpenFAST do, set "
            "add_weight to true. Otherwise lower the centre of gravity, or add mooring stiffness."
        )
    if vessel.free.shape[1] < vessel.n and not vessel.volume.all():
        remedy += " If spare buoyancy holds it up on a joint, give the vessel's volume."
    share = np.abs(shapes[:, unstable]).max(axis=1)
    horizontal = all(motion_of(name) in ("surge", "sway", "yaw") for name in names)
    turns = any(
        motion_of(name) == "yaw" and x > 0.1 for name, x in zip(vessel.dofs, share, strict=True)
    )
    if horizontal and turns and (vessel.equilibrium.any() or vessel.preload_stiffness.any()):
        remedy = "The steady loads would swing it round in yaw. Turn them, or set large_yaw."
    hung = [frame for frame in vessel.assembly.whole if set(frame.six) & set(culprits)]
    if vessel.assembly.bodies and not vessel.assembly.moves_far:
        joints = [joint for frame in hung for joint in vessel.assembly.joints_on(frame)]
        if joints and not all(map(vessel.assembly.has_coefficients, hung)):
            remedy = f"If it should swing to rest on {joints[0].label}, set large_angles."
    raise InputError(
        f"The vessel is statically unstable in {' and '.join(names)}: the restoring stiffness "
        f"({values} in SI units) pushes it away from rest, so a disturbance would double every "
        f"{np.log(2) / np.sqrt(-squares.min()):.2g} s. {remedy}"
    )


def check_dynamic_stability(vessel: Vessel, duration: float) -> None:
    """Refuse a run in which some motion would grow more than e-fold."""
    if not vessel.grows or vessel.eigen[0].real.max() * duration < 1:
        return
    values, vectors = vessel.eigen
    k = values.real.argmax()
    energy = vessel.weights * np.abs(vectors[vessel.n : 2 * vessel.n, k])
    certificate = vessel.radiation.certificate
    cause = "Check the signs of extra_damping, and that the stiffness is symmetric."
    if vessel.hydro.speed:
        cause = "Under way nothing proves the fluid passive. Add damping, or lock that motion."
    elif not certificate.passive:
        cause = f"The radiation model is {certificate}. Use a passive one, as seasim.fit gives."
    raise DivergenceError(
        f"The run would diverge from the start: {vessel.dofs[energy.argmax()]} doubles every "
        f"{np.log(2) / values[k].real:.3g} s, at {abs(values[k].imag):.3g} rad/s. {cause}"
    )


def check_bounded(vessel: Vessel, result: Result, velocity: Array) -> None:
    """Refuse a run whose speed grew ever faster to the end, though not far enough to be stopped."""
    weight = vessel.weights[[vessel.dofs.index(name) for name in result.dofs]]
    speeds = np.array([largest_by_column(part) for part in np.array_split(velocity, 8)])
    peak = (speeds * weight).max(axis=1)
    # A ramp or a resonance grows as a power of time, and so ever more slowly.
    rates = np.diff(np.log(peak[3:] + 1e-300))
    if rates.min() > 0.3 and rates[-1] > 0.85 * rates[0] and result.time[-1] > 2 * result.ramp:
        doubling = result.time[-1] / 8 * np.log(2) / rates[-1]
        raise DivergenceError(
            f"The run diverged in {result.dofs[(speeds[-1] * weight).argmax()]}: by "
            f"{result.time[-1]:.6g} s it doubles every {doubling:.3g} s. {likely_cause(vessel)}"
        )


def likely_cause(vessel: Vessel) -> str:
    if not vessel.hydro.speed and not vessel.radiation.certificate.passive:
        return "The radiation model is not passive: use one that is."
    if vessel.grows:
        return "The linear vessel is itself unstable: check the signs of its damping and stiffness."
    if vessel.is_linear:
        return "Check any force that you apply. With the convolution, lengthen memory."
    names = ", ".join(force.label for force, each in vessel.descriptions.items() if not each.linear)
    if not names:
        return "Check any force that you apply, and that every body is held."
    return (
        f"Likely one of the forces ({names}) feeds energy in or gives NaN, or is too stiff for the "
        "time step: check its signs, then shorten dt."
    )
