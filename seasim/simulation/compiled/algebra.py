"""Products of small matrices, for which a call to BLAS would cost more than the arithmetic."""

from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import inlined, loops_are_short
from seasim.compiled.lanes import load, store
from seasim.simulation.compiled.records import ARRAY, items, structured, vector

PANEL = 32  # rows of a matrix whose sums stay in registers together
SPARSE = np.dtype([("row", np.uint32), ("column", np.uint32), ("value", np.float64)])
_INDEX = np.dtype([("index", np.uint32)])  # unsigned, to spare a test for negative ones
# A matrix in panels of rows. Each keeps only its columns that are not zero.
PANELS = np.dtype([("values", ARRAY), ("columns", ARRAY), ("ends", ARRAY)])


def in_panels(size: int) -> int:
    """`size`, rounded up to whole panels."""
    return size + -size % PANEL


def indices(values: Any) -> Array:
    """Whole numbers for an `ARRAY` field, which compiled code opens with `indices_in`."""
    return structured(_INDEX, index=np.ravel(values))


@inlined
def indices_in(field: Any) -> Array:
    return items(field, np.uint32)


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
    loops_are_short()
    values, columns, k = vector(panels.values), indices_in(panels.columns), 0
    for panel in range(panels.ends.rows):
        total, end = load(start, panel * PANEL, PANEL), indices_in(panels.ends)[panel]
        while k < end:
            total += load(values, k * PANEL, PANEL) * x[columns[np.uint64(k)]]
            k += 1
        store(out, panel * PANEL, total)


def entries_of(matrix: Any) -> Array:
    """An array, or a SciPy sparse one, as `add_sparse_product` takes it."""
    if isinstance(matrix, np.ndarray):
        rows, columns = matrix.nonzero()
        return structured(SPARSE, row=rows, column=columns, value=matrix[rows, columns])
    listed = matrix.tocoo()
    return structured(SPARSE, row=listed.row, column=listed.col, value=listed.data)


@inlined
def add_sparse_product(entries: Array, vector: Array, out: Array) -> None:
    loops_are_short()
    for k in range(entries.size):
        out[entries[k].row] += entries[k].value * vector[entries[k].column]


@inlined
def dot(a: Array, b: Array) -> float:
    """Over the length of `a`."""
    total = 0.0
    for k in range(a.size):
        total += a[k] * b[k]
    return total


@inlined
def solve_in_place(system: Array) -> None:
    """[A | b] (k, k + 1), with A positive definite and mostly zero. The answer replaces b."""
    loops_are_short()
    size = len(system)
    for i in range(size):
        for row in range(i + 1, size):
            if system[row, i] != 0:
                share = system[row, i] / system[i, i]
                for column in range(i + 1, size + 1):
                    system[row, column] -= share * system[i, column]
    for i in range(size - 1, -1, -1):
        for column in range(i + 1, size):
            system[i, size] -= system[i, column] * system[column, size]
        system[i, size] /= system[i, i]
