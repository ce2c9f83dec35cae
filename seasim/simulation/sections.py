"""Many small matrices in one buffer, since each array passed to a kernel costs time."""

from collections.abc import Mapping

import numpy as np

from seasim.arrays import Array

# Of the forces:
STEADY, DRAG, TAKE_OFFS, LINES, LINE_TABLE, CALLBACKS, LINEAR = range(7)
# Of the stepping engine:
STEP, CORRECTION, MEMORY, FORCING, STATE, WORK = range(7, 13)
COUNT = 13
_ALIGNMENT = 8  # values


class Sections:
    """`layout[k]` is the start, rows and columns of section k in `buffer`, or zeros."""

    def __init__(self, matrices: Mapping[int, Array]) -> None:
        self.layout = np.zeros((COUNT, 3), dtype=np.int64)
        size = 0
        for key, matrix in matrices.items():
            self.layout[key] = size, *matrix.shape
            size += matrix.size + -matrix.size % _ALIGNMENT
        spare = np.zeros(size + _ALIGNMENT)
        start = -(spare.ctypes.data // spare.itemsize) % _ALIGNMENT
        self.buffer = spare[start : start + size]
        for key, matrix in matrices.items():
            self[key][:] = matrix

    def __getitem__(self, key: int) -> Array:
        start, rows, columns = self.layout[key]
        return self.buffer[start : start + rows * columns].reshape(rows, columns)
