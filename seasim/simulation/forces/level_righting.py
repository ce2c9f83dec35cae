"""The righting moment in roll as HydroDyn has it."""

import math
from dataclasses import dataclass, field

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.simulation.compiled.force_calls import DONE, force_function
from seasim.simulation.compiled.records import Record, record_at
from seasim.simulation.elements.binding import Binding
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.interface import Force

_RIGHTING = np.dtype([("roll", np.int64), ("pitch", np.int64), ("stiffness", float)])


@dataclass(frozen=True, eq=False)
class LevelRighting(Force):
    """Makes the righting moment in roll of the data's first hull act about a level axis.

    Without it the moment is about the pitched axis of roll, so that it keeps the energy ½qᵀCq. The
    two differ by 1 − cos(pitch), which over many periods shifts the roll's phase from OpenFAST's.
    It takes the hydrostatics of the data, not a `stiffness` that the vessel was given.
    """

    name: str = field(default="level_righting", kw_only=True)

    def bind(self, context: Context) -> Binding:
        hydro = context.hydro
        assembly = context.assembly
        if hydro.stiffness is None:
            raise InputError(f"{self.label} needs the hydrostatics of {hydro.label}. Leave it out.")
        roll, pitch = assembly.named(1).six[3:5]
        stiffness = assembly.about_pivots(hydro.stiffness)[roll, roll]
        return Binding(_righting, Record(_RIGHTING, roll=roll, pitch=pitch, stiffness=stiffness))


@force_function
def _righting(
    address: int, time: float, n: int, position: Array, velocity: Array, load: Array, signals: Array
) -> int:
    hull = record_at(address, _RIGHTING)
    load[hull.roll] = hull.stiffness * position[hull.roll] * (1 - math.cos(position[hull.pitch]))
    return DONE
