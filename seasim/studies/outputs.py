"""Keep a command from replacing anything but its own earlier outputs."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from seasim.errors import InputError, warn
from seasim.files import check_not_a_folder, check_page_name, writing
from seasim.formats.storage.choice import writer_for
from seasim.formats.storage.recognising import FORCE_MODEL, MODEL, PAGE, kind_of
from seasim.formats.text import noting_inputs
from seasim.radiation import ExcitationModel

_REMEDY = "Give the output another name or folder, or add --force to replace it."


@dataclass(frozen=True)
class Guard:
    """Claim each output once the inputs are read, and before the work. `force` allows all."""

    inputs: set[Path]
    force: bool

    def claim(self, path: Path, kind: str | None) -> None:
        """With no `kind`, only the inputs are protected."""
        with writing(path):
            check_not_a_folder(path)
            if self.force or not path.exists():
                return
            if self._is_input(path):
                raise InputError(f"{path} is an input. {_REMEDY}")
            if kind and path.stat().st_size and kind_of(path) != kind:
                raise InputError(f"{path} exists, and is not a {kind} that seasim wrote. {_REMEDY}")

    def claim_page(self, path: Path | None) -> None:
        if path is not None:
            check_page_name(path)
            self.claim(path, PAGE)

    def claim_model(self, path: Path, kind: type) -> None:
        writer_for(kind, path)
        self.claim(path, FORCE_MODEL if kind is ExcitationModel else MODEL)

    def warn_of_stale(self, *paths: Path) -> None:
        """Name those of `paths` that an earlier run wrote, and this one did not."""
        for path in paths:
            if kind_of(path) and not self._is_input(path):
                warn(f"{path} is left from an earlier run, and is not of this one. Delete it.")

    def _is_input(self, path: Path) -> bool:
        return any(source.exists() and source.samefile(path) for source in self.inputs)


@contextmanager
def guarding(force: bool) -> Iterator[Guard]:
    """Every file that is read inside the block counts as an input."""
    with noting_inputs() as inputs:
        yield Guard(inputs, force)


@contextmanager
def owning(folder: Path) -> Iterator[None]:
    """Keep other commands out of `folder`. The system frees the lock if this one is killed."""
    from filelock import FileLock, Timeout

    lock = FileLock(path := folder / ".seasim.lock", timeout=0)
    with writing(folder):
        is_new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except Timeout:
            raise InputError(
                f"{folder} is in use: another sweep or long run is writing to it. Wait for that "
                "to end, or choose another folder with --output."
            ) from None
        except NotImplementedError:
            warn(f"The disk of {folder} has no locks, so start no other sweep there meanwhile.")
    try:
        yield
    finally:
        with suppress(OSError):
            path.unlink()
        lock.release()
        if is_new:
            with suppress(OSError):
                folder.rmdir()  # only if nothing was written
