"""Replace a file only once its successor is whole. Shared by `formats` and `report`."""

import errno
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from seasim.errors import InputError

PathLike = str | os.PathLike[str]

_waiting: ContextVar[list[tuple[Path, Path]] | None] = ContextVar("waiting", default=None)


def is_out_of_room(error: BaseException) -> bool:
    return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT)


@contextmanager
def writing(target: Path) -> Iterator[None]:
    """Explain a failure to write `target`."""
    try:
        yield
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else str(error)
        raise InputError(
            f"Cannot write {target}: {cause}. Choose another place, or make room."
        ) from error


@contextmanager
def together() -> Iterator[list[tuple[Path, Path]]]:
    """Put off each `replacing` in the block until its end, so that all happen or none.

    Yields the temporary names so far, each with its target.
    """
    if (outer := _waiting.get()) is not None:
        yield outer
        return
    waiting: list[tuple[Path, Path]] = []
    token = _waiting.set(waiting)
    try:
        yield waiting
        for temporary, target in waiting:
            with writing(target):
                temporary.replace(target)
    finally:
        _waiting.reset(token)
        for temporary, _ in waiting:
            with suppress(OSError):
                temporary.unlink()


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a temporary name beside `path`, and rename it to `path` if the block succeeds."""
    target = Path(path)
    with together() as waiting, writing(target):
        check_not_a_folder(target)
        temporary = target.with_name(f".{uuid.uuid4().hex[:8]}.tmp{target.suffix}")
        target.parent.mkdir(parents=True, exist_ok=True)
        waiting.append((temporary, target))
        yield temporary
        with temporary.open("rb+") as written:
            os.fsync(written.fileno())  # a network disk says only now that it is full


def check_not_a_folder(path: Path) -> None:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the name of a file to write.")


def check_room(folder: Path, size: float, remedy: str) -> None:
    """Refuse to begin on `size` bytes that the disk cannot hold."""
    with writing(folder):
        nearest = next(p for p in (folder.absolute(), *folder.absolute().parents) if p.exists())
        free = shutil.disk_usage(nearest).free
    if size > free:
        raise InputError(
            f"The output would take at least {size / 1e9:.3g} GB, past the limit of the "
            f"{free / 1e9:.3g} GB that are free in {folder}. {remedy}, or make room."
        )


def check_page_name(path: PathLike) -> None:
    """Insisting on the ending keeps a slip from replacing an input or a model with a page."""
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the name of a report must end in .html.")


def write_page(path: PathLike, text: str) -> None:
    check_page_name(path)
    with replacing(path) as temporary:
        temporary.write_text(text, encoding="utf-8", newline="\n")
