"""WAMIT's ``.frc``: the mass, and any external damping and stiffness."""

import re
from pathlib import Path, PureWindowsPath

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.wamit.headers import mass_of_radii
from seasim.formats.solvers.wamit.particulars import Particulars
from seasim.formats.text import leading_numbers, read_text, sibling
from seasim.limits import MOST_MODES

_REPEAT = re.compile(r"(?<!\S)(\d{1,3})\*([-+.\deEdD]{1,25})(?!\S)")  # 3*0.0 is three zeros
_MATRICES = "mass", "extra_damping", "extra_stiffness"


class _Records:
    """Fortran's list-directed reading: a record starts on a new line and may span several."""

    def __init__(self, file: Path) -> None:
        self.file = file
        text = _REPEAT.sub(lambda m: f"{m[2]} " * int(m[1]), read_text(file).replace(",", " "))
        lines = enumerate(text.split("\n"), 1)
        self.lines = [(k, line) for k, line in lines if k > 1 and line.strip()]
        self.next = 0

    def widths(self) -> list[int]:
        return [len(leading_numbers(line)[0]) for _, line in self.lines[self.next :][:200]]

    def take(self, count: int, what: str) -> Array:
        values: list[float] = []
        while len(values) < count:
            number, line = self.lines[self.next] if self.next < len(self.lines) else (0, "")
            if not (found := leading_numbers(line)[0]) or not np.isfinite(found).all():
                place = f"line {number}" if number else "at its end"
                raise InputError(
                    f"{self.file}, {place}: expected {count} finite number(s) for {what}. "
                    "Correct the file, or move it away and give the mass yourself."
                )
            values += found
            self.next += 1
        return np.array(values[:count])

    def named_file(self) -> Path | None:
        """The file beside this one that the next line names."""
        self.next += 1
        words = self.lines[self.next - 1][1].split() if self.next <= len(self.lines) else [""]
        return sibling(self.file, PureWindowsPath(words[0]).name)


def read_frc(file: Path, found: Particulars, n: int) -> None:
    records = _past_the_options(file, found)
    bodies = found.bodies or max(1, n // 6)
    widths = [*records.widths(), 0, 0]
    if widths[:2] == [1, 0] and len(widths) > 3:  # alternative 3: ρ, and a file for each body
        rho = _density(records, found)
        files = [records.named_file() for _ in range(bodies)]
        matrices = _of_each_body(list(filter(None, files)), found, rho) if all(files) else {}
    elif widths[1] == 0:
        matrices = {}
    elif not _gives_radii(records, bodies):
        _density(records, found)
        matrices = _external(records, bodies, max(n, 6 * bodies))
    else:
        known = found.mass_over_rho  # the .mmx's may cover generalized modes too
        covered = known is not None and (len(known) > 6 * bodies or not found.buoyancy_centres)
        if found.mass is None and not covered:
            mass = _from_radii(records, found, range(bodies))
            if mass is not None:
                found.state("mass_over_rho", mass, file)
        return
    if not matrices:
        found.notes.append(
            f"{file.name} holds no mass that can be read here, or names a lost file."
        )
    for name, matrix in matrices.items():
        if matrix.any():
            found.state(name, matrix, file)


def _past_the_options(file: Path, found: Particulars) -> _Records:
    records = _Records(file)
    if records.take(9, "the output options")[3] < 0:
        count = int(np.clip(records.take(1, "the number of modes")[0], 1, MOST_MODES))
        if fixed := (np.flatnonzero(records.take(count, "the modes' flags") == 0) + 1).tolist():
            found.notes.append(
                f"{file.name} holds modes {fixed} fixed, but here they are free. Lock them if they "
                "should be."
            )
    return records


def _gives_radii(records: _Records, bodies: int) -> bool:
    """Alternative 1 goes on with VCG and rows of three radii; 2 with ρ, the centres and a flag."""
    widths = [*records.widths(), *[0] * (bodies + 3)]
    return widths[1:4] == [3, 3, 3] and not (bodies >= 3 and widths[bodies + 2] > 3)


def _density(records: _Records, found: Particulars) -> float:
    rho = float(records.take(1, "the water density")[0])
    found.state("rho", rho, records.file)
    return rho


def _from_radii(records: _Records, found: Particulars, bodies: range) -> Array | None:
    if min(len(found.volumes), len(found.buoyancy_centres)) < bodies.stop:
        found.notes.append(
            f"{records.file.name} gives radii of gyration, but the mass also needs the "
            "displaced volume from the .out file, which is missing."
        )
        return None
    return block_diag(
        *(
            mass_of_radii(
                found,
                body,
                records.take(1, "the height of the centre of gravity")[0],
                records.take(9, "the radii of gyration"),
            )
            for body in bodies
        )
    )


def _external(records: _Records, bodies: int, n: int) -> dict[str, Array]:
    records.take(3 * bodies, "the centres of gravity")
    matrices = {}
    for name in _MATRICES:
        what, source = f"the {name.replace('_', ' ')} matrix", records
        flag = records.take(1, f"the flag before {what}")[0]
        if flag == 2 and records.widths()[:1] == [0]:  # it stands in a file of its own
            if (file := records.named_file()) is None:
                raise InputError(f"{records.file}: the file of {what} is not beside it. Add it.")
            source = _Records(file)
        matrices[name] = source.take(n * n, what).reshape(n, n) if flag else np.zeros((n, n))
    return matrices


def _of_each_body(files: list[Path], found: Particulars, rho: float) -> dict[str, Array]:
    each = []
    for body, file in enumerate(files):
        records, n = _past_the_options(file, found), 6 + found.new_modes.get(body, 0)
        if not _gives_radii(records, 1):
            records.take(1, "the water density")
            each.append(_external(records, 1, n))
        elif (mass := _from_radii(records, found, range(body, body + 1))) is not None:
            nothing = dict.fromkeys(_MATRICES, np.zeros((n, n)))
            each.append(nothing | {"mass": rho * np.pad(mass, (0, n - 6))})
        else:
            return {}
    return {name: block_diag(*(matrices[name] for matrices in each)) for name in _MATRICES}
