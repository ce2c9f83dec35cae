"""A steady load."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, checked
from seasim.hydro import HydroData
from seasim.simulation import sections
from seasim.simulation.force_interface import Force


@dataclass(frozen=True, eq=False)
class ConstantLoad(Force):
    """A steady `force` (n,) in N and N m, such as wind or thrust."""

    force: Any
    name: str = field(default="load", kw_only=True)

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        return {
            sections.STEADY: checked(f"{self.name}: force", np.atleast_1d(self.force), (hydro.n,))[
                None
            ]
        }
