"""WAMIT's own inputs: its settings, and the ``.pot`` and ``.gdf``."""

import re
from pathlib import Path, PureWindowsPath

import numpy as np

from seasim.errors import InputError
from seasim.formats.solvers.wamit.frequencies import FREQUENCY_UNITS
from seasim.formats.solvers.wamit.particulars import Particulars
from seasim.formats.text import leading_numbers, read_text, sibling
from seasim.limits import MOST_MODES

_UNUSED_SETTINGS = {
    "ITRIMWL": "trims the waterline, which the origins here do not follow",
    "NPTANK": "adds internal tanks. Their water is in the added mass, so leave it out of the mass",
    "IWALL[XY]0": "adds a wall. The wave forces hold its reflection, but the elevation does not",
}


def input_file(path: Path, suffix: str) -> Path | None:
    """The run's file with `suffix`: the one of its name, or else the one that fnames.wam gives."""
    if own := sibling(path, path.stem + suffix):
        return own
    listing = sibling(path, "fnames.wam")
    names = [PureWindowsPath(word).name for word in read_text(listing).split()] if listing else []
    if f"{path.stem}.frc".lower() not in map(str.lower, names):
        return None  # the outputs are named after the .frc, so it lists another run
    return next((sibling(path, name) for name in names if name.lower().endswith(suffix)), None)


def read_settings(file: Path, found: Particulars) -> None:
    text = re.sub(r"^\s*!.*", "", read_text(file), flags=re.M)

    def setting(key: str) -> list[tuple[str, list[float]]]:
        """Each line's index in brackets, and its numbers."""
        lines = re.findall(rf"^[ \t]*{key}(?:\((\d\d?)\))?[ \t]*=(.*)", text, re.I | re.M)
        rows = [(index, leading_numbers(rest.replace(",", " "))[0]) for index, rest in lines]
        return [(index, values) for index, values in rows if values and np.isfinite(values).all()]

    for key in "IPERIO", "IPEROUT":
        for _, (value, *_) in setting(key):
            if value not in (1, 2, 3, 4):
                raise InputError(f"{file}: '{key} = {value:g}' is not from 1 to 4. Correct it.")
            found.frequency_unit = FREQUENCY_UNITS[int(value) - 1]
    for index, (value, *_) in setting("NEWMDS"):
        found.new_modes[int(index or 1) - 1] = int(np.clip(value, 0, MOST_MODES))
    found.place([values for _, values in setting("XBODY") if len(values) == 4], file)
    for key, effect in _UNUSED_SETTINGS.items():
        if any(any(values) for _, values in setting(key)):
            found.notes.append(f"{file.name} {effect}.")


def read_pot(file: Path, found: Particulars) -> list[Path]:
    """Returns the meshes that it names. The depth and the origins stand apart from version 7."""
    lines = [line for line in read_text(file).split("\n")[1:] if line.strip()]
    rows = [leading_numbers(line.replace(",", " "))[0] for line in lines]
    rows = [row if np.isfinite(row).all() else [] for row in rows]
    named = [k for k in range(1, len(rows) - 2) if not rows[k] and len(rows[k + 1]) == 4]
    named = [k for k in named if len(rows[k + 2]) == 6]
    if named and rows[0]:
        depth, bodies = rows[0][0], [rows[k + 1] for k in named]
    elif together := next((row for row in rows[:3] if len(row) == 5), None):
        depth, bodies = together[0], [together[1:]]
    else:
        found.notes.append(f"{file.name} gives no depth or XBODY in a form that can be read here.")
        return []
    found.state("water_depth", depth if depth > 0 else np.inf, file)
    found.place(bodies, file)
    for body, k in enumerate(named):  # version 6 counts each body's new modes here
        if len(rows) > k + 3 and len(rows[k + 3]) == 1:
            found.new_modes.setdefault(body, int(np.clip(rows[k + 3][0], 0, MOST_MODES)))
    meshes = (sibling(file, PureWindowsPath(lines[k].split()[0]).name) for k in named)
    return list(filter(None, meshes))


def read_gdf(file: Path, found: Particulars) -> None:
    values = leading_numbers([*read_text(file).split("\n", 2), ""][1].replace(",", " "))[0]
    if len(values) >= 2:
        found.state("length", values[0], file)
        found.state("g", values[1], file)
