"""Read a scenario file, and say where and how it is wrong."""

import os
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from seasim.errors import InputError, suggest
from seasim.formats.text import read_text
from seasim.scenario.generated import validated, whole_model
from seasim.scenario.keys import Scenario
from seasim.scenario.limits import check_text, check_values
from seasim.scenario.table import tables_in


@contextmanager
def located(path: Path, table: str) -> Iterator[None]:
    """Say in which table of which file a complaint arose."""
    try:
        yield
    except InputError as error:
        if path.suffix.lower() != ".toml":
            raise
        raise type(error)(f"{path}, [{table}]: {error}") from None


def beside(path: Path, name: str) -> Path:
    """A name in a scenario, which counts from the scenario's own folder."""
    if "\0" in name or len(name) > 4000:
        raise InputError(f"{name[:40]!r} cannot be the name of a file. Correct it.")
    return path.parent / os.path.expanduser(name.replace("\\", "/"))  # noqa: PTH111


def flat_keys(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value of nested tables, under its dotted key."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from flat_keys(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def read_scenario(path: Path) -> tuple[Scenario, str]:
    """The scenario in a TOML file, and its text."""
    text = read_text(path)
    check_text(path, text)
    try:
        document = tomllib.loads(text)
        check_values(path, document)
        return completed(path, document), text
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}. {_toml_remedy(text, error)}") from None
    except ValidationError as error:
        # A misspelt key also leaves the right one missing; the first is the cause.
        first = min(error.errors(), key=lambda found: found["type"] != "extra_forbidden")
        line = _line_of(text, first["loc"]) if first["type"] != "missing" else None
        place = f"{path}, line {line}" if line else str(path)
        raise InputError(f"{place}: {explained(first)}") from None


def is_openfast(name: Any) -> bool:
    return isinstance(name, str | Path) and Path(name).suffix.lower() == ".fst"


def completed(path: Path, tables: dict[str, Any]) -> Scenario:
    """Of the scenario at `path`, with the tables of any OpenFAST model that it names."""
    if isinstance(tables.get("hydro"), dict) and is_openfast(name := tables["hydro"].get("file")):
        from seasim.scenario.openfast import with_model  # which loads numba

        tables = with_model(path.parent, beside(path, name), tables)
    return validated(tables)


def _toml_remedy(text: str, error: Exception) -> str:
    found = re.search(r"line (\d+)", str(error))
    line = text.split("\n")[int(found[1]) - 1] if found else ""
    if "\\" in line:
        return "Write a path with forward slashes, or between single quotes."
    if re.search(r"= *-?\d+,\d", line):
        return "Write numbers with a decimal point."
    return "Text needs straight double quotes, and each key its own line."


def explained(error: Any) -> str:
    location = error["loc"]
    key = ".".join(str(part + 1 if isinstance(part, int) else part) for part in location)
    if error["type"] == "extra_forbidden":
        table: Any = whole_model()
        for part in location[:-1]:
            table = table if isinstance(part, int) else tables_in(table)[part]
        remedy = _home_of(location[-1]) or suggest(location[-1], table.model_fields)
        return f"unknown key '{key}'. {remedy}"
    if error["type"] == "missing":
        return f"'{key}' is missing. Add it."
    wanted = error["msg"].replace("Input should", "it should").replace("List should", "it should")
    if error["type"] == "list_type" and isinstance(error["input"], dict):
        return f"'{key}' is a list of tables. Begin each with [[{key}]]."
    if error["type"] == "list_type" and error["input"] in (True, False) and _home_of(key):
        return f"'{key}' is in the wrong place. {_home_of(key)}"
    if error["type"] in ("string_too_short", "string_too_long"):
        wanted = "the limits of a name are 1 to 200 characters"
    if error["type"] == "model_type":
        wanted = f"it should be a table, begun by the line [{key}]"
    return f"'{key}' is {repr(error['input'])[:80]}, but {wanted}."


def _home_of(key: str) -> str:
    """The remedy for a misplaced key, if just one table has it."""
    homes = [name for name, table in tables_in(whole_model()).items() if key in table.model_fields]
    return f"It belongs under [{homes[0]}]." if len(homes) == 1 else ""


def _line_of(text: str, location: tuple[Any, ...]) -> int | None:
    """The line that sets a key, where only one can be meant."""
    names = [part for part in location if isinstance(part, str)]
    table: list[str] = []
    matches = []
    for number, line in enumerate(text.split("\n"), 1):
        if header := re.match(r"\s*\[+\s*([\w.-]+)\s*\]+\s*(#|$)", line):
            found = table = header[1].split(".")
        elif key := re.match(r"\s*([\w.-]+)\s*=", line):
            found = table + key[1].split(".")
        else:
            continue
        if found == names:
            matches.append(number)
    return matches[0] if len(matches) == 1 else None
