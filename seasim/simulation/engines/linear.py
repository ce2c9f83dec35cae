"""The state-space engine for a linear vessel: many steps at a time, under a cubic force."""

import math
from collections.abc import Iterator

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled
from seasim.simulation.compiled.algebra import add_product, for_products
from seasim.simulation.compiled.memory_apart import exchange
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.engines.large_memory import longest_step_apart
from seasim.simulation.engines.step_maps import maps_by_part
from seasim.simulation.loading import Loading
from seasim.simulation.vessel import Vessel

_MOST_STEPS_A_BLOCK = 32
# The value and the derivatives of a B-spline at a knot, from its coefficients.
_CUBIC = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [6, -12, 6, 0], [-6, 18, -18, 6]]) / 6


def linear_chunks(
    vessel: Vessel, loading: Loading | None, dt: float, count: int, start: Array, rows: int
) -> Iterator[Chunk]:
    """`count` rows in all, about `rows` at a time."""
    n = vessel.n
    longest = _MOST_STEPS_A_BLOCK * dt if loading is None else loading.longest_step
    longest = min(longest, longest_step_apart(vessel.radiation))
    steps, every = min(max(int(longest / dt), 1), _MOST_STEPS_A_BLOCK), math.ceil(dt / longest)
    interval = steps * dt / every
    record = None if loading is None else loading.force((interval, 3))
    parts = [
        (maps, for_products(np.vstack([maps.last, *maps.motions])), maps.start(start))
        for maps in maps_by_part(vessel, _CUBIC, dt / every, steps, forced=record is not None)
    ]
    done = 0
    while done < count:
        blocks = math.ceil(min(rows, count - done) / steps)
        force = np.zeros((blocks * every + 3, 0))
        if record is not None:
            force = record.sample(interval, done // steps * every - 1, len(force))
        out = np.empty((2, blocks * steps, n))
        for maps, product, state in parts:
            _advance_blocks(
                product, maps.memory_address, state, force, maps.dofs, steps, every, out
            )
        yield Chunk(out[0, : count - done], out[1, : count - done])
        done += blocks * steps


@compiled
def _advance_blocks(
    maps: Array,
    memory: int,
    state: Array,
    force: Array,
    dofs: Array,
    steps: int,
    every: int,
    out: Array,
) -> None:
    """Advance `state` over each interval of `force`, and write the columns `dofs` of the motion.

    Of each `every` blocks, the first gives `steps` rows of `out` (position, velocity).
    """
    states, m = state.size, dofs.size
    known, found = np.zeros(maps.shape[0]), np.empty(maps.shape[1])
    known[:states] = state
    row, n, position, velocity = 0, out.shape[2], out[0].ravel(), out[1].ravel()
    for block in range(len(force) - 3):
        for tap in range(4 if force.shape[1] else 0):
            for j in range(m):
                known[states + tap * m + j] = force[block + tap, dofs[j]]
        found[:] = 0.0
        add_product(maps, known, found)
        for i in range(states):
            known[i] = found[i]
        if memory:
            exchange(memory, known[2 * m : states])
        if every == 1 or block % every == 0:
            # Unsigned indices spare a test for negative ones on every store.
            for j in range(m):
                source, target = np.uint64(states + j), np.uint64(row * n + dofs[j])
                for _ in range(steps):
                    position[target], velocity[target] = found[source], found[source + np.uint64(m)]
                    source, target = source + np.uint64(2 * m), target + np.uint64(n)
            row += steps
    state[:] = known[:states]
