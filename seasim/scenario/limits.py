"""Refuse a scenario that is too large or too deep before it costs time or memory."""

import re
from pathlib import Path
from typing import Any

from seasim.arrays import LARGEST
from seasim.errors import InputError
from seasim.limits import MOST_DEPTH, check_depth

_MOST_CHARACTERS = 2**24
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]++|\\.|"(?!""))*+(?:"{3,5})?|"(?:[^"\\\n]++|\\.)*+"?'
    r"|'''(?:[^']++|'(?!''))*+(?:'{3,5})?|'[^'\n]*+'?|#[^\n]*",
    re.S,
)
_DEEP_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MOST_DEPTH}}}")


def check_text(path: Path, text: str) -> None:
    if len(text) > _MOST_CHARACTERS:
        raise InputError(
            f"{path}: it is past the limit of {_MOST_CHARACTERS >> 20} MiB for a scenario. "
            "Put long series in files of their own."
        )
    bare, depth = _STRING_OR_COMMENT.sub("_", text), 0
    for bracket in re.finditer(r"[][{}]", bare):
        depth = max(depth + (1 if bracket[0] in "[{" else -1), 0)
        check_depth(path, depth)
    if _DEEP_KEY.search(bare):
        check_depth(path, MOST_DEPTH + 1)
    if re.search(r"(?<![\w.])\w{1000}", bare):
        raise InputError(f"{path}: a number or a key is past the limit of 1000 characters.")


def check_values(path: Path, value: Any, key: tuple[str, ...] = (), depth: int = 0) -> None:
    check_depth(path, depth)
    if isinstance(value, dict):
        for name, item in value.items():
            check_values(path, item, (*key, name), depth + 1)
    elif isinstance(value, list):
        for item in value:
            check_values(path, item, key, depth + 1)
    elif (
        isinstance(value, int | float)
        and key[-1] != "seed"
        and LARGEST < abs(value) != float("inf")
    ):
        raise InputError(
            f"{path}: '{'.'.join(key)}' is past the limit of {LARGEST:g}. Check its unit."
        )
