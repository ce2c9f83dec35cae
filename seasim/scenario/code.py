"""The files of Python that a scenario names."""

import runpy
from functools import lru_cache
from pathlib import Path
from typing import Any

from seasim.errors import InputError, announce, suggest
from seasim.formats.text import read_bytes


def named_in(file: Path, name: str) -> Any:
    """What the code in `file` defines under that `name`."""
    defined = _run(file.resolve(), read_bytes(file), str(file))
    if name not in defined:
        own = [key for key in defined if not key.startswith("_")]
        raise InputError(f"{file} defines no '{name}'. {suggest(name, own)}")
    return defined[name]


@lru_cache(16)
def _run(file: Path, content: bytes, label: str) -> dict[str, Any]:
    """Once for each `content`, so that the cases of a sweep share what was compiled from it."""
    announce(f"Running the Python code in {label}")
    try:
        return runpy.run_path(str(file))
    except (Exception, SystemExit) as error:  # the user's own code may raise anything
        raise InputError(f"cannot run {label}: {error!r}. Correct it.") from error
