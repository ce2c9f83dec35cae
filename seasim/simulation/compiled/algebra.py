"""Products of small matrices, for which a call to BLAS would cost more than the arithmetic."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from seasim.arrays import Array
from seasim.compiled.jit import inlined
from seasim.simulation.compiled.records import aligned, pointer, structured

_WIDTH = 32  # columns of a matrix that are summed at once
ENTRY = np.dtype([("row", np.uint32), ("column", np.uint32), ("value", np.float64)])


def for_products(matrix: Array) -> Array:
    """`matrix` as `add_product` takes it: transposed, padded to whole vectors, and aligned."""
    return aligned(np.pad(matrix.T, ((0, 0), (0, -len(matrix) % _WIDTH))))


@intrinsic
def _add_columns(context: Any, matrix: Any, stride: Any, rows: Any, vector: Any, out: Any) -> Any:
    """out[:_WIDTH] += matrix[:rows, :_WIDTH]ᵀ·vector, with the sums held in vector registers.

    Left to itself, the compiler stores and reloads them for each row, which is far slower.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        matrix, stride, rows, vector, out = arguments
        wide = ir.VectorType(ir.DoubleType(), _WIDTH)
        first, everywhere = ir.IntType(32)(0), ir.VectorType(ir.IntType(32), _WIDTH)(None)
        out = builder.bitcast(out, wide.as_pointer())
        total = cgutils.alloca_once_value(builder, builder.load(out, align=8))
        with cgutils.for_range(builder, rows) as loop:
            row = builder.gep(matrix, [builder.mul(loop.index, stride)])
            row = builder.load(builder.bitcast(row, wide.as_pointer()), align=8)
            factor = builder.load(builder.gep(vector, [loop.index]))
            factor = builder.insert_element(wide(None), factor, first)
            product = builder.fmul(
                row, builder.shuffle_vector(factor, factor, everywhere), flags=["contract"]
            )
            builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)
        builder.store(builder.load(total), out, align=8)

    return types.void(matrix, types.int64, types.int64, vector, out), generate


@inlined
def add_product(prepared: Array, vector: Array, out: Array) -> None:
    """out += matrix·vector, for a matrix from `for_products`. `out` must be padded likewise."""
    rows, columns = prepared.shape
    for j in range(0, columns, _WIDTH):
        _add_columns(pointer(prepared, j), columns, rows, pointer(vector, 0), pointer(out, j))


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
