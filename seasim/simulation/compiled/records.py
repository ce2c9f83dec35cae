"""Named fields that Python fills and compiled code reads, at an address that does not change."""

import math
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from seasim.arrays import Array

# A field of any size. Compiled code opens it with `vector`, `matrix` or `items`.
ARRAY = np.dtype([("address", np.int64), ("rows", np.int64), ("columns", np.int64)])
_ALIGNMENT = 64  # bytes


class Record:
    """One value of a structured `dtype`. It holds its own copy of each `ARRAY` field.

    A field that is not given is zero, or empty. One with fields of its own takes a dict.
    """

    def __init__(self, dtype: np.dtype[Any], **fields: Any) -> None:
        self._value = np.zeros(1, dtype)
        self._arrays: dict[str, Array] = {}
        self.address = self._value.ctypes.data
        self._fill(self._value, fields, "")

    def _fill(self, target: Array, fields: dict[str, Any], within: str) -> None:
        for name, value in fields.items():
            if isinstance(value, dict):
                self._fill(target[name], value, f"{within}{name}.")
            elif target.dtype[name] == ARRAY:
                self._arrays[within + name] = array = aligned(value)
                target[name] = array_field(array)
            else:
                target[name] = value

    def __getitem__(self, name: str) -> Any:
        """An array as compiled code sees it, or the present value of any other field."""
        return self._arrays[name] if name in self._arrays else self._value[name][0]

    def __setitem__(self, name: str, value: Any) -> None:
        (self._arrays[name] if name in self._arrays else self._value[name])[...] = value

    def view(self, name: str) -> Array:
        """(1,): a field that is one number, which changes as that does."""
        return self._value[name]

    def renew(self, name: str, values: Any) -> None:
        """Give an `ARRAY` field other values, of any shape."""
        self._fill(self._value, {name: values}, "")


def array_field(array: Array) -> tuple[int, int, int]:
    """The value of an `ARRAY` field. The caller must keep `array` alive."""
    return array.ctypes.data, len(array), math.prod(array.shape[1:])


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
def pointer(context: Any, array: Any, offset: Any) -> Any:
    """The place of the value that lies `offset` values into a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        return builder.gep(data, [arguments[1]])

    if array.layout != "C":
        return None
    return types.CPointer(array.dtype)(array, types.int64), generate


# These views need no reference counting, which would cost more than a step's arithmetic. They
# are written as intrinsics because `numba.carray` takes ten times as long to compile.


@intrinsic
def record_at(context: Any, address: Any, dtype: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.inttoptr(arguments[0], context.get_value_type(dtype.dtype))

    return dtype.dtype(types.int64, dtype), generate


@intrinsic
def items(context: Any, field: Any, dtype: Any) -> Any:
    return types.Array(dtype.dtype, 1, "C")(field, dtype), _view


@intrinsic
def vector(context: Any, field: Any) -> Any:
    return types.Array(types.float64, 1, "C")(field), _view


@intrinsic
def matrix(context: Any, field: Any) -> Any:
    return types.Array(types.float64, 2, "C")(field), _view


def _view(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, whole = signature.return_type, context.get_value_type(types.int64)
    field = builder.bitcast(arguments[0], whole.as_pointer())
    address, rows, columns = (
        builder.load(builder.gep(field, [whole(k)]), align=1) for k in range(3)
    )
    array = context.make_array(kind)(context, builder)
    size = whole(context.get_abi_sizeof(context.get_data_type(kind.dtype)))
    flat = kind.ndim == 1
    context.populate_array(
        array,
        data=builder.inttoptr(address, array.data.type),
        shape=[builder.mul(rows, columns)] if flat else [rows, columns],
        strides=[size] if flat else [builder.mul(size, columns), size],
        itemsize=size,
        meminfo=None,
    )
    return array._getvalue()
