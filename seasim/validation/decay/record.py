"""The record of one motion in a decay test."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, assign, checked
from seasim.errors import InputError
from seasim.hydro.dofs import index_of, is_rotation
from seasim.simulation import Result


@dataclass(frozen=True, eq=False)
class DecayRecord:
    """One motion in time.

    Attributes
    ----------
    time : (nt,) s, rising; the steps may be uneven.
    position : (nt,) m or rad.
    dof : the motion's name, or empty if it is not known.
    is_angle : whether the position is in rad.
    """

    time: Array
    position: Array
    dof: str = ""
    is_angle: bool = False

    def __post_init__(self) -> None:
        time = checked("time", self.time, (None,))
        assign(self, time=time, position=checked("position", self.position, time.shape))
        assign(self, is_angle=self.is_angle or bool(is_rotation([self.dof])[0]))
        if (back := np.flatnonzero(np.diff(time) <= 0)).size:
            raise InputError(f"time does not rise after {time[back[0]]:g} s. Sort the record.")


def record_of(result: Result, dof: str | None) -> DecayRecord:
    """With no `dof`, the only motion that starts away from zero."""
    if result.elevation.any():
        raise InputError("the run has waves, so it is no decay test. Run it in calm water.")
    if dof is None:
        released = np.flatnonzero(result.position[0]) if result.dofs[1:] else np.array([0])
        if released.size != 1:
            raise InputError(f"give dof, the motion to analyse: {', '.join(result.dofs)}.")
        dof = result.dofs[released[0]]
    return DecayRecord(result.time, result.position[:, index_of(dof, result.dofs, "dof")], dof)
