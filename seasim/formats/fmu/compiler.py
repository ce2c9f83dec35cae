"""The unit's binary, from the system's C compiler."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from seasim.errors import InputError

_USUAL = "cc", "gcc", "clang"
_FLAGS = "-std=c99", "-O2", "-shared", "-fPIC"
_PLATFORMS = {"win32": ("win", ".dll"), "darwin": ("darwin", ".dylib")}
_REMEDY = "Install gcc or clang, or name one in the environment variable CC."


def find_compiler() -> list[str]:
    """The command in CC, or else the first of the usual ones."""
    if given := os.environ.get("CC", "").strip():
        try:
            command = [given] if shutil.which(given) else shlex.split(given)
        except ValueError:  # an open quote
            command = [given]
        if not shutil.which(command[0]):
            raise InputError(f"The C compiler '{given}' that CC names was not found. {_REMEDY}")
        return command
    if found := next(filter(None, map(shutil.which, _USUAL)), None):
        return [found]
    raise InputError(f"An FMU needs a C compiler, and none was found on the PATH. {_REMEDY}")


def binary_name(identifier: str) -> str:
    """Where in the archive FMI looks for this system's binary."""
    system, suffix = _PLATFORMS.get(sys.platform, ("linux", ".so"))
    return f"binaries/{system}{64 if sys.maxsize > 2**32 else 32}/{identifier}{suffix}"


def compiled(sources: dict[str, bytes]) -> bytes:
    """The shared library of `sources`, among which `unit.c` includes the rest."""
    compiler = find_compiler()
    with TemporaryDirectory() as folder:
        for name, text in sources.items():
            Path(folder, name).write_bytes(text)
        library = Path(folder, Path(binary_name("unit")).name)
        command = [*compiler, *_FLAGS, "-o", str(library), str(Path(folder, "unit.c")), "-lm"]
        try:
            done = subprocess.run(command, capture_output=True, text=True, errors="replace")
        except OSError as error:
            raise InputError(f"Cannot run {compiler[0]}: {error.strerror}. {_REMEDY}") from error
        if done.returncode or not library.exists():
            said = (done.stderr or done.stdout).strip()[:1000] or "it made no library"
            raise InputError(f"{compiler[0]} could not compile the FMU: {said}. {_REMEDY}")
        return library.read_bytes()
