"""What must hold before a run starts."""

from typing import Any

import numpy as np

from seasim.arrays import Array, checked, listed, positive
from seasim.errors import InputError, check_choice, warn
from seasim.simulation.model.large_yaw import YAW, hinge_motion, swung
from seasim.simulation.model.vessel import Vessel
from seasim.threads import one_blas_thread
from seasim.waves import Sea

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


def start_position(vessel: Vessel, offset: Any) -> Array:
    if offset is None:
        return np.array(vessel.equilibrium)
    offset = checked("initial_position", listed(offset), (vessel.n,))
    if vessel.large_yaw and (hinge := hinge_motion(vessel.free)) is not None:
        start = swung(hinge, vessel.equilibrium[YAW] + offset[YAW])
        ways = 0 * hinge, hinge * offset[YAW], start - vessel.equilibrium
        if any(np.allclose(offset[:YAW], way[:YAW], 1e-3, 1e-9) for way in ways):
            return start
    if name := forbidden_motion(vessel, offset[None], 1e-6):
        raise InputError(
            f"initial_position breaks a joint or a lock in {name}. Move joined bodies together."
        )
    return vessel.equilibrium + offset


def forbidden_motion(vessel: Vessel, positions: Array, tolerance: float) -> str | None:
    """The degree of freedom in which `positions` (k, n) break a joint or a lock, if they do."""
    allowed = positions @ (vessel.free @ np.linalg.pinv(vessel.free)).T
    excess = np.abs(positions - allowed).max(axis=0)
    broken = excess.max() > tolerance * np.abs(positions).max()
    return vessel.dofs[excess.argmax()] if broken else None
