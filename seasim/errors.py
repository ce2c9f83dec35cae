"""The exceptions and the warning that seasim raises."""

import difflib
import logging
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from types import FrameType


class InputError(ValueError):
    """Bad input. The message names the place, what was found and what to do."""


class DivergenceError(InputError):
    """The motion grows without bound, so there is no result to return."""


class SeasimWarning(UserWarning):
    """Doubtful input, or a choice that seasim made on the user's behalf."""


_gathered: ContextVar[list[str] | None] = ContextVar("gathered", default=None)


def warn(message: str) -> None:
    """Issue a `SeasimWarning` that points at the caller's own line."""
    if (messages := _gathered.get()) is not None:
        messages += [message] * (message not in messages)
        return
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__name__", "").startswith("seasim."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, SeasimWarning, stacklevel=level)


def announce(message: str) -> None:
    """Say at once what is about to happen. Commands print it; a program can, by `logging`."""
    logging.getLogger("seasim").info(message)


@contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Gather each distinct `SeasimWarning` in a list; other warnings show as usual."""
    messages: list[str] = []
    with warnings.catch_warnings():
        warnings.simplefilter("always", SeasimWarning)
        show = warnings.showwarning

        def gather(message, category, *place):  # type: ignore[no-untyped-def]
            if not issubclass(category, SeasimWarning):
                show(message, category, *place)
            elif str(message) not in messages:
                messages.append(str(message))

        warnings.showwarning = gather
        yield messages


@contextmanager
def thread_warnings() -> Iterator[list[str]]:
    """Gather this thread's own warnings; `collected_warnings` changes state that threads share."""
    messages: list[str] = []
    token = _gathered.set(messages)
    try:
        yield messages
    finally:
        _gathered.reset(token)


@contextmanager
def naming(source: object) -> Iterator[None]:
    """Say of which file a complaint is."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def suggest(word: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown name: the nearest choice, or else all of them."""
    choices = list(choices)
    nearest = difflib.get_close_matches(str(word).lower(), choices, n=1)
    return f"Did you mean '{nearest[0]}'?" if nearest else f"Choose from: {', '.join(choices)}."


def check_choice(name: str, value: str, choices: Iterable[str]) -> None:
    choices = list(choices)
    if value not in choices:
        raise InputError(f"{name}: {value!r} is not known. {suggest(value, choices)}")
