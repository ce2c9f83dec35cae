"""Named fields that Python fills and compiled code reads, at an address that does not change."""

from typing import Any

import numpy as np
from numba import carray, types
from numba.extending import intrinsic

from seasim.arrays import Array
from seasim.compiled.jit import inlined

# A field of any size. Compiled code opens it with `vector`, `matrix` or `items`.
ARRAY = np.dtype([("address", np.int64), ("rows", np.int64), ("columns", np.int64)])
_ALIGNMENT = 64  # bytes


class Record:
    """One value of a structured `dtype`. It holds its own copy of each `ARRAY` field.

    A field that is not given is zero, or empty.
    """

    def __init__(self, dtype: np.dtype[Any], **fields: Any) -> None:
        self._value = np.zeros(1, dtype)
        self._arrays: dict[str, Array] = {}
        self.address = self._value.ctypes.data
        for name, value in fields.items():
            if dtype[name] == ARRAY:
                self._arrays[name] = aligned(value)
                value = array_field(self._arrays[name])
            self._value[name] = value

    def __getitem__(self, name: str) -> Any:
        """An array as compiled code sees it, or the present value of any other field."""
        return self._arrays[name] if name in self._arrays else self._value[name][0]

    def __setitem__(self, name: str, value: Any) -> None:
        (self._arrays[name] if name in self._arrays else self._value[name])[...] = value


def array_field(array: Array) -> tuple[int, int, int]:
    """The value of an `ARRAY` field. The caller must keep `array` alive."""
    return array.ctypes.data, len(array), int(np.prod(array.shape[1:]))


def structured(dtype: np.dtype[Any], **columns: Any) -> Array:
    """An array of `dtype` from its fields, each (count,) or one value for all."""
    array = np.zeros(np.broadcast_shapes(*map(np.shape, columns.values())), dtype)
    for name, values in columns.items():
        array[name] = values
    return array


def aligned(values: Any) -> Array:
    """A copy that starts on a cache line. It holds floats, unless it has fields."""
    array = np.asarray(values)
    array = array if array.dtype.names else array.astype(float, copy=False)
    spare = np.empty(array.nbytes + _ALIGNMENT, np.uint8)
    start = -spare.ctypes.data % _ALIGNMENT
    copy = spare[start : start + array.nbytes].view(array.dtype).reshape(array.shape)
    copy[...] = array
    return copy


@intrinsic
def _pointer_at(context: Any, address: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(types.voidptr))

    return types.voidptr(types.int64), generate


@intrinsic
def pointer(context: Any, array: Any, offset: Any) -> Any:
    """The place of the value that lies `offset` values into a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return builder.gep(data, [arguments[1]])

    if array.layout != "C":
        return None
    return types.CPointer(array.dtype)(array, types.int64), generate


# These views need no reference counting, which would cost more than a step's arithmetic.


@inlined
def record_at(address: int, dtype: Any) -> Any:
    return carray(_pointer_at(address), 1, dtype)[0]


@inlined
def items(field: Any, dtype: Any) -> Any:
    return carray(_pointer_at(field.address), field.rows * field.columns, dtype)


@inlined
def vector(field: Any) -> Array:
    return carray(_pointer_at(field.address), field.rows * field.columns, np.float64)


@inlined
def matrix(field: Any) -> Array:
    return carray(_pointer_at(field.address), (field.rows, field.columns), np.float64)
