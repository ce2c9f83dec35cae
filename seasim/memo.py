"""Remember what follows from a value that cannot change."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary, ref

Owner = TypeVar("Owner")
Found = TypeVar("Found")
Settings = ParamSpec("Settings")
_MOST_SETTINGS = 400  # a hull that turns needs two tables at 144 headings


def once_for_each(
    function: Callable[Concatenate[Owner, Settings], Found],
) -> Callable[Concatenate[Owner, Settings], Found]:
    """Work something out once for each object, and forget it along with that object.

    Any further arguments must be hashable, and only their last few values are remembered.
    """
    known: WeakKeyDictionary[Owner, Any] = WeakKeyDictionary()

    @wraps(function)
    def recall(owner: Owner, /, *settings: Settings.args, **named: Settings.kwargs) -> Found:
        if owner not in known:
            weak: Any = ref(owner)
            known[owner] = lru_cache(_MOST_SETTINGS)(lambda *a, **k: function(weak(), *a, **k))
        return known[owner](*settings, **named)

    return recall
