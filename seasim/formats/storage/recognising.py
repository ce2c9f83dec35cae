"""Whether a file is one that a release of seasim wrote, and of which kind."""

import re
from pathlib import Path

from seasim.formats.storage.hdf5 import stamp_of

MODEL, FORCE_MODEL, RESULT, SWEEP = "model", "wave force model", "result", "sweep"
PAGE, TRANSFER_FUNCTIONS = "report", "set of transfer functions"

_BY_STAMP = {"seasim-model": MODEL, "seasim-result": RESULT}
_BY_START = {
    rb"seasim \S+ radiation model;": MODEL,
    rb"seasim \S+ wave force model;": FORCE_MODEL,
    rb"time \[s\],elevation \[m\],\"?position ": RESULT,
    rb'\{"format": "seasim-sweep"': SWEEP,
    rb"\xef\xbb\xbfcase,[^\n]*,weight,[^\n]*,error\r?\n": SWEEP,
    rb'\{\s*"format_version": \d+,\s*"models"': TRANSFER_FUNCTIONS,
}
_FOOTER = b"<footer>Made by seasim "
_BYTES_SEEN = 2**20


def kind_of(path: Path) -> str | None:
    """None for anyone else's file, and for one that cannot be read."""
    try:
        with path.open("rb") as file:
            start = file.read(_BYTES_SEEN)
            file.seek(max(path.stat().st_size - 1000, 0))
            end = file.read()
    except OSError:
        return None
    if start.startswith(b"\x89HDF"):
        return _BY_STAMP.get(stamp_of(path))
    if start.startswith(b"MATLAB"):
        return _of_matlab(path, start)
    if _FOOTER in end:
        return PAGE
    return next((kind for pattern, kind in _BY_START.items() if re.match(pattern, start)), None)


def _of_matlab(path: Path, start: bytes) -> str | None:
    from scipy.io import whosmat

    # SciPy names the platform as Python does, and MATLAB does not.
    if not re.match(rb"MATLAB 5.0 MAT-file Platform: (posix|nt),", start):
        return None
    try:
        names = {name for name, *_ in whosmat(path)}
    except Exception:  # SciPy raises many kinds on a damaged file
        return None
    if names - {"added_mass_inf", "heading", "time_offset"} == {"A", "B", "C", "D", "dofs"}:
        return FORCE_MODEL if "heading" in names else MODEL
    return TRANSFER_FUNCTIONS if names == {"models"} else None
