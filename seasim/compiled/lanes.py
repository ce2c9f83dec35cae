"""Several floats side by side, as one value that stays in the processor's vector registers.

The compiler finds these by itself only for long loops, and a hull has few degrees of freedom.
Lanes do arithmetic with each other and with a number, which counts for every lane.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from seasim.compiled.jit import inlined

LANES = 4  # that one instruction takes on most processors; any constant width works


class _Lanes(types.Type):
    def __init__(self, width: int) -> None:
        self.width = width
        super().__init__(f"Lanes({width})")


@register_model(_Lanes)
class _InRegisters(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        super().__init__(manager, lanes, ir.VectorType(ir.DoubleType(), lanes.width))


def _place(context: Any, builder: Any, array: Any, arguments: Any, kind: Any) -> Any:
    """A pointer to a `kind`, from the first two arguments: the array and the offset."""
    data = context.make_array(array)(context, builder, arguments[0]).data
    place = builder.gep(data, [arguments[1]])
    return builder.bitcast(place, context.get_value_type(kind).as_pointer())


def _holds_floats(array: Any) -> bool:
    return isinstance(array, types.Array) and array.layout == "C" and array.dtype == types.float64


@intrinsic(prefer_literal=True)
def load(context: Any, array: Any, offset: Any, width: Any) -> Any:
    """The `width` values that start `offset` values into a contiguous array. Nothing is checked."""
    if not (_holds_floats(array) and isinstance(width, types.IntegerLiteral)):
        return None
    lanes = _Lanes(width.literal_value)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_place(context, builder, array, arguments, lanes), align=8)

    return lanes(array, types.int64, width), generate


@intrinsic
def store(context: Any, array: Any, offset: Any, lanes: Any) -> Any:
    """The reverse of `load`."""
    if not (_holds_floats(array) and isinstance(lanes, _Lanes)):
        return None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _place(context, builder, array, arguments, lanes), align=8)

    return types.void(array, types.int64, lanes), generate


@intrinsic
def at(context: Any, array: Any, offset: Any) -> Any:
    """One value, as `load` finds it. Indexing would first test for a negative index."""
    if not _holds_floats(array):
        return None

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_place(context, builder, array, arguments, types.float64))

    return types.float64(array, types.int64), generate


def _as_lanes(context: Any, builder: Any, value: Any, kind: Any, lanes: _Lanes) -> Any:
    if kind == lanes:
        return value
    index, empty = ir.IntType(32), context.get_value_type(lanes)(None)
    first = builder.insert_element(
        empty, context.cast(builder, value, kind, types.float64), index(0)
    )
    return builder.shuffle_vector(first, first, ir.VectorType(index, lanes.width)(None))


def _result_type(left: Any, right: Any) -> Any:
    lanes = left if isinstance(left, _Lanes) else right
    fits = all(x == lanes or isinstance(x, types.Float | types.Integer) for x in (left, right))
    return lanes if fits and isinstance(lanes, _Lanes) else None


def _define(instruction: str, *operators: Any) -> None:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = zip(arguments, signature.args, strict=True)
        left, right = (_as_lanes(context, builder, *each, signature.return_type) for each in given)
        return getattr(builder, instruction)(left, right, flags=["contract"])

    for each in operators:
        type_callable(each)(lambda context: _result_type)
        for kinds in (_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes):
            lower_builtin(each, *kinds)(generate)


_define("fadd", operator.add, operator.iadd)
_define("fsub", operator.sub, operator.isub)
_define("fmul", operator.mul, operator.imul)
_define("fdiv", operator.truediv)


@intrinsic
def root(context: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = arguments[0].type
        name = f"llvm.sqrt.v{lanes.width}f64"
        function = get_or_insert_function(builder.module, ir.FunctionType(kind, [kind]), name)
        return builder.call(function, arguments)

    return lanes(lanes), generate


@intrinsic
def total(context: Any, lanes: Any) -> Any:
    """The sum of the lanes, whose count is a power of two."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        value, width, index = arguments[0], lanes.width, ir.IntType(32)
        while (width := width // 2) > 0:
            halves = (ir.VectorType(index, width)([*range(k, k + width)]) for k in (0, width))
            value = builder.fadd(*(builder.shuffle_vector(value, value, half) for half in halves))
        return builder.extract_element(value, index(0))

    return types.float64(lanes), generate


@intrinsic
def if_above(context: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, `then` if left > right. All but `left` may be numbers."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = zip(arguments, signature.args, strict=True)
        a, b, *choices = (_as_lanes(context, builder, *each, left) for each in given)
        return builder.select(builder.fcmp_ordered(">", a, b), *choices)

    return left(left, right, then, otherwise), generate


@inlined
def larger(lanes: Any, other: Any) -> Any:
    return if_above(lanes, other, lanes, other)


@inlined
def smaller(lanes: Any, other: Any) -> Any:
    return if_above(lanes, other, other, lanes)
