"""Products of small matrices, for which a call to BLAS would cost more than the arithmetic."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.compiled.lanes import at, load, store
from seasim.simulation.compiled.records import ARRAY, items, structured, vector

PANEL = 32  # rows of a matrix whose sums stay in registers together
ENTRY = np.dtype([("row", np.uint32), ("column", np.uint32), ("value", np.float64)])
_INDEX = np.dtype([("index", np.int64)])
# A matrix in panels of rows. Each keeps only its columns that are not zero.
PANELS = np.dtype([("values", ARRAY), ("columns", ARRAY), ("ends", ARRAY)])


def in_panels(size: int) -> int:
    """`size`, rounded up to whole panels."""
    return size + -size % PANEL


def indices(values: Any) -> Array:
    """Whole numbers for an `ARRAY` field. Compiled code reads them with `index`."""
    return structured(_INDEX, index=np.ravel(values))


@inlined
def index(field: Any, k: int) -> int:
    return items(field, _INDEX)[np.uint64(k)].index


def panels_of(matrix: Array) -> dict[str, Array]:
    """The fields of a `PANELS`."""
    padded = np.zeros((in_panels(len(matrix)), matrix.shape[1]))
    padded[: len(matrix)] = matrix
    panels = padded.reshape(-1, PANEL, matrix.shape[1]).swapaxes(1, 2)
    used = panels.any(axis=2)
    columns, ends = np.nonzero(used)[1], used.sum(axis=1).cumsum()
    return {"values": panels[used], "columns": indices(columns), "ends": indices(ends)}


@inlined
def add_product(start: Array, panels: Any, x: Array, out: Array) -> None:
    """out = start + matrix·x. `start` and `out` are whole panels long."""
    values, k = vector(panels.values), 0
    for panel in range(panels.ends.rows):
        total, end = load(start, panel * PANEL, PANEL), index(panels.ends, panel)
        while k < end:
            total += load(values, k * PANEL, PANEL) * at(x, index(panels.columns, k))
            k += 1
        store(out, panel * PANEL, total)


def entries_of(sparse: Any) -> Array:
    """A SciPy sparse matrix as `add_sparse_product` takes it."""
    listed = sparse.tocoo()
    return structured(ENTRY, row=listed.row, column=listed.col, value=listed.data)


@inlined
def add_sparse_product(entries: Array, vector: Array, out: Array) -> None:
    for k in range(entries.size):
        out[entries[k].row] += entries[k].value * vector[entries[k].column]


@inlined
def dot(a: Array, b: Array) -> float:
    """Over the length of `a`."""
    total = 0.0
    for k in range(a.size):
        total += a[k] * b[k]
    return total
