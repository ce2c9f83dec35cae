"""What the elements' states and inputs add to the plant, by central differences."""

from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.simulation.elements.table import ElementTable
from seasim.simulation.model.equation import Equation

_MOTION_NUDGE = 1e-5  # m or rad, and their rates
_NUDGE = 1e-3  # of a state or an input, or of one of its units if that is more
_ROUNDING = 1e-12


class ElementSlopes:
    """Against (position, velocity, the elements' states, their inputs), at the equilibrium.

    Attributes
    ----------
    states, inputs : their names.
    load, rates : of the force on the vessel (n, ·), and of the states' rates (states, ·).
    signals : (·,) by name.
    """

    def __init__(self, vessel: Equation) -> None:
        position, n = vessel.equilibrium, vessel.n
        self.table = ElementTable(vessel.steady_forces, replace(vessel.context, near=position))
        states, inputs = self.table.states, self.table.ports.inputs
        self.states, self.inputs = list(states), list(inputs)
        self._values = [state.value for state in states.values()]
        self._values += [each.value for each in inputs.values()]
        point = np.concatenate([position, np.zeros(n), *self._values])
        nudges = _NUDGE * np.maximum(np.abs(point), 1.0)
        nudges[: 2 * n] = _MOTION_NUDGE
        slopes = np.column_stack([self._slope(point, nudge) for nudge in np.diag(nudges)])
        self.load, self.rates, signals = np.split(slopes, [n, n + len(states)])
        self.signals = dict(zip(self.table.signal_units, signals, strict=True))
        # A rate that small changes of the variables cannot undo shows a state that is not at rest.
        drifts = np.abs(self._at(point)[n : n + len(states)]) > np.abs(self.rates) @ nudges
        for name in np.array(self.states)[drifts]:
            warn(f"The state '{name}' is not steady at its first value, about which the plant is.")

    def _slope(self, point: Array, nudge: Array) -> Array:
        above, below = self._at(point + nudge), self._at(point - nudge)
        change = np.where(np.abs(above - below) > _ROUNDING * np.abs(above), above - below, 0.0)
        return change / (2 * nudge.sum())

    def _at(self, point: Array) -> Array:
        """The load, the rates and the signals."""
        table = self.table
        position, velocity, values = np.split(point, [table.n, 2 * table.n])
        for view, value in zip(self._values, values, strict=True):
            view[0] = value
        load = table.total_at(0.0, position, velocity)
        if np.isnan(load).any():
            raise table.failure("at rest")
        signals = table.record["outputs"][: len(table.signal_units) - len(self.states)]
        rates = [state.rate for state in table.states.values()]
        return np.concatenate([load, *rates, signals, values[: len(self.states)]])
