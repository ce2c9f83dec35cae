"""AQWA's listing, ``.LIS``, of one structure at rest. It is printed in pages with spaced titles."""

import re
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.aqwa import mass_unit, wave_forces
from seasim.formats.text import finite_numbers, leading_numbers, numbers_after, read_text
from seasim.hydro import HydroData
from seasim.hydro.rigid_body import inertia_about_origin

_AXES = "X", "Y", "Z", "RX", "RY", "RZ"
_FORCES = "FROUDE KRYLOV + DIFFRACTION FORCES-VARIATION WITH WAVE PERIOD"
_ROW_OF_A_MATRIX = re.compile(r" +R?[XYZ] +[-\d]")
_DRIFT, _DRIFT_HEADINGS = "WAVE-DRIFT LOADS FOR UNIT WAVE AMPLITUDE", "(RADIANS/SEC)"
_DRIFT_AXIS = re.compile(r" *[A-Z]+ *\((R?[XYZ])\)\s*")
_AGAIN = "It is cut off, or not of a radiation and diffraction run. Give the .AH1 instead."
Page = list[tuple[int, str]]


class _Pages:
    def __init__(self, path: Path) -> None:
        self.path, self.text = path, read_text(path)
        self._pages: list[Page] = [[]]
        for number, line in enumerate(self.text.split("\n"), 1):
            if line.rstrip() == "1" or line.startswith("\f"):  # Fortran's new page
                self._pages.append([])
            elif line.strip():
                self._pages[-1].append((number, line))

    def titled(self, title: str) -> list[Page]:
        wanted = title.replace(" ", "")
        heads = ("".join(line for _, line in page[:8]).replace(" ", "") for page in self._pages)
        return [page for page, head in zip(self._pages, heads, strict=True) if wanted in head]

    def after(self, label: str, count: int = 1) -> list[float]:
        if not (found := numbers_after(label, self.text, count, self.path)):
            words = " ".join(re.findall("[A-Z]+", label))
            raise InputError(f"{self.path}: it does not state {words}. {_AGAIN}")
        return found[0]

    def rows(self, pages: list[Page]) -> list[tuple[int, list[float]]]:
        """The lines that begin with numbers."""
        numbered = ((k, leading_numbers(line)[0]) for page in pages for k, line in page)
        return [(k, values) for k, values in numbered if values and np.isfinite(values).all()]

    def matrices(self, pages: list[Page]) -> Array:
        """Every 6 by 6 matrix whose rows are labelled X to RZ: (count, 6, 6)."""
        rows: list[list[float]] = []
        for number, line in (row for page in pages for row in page):
            if _ROW_OF_A_MATRIX.match(line):
                axis, rest = line.split(None, 1)
                values = finite_numbers(self.path, number, rest)
                if axis != _AXES[len(rows) % 6] or len(values) != 6:
                    raise InputError(f"{self.path}, line {number}: a matrix is damaged. {_AGAIN}")
                rows.append(values)
        return np.reshape(rows[: len(rows) // 6 * 6], (-1, 6, 6))


def read_aqwa_listing(path: Path) -> HydroData:
    pages = _Pages(path)
    if pages.titled("PROPERTIES OF STRUCTURE 2") or pages.titled("PARAMETERS FOR STRUCTURE 2"):
        raise InputError(f"{path} has several structures, which are read only from the .AH1.")
    if any(speed for (speed,) in numbers_after(r"FORWARD +SPEED *[=:]", pages.text, 1, path)):
        raise InputError(f"{path} is for a forward speed. Solve it at rest.")
    depth, rho, g = (
        pages.after(rf"{label}[ .]*=")[0]
        for label in ("WATER +DEPTH", "DENSITY +OF +WATER", "DUE +TO +GRAVITY")
    )
    unit, omega = mass_unit(path, rho, g), _frequencies(pages)
    parameters = pages.titled("HYDRODYNAMIC PARAMETERS FOR STRUCTURE")
    stiffness = pages.matrices([p for p in parameters if _says(p, "STIFFNESS MATRIX")])
    radiation = pages.matrices([p for p in parameters if _says(p, "WAVE PERIOD =")])
    if len(stiffness) != 1 or len(radiation) != 2 * omega.size:
        raise InputError(
            f"{path}: found {len(stiffness)} stiffness matrices, and added mass and damping at "
            f"{len(radiation) // 2} of {omega.size} frequencies. {_AGAIN}"
        )
    limits = unit * pages.matrices(pages.titled("PARAMETERS AT LOW & HIGH FREQUENCIES"))
    mass, centre = _mass(pages)
    headings, raos = _forces(pages, omega)
    notes: list[str] = []
    drift = _mean_drift(pages, omega, headings, notes)
    return HydroData(
        omega,
        unit * radiation[::2],
        unit * radiation[1::2],
        limits[2] if len(limits) == 3 else None,
        added_mass_zero=limits[0] if len(limits) == 3 else None,
        mass=unit * mass,
        stiffness=unit * stiffness[0],
        headings=headings,
        excitation=unit * wave_forces(raos, centre, omega, headings, g, depth),
        mean_drift=None if drift is None else unit * drift,
        origins=centre[None],
        volumes=np.array(pages.after(r"MESH BASED DISPLACEMENT[ .]*=")),
        buoyancy_centres=np.array([[pages.after(rf"\bB{axis} =")[0] for axis in "XYZ"]]),
        rho=unit * rho,
        g=g,
        water_depth=depth,
        source=str(path),
        notes=tuple(notes),
    )


def _says(page: Page, words: str) -> bool:
    return any(words in line for _, line in page)


def _frequencies(pages: _Pages) -> Array:
    """From the table that gives most digits. Its first row begins with the structure's number."""
    listed = [p for p in pages.titled("WAVE FREQUENCIES/PERIODS") if _says(p, "(HERTZ)")]
    rows = [values for _, values in pages.rows(listed) if len(values) > 4]
    if not rows:
        raise InputError(f"{pages.path}: found no table of wave frequencies. {_AGAIN}")
    width = min(map(len, rows)) if rows[1:] else len(rows[0]) - 1
    return np.array([values[len(values) - width + 1] for values in rows])


def _mass(pages: _Pages) -> tuple[Array, Array]:
    """The matrix about the centre of gravity, and that centre."""
    own = pages.titled("MASS AND INERTIA PROPERTIES")
    text = "\n".join(line for page in own for _, line in page)
    total, centre = (
        numbers_after(label, text, 3, pages.path) for label in ("T O T A L", "CENTRE OF GRAVITY")
    )
    inertia = leading_numbers(text.partition("INERTIA MATRIX")[2])[0]
    if not total or not centre or len(inertia) < 9:
        raise InputError(f"{pages.path}: found no whole table of mass and inertia. {_AGAIN}")
    matrix = inertia_about_origin(total[0][1], np.zeros(3), np.reshape(inertia[:9], (3, 3)))
    return matrix, np.array(centre[0])


def _forces(pages: _Pages, omega: Array) -> tuple[Array, Array]:
    """The headings, and amplitudes and phases (nf, nh, 2, 6). Only a heading's first row has it."""
    by_heading: list[tuple[float, list[list[float]]]] = []
    for number, values in pages.rows(pages.titled(_FORCES)):
        if len(values) == 15 and not (by_heading and by_heading[-1][0] == values[2]):
            by_heading.append((values[2], []))
        done = len(by_heading[-1][1]) if by_heading else omega.size
        if len(values) not in (14, 15) or done == omega.size or abs(values[1] - omega[done]) > 1e-3:
            raise InputError(f"{pages.path}, line {number}: the wave force is damaged. {_AGAIN}")
        by_heading[-1][1].append(values[-12:])
    listed = [p for p in pages.titled("WAVE FREQUENCIES/PERIODS") if not _says(p, "(HERTZ)")]
    last = [values[-1] for _, values in pages.rows(listed)][-1:]
    whole = by_heading and all(len(rows) == omega.size for _, rows in by_heading)
    if not whole or not all(abs(heading - by_heading[-1][0]) < 0.01 for heading in last):
        raise InputError(f"{pages.path}: the table of wave forces is incomplete. {_AGAIN}")
    table = np.reshape([rows for _, rows in by_heading], (-1, omega.size, 6, 2))
    return np.array([heading for heading, _ in by_heading]), table.transpose(1, 0, 3, 2)


def _mean_drift(pages: _Pages, omega: Array, headings: Array, notes: list[str]) -> Array | None:
    """(nf, nh, 6). The far-field method lists only surge, sway and yaw."""
    if not (listed := pages.titled(_DRIFT)):
        return None
    drift, counts = np.zeros((2, omega.size, headings.size, 6))
    columns, axis = [], None
    for _, line in (row for page in listed for row in page):
        values = leading_numbers(line.rpartition(_DRIFT_HEADINGS)[2])[0]
        if _DRIFT_HEADINGS in line:
            columns = [k for x in values for k in np.flatnonzero(np.abs(headings - x) < 0.051)[:1]]
        elif label := _DRIFT_AXIS.fullmatch(line):
            axis = _AXES.index(label[1])
        elif axis is not None and len(values) == len(columns) + 1 and np.isfinite(values).all():
            rows = np.flatnonzero(np.abs(omega - values[0]) < 6e-4)[:1, None]
            drift[rows, columns, axis] = values[1:]
            counts[rows, columns, axis] += 1
    given = counts.any(axis=(0, 1))
    if np.flatnonzero(given).tolist() in ([0, 1, 5], [*range(6)]) and (counts == given).all():
        return drift
    notes.append(
        f"The drift forces in {pages.path.name} are not one whole table, and are left out."
    )
    return None
