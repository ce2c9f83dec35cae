"""What must hold before a run starts, and where and how fast it does."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from seasim.arrays import Array, checked, finite, listed, positive
from seasim.errors import InputError, check_choice, warn
from seasim.hydro.dofs import is_rotation
from seasim.simulation.bodies import assembling
from seasim.simulation.bodies.assembling import Demand, by_priority, keeping_still
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.bodies.linkage import Linkage, Placement
from seasim.simulation.model.vessel import Vessel
from seasim.threads import one_blas_thread
from seasim.waves import Sea

_ROUNDING = 1e-3  # of a start, by which its figures may break an exact joint
ENGINES = ("state-space", "convolution")


def check_engine(vessel: Vessel, engine: str, memory: float | None = None) -> None:
    """Refuse an engine that cannot run `vessel`."""
    check_choice("engine", engine, ENGINES)
    if memory is not None:
        positive("memory", memory)
    if not isinstance(vessel, Vessel):
        raise InputError(f"A run needs a Vessel first, not {type(vessel).__name__}.")
    if vessel.hydro.speed and engine == "convolution":
        raise InputError("The convolution is for zero speed. Use the state-space engine under way.")
    if engine == "state-space" and not vessel.hydro.speed:
        with one_blas_thread():
            faults = vessel.radiation.properties.faults
        if faults:
            warn(f"The radiation model {', and '.join(faults)}. seasim.repair mends that.")


def meeting(vessel: Vessel, sea: Sea | None) -> tuple[Vessel, Sea | None]:
    """The vessel in the sea's current, and the waves that are left."""
    if not (isinstance(sea, Sea) and isinstance(vessel, Vessel)):
        return vessel, sea
    return vessel.in_current(sea), sea.waves_alone


def start_of(vessel: Vessel, position: Any, velocity: Any, joints: Any) -> tuple[Placement, Array]:
    """The placement and the velocity (n,), from the ``initial_`` arguments of `simulate`."""
    if not isinstance(joints or {}, Mapping):
        raise InputError("initial_joints must give a value for each name, as in {'pivot': 0.3}.")
    wanted = assembling.wanted_strokes(vessel.assembly, joints or {}, "initial_joints")
    offset = (
        None if position is None else checked("initial_position", listed(position), (vessel.n,))
    )
    if not vessel.assembly.exact:
        start = Placement(_linear_start(vessel, offset, wanted), np.zeros(0))
        return start, np.zeros(vessel.n) if velocity is None else _velocity(vessel, None, velocity)
    linkage = Linkage(vessel.assembly)
    linkage.restore(vessel.exact_rest.placement)
    if offset is not None:
        _displace(vessel, linkage, offset, together=not wanted)
    if wanted:
        assembling.assemble(linkage, wanted)
    rates = np.zeros(vessel.n) if velocity is None else _velocity(vessel, linkage, velocity)
    return linkage.placement, rates


def _linear_start(vessel: Vessel, offset: Array | None, wanted: Mapping[Joint, Array]) -> Array:
    start = vessel.equilibrium + (0.0 if offset is None else offset)
    assembly = vessel.assembly
    if offset is not None and not wanted and (name := forbidden_motion(vessel, offset[None], 1e-6)):
        raise _breaks("initial_position", vessel, name, "initial_joints")
    if not wanted:
        return start
    rows = assembling.small_stroke_rows(assembly)
    held = _small_constraints(vessel)
    aims = {j: assembling.joint_rows(assembly, j, rows) for j in wanted}
    demands = {j: (aims[j], values - aims[j] @ start) for j, values in wanted.items()}
    closing = held, held @ (vessel.equilibrium - start)
    return start + _least_motion(vessel, closing, demands, rows, "initial_joints")


def _small_constraints(vessel: Vessel) -> Array:
    """Rows that stay zero."""
    return np.linalg.svd(vessel.free.T)[2][vessel.free.shape[1] :]


