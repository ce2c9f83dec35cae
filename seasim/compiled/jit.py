"""The decorators that compile, with a cache that notices a change to the shared code."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

# Sums may be reordered, so that they vectorise. NaN and infinity must still propagate.
_OPTIONS: dict[str, Any] = {"fastmath": {"reassoc", "contract", "nsz"}, "error_model": "numpy"}
_SHARED = sorted(Path(__file__).parents[1].glob("**/compiled/*.py"))
_DIGEST = hashlib.sha256(b"".join(path.read_bytes() for path in _SHARED)).hexdigest()[:8]


def _stamped(function: Any) -> Any:
    """numba watches only a function's own file, but it names the cache after the function."""
    function.__qualname__ += f"_{_DIGEST}"
    return function


def compiled(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls. It runs without the GIL."""
    return numba.njit(cache=True, nogil=True, **_OPTIONS)(_stamped(function))


def inlined(function: Callable[..., Any]) -> Any:
    """Compile a function into the compiled code that calls it."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def c_function(function: Callable[..., Any], signature: Any) -> Any:
    """Compile a function that is called by its `address`."""
    return numba.cfunc(signature, cache=True, **_OPTIONS)(_stamped(function))
