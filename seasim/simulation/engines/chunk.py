"""What an engine hands over."""

from dataclasses import dataclass

from seasim.arrays import Array


@dataclass(frozen=True, eq=False)
class Chunk:
    """Successive rows of a run.

    Attributes
    ----------
    position, velocity : (rows, n).
    memory : (rows, n) the output of the fluid memory, if the forces are recorded.
    outputs : (rows, any) what the `ForceTable` wrote, unless the engine had no need to call it.
    acceleration : (rows, n), if the motion was imposed.
    in_own_axes : forces (rows, n) on a turning hull, as are then the memory and the acceleration.
    """

    position: Array
    velocity: Array
    memory: Array | None = None
    outputs: Array | None = None
    acceleration: Array | None = None
    in_own_axes: dict[str, Array] | None = None
