"""Answers that depend on the hold that seasim puts on a ship under way."""

import numpy as np

from seasim.hydro.dofs import is_rotation
from seasim.hydro.frames import body_frames
from seasim.simulation.model.course_keeping import is_felt
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.theory_limits.breach import Breach
from seasim.simulation.theory_limits.hull import hull_size
from seasim.simulation.water.loading import Loading

_ADVICE = "Give its autopilot as extra_stiffness and extra_damping, or lock those motions."
_NOTICEABLE = 0.02  # of the hull's size, or rad


def course_breaches(vessel: Vessel, loading: Loading | None) -> list[Breach]:
    if not vessel.course_frequency:
        return []
    found = []
    offset = np.abs(vessel.equilibrium) * (np.diag(vessel.course_stiffness) > 0)
    size = np.where(
        is_rotation(vessel.dofs), 1.0, hull_size(vessel, body_frames(vessel.hydro)[0]) or np.inf
    )
    if (held := offset / size).max() > _NOTICEABLE:
        finding = (
            f"A steady load leans on the spring that seasim assumes for the course, so the mean "
            f"{vessel.dofs[held.argmax()]} means nothing: a real ship would change speed or course."
        )
        found.append(Breach(finding, _ADVICE))
    if loading is not None:
        omega = np.concatenate([waves.omega for waves in loading.met])
        variance = np.concatenate([np.abs(waves.amplitude) ** 2 for waves in loading.met])
        if is_felt(vessel.course_frequency, omega, variance):
            finding = (
                f"The ship meets these waves at under {2 * vessel.course_frequency:.2g} rad/s, "
                "where its surge, sway, yaw and roll depend on the steering that seasim assumes."
            )
            found.append(Breach(finding, _ADVICE))
    return found
