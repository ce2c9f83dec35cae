"""`Balance`, and what the linear and the exact way of working it out share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from seasim.arrays import Array
from seasim.simulation.elements.binding import Sampler
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.model.acting import waves_in_place
from seasim.simulation.model.vessel import Vessel

Forces = dict[str, Array]


@dataclass(frozen=True, eq=False)
class Balance:
    """Arrays are (rows, n), but for the powers, which are (rows,).

    Attributes
    ----------
    forces, powers : by name, as in `Result`.
    kinetic : J at the first row and at the last.
    reaction : of the joints and locks, about the pivots and earth-fixed.
    """

    forces: Forces
    powers: Forces
    acceleration: Array
    kinetic: Array
    reaction: Array


class Balancer:
    """For one run, whose engine has that M + A∞ as its `inertia`."""

    def __init__(self, vessel: Vessel, table: ElementTable, inertia: Array) -> None:
        self.vessel, self.table, self.inertia = vessel, table, inertia
        waves = waves_in_place(table.context)
        self._in_time: dict[str, Sampler | None] = {
            "waves": waves.force().sample if waves else None,
            **{force.name: table.bindings[force].in_time for force in vessel.forces},
        }

    def of(
        self, chunk: Chunk, outputs: Array, sampled: Callable[[Sampler | None], Array]
    ) -> Balance:
        """`sampled` gives a force that depends on time alone, at its rows."""
        given = {name: sampled(sampler) for name, sampler in self._in_time.items()}
        return self._balance(chunk, outputs, given)

    def _balance(self, chunk: Chunk, outputs: Array, given: Forces) -> Balance:
        raise NotImplementedError

    def _linear_terms(
        self, chunk: Chunk, given: Forces, position: Array, velocity: Array
    ) -> Forces:
        """The linear terms at that small `position` and `velocity`, and then those `given`."""
        assert chunk.memory is not None
        vessel = self.vessel
        at_speed = velocity @ vessel.speed_damping.T + position @ vessel.speed_stiffness.T
        springs = chunk.position @ vessel.extra_stiffness.T
        forces = {
            "waves": given["waves"],
            "radiation": -chunk.memory - at_speed,
            "restoring": vessel.steady_load - position @ vessel.stiffness.T - springs,
            "damping": -velocity @ vessel.extra_damping.T,
        }
        if vessel.course_frequency:
            forces["course_keeping"] = (
                -position @ vessel.course_stiffness.T - velocity @ vessel.course_damping.T
            )
        return forces | given

    @cached_property
    def _added_mass(self) -> Array:
        return self.inertia - self.vessel.mass - self.vessel.extra_added_mass
