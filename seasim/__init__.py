"""Time-domain motions of ships, floating platforms and wave energy converters."""

import ast
from importlib import import_module
from pathlib import Path
from typing import Any

# Names load on first use, so that the command line starts without NumPy or numba.
_MODULE_OF = {
    alias.name: line.module
    for line in ast.parse(Path(__file__).with_name("__init__.pyi").read_bytes()).body
    if isinstance(line, ast.ImportFrom)
    for alias in line.names
}
__all__ = sorted(name for name in _MODULE_OF if not name.startswith("_"))


def __getattr__(name: str) -> Any:
    if (module := _MODULE_OF.get(name)) is None:
        raise AttributeError(f"module 'seasim' has no attribute {name!r}")
    globals()[name] = getattr(import_module(module), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *_MODULE_OF})
