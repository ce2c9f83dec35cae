"""The one place where text files are found, decoded and split into numbers."""

import codecs
import math
import re
from pathlib import Path

from seasim.errors import InputError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Fortran drops the space before a minus sign in a full column, and the E of a long exponent.
_FORTRAN = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d{3})(?![\d.]))?", re.I)
_NOT_FINITE = re.compile(r"[+-]?(nan|inf|infinity|\*{3,})", re.I)


def read_bytes(path: Path, count: int = -1) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(count)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the name and the folder.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}).") from error


def read_text(path: Path) -> str:
    """The file's text with plain line ends, whatever encoding it was saved in."""
    raw = read_bytes(path)
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if raw.startswith(mark)), None)
    if encoding is None and raw[:200].count(0) > len(raw[:200]) // 3:
        encoding = "utf-16-le" if raw[0] else "utf-16-be"
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # A Windows code page only changes titles and comments, never the numbers.
        text = raw.decode(encoding or "cp1252", errors="replace")
    text = text.rstrip("\x1a")  # the end-of-file mark of DOS
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file, or it is damaged. Export it again.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def sibling(path: Path, name: str) -> Path | None:
    """The file called `name` in the folder of `path`, in any letter case."""
    exact = path.parent / name
    if exact.is_file():
        return exact
    if not path.parent.is_dir():
        return None
    matches = (p for p in sorted(path.parent.iterdir()) if p.name.lower() == name.lower())
    return next((match for match in matches if match.is_file()), None)


def leading_numbers(line: str) -> tuple[list[float], str]:
    """The numbers with which a line starts, and the first word that is not one."""
    words = line.split()
    if "_" not in line:
        try:
            return list(map(float, words)), ""
        except ValueError:
            pass
    values: list[float] = []
    for word in words:
        parts = _fortran_numbers(word)
        if parts is None:
            return values, word
        values += parts
    return values, ""


def _fortran_numbers(word: str) -> list[float] | None:
    if _NOT_FINITE.fullmatch(word):
        return [math.nan]
    values, start = [], 0
    while start < len(word):
        match = _FORTRAN.match(word, start)
        if match is None or (start and word[start] not in "+-"):
            return None
        values.append(float(f"{match[1]}e{match[2] or match[3] or 0}"))
        start = match.end()
    return values


def finite_numbers(path: Path, number: int, line: str) -> list[float]:
    """Every word of line `number` as a finite number."""
    values, word = leading_numbers(line)
    if word:
        remedy = "Correct the line, or export the file again."
        if "," in word or ";" in word:
            remedy = "Separate the numbers with spaces, and write them with decimal points."
        raise InputError(f"{path}, line {number}: '{word[:40]}' is not a number. {remedy}")
    if not all(map(math.isfinite, values)):
        raise InputError(
            f"{path}, line {number}: found NaN or an overflow in '{' '.join(line.split())[:90]}'. "
            "The solve failed there: run it again, or remove that frequency from every file."
        )
    return values


def check_last_number(path: Path, text: str) -> None:
    """Refuse a file that stops inside its last number, where the rest would still parse."""
    if text[-1:].isspace():
        return
    lines = text.rsplit("\n", 2)
    if len(lines) < 2 or not lines[-2].split():
        return
    last, above = lines[-1].split()[-1], lines[-2].split()[-1]
    exponent = re.compile(r"[ED][+-]\d\d+$", re.I)
    if exponent.search(above) and not exponent.search(last):
        raise InputError(
            f"{path}, line {text.count(chr(10)) + 1}: the file ends at '{last[:40]}', inside a "
            "number, so it was cut off. Copy or export it again."
        )
