"""The decorators that compile, with a cache that notices a change to the shared code."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from threading import Lock
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils, event
from numba.extending import intrinsic

from seasim.arrays import Array
from seasim.errors import announce

# Sums may be reordered, so that they vectorise. NaN and infinity must still propagate.
_OPTIONS: dict[str, Any] = {"fastmath": {"reassoc", "contract", "nsz"}, "error_model": "numpy"}
_SHARED = sorted(Path(__file__).parents[1].glob("**/compiled/*.py"))
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SHARED)).hexdigest()[:8]


class _Announcer(event.Listener):
    """Says so when a function is not in the cache, since compiling it takes a second or so."""

    def __init__(self) -> None:
        self.waiting: dict[tuple[str, str], str] = {}  # by module and name

    def on_start(self, started: Any) -> None:
        if what := self.waiting.pop((started.data["module"], started.data["qualname"]), None):
            announce(f"Compiling {what} for this machine. Later runs skip this.")

    def on_end(self, ended: Any) -> None:
        pass


_ANNOUNCER = _Announcer()
event.register("numba:run_pass", _ANNOUNCER)


def _stamped(function: Any, what: str) -> Any:
    """numba watches only a function's own file, but it names the cache after the function."""
    function.__qualname__ += f"_{_DIGEST}"
    _ANNOUNCER.waiting[function.__module__, function.__qualname__] = what
    return function


def compiled(what: str) -> Callable[[Callable[..., Any]], Any]:
    """Compile a function that Python calls, and name it to users as `what`. It frees the GIL."""
    return lambda function: numba.njit(cache=True, nogil=True, no_cfunc_wrapper=True, **_OPTIONS)(
        _stamped(function, what)
    )


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a function into the compiled code that calls it. It can make no new array.

    So it need not count references to those that it is given, which would cost more than its work.
    """
    returns_view = function.__annotations__.get("return") is Array  # numba then insists on it
    options = _OPTIONS | {"_nrt": returns_view}
    return numba.njit(forceinline=True, no_cpython_wrapper=True, no_cfunc_wrapper=True, **options)(
        function
    )


class ByAddress:
    """A function that compiled code reaches by `call_at`. It is compiled when first needed."""

    def __init__(self, function: Callable[..., int], signature: Any, what: str) -> None:
        self._function, self._signature = _stamped(function, what), signature
        self._compiled, self._lock = None, Lock()

    @property
    def address(self) -> int:
        with self._lock:
            build = numba.cfunc(self._signature, cache=True, **_OPTIONS)
            self._compiled = compiled = self._compiled or build(self._function)
        return int(compiled.address)


@intrinsic
def call_at(context: Any, address: Any, values: Any) -> Any:
    """Call a function that returns an integer, with a tuple of exactly the types that it takes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        given = cgutils.unpack_tuple(builder, arguments[1])
        kind = ir.FunctionType(ir.IntType(64), [value.type for value in given])
        return builder.call(builder.inttoptr(arguments[0], kind.as_pointer()), given)

    return numba.int64(numba.int64, values), generate


@intrinsic
def loops_are_short(context: Any) -> Any:
    """Keep the calling function's loops plain. Over a few values, unrolling them costs time."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.function.attributes.add("optsize")

    return numba.void(), generate
