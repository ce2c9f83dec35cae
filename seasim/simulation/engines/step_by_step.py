"""What the step-by-step engines share: their forces, their clock, and why they stop."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import DivergenceError, InputError
from seasim.limits import MOST_VALUES
from seasim.simulation.compiled.records import Record
from seasim.simulation.elements.binding import Sampler
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.interface import Force
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.engines.compiled.loops import BAD_HELD_FORCE, FORCE_FAILED, RAN
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.stability import likely_cause

_FEWEST_A_PERIOD = 15
_UNRESOLVED = 0.01  # of the greatest speed: what a second correction would have changed
_STILL = 1e-9  # m/s or rad/s
_TYPED = 1e-5  # of a period, which is then taken as a whole number of steps
_MOST_CUTS = 100  # of the shorter of a step and a period, to find a step that divides both
AT_THE_START = "at 0 s, at its initial_position"
_BUFFERED = 4096  # substeps of the forces that depend on time alone


def substeps_for_forces(vessel: Vessel, dt: float, fewest: int = 1) -> int:
    """How finely a stiff end stop, the hull's own period or a controller's cuts each step."""
    rates = [
        each.fastest_rate(vessel.per_inertia)
        for each in vessel.descriptions.values()
        if each.fastest_rate
    ]
    if not vessel.is_linear:
        rates.append(_FEWEST_A_PERIOD * vessel.fastest_hydrostatic / (2 * np.pi))
    whole = math.lcm(*(_parts_for(force, period, dt) for force, period in vessel.periods.items()))
    return whole * math.ceil(max(math.ceil(dt * max(rates, default=0.0)), fewest) / whole)


def _parts_for(force: Force, period: float, dt: float) -> int:
    """The fewest equal parts of `dt` such that a part ends at every sample."""
    ratio = Fraction(period / dt).limit_denominator(_MOST_CUTS * math.ceil(dt / period))
    if not math.isclose(ratio, period / dt, rel_tol=_TYPED):
        raise InputError(
            f"The period of {force.label} ({period:.9g} s) and dt ({dt:.9g} s) have no common "
            "step. Make one a whole multiple of the other."
        )
    return ratio.denominator


class StepByStep:
    """An engine that keeps a row after `every` steps, each cut into `substeps`.

    A subclass gives its record's `dtype` and its own `fields`, and fills rows of output.
    """

    inertia: Array  # the M + A∞ that it runs with
    position: Array  # with `velocity`, a view that changes as it steps
    velocity: Array
    changing: list[Array]  # all that changes as it steps, if it can be saved

    def __init__(
        self,
        vessel: Vessel,
        context: Context,
        table: ElementTable,
        samplers: Sequence[Sampler | None],
        substeps: int,
        every: int,
        dtype: np.dtype[Any],
        **fields: Any,
    ) -> None:
        self.vessel, self.substeps, self.every = vessel, substeps, every
        if every * substeps * vessel.n > MOST_VALUES / 10:
            raise InputError(
                f"Each row takes {every * substeps:.3g} steps of {context.step:.3g} s, past the "
                f"limit of {MOST_VALUES / 10 / vessel.n:.2g}. Soften the stiffest force, or keep "
                "more rows."
            )
        self.forces = table
        self._samplers = list(filter(None, samplers))
        forcing = np.zeros((max(_BUFFERED, every * substeps) + 1, vessel.n))
        self.record = Record(
            dtype, substep=context.step, substeps=substeps, forcing=forcing, **fields
        )
        self._steady = forcing + (0.0 if vessel.assembly.exact else vessel.steady_load)
        self.refill()

    def refill(self) -> int:
        """Sample the forcing from now on, and return how many whole steps it covers."""
        record = self.record
        rows = len(self.record["forcing"])
        record["forcing_from"] = done = int(record["done"])
        forcing = record["forcing"]
        forcing[:] = self._steady
        for sample in self._samplers:
            forcing += sample(record["substep"], done, rows)
        return (rows - 1) // self.substeps

    @property
    def unresolved(self) -> str | None:
        """The motion, if any, in which a force has changed too fast for the step."""
        raise NotImplementedError

    def fill(self, motion: Array, outputs: Array, first: int, end: int) -> int:
        """Step on, and fill the rows `first` to `end` of `motion` (planes, rows, n) and `outputs`.

        The planes are the position, the velocity and, if there are three, the memory.
        """
        raise NotImplementedError

    def _first_row(self, motion: Array, outputs: Array) -> None:
        raise NotImplementedError

    def stepping(self, motion: Array, outputs: Array) -> Callable[[int, int], int]:
        """`fill` for those arrays, with the least delay, under the record's `held` force."""
        raise NotImplementedError

    def write_row(self, motion: Array, outputs: Array, row: int) -> None:
        """Where it is now."""
        raise NotImplementedError

    def take_up_inputs(self) -> None:
        """After the elements' inputs have been changed from outside."""
        raise NotImplementedError

    def room(self, rows: int, with_forces: bool) -> tuple[Array, Array]:
        """The `motion` and the `outputs` for `fill`."""
        width = self._width(with_forces) or 0
        return np.empty((2 + with_forces, rows, self.vessel.n)), np.empty((rows, width))

    def chunk_of(self, motion: Array, outputs: Array) -> Chunk:
        """From rows that it has filled."""
        with_forces = len(motion) > 2
        called = self._width(with_forces) is not None
        memory = motion[2] if with_forces else None
        return Chunk(motion[0], motion[1], memory, outputs if called else None)

    def _width(self, with_forces: bool) -> int | None:
        """Of the outputs; None if it has no need to call the forces."""
        raise NotImplementedError

    def chunks(self, count: int, with_forces: bool, at_once: int) -> Iterator[Chunk]:
        """`count` rows in all, from the start."""
        for done in range(0, count, at_once):
            rows, first = min(at_once, count - done), int(not done)
            motion, outputs = self.room(rows, with_forces)
            if not done:
                self._first_row(motion, outputs)
            while first < rows:
                end = min(first + self.refill() // self.every, rows)
                self.check(self.fill(motion, outputs, first, end))
                first = end
            yield self.chunk_of(motion, outputs)

    def check(self, status: int) -> None:
        """Raise what stopped a loop."""
        if status != RAN:
            raise self.failure(status, f"at {self.record['done'] * self.record['substep']:.6g} s")

    def failure(self, status: int, when: str) -> InputError:
        """With the motion and the likely cause."""
        vessel, weight = self.vessel, self.vessel.weights
        if status == BAD_HELD_FORCE:
            return InputError(f"The force given {when} is not finite.")
        if status == FORCE_FAILED:
            k = np.argmax(weight * np.abs(self.position - vessel.equilibrium))
            return self.forces.failure(f"{when}, with {vessel.dofs[k]} at {self.position[k]:.3g}")
        k = np.argmax(weight * np.nan_to_num(np.abs(self.velocity), nan=np.inf, posinf=np.inf))
        return DivergenceError(
            f"The run diverged in {vessel.dofs[k]} {when}. {likely_cause(vessel)}"
        )


class Corrected(StepByStep):
    """For a linear inertia: the forces are predicted as unchanged, and corrected once a step."""

    def __init__(
        self,
        vessel: Vessel,
        context: Context,
        waves: Sampler | None,
        substeps: int,
        every: int,
        dtype: np.dtype[Any],
        live: bool,
        **fields: Any,
    ) -> None:
        """If it is `live`, even linear elements are called at each step, to take commands."""
        forces = ElementTable(vessel.forces, context, vessel.parts_of_forces)
        self._nonlinear = not all(vessel.descriptions[each].linear for each in forces.compiled)
        self._nonlinear |= live and bool(forces.compiled)
        remainder = np.zeros(vessel.n)
        if self._nonlinear:
            remainder = forces.begin(np.asarray(context.start), context.start_velocity)
            if np.isnan(remainder).any():
                raise forces.failure(AT_THE_START)
        super().__init__(
            vessel,
            context,
            forces,
            [waves, *forces.samplers(from_waves=True), *forces.samplers(False, over_steps=True)],
            substeps,
            every,
            dtype,
            forces=forces.record.address,
            nonlinear=self._nonlinear,
            remainder=remainder,
            **dict.fromkeys(("corrected_to", "most_left_over", "fastest"), np.zeros(vessel.n)),
            **fields,
        )

    def take_up_inputs(self) -> None:
        time = self.record["done"] * self.record["substep"]
        total = self.forces.total_at(time, self.position, self.velocity)
        if np.isnan(total).any():
            raise self.failure(FORCE_FAILED, f"at {time:.6g} s")
        self.record["remainder"] = total

    @property
    def unresolved(self) -> str | None:
        if not self._nonlinear:
            return None
        weight, record = self.vessel.weights, self.record
        error = record["substep"] / 2 * np.abs(self.vessel.per_inertia) @ record["most_left_over"]
        speed = record["fastest"] * weight
        share = error * weight / np.maximum(speed, 0.05 * speed.max() + _STILL * weight)
        return self.vessel.dofs[share.argmax()] if share.max() > _UNRESOLVED else None

    def _first_row(self, motion: Array, outputs: Array) -> None:
        motion[:, 0] = [self.position, self.velocity, np.zeros(self.vessel.n)][: len(motion)]
        outputs[0] = self.forces.record["outputs"][: outputs.shape[1]]

    def _width(self, with_forces: bool) -> int | None:
        return self.forces.width(with_forces) if self._nonlinear else None