def _displace(vessel: Vessel, linkage: Linkage, offset: Array, together: bool) -> None:
    """An offset that is right for small motions, or gives the turns alone, keeps its turns."""
    turns = is_rotation(vessel.dofs)
    start = linkage.position + offset
    linkage.go_to(start)
    assembling.close_by_translations(linkage)
    change = np.abs(linkage.position - start) / linkage.scale
    size = np.abs(offset / linkage.scale).max()
    small = forbidden_motion(vessel.about_rest, offset[None], _ROUNDING) is None
    turned_alone = not offset[~turns].any() and change[turns].max(initial=0.0) <= _ROUNDING * size
    kept = small or turned_alone or not together or change.max() <= _ROUNDING * size + 1e-9
    if not (linkage.close() and kept):
        raise _breaks("initial_position", vessel, vessel.dofs[change.argmax()], "initial_joints")


def _velocity(vessel: Vessel, linkage: Linkage | None, given: Any) -> Array:
    """Within the linear joints, or those of the `linkage` where it is."""
    assembly, every = vessel.assembly, np.eye(vessel.n)
    twists = assembly.twist_map(linkage.position) if linkage else every
    held = linkage.constraints()[0] @ twists if linkage else _small_constraints(vessel)
    closing = held, np.zeros(len(held))
    if not isinstance(given, Mapping):
        given = checked("initial_velocity", listed(given), (vessel.n,))
        allowed = by_priority(
            [closing, (np.diag(assembly.lengths), assembly.lengths * given)], 1 / assembly.lengths
        )
        change = np.abs(allowed - given) * assembly.lengths
        if change.max() > _ROUNDING * np.abs(given * assembly.lengths).max():
            remedy = "a rate by the joint's name"
            raise _breaks("initial_velocity", vessel, vessel.dofs[change.argmax()], remedy)
        return allowed
    rows = linkage.stroke_rows() if linkage else assembling.small_stroke_rows(assembly)
    of_joints = {name: rate for name, rate in given.items() if name not in vessel.dofs}
    if of_joints and not any(joint.name for joint in assembly.joints):
        check_choice("initial_velocity", str(next(iter(of_joints))), vessel.dofs)
    demands: dict[Joint | str, Demand] = {
        joint: (assembling.joint_rows(assembly, joint, rows) @ twists, rates)
        for joint, rates in assembling.wanted_strokes(
            assembly, of_joints, "initial_velocity"
        ).items()
    }
    for name in (name for name in given if name not in of_joints):
        rate = finite(f"initial_velocity of {name}", given[name])
        demands[name] = every[[vessel.dofs.index(name)]], np.array([rate])
    return _least_motion(vessel, closing, demands, rows, "initial_velocity", twists)


def _least_motion(
    vessel: Vessel,
    closing: Demand,
    demands: Mapping[Any, Demand],
    of_strokes: Array,
    key: str,
    twists: Array | None = None,
) -> Array:
    """The motion that meets those demands. It keeps other joints, and then the bodies, still."""
    assembly = vessel.assembly
    twists = np.eye(vessel.n) if twists is None else twists
    others = [assembling.joint_rows(assembly, j, of_strokes) @ twists for j in assembly.joints]
    still = [*((rows, np.zeros(len(rows))) for rows in others), *keeping_still(assembly)]
    motion = by_priority([closing, *demands.values(), *still], 1 / assembly.lengths)
    size = max((np.abs(wanted).max() for _, wanted in demands.values()), default=0.0)
    for what, (rows, wanted) in demands.items():
        if np.abs(rows @ motion - wanted).max() > _ROUNDING * size + 1e-12:
            raise InputError(
                f"{key} cannot be met at {getattr(what, 'label', what)}, since the other joints, "
                "the locks and the other values set that motion. Leave it out."
            )
    return motion


def _breaks(key: str, vessel: Vessel, name: str, remedy: str) -> InputError:
    frame = vessel.assembly.owner_of(vessel.dofs.index(name))
    joints = " or ".join(joint.label for joint in vessel.assembly.joints_on(frame))
    return InputError(
        f"{key} breaks a joint or a lock in {name}. Move joined bodies together"
        + (f", as {joints} allows, or give {remedy}." if joints else ".")
    )


def forbidden_motion(vessel: Vessel, positions: Array, tolerance: float) -> str | None:
    """The degree of freedom in which small `positions` (k, n) break a joint or a lock, if any."""
    allowed = positions @ (vessel.free @ np.linalg.pinv(vessel.free)).T
    excess = np.abs(positions - allowed).max(axis=0)
    broken = excess.max() > tolerance * np.abs(positions).max()
    return vessel.dofs[excess.argmax()] if broken else None
