"""The one place where text files are found, decoded and split into numbers."""

import codecs
import gzip
import io
import math
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.limits import MOST_BYTES, check_unpacked

_GZIP = b"\x1f\x8b"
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


_inputs: ContextVar[set[Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def noting_inputs() -> Iterator[set[Path]]:
    """Gather the files that are read. Every reader begins with `read_bytes`."""
    token = _inputs.set(inputs := set[Path]())
    try:
        yield inputs
    finally:
        _inputs.reset(token)


def read_bytes(path: Path, count: int = -1, *, limited: bool = True) -> bytes:
    if (inputs := _inputs.get()) is not None:
        inputs.add(path)
    if limited:
        check_size_on_disk(path)
    try:
        with path.open("rb") as stream:
            return stream.read(count)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"{path}: cannot be read ({cause}).") from error


def check_size_on_disk(path: Path) -> None:
    """Also the size that a packed file states. What cannot be read is left to its reader."""
    size = unpacked = 0
    with (
        suppress(OSError, ValueError, zipfile.BadZipFile, NotImplementedError),
        path.open("rb") as stream,
    ):
        size, start = path.stat().st_size, stream.read(2)
        if start == _GZIP:
            stream.seek(-4, io.SEEK_END)
            unpacked = int.from_bytes(stream.read(), "little")
            # Those bytes of a file that is cut off could be anything, but deflate has its limit.
            unpacked *= unpacked < 1100 * size
        elif start == b"PK":
            unpacked = sum(item.file_size for item in zipfile.ZipFile(stream).infolist())
    if size > MOST_BYTES:
        raise InputError(f"{path}: it is past the limit of {MOST_BYTES >> 30} GiB. Split it.")
    check_unpacked(path, unpacked)


def read_text(path: Path) -> str:
    """The file's text with plain line ends, whatever encoding it was saved in."""
    raw = read_bytes(path)
    if raw.startswith(_GZIP):
        raw = _unpacked(path, raw)
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS if raw.startswith(mark)), None)
    if encoding is None and raw[:200].count(0) > len(raw[:200]) // 3:
        encoding = "utf-16-le" if raw[0] else "utf-16-be"
    try:
        text = raw.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # A legacy code page only changes titles and comments, never the numbers.
        if path.suffix.lower() == ".toml":
            warn(
                f"{path} is not UTF-8, so it was read as Windows-1252. "
                "Save it as UTF-8 if its text looks wrong."
            )
        text = raw.decode(encoding or "cp1252", errors="replace")
    text = text.rstrip("\x1a")  # the end-of-file mark of DOS
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file, or it is damaged. Export it again.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _unpacked(path: Path, raw: bytes) -> bytes:
    chunks = []
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(raw)) as stream:
            while chunk := stream.read(2**22):
                chunks.append(chunk)
                check_unpacked(path, stream.tell())
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: not a whole gzip file ({error}). Download it again.") from None
    return b"".join(chunks)


def sibling(path: Path, name: str) -> Path | None:
    """The file called `name` in the folder of `path`, in any letter case."""
    found = find(path.parent, name)
    return found if found and found.is_file() else None


def find(folder: Path, *names: str) -> Path | None:
    """What lies at `names` below `folder`, in any letter case."""
    for name in names:
        try:
            matches = sorted(p for p in folder.iterdir() if p.name.lower() == name.lower())
        except OSError:
            return None
        if not matches:
            return None
        folder = folder / name if folder / name in matches else matches[0]
    return folder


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


def numbers_after(label: str, text: str, count: int, path: Path) -> list[list[float]]:
    """The `count` numbers that follow each occurrence of the pattern `label` on its line."""
    groups = []
    for match in re.finditer(label + r"(?=(.{0,300}))", text):
        values = leading_numbers(match[1])[0][:count]
        if len(values) < count or not np.isfinite(values).all():
            line = text.count("\n", 0, match.end()) + 1
            raise InputError(
                f"{path}, line {line}: expected {count} finite number(s) after "
                f"'{match[0].strip()}'. Copy the file again, or move it away."
            )
        groups.append(values)
    return groups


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


class Lines:
    """A file of one title line and then rows of numbers, each perhaps with a comment."""

    def __init__(self, path: Path, comments: tuple[str, ...] = ("%", "!", "#")) -> None:
        self.path = path
        text = read_text(path)
        rows = [(k, line) for k, line in enumerate(text.split("\n"), 1) if k > 1 and line.strip()]
        self.rows = [(k, line) for k, line in rows if not line.lstrip().startswith(comments)]
        self.rows.reverse()
        self.number = 1
        check_last_number(path, text)

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.path}, line {self.number}: {problem}")

    def text(self, what: str) -> str:
        """The next line, without its comment."""
        if not self.rows:
            self.number += 1
            raise self.error(f"the file ends before {what}. It is cut off: copy it again.")
        self.number, line = self.rows.pop()
        return line.partition("%")[0].strip()

    def numbers(self, what: str, counts: tuple[int, ...] | None = None) -> Array:
        line = self.text(what)
        values, word = leading_numbers(re.sub(r"[][,;]", " ", line.partition("!")[0]))
        if not values or (counts and len(values) not in counts) or not np.isfinite(values).all():
            found = f"{len(values)} numbers" + (f" and '{word[:30]}'" if word else "")
            if not np.isfinite(values).all():
                found = "NaN or an overflow"
            needed = (
                f"{' or '.join(map(str, dict.fromkeys(counts)))} number(s) for " if counts else ""
            )
            raise self.error(f"expected {needed}{what}, but found {found}. Correct the line.")
        return np.array(values)

    def integers(
        self, what: str, counts: tuple[int, ...] | None = None, least: int = 0, most: int = 10**9
    ) -> Array:
        values = self.numbers(what, counts)
        if (bad := values[(values != np.round(values)) | (values < least) | (values > most)]).size:
            raise self.error(
                f"expected {what}, in whole numbers from {least} to {most}, but found {bad[0]:g}."
            )
        return values.astype(int)

    def matrix(self, rows: int, widths: tuple[int, ...], name: str) -> Array:
        first = self.numbers(f"row 1 of {name}", widths)
        return np.array(
            [
                first,
                *(self.numbers(f"row {k + 1} of {name}", (first.size,)) for k in range(1, rows)),
            ]
        )

    def expect_end(self) -> None:
        if self.rows:
            self.number = self.rows[-1][0]
            raise self.error("there are more lines than the sizes at the top allow. Correct them.")
