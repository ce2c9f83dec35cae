"""Remember what follows from a value that cannot change."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

Owner = TypeVar("Owner")
Found = TypeVar("Found")


def once_for_each(function: Callable[[Owner], Found]) -> Callable[[Owner], Found]:
    """Work something out once for each object, and forget it along with that object."""
    known: WeakKeyDictionary[Owner, Found] = WeakKeyDictionary()

    @wraps(function)
    def recall(owner: Owner) -> Found:
        if owner not in known:
            known[owner] = function(owner)
        return known[owner]

    return recall
