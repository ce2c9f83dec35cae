"""The past velocities of the convolution, and their force."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.simulation.compiled.algebra import dot
from seasim.simulation.compiled.records import ARRAY, items, matrix, structured

_PLACE = np.dtype([("force", np.int64), ("motion", np.int64)])
HISTORY = np.dtype(
    [
        ("taps", ARRAY),  # a row for each entry of the kernel that is not zero, oldest lag first
        ("places", ARRAY),  # of those entries
        ("velocities", ARRAY),  # a row for each, which holds a ring twice over
        ("present", ARRAY),  # the tap of the present velocity
    ]
)


def history_of(taps: Array, velocity: Array) -> dict[str, Array]:
    """The fields of a `HISTORY` with `taps` (lags, n, n), which begins with `velocity` (n,)."""
    forces, motions = np.nonzero(taps.any(axis=0))
    past = taps[:0:-1, forces, motions].T
    past = np.pad(past, ((0, 0), (-past.shape[1] % 16, 0)))  # whole vectors
    velocities = np.zeros((velocity.size, 2, past.shape[1]))
    velocities[..., -1:] = velocity[:, None, None] / 2  # the trapezoid's far end
    return {
        "taps": past,
        "places": structured(_PLACE, force=forces, motion=motions),
        "velocities": velocities.reshape(velocity.size, -1),
        "present": taps[0],
    }


@inlined
def find_past_force(history: Any, done: int, force: Array) -> None:
    """At the end of the step that follows those `done`, without the present velocity's share."""
    taps = matrix(history.taps)
    places = items(history.places, _PLACE)
    past = matrix(history.velocities)
    length = taps.shape[1]
    oldest = done % length
    for i in range(force.size):
        force[i] = 0.0
    for e in range(len(taps)):
        force[places[e].force] += dot(taps[e], past[places[e].motion, oldest : oldest + length])


@inlined
def remember(history: Any, done: int, velocity: Array) -> None:
    """The velocity at the end of that step."""
    past = matrix(history.velocities)
    length = history.taps.columns
    for i in range(velocity.size):
        past[i, done % length] = past[i, done % length + length] = velocity[i]
