"""The one way in which benchmarks take a time."""

import time
from collections.abc import Callable


def best_time(call: Callable[[], object], repeats: int) -> float:
    """The shortest of `repeats` calls, in seconds."""
    taken = []
    for _ in range(repeats):
        start = time.perf_counter()
        call()
        taken.append(time.perf_counter() - start)
    return min(taken)
