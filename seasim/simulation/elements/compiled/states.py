"""Integrate the elements' named states by the trapezoidal rule, whatever the engine.

Each call of the elements gives a rate, from which the states are predicted for the next call. They
are corrected once the step is accepted. That is explicit, and of second order.
"""

import numpy as np
from numba import types

from seasim.compiled.jit import ByAddress
from seasim.simulation.compiled.records import ARRAY, items, record_at, vector

STATE = np.dtype([(name, ARRAY) for name in ("value", "rate", "signal")])  # the first of each
STATES = np.dtype(
    [
        ("each", ARRAY),  # of STATE
        *((name, ARRAY) for name in ("values", "rates")),  # at the last accepted step
        ("times", ARRAY),  # of that step, and of the last call
    ]
)


def _advance(address: int, time: float, is_accepted: int) -> int:
    states = record_at(address, STATES)
    values, rates, times = vector(states.values), vector(states.rates), vector(states.times)
    each = items(states.each, STATE)
    for k in range(len(each)):
        rate = vector(each[k].rate)[0]
        if times[1] == times[0]:  # a command may have changed it since the step ended
            rates[k] = rate
        value = values[k] + (time - times[0]) * (rates[k] + rate) / 2
        vector(each[k].value)[0] = vector(each[k].signal)[0] = value
        if is_accepted:
            values[k] = value
    times[1] = time
    if is_accepted:
        times[0] = time
    return 0


# By address, so that only a vessel with such a state compiles it.
advance = ByAddress(_advance, types.int64(types.int64, types.float64, types.int64), "the forces")
