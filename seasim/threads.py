"""Keep BLAS on one thread: on matrices this small, more threads only wait for each other."""

import os
from functools import cache
from threading import Lock
from typing import Any


@cache
def _controller() -> Any:
    import scipy.linalg  # noqa: F401  SciPy's own BLAS must be loaded to be found
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Limit:
    """The first caller sets it and the last lifts it, on whichever threads they are."""

    def __init__(self) -> None:
        self._lock, self._callers = Lock(), 0

    def __enter__(self) -> None:
        with self._lock:
            if not self._callers:
                self._set = _controller().limit(limits=1, user_api="blas")
            self._callers += 1

    def __exit__(self, *error: object) -> None:
        with self._lock:
            self._callers -= 1
            if not self._callers:
                self._set.restore_original_limits()


_LIMIT = _Limit()


def one_blas_thread() -> _Limit:
    """A context manager that limits BLAS to one thread."""
    return _LIMIT
