"""A steady load."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, checked
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import ARRAY, Record, record_at, vector
from seasim.simulation.force_interface import Conditions, Force, Kernel

_LOAD = np.dtype([("force", ARRAY)])


@dataclass(frozen=True, eq=False)
class ConstantLoad(Force):
    """A steady `force` (n,) in N and N m, such as wind or thrust."""

    force: Any
    name: str = field(default="load", kw_only=True)

    def kernel(self, conditions: Conditions) -> Kernel:
        force = checked(f"{self.name}: force", np.atleast_1d(self.force), (conditions.hydro.n,))
        return Kernel(_constant_load, Record(_LOAD, force=force))


@force_function
def _constant_load(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    force = vector(record_at(address, _LOAD).force)
    for i in range(n):
        load[i] = force[i]
    return DONE
