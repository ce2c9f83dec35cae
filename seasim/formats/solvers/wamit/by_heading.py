"""Wave forces, motions and mean drift, matched to the frequencies and modes of the ``.1``."""

from collections.abc import Callable

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.wamit.run_files import RunFiles
from seasim.formats.solvers.wamit.tables import Table, by_heading, mean_drift

Layout = Callable[[Table], tuple[Array, ...]]
# How far two ways to the same force may differ on a fair mesh.
_FIRST_ORDER, _MEAN_DRIFT = 0.1, 0.25


class ByHeading:
    """`column` holds the values of column 1, and `order` sorts them by frequency."""

    def __init__(
        self, files: RunFiles, column: Array, order: Array, modes: Array, notes: list[str]
    ) -> None:
        self.files, self.column, self.order, self.modes = files, column, order, modes
        self.notes = notes
        self.headings: Array | None = None

    def forces(self) -> Array | None:
        files = self.files
        if not (files.beside(".3") or files.beside(".2")):
            if files.beside(".3fk") and files.beside(".3sc"):
                return self._matched(".3fk", by_heading) + self._matched(".3sc", by_heading)
            if not files.only_listed:
                return self._first_of(by_heading, _FIRST_ORDER, ".3", ".2")
        if not (present := self._present(".3", ".2")):
            return None
        force = self._matched(present[0], by_heading)
        self._compare(force, present, by_heading, _FIRST_ORDER)
        return force

    def motions(self) -> Array | None:
        return self._first_of(by_heading, 0.0, ".4")

    def drift(self) -> Array | None:
        return self._first_of(mean_drift, _MEAN_DRIFT, ".9", ".8", ".7")

    def _present(self, *suffixes: str) -> list[str]:
        """The numeric files, or if there are none the tables of the ``.out``."""
        own = [suffix for suffix in suffixes if self.files.beside(suffix)]
        return own or [suffix for suffix in suffixes if self.files.has(suffix)]

    def _name(self, suffix: str) -> str:
        file = self.files.beside(suffix)
        return file.name if file else f"the {suffix} table of {self.files.path.stem}.out"

    def _first_of(self, layout: Layout, tolerance: float, *suffixes: str) -> Array | None:
        """What a simulation can do without is left out, with a note, if it is unusable."""
        present = self._present(*suffixes)
        for k, suffix in enumerate(present):
            if (values := self._optional(suffix, layout)) is not None:
                self._compare(values, present[k:], layout, tolerance)
                return values
        return None

    def _optional(self, suffix: str, layout: Layout) -> Array | None:
        try:
            return self._matched(suffix, layout)
        except InputError as error:
            self.notes.append(f"Left out {self._name(suffix)}. {error}")
            return None

    def _compare(self, used: Array, suffixes: list[str], layout: Layout, tolerance: float) -> None:
        for suffix in suffixes[1:]:
            if (other := self._optional(suffix, layout)) is None:
                continue
            sizes = [np.linalg.norm(values, axis=(0, 1)) for values in (used, other)]
            turns, size = self.modes % 6 >= 3, np.maximum(*sizes)
            largest = np.where(turns, size[turns].max(initial=0), size[~turns].max(initial=0))
            judged = (np.minimum(*sizes) > 0) & (size > 0.1 * largest)
            gap = np.linalg.norm(used - other, axis=(0, 1))[judged] / size[judged]
            if gap.max(initial=0) > tolerance:
                first, second = self._name(suffixes[0]), self._name(suffix)
                self.notes.append(
                    f"{first} and {second} differ by {gap.max():.0%} in mode "
                    f"{self.modes[judged][gap.argmax()] + 1}, so the mesh is too coarse or they "
                    f"are not of one run. The first is used; move it away to use the other."
                )

    def _matched(self, suffix: str, layout: Layout) -> Array:
        table, path = self.files.table(suffix), self.files.path
        own, headings, values, present = layout(table)
        if own.size != self.column.size or not np.allclose(own, self.column, rtol=1e-4, atol=0):
            raise InputError(
                f"{table.path} has {own.size} periods and {path.name} has {self.column.size}, and "
                "they are not the same. One is cut off, or they come from different runs: copy "
                "both again."
            )
        if self.headings is not None and not (
            headings.shape == self.headings.shape
            and np.allclose(headings, self.headings, atol=0.51)
        ):
            raise InputError(f"{table.path} has other headings than the wave forces.")
        missing = np.setdiff1d(self.modes, np.flatnonzero(present))
        if missing.size and layout is not mean_drift:
            raise InputError(
                f"{table.path} has no rows for mode {missing[0] + 1}, which {path.name} has. "
                "Solve the same modes for radiation and diffraction."
            )
        self.headings = headings if self.headings is None else self.headings
        padded = np.pad(values, ((0, 0), (0, 0), (0, self.modes[-1] + 1)))
        return padded[self.order][..., self.modes]
