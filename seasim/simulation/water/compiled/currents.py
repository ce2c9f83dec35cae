"""The current at any depth, from the table that `seasim.waves.current.tabulated` makes."""

from typing import Any

import numpy as np

from seasim.compiled.jit import inlined
from seasim.compiled.lanes import at
from seasim.compiled.vectors import Vector
from seasim.simulation.compiled.records import ARRAY, vector

PROFILE = np.dtype([("velocities", ARRAY), ("per_depth", float)])


@inlined
def current_at(profile: Any, z: float) -> Vector:
    table = vector(profile.velocities)
    last = profile.velocities.rows - 1
    level = min(-z * profile.per_depth, last) if z < 0 else 0.0
    row = min(int(level), last - 1)
    below, k = level - row, 2 * row
    x = at(table, k) + below * (at(table, k + 2) - at(table, k))
    return x, at(table, k + 1) + below * (at(table, k + 3) - at(table, k + 1)), 0.0
