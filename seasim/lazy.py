"""Load a package's names on first use, so that a command starts without NumPy or numba."""

import ast
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any


def names_from_stub(
    package: dict[str, Any],
) -> tuple[list[str], Callable[[str], Any], Callable[[], list[str]]]:
    """``__all__``, ``__getattr__`` and ``__dir__`` for the imports in the package's ``.pyi``."""
    module_of = {
        alias.name: line.module
        for line in ast.parse(Path(package["__file__"]).with_suffix(".pyi").read_bytes()).body
        if isinstance(line, ast.ImportFrom)
        for alias in line.names
    }

    def get(name: str) -> Any:
        if (module := module_of.get(name)) is None:
            raise AttributeError(f"module {package['__name__']!r} has no attribute {name!r}")
        package[name] = getattr(import_module(module), name)
        return package[name]

    public = sorted(name for name in module_of if not name.startswith("_"))
    return public, get, lambda: sorted({*package, *module_of})
