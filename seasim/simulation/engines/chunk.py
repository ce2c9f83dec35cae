"""What an engine hands over."""

from dataclasses import dataclass

from seasim.arrays import Array
from seasim.simulation.model.exact_equation import ExactRows


@dataclass(frozen=True, eq=False)
class Chunk:
    """Successive rows of a run.

    Attributes
    ----------
    position, velocity : (rows, n).
    memory : (rows, n) the output of the fluid memory, if the forces are recorded.
    outputs : (rows, any) what the `ElementTable` wrote, unless the engine had no need to call it.
    acceleration : (rows, n), if the motion was imposed.
    applied : (rows, n) what a `Stepper` was given for the step that ends at each row.
    exact : more of exact bodies, if the forces are recorded. The memory is in the solver's axes.
    """

    position: Array
    velocity: Array
    memory: Array | None = None
    outputs: Array | None = None
    acceleration: Array | None = None
    exact: ExactRows | None = None
    applied: Array | None = None
