"""What must hold before a run starts."""

from typing import Any

import numpy as np

from seasim.arrays import Array, checked
from seasim.errors import InputError, warn
from seasim.simulation.vessel import Vessel


def check_vessel(vessel: Vessel, *, with_model: bool) -> None:
    if not isinstance(vessel, Vessel):
        raise InputError(f"A run needs a Vessel first, not {type(vessel).__name__}.")
    if vessel.hydro.speed and not with_model:
        raise InputError("The convolution is for zero speed. Use the state-space engine under way.")
    if with_model and not vessel.hydro.speed and (faults := vessel.radiation.properties.faults):
        warn(f"The radiation model {', and '.join(faults)}. seasim.repair mends that.")


def start_position(vessel: Vessel, offset: Any) -> Array:
    if offset is None:
        return np.array(vessel.equilibrium)
    offset = checked("initial_position", np.atleast_1d(offset), (vessel.n,))
    forbidden = np.abs(offset - vessel.free @ np.linalg.lstsq(vessel.free, offset)[0])
    if forbidden.max() > 1e-6 * np.abs(offset).max():
        raise InputError(
            f"initial_position breaks a joint or a lock in {vessel.dofs[forbidden.argmax()]}. "
            "Move joined bodies together."
        )
    return vessel.equilibrium + offset
