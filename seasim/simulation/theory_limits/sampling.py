"""Rows or a hold on course that do not suit the periods of a run."""

import numpy as np

from seasim.simulation.course_keeping import is_felt
from seasim.simulation.loading import Loading
from seasim.simulation.theory_limits.breach import Breach
from seasim.simulation.vessel import Vessel

_FEWEST_ROWS = 7  # a period, with which a peak may be missed by a tenth


def row_breaches(vessel: Vessel, loading: Loading | None, step: float) -> list[Breach]:
    if loading is None:
        fastest = np.sqrt(
            max(np.linalg.eigvals(vessel.per_inertia @ vessel.stiffness).real.max(), 0)
        )
    else:
        # The eighth power of the amplitudes picks out each sea's peak, as the hull meets it.
        sizes = [
            np.abs(waves.amplitude) / (np.abs(waves.amplitude).max() or 1) for waves in loading.met
        ]
        fastest = max(
            np.abs(waves.omega) @ size**8 / (np.sum(size**8) or 1)
            for waves, size in zip(loading.met, sizes, strict=True)
        )
    if step * fastest <= 2 * np.pi / _FEWEST_ROWS:
        return []
    period = 2 * np.pi / fastest
    return [
        Breach(
            f"Rows {step:g} s apart are too coarse for a period of {period:.3g} s, so maxima and "
            "standard deviations taken from them may be far too low.",
            f"Use a dt or an output step of {period / 20:.2g} s or less.",
        )
    ]


def course_breaches(vessel: Vessel, loading: Loading) -> list[Breach]:
    """Whether a ship under way meets much of the sea as slowly as it answers its helm."""
    if not vessel.course_frequency:
        return []
    omega = np.concatenate([waves.omega for waves in loading.met])
    variance = np.concatenate([np.abs(waves.amplitude) ** 2 for waves in loading.met])
    if not is_felt(vessel.course_frequency, omega, variance):
        return []
    return [
        Breach(
            f"The ship meets these waves at under {2 * vessel.course_frequency:.2g} rad/s, where "
            "its surge, sway, yaw and roll depend on the steering that seasim has assumed.",
            "Give its autopilot as extra_stiffness and extra_damping, or lock those motions.",
        )
    ]
