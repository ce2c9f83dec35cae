"""No engine solves anything here: the motion is given, and the fluid and the forces follow it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.radiation import RadiationModel
from seasim.radiation.linear import by_blocks
from seasim.simulation.compiled.algebra import PANEL, PANELS, add_product, panels_of
from seasim.simulation.compiled.records import Record, record_at
from seasim.simulation.elements.context import Context
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.engines.convolution import taps_and_inertia
from seasim.simulation.engines.discretisation import exact_maps
from seasim.simulation.engines.step_by_step import substeps_for_forces
from seasim.simulation.model.vessel import Vessel

_DEGREE = 5
_ROWS = 2**13  # of a chunk
_VALUES = 2**17  # of the radiation states, at once
_RADIANS_A_TAP = 0.2  # at the highest frequency of the data


class ImposedMotion:
    """A spline through `position` (nt, n) at `time` (nt,), which steps by `context.step`.

    The water is still before it starts. Its memory is the model's, or else the convolution's.
    """

    def __init__(
        self,
        vessel: Vessel,
        context: Context,
        time: Array,
        position: Array,
        by_convolution: bool,
        memory: float | None,
    ) -> None:
        self.vessel = vessel
        self.time = time
        self.position = position
        self.step = context.step
        self.spline = self.spline_through(position)
        self.rates = [_derivative(self.spline, time, order) for order in (1, 2)]
        self.substeps = substeps_for_forces(vessel, self.step)
        if by_convolution:
            self.memory = self._by_convolution(memory)
        else:
            terms = vessel.with_reactions
            self.inertia = terms.inertia
            self.memory = self._by_model(terms.radiation)
        self._prepare(replace(context, step=self.step / self.substeps))

    def spline_through(self, values: Array) -> Any:
        from scipy.interpolate import make_interp_spline

        return make_interp_spline(self.time, values, k=min(_DEGREE, self.time.size - 1))

    def _velocity_spline(self) -> Any:
        """What the memory is given."""
        return self.spline.derivative()

    def _prepare(self, context: Context) -> None:
        self.forces = ElementTable(self.vessel.forces, context)

    def _along(self, time: Array, motion: list[Array], rows: Array, first: int) -> Array:
        """The outputs at those of `time` that are `rows` of the run, from its row `first`."""
        return self.forces.along(time, motion[0], motion[1], with_loads=True)[rows]

    def chunks(self) -> Iterator[Chunk]:
        for first in range(0, self.time.size, _ROWS):
            rows = slice(first, first + _ROWS)
            velocity, acceleration = (rate[rows] for rate in self.rates)
            outputs = self._outputs(first, len(velocity))
            yield Chunk(self.position[rows], velocity, self.memory[rows], outputs, acceleration)

    def _outputs(self, first: int, count: int) -> Array:
        """A force with a state takes its substeps between the rows."""
        cut = self.substeps if self.forces.remembers else 1
        substeps = np.arange(max((first - 1) * cut + 1, 0), (first + count - 1) * cut + 1)
        time = self.time[0] + substeps * self.step / cut
        if cut == 1:
            motion = [each[first : first + count] for each in (self.position, *self.rates)]
        else:
            motion = [_derivative(self.spline, time, order) for order in range(3)]
        return self._along(time, motion, substeps % cut == 0, first)

    def _by_model(self, model: RadiationModel) -> Array:
        """Exact, since the velocity is a polynomial between rows."""
        memory = np.zeros(self.position.shape)
        if not model.states:
            return memory
        velocity = self._velocity_spline()

        def block_maps(a: Array) -> list[Array]:
            *_, maps = exact_maps(a, np.eye(len(a)), np.eye(velocity.k + 1), self.step, 1)
            return np.hsplit(maps, velocity.k + 2)

        transition, *forced = by_blocks(model.A, block_maps)
        record = Record(PANELS, **panels_of(transition.toarray()))
        spare = -model.states % PANEL
        inputs = np.hstack([each @ model.B * self.step**k for k, each in enumerate(forced)])
        inputs, outputs = (np.pad(x, ((0, spare), (0, 0))) for x in (inputs, model.C.T))
        state = np.zeros(len(inputs))
        rows = 1 + _VALUES // len(inputs)
        for first in range(0, self.time.size - 1, rows):
            starts = slice(first, min(first + rows, self.time.size - 1))
            derivatives = [velocity(self.time[starts], k) for k in range(velocity.k + 1)]
            states = np.hstack(derivatives) @ inputs.T
            _add_free_response(record.address, state, states)
            memory[first + 1 : first + 1 + rows] = states @ outputs
            state = states[-1]
        return memory

    def _by_convolution(self, seconds: float | None) -> Array:
        from scipy.signal import oaconvolve

        cut = math.ceil(self.step * self.vessel.hydro.omega[-1] / _RADIANS_A_TAP)
        taps, self.inertia = taps_and_inertia(self.vessel, self.step / cut, seconds)
        fine = np.linspace(self.time[0], self.time[-1], (self.time.size - 1) * cut + 1)
        velocity = self._velocity_spline()(fine)
        memory = np.zeros(self.position.shape)
        velocity[0] /= 2  # the trapezoid's far end
        for i, j in zip(*np.nonzero(taps.any(axis=0)), strict=True):
            memory[1:, i] += oaconvolve(velocity[:, j], taps[:, i, j])[cut : fine.size : cut]
        return memory


def _derivative(spline: Any, time: Array, order: int) -> Array:
    # Past the spline's degree, older SciPy writes out of bounds.
    return spline(time, order) if order <= spline.k else np.zeros((time.size, spline.c.shape[1]))


@compiled("the engine")
def _add_free_response(address: int, before: Array, states: Array) -> None:
    """Turn what each step's input adds into the state after that step."""
    for k in range(len(states)):
        add_product(states[k], record_at(address, PANELS), before, states[k])
        before = states[k]
