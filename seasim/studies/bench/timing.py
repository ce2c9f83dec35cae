"""The one way in which benchmarks take a time."""

import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import count
from typing import Any

from seasim.simulation import Vessel, simulate
from seasim.studies.status import Status
from seasim.waves import CombinedSea, Sea

# Prepares a call, which alone is timed. The number is new each time.
Contender = Callable[[int], Callable[[], object]]
_QUICK_TURNS = 2


def best_times(
    quick: Mapping[str, Contender], slow: Mapping[str, Contender], repeats: int, status: Status
) -> dict[str, float]:
    """Each contender's shortest call, in seconds.

    A shared machine has slow spells that last for seconds. So the contenders take turns, and the
    quick ones run between every two slow ones.
    """
    best, numbers = dict.fromkeys([*quick, *slow], float("inf")), count(1)

    def take(name: str, contender: Contender) -> None:
        call = contender(next(numbers))
        start = time.perf_counter()
        call()
        best[name] = min(best[name], time.perf_counter() - start)

    for name, contender in repeats * list(slow.items()):
        status(f"Timing {name}")
        take(name, contender)
        for each in quick.items():
            for _ in range(_QUICK_TURNS):
                take(*each)
    return best


def simulating(vessel: Vessel, sea: Sea, *arguments: Any, **options: Any) -> Contender:
    """`simulate`, in a sea with a new seed each time."""
    return lambda number: partial(simulate, vessel, reseeded(sea, number), *arguments, **options)


def reseeded(sea: Sea, number: int) -> Sea:
    """The sea with `number` added to its seeds, if it has any."""
    parts: list[Any] = list(sea.parts)
    parts = [replace(p, seed=p.seed + number) if hasattr(p, "seed") else p for p in parts]
    return CombinedSea(parts) if len(parts) > 1 else parts[0]
