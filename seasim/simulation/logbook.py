"""The rows that a `Stepper` has been through."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from seasim.arrays import Array
from seasim.simulation.engines.chunk import Chunk
from seasim.simulation.engines.step_by_step import StepByStep

ROWS = 2**10  # of a page
_MOST_VALUES = 2**26  # half a gigabyte, past which the earliest pages are dropped


class Page:
    """Room for the rows from the step `first` on. `fill` takes one step and writes its row."""

    def __init__(self, engine: StepByStep, first: int, with_forces: bool) -> None:
        self.first = first
        self.motion, self.outputs = engine.room(ROWS, with_forces)
        self.applied = np.zeros((ROWS, engine.vessel.n)) if with_forces else None
        self.fill = engine.stepping(self.motion, self.outputs)


class Logbook:
    """Its pages hold every step from `first` to the present one."""

    def __init__(self, engine: StepByStep, with_forces: bool) -> None:
        self._engine, self._with_forces = engine, with_forces
        self._pages: list[Page] = []
        self.first = 0
        self.has_dropped = False

    def begin_at(self, step: int, is_written: bool = True) -> None:
        """Forget all rows. Unless it `is_written` now, that of this step is left out."""
        self._pages = [page := Page(self._engine, step, self._with_forces)]
        self.first, self.has_dropped = step + (not is_written), False
        if is_written:
            self._engine.write_row(page.motion, page.outputs, 0)

    def page_for(self, step: int) -> Page:
        """For writing that step, which follows the last. Any later rows are given up."""
        self._pages = [page for page in self._pages if page.first <= step]
        if step == (last := self._pages[-1]).first + ROWS:
            self._pages.append(Page(self._engine, step, self._with_forces))
            if len(self._pages) * (last.motion.size + last.outputs.size) > _MOST_VALUES:
                del self._pages[0]
                self.first, self.has_dropped = self._pages[0].first, True
        return self._pages[-1]

    def has(self, step: int, last: int, motion: Array) -> bool:
        """Whether the row of `step`, up to the `last` one written, is at that `motion` (2, n)."""
        if not self.first <= step <= last:
            return False
        page = self._pages[(step - self._pages[0].first) // ROWS]
        return np.array_equal(page.motion[:2, step - page.first], motion)

    def chunks(self, first: int, last: int) -> Iterator[Chunk]:
        """Copies of the rows of those steps, and of all between."""
        skipped = (first - self._pages[0].first) // ROWS
        for page in self._pages[skipped : (last - self._pages[0].first) // ROWS + 1]:
            rows = slice(max(first - page.first, 0), last + 1 - page.first)
            chunk = self._engine.chunk_of(page.motion[:, rows].copy(), page.outputs[rows].copy())
            yield (
                chunk if page.applied is None else replace(chunk, applied=page.applied[rows].copy())
            )
