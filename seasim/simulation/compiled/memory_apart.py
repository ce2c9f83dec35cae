"""The compiled step of a fluid memory that is kept apart from the bodies' own state."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled, inlined
from seasim.simulation.compiled.algebra import ENTRY, add_sparse_product, dot
from seasim.simulation.compiled.records import ARRAY, items, matrix, record_at, vector

MEMORY = np.dtype(
    [
        ("states", ARRAY),
        ("inputs", ARRAY),  # the old states, then the terms of the velocity
        ("advance", ARRAY),  # sparse, from the inputs to the new states
        ("force", ARRAY),  # from the states to the terms of their force over the next step
    ]
)


@inlined
def states_at(address: int) -> Any:
    return vector(record_at(address, MEMORY).states)


@compiled
def exchange(address: int, terms: Array) -> None:
    """Advance the memory under the velocity in `terms`, and put its next force in their place."""
    memory = record_at(address, MEMORY)
    states, inputs, force = vector(memory.states), vector(memory.inputs), matrix(memory.force)
    for i in range(states.size):
        inputs[i], states[i] = states[i], 0.0
    for i in range(terms.size):
        inputs[states.size + i] = terms[i]
    add_sparse_product(items(memory.advance, ENTRY), inputs, states)
    for i in range(terms.size):
        terms[i] = dot(force[i], states)
