"""The compiled step of a fluid memory that is kept apart from the bodies' own state."""

import numpy as np
from numba import types

from seasim.arrays import Array
from seasim.compiled.jit import ByAddress, call_at, inlined
from seasim.simulation.compiled.algebra import SPARSE, add_sparse_product, dot
from seasim.simulation.compiled.records import ARRAY, items, matrix, pointer, record_at, vector

MEMORY = np.dtype(
    [
        ("states", ARRAY),
        ("inputs", ARRAY),  # the old states, then the terms of the velocity
        ("advance", ARRAY),  # sparse, from the inputs to the new states
        ("force", ARRAY),  # from the states to the terms of their force over the next step
        ("exchange", np.int64),  # the address of that function
    ]
)


@inlined
def states_at(address: int) -> Array:
    return vector(record_at(address, MEMORY).states)


@inlined
def exchange_with(address: int, state: Array, first: int) -> None:
    """`exchange`, for terms that start at `first` in `state`. Few runs need it compiled."""
    call_at(record_at(address, MEMORY).exchange, (address, pointer(state, first)))


def _exchange(address: int, terms: Array) -> int:
    """Advance the memory under the velocity in `terms`, and put its next force in their place."""
    memory = record_at(address, MEMORY)
    states = vector(memory.states)
    inputs = vector(memory.inputs)
    force = matrix(memory.force)
    for i in range(states.size):
        inputs[i], states[i] = states[i], 0.0
    for i in range(len(force)):
        inputs[states.size + i] = terms[i]
    add_sparse_product(items(memory.advance, SPARSE), inputs, states)
    for i in range(len(force)):
        terms[i] = dot(force[i], states)
    return 0


exchange = ByAddress(
    _exchange, types.int64(types.int64, types.CPointer(types.float64)), "the engine"
)
