"""A soft hold on a ship under way, which leaves it free to move with each wave."""

from collections.abc import Callable
from itertools import product

import numpy as np

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.hydro.frames import body_frames

# Natural frequencies to try, over the middle frequency of the data.
_SLIDING = 0.015 * 2.0 ** np.arange(4)
_TURNING = 0.015 * 1.06 ** np.arange(70)
_TURNING_DAMPING = 0.05, 0.15, 0.4, 1.0  # of critical; sliding gets half of critical
_SLOWEST_DECAY = 0.002


def course_keeping(
    hydro: HydroData, restoring: Array, per_inertia: Array, poles: Callable[[Array, Array], Array]
) -> tuple[Array, Array, float]:
    """The stiffness, damping and natural frequency of the hold that a wave feels least.

    Munk's moment makes a bare hull unstable in course. Each horizontal motion that is free and
    has no `restoring` is held just enough that the `poles` with that stiffness and damping decay.
    """
    sliding = _inertia(hydro, restoring, per_inertia, {"surge": 0, "sway": 1})
    turning = _inertia(hydro, restoring, per_inertia, {"yaw": 5})
    if not (sliding.any() or turning.any()):
        return sliding, sliding, 0.0
    middle = float(np.median(hydro.omega))

    def felt(setting: tuple[float, float, float]) -> float:
        slide, turn, ratio = setting
        return abs(slide**2 + 1j * slide) + abs(turn**2 + 2j * ratio * turn)

    def hold(setting: tuple[float, float, float]) -> tuple[Array, Array, float]:
        slide = middle * setting[0]
        turn = middle * setting[1]
        ratio = setting[2]
        damping = slide * sliding + 2 * ratio * turn * turning
        return slide**2 * sliding + turn**2 * turning, damping, max(slide, turn * turning.any())

    def lingering(setting: tuple[float, float, float]) -> int:
        """The slow poles that do not decay. A roll that nothing damps is not the hold's to mend."""
        found = poles(*hold(setting)[:2]) / middle
        slow = found[(np.abs(found) > 1e-6) & (np.abs(found.imag) < 0.3)]
        return int(np.sum(slow.real > -_SLOWEST_DECAY))

    settings = sorted(product(_SLIDING, _TURNING, _TURNING_DAMPING), key=felt)
    return hold(next((setting for setting in settings if not lingering(setting)), settings[-1]))


def is_felt(frequency: float, encounter: Array, variance: Array) -> bool:
    """Whether a hold of that natural `frequency` changes the answer to these waves."""
    return bool(variance[np.abs(encounter) < 2 * frequency].sum() > 0.2 * variance.sum())


def _inertia(hydro: HydroData, restoring: Array, per_inertia: Array, rows: dict[str, int]) -> Array:
    """Of the motions to hold, at the solver's own point so that the reference does not matter."""
    inertia = np.zeros_like(restoring)
    for frame in body_frames(hydro):
        for motion in rows.keys() & frame.indices:
            k = frame.indices[motion]
            along = frame.motion_at(frame.pivot, len(restoring))[rows[motion]]
            if restoring[k, k] <= 0 < per_inertia[k, k]:
                inertia += np.outer(along, along) / (along @ per_inertia @ along)
    return inertia
