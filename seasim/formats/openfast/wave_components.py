"""OpenFAST's ``.Comp`` file of wave components."""

import re
from pathlib import Path

import numpy as np

from seasim.errors import InputError
from seasim.files import PathLike
from seasim.formats.text import check_last_number, finite_numbers, leading_numbers, read_text
from seasim.waves import WaveComponents

_ROW = "a frequency in rad/s, a height (twice the amplitude) in m, a heading and a phase in degrees"


def read_wave_components(path: PathLike, *, ramp: float | None = None) -> WaveComponents:
    """Each row is ω in rad/s, the height in m, and the heading and the phase in degrees."""
    path, rows = Path(path), list[list[float]]()
    text = read_text(path)
    for number, line in enumerate(text.split("\n"), 1):
        line = re.split("[!#]", line.lower())[0]
        words = line.replace(",", " ") if line.count(",") == 3 else line
        numeric = [bool(leading_numbers(word)[0]) for word in words.split()]
        if not numeric:
            continue
        if not rows and sum(numeric) < 3:
            if _names_other_columns(words):
                raise InputError(f"{path}, line {number}: a row must be {_ROW}. Convert the file.")
            continue
        rows.append(finite_numbers(path, number, words))
        if len(rows[-1]) != 4 or rows[-1][0] <= 0 or rows[-1][1] < 0:
            raise InputError(f"{path}, line {number}: this is not {_ROW}. Correct the line.")
    if not rows:
        raise InputError(f"{path}: found no waves. Give a row for each: {_ROW}.")
    check_last_number(path, text)
    omega, height, heading, phase = np.transpose(rows)
    try:
        return WaveComponents(omega, height / 2, heading, phase, ramp=ramp)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _names_other_columns(title: str) -> bool:
    if "phase" not in title:
        return False
    swapped = re.search("phase.*(head|dir)", title)
    halved = "amp" in title and "height" not in title
    return bool(swapped or halved or re.search(r"hz|period|rad(?!\s*/|ians?/|_s)\b", title))
