"""The state-space engine for a linear vessel: many steps at a time, under a cubic force."""

import math
from collections.abc import Iterator

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled, loops_are_short
from seasim.compiled.lanes import at
from seasim.memo import once_for_each
from seasim.simulation.compiled.algebra import (
    PANELS,
    add_product,
    in_panels,
    indices,
    indices_in,
    panels_of,
)
from seasim.simulation.compiled.records import ARRAY, Record, record_at, vector
from seasim.simulation.engines.between_knots import filled
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.engines.compiled.memory_apart import exchange_with
from seasim.simulation.engines.large_memory import longest_step_apart
from seasim.simulation.engines.step_maps import StepMaps, maps_by_part
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.water.loading import Loading

_MOST_STEPS, _MOST_INTERVALS = 32, 8  # of an interval of the force; of a block
_MOST_FINER = 8  # by which the ripple has fallen 4,096 times
_SMOOTH_RAMP = 32  # intervals
# The value and the derivatives of a B-spline at a knot, from its coefficients.
_CUBIC = np.array([[1, 4, 1, 0], [-3, 0, 3, 0], [6, -12, 6, 0], [-6, 18, -18, 6]]) / 6
_PART = np.dtype(
    [
        (
            "maps",
            PANELS,
        ),  # from the state and a block's coefficients, to the next state and the rows
        ("zeros", ARRAY),
        ("taps", ARRAY),  # where those coefficients lie, from the block's first
        ("places", ARRAY),  # where the positions go, likewise
        ("states", np.int64),
        ("dofs", np.int64),
    ]
)


def linear_chunks(
    vessel: Vessel, loading: Loading | None, dt: float, count: int, start: Array, rows: int
) -> Iterator[Chunk]:
    """`count` rows in all, about `rows` at a time, from the motion `start` (2, n)."""
    longest = _MOST_STEPS * dt if loading is None else loading.longest_step
    if loading is not None and vessel.fastest_mode:
        # The spline ripples at the rate of its knots, which must stay clear of any stiff mode.
        longest = np.clip(math.pi / vessel.fastest_mode, longest / _MOST_FINER, longest)
    longest = min(longest, longest_step_apart(vessel.radiation))
    steps = min(max(int(longest / dt), 1), _MOST_STEPS)
    every = math.ceil(dt / longest)
    interval = steps * dt / every
    # Then nothing rings, and the vessel moves no faster than the waves, which the knots resolve.
    smooth = loading and loading.sea.ramp_duration >= _SMOOTH_RAMP * interval and not start.any()
    if steps > 1 and smooth:
        return filled(_Blocks(vessel, loading, start, interval), interval, steps, count, rows)
    return _Blocks(vessel, loading, start, interval, steps, every).chunks(count, rows)


class _Blocks:
    """The exact motion: `steps` rows in each `interval` of the force, or one in `every`."""

    def __init__(
        self,
        vessel: Vessel,
        loading: Loading | None,
        start: Array,
        interval: float,
        steps: int = 1,
        every: int = 1,
    ) -> None:
        self._force = None if loading is None else loading.force((interval, 3))
        self._intervals, parts = _parts(vessel, interval, steps, bool(loading), steps == every == 1)
        self._interval, self._every, self._done = interval, every, 0
        self.n, self.rows_a_block = vessel.n, self._intervals * steps
        self._parts = []
        for maps, record in parts:
            known = np.zeros(maps.last.shape[1])
            known[: 2 * maps.dofs.size] = start[:, maps.dofs].ravel()
            self._parts.append((record, maps.new_memory(), known, record["zeros"].copy()))

    def fill(self, position: Array, velocity: Array) -> None:
        """The next rows (rows, n), in whole blocks."""
        blocks = len(position) // self.rows_a_block
        force = np.zeros((0, self.n))
        intervals = blocks * self._intervals * self._every
        if self._force is not None:
            force = self._force.sample(self._interval, self._done - 1, intervals + len(_CUBIC) - 1)
        out = position.reshape(blocks, -1), velocity.reshape(blocks, -1)
        for part, memory, known, found in self._parts:
            addresses = part.address, memory.address if memory else 0
            _advance(*addresses, known, found, force, self._intervals * self.n, self._every, *out)
        self._done += intervals

    def chunks(self, count: int, rows: int) -> Iterator[Chunk]:
        while count > 0:
            size = math.ceil(min(rows, count) / self.rows_a_block) * self.rows_a_block
            position, velocity = np.empty((2, size, self.n))
            self.fill(position, velocity)
            yield Chunk(position[:count], velocity[:count])
            count -= size


@once_for_each
def _parts(
    vessel: Vessel, interval: float, steps: int, forced: bool, may_join: bool
) -> tuple[int, list[tuple[StepMaps, Record]]]:
    """How many intervals make a block, and each part's maps over one, with their record."""
    parts = maps_by_part(vessel, _CUBIC, interval / steps, steps, forced=forced)

    def cost(intervals: int) -> float:
        return sum(
            in_panels(len(maps.last) + 2 * maps.dofs.size * intervals)
            * (maps.last.shape[1] + maps.dofs.size * (intervals - 1))
            / intervals
            for maps in parts
        )

    may_join = may_join and forced and not parts[0].memory
    intervals = min(range(1, _MOST_INTERVALS + 1), key=cost) if may_join else 1
    joined = [maps.repeated(intervals) for maps in parts]
    return intervals, [(maps, _record(maps, vessel.n)) for maps in joined]


def _record(maps: StepMaps, n: int) -> Record:
    (states, inputs), m = maps.last.shape, maps.dofs.size
    positions, velocities = np.split(np.array(maps.motions), 2, axis=1)
    matrix = np.vstack([maps.last, *positions, *velocities])
    return Record(
        _PART,
        maps=panels_of(matrix),
        zeros=np.zeros(in_panels(len(matrix))),
        taps=indices(n * np.arange((inputs - states) // m)[:, None] + maps.dofs),
        places=indices(n * np.arange(len(positions))[:, None] + maps.dofs),
        states=states,
        dofs=m,
    )


@compiled("the engine")
def _advance(
    address: int,
    large_memory: int,
    known: Array,
    found: Array,
    force: Array,
    hop: int,
    every: int,
    position: Array,
    velocity: Array,
) -> None:
    """Write a part's columns of `position` and `velocity` (blocks, values).

    Each block begins `hop` values further into `force`, and one in `every` is kept. `known`
    begins with the state, and `found` is room for the product.
    """
    loops_are_short()
    part = record_at(address, _PART)
    states = part.states
    taps = indices_in(part.taps)
    places = indices_in(part.places)
    first = 0
    for block in range(len(position)):
        for repeat in range(every):
            for k in range(taps.size):
                known[np.uint64(states + k)] = at(force, first + taps[k])
            add_product(vector(part.zeros), part.maps, known, found)
            for k in range(states):
                known[k] = found[k]
            if large_memory:
                exchange_with(large_memory, known, 2 * part.dofs)
            for k in range(0 if repeat else places.size):
                position[block, places[k]] = at(found, states + k)
                velocity[block, places[k]] = at(found, states + places.size + k)
            first += hop
