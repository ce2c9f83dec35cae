"""NEMOH 2 and 3: ``Nemoh.cal`` and the ``.tec`` results."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.nemoh_mechanics import read_mechanics
from seasim.formats.solvers.tokens import Tokens
from seasim.formats.text import Lines, check_last_number, find, read_text
from seasim.hydro import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.hydro.dofs import RIGID
from seasim.limits import MOST_MODES


@dataclass(frozen=True, eq=False)
class _Run:
    rho: float
    g: float
    depth: float
    wave_point: Array
    modes: list[Array]  # of each body: rows of type, axis and point
    frequencies: int
    headings: int


def read_nemoh(path: Path) -> HydroData:
    """Read the run whose ``Nemoh.cal`` is `path`."""
    run = _read_cal(path)
    n = sum(map(len, run.modes))
    radiation = find(path.parent, "Results", "RadiationCoefficients.tec")
    if radiation is None:
        raise InputError(f"{path}: there is no Results/RadiationCoefficients.tec. Run postProc.")
    omega, _, zones = _read_tec(radiation, n)
    if len(zones) != n:
        raise InputError(
            f"{radiation}: found {len(zones)} zones, but Nemoh.cal gives {n}. The file is cut off, "
            "or from another run: run postProc again."
        )
    added_mass, damping = zones.transpose(3, 1, 2, 0)  # a zone is a motion, a column a force
    headings = excitation = None
    if forces := find(path.parent, "Results", "ExcitationForce.tec"):
        own, titles, zones = _read_tec(forces, n)
        angles = [re.search(r"beta *= *(-?\d+\.?\d*)", title) for title in titles]
        if own.shape != omega.shape or not np.allclose(own, omega, rtol=1e-5) or not all(angles):
            raise InputError(f"{forces}: its frequencies or zones do not match the radiation's.")
        headings = np.array([float(angle[1]) for angle in angles if angle])
        # NEMOH's signals go as exp(−iωt), with the phase at its own measuring point.
        excitation = (zones[..., 0] * np.exp(-1j * zones[..., 1])).transpose(1, 0, 2)
        excitation *= elevation_at(run.wave_point, wavenumber(omega, run.g, run.depth), headings)[
            ..., None
        ]
    motions = [[_name(mode, k) for k, mode in enumerate(modes)] for modes in run.modes]
    prefixes = [f"body{k + 1}." if len(motions) > 1 else "" for k in range(len(motions))]
    origins = np.array([modes[modes[:, 0].argmax(), 4:] for modes in run.modes])
    notes = _notes(path, run, omega.size, None if headings is None else headings.size)
    matrices = read_mechanics(path.parent, motions, origins, run.rho, notes)
    return HydroData(
        omega,
        added_mass,
        damping,
        headings=headings,
        excitation=excitation,
        dofs=tuple(
            body + name for body, names in zip(prefixes, motions, strict=True) for name in names
        ),
        origins=origins,
        rho=run.rho,
        g=run.g,
        water_depth=run.depth,
        source=str(path),
        **matrices,
        notes=tuple(notes),
    )


def _notes(path: Path, run: _Run, frequencies: int, headings: int | None) -> list[str]:
    notes = [
        f"{path.name} asks for {asked} {what}, but the results hold {found}, which are used. If it "
        "was edited after the run, its water and bodies may not be the results' either."
        for what, asked, found in (
            ("frequencies", run.frequencies, frequencies),
            ("headings", run.headings, headings),
        )
        if found not in (None, asked)
    ]
    if any(np.ptp(turns, axis=0).any() for m in run.modes if len(turns := m[m[:, 0] == 2, 4:])):
        notes.append(f"{path.name} turns a body about several points. The first is its origin.")
    if find(path.parent, "Results", "QTF"):
        notes.append("The second-order forces in Results/QTF are not used.")
    return notes


def _read_cal(path: Path) -> _Run:
    lines = Lines(path, comments=("---", "!"))
    rho, g, depth = (float(lines.numbers(what, (1,))[0]) for what in ("rho", "g", "the depth"))
    point, bodies = lines.numbers("the wave measurement point", (2,)), []
    for _ in range(lines.integers("the number of bodies", (1,), 1, MOST_MODES)[0]):
        lines.text("the mesh file")
        lines.text("the numbers of points and panels")
        modes, forces = (
            lines.matrix(
                lines.integers(f"the number of {what}", (1,), 1, MOST_MODES)[0], (7,), what
            )
            for what in ("degrees of freedom", "forces")
        )
        if modes.shape != forces.shape or not np.allclose(modes, forces):
            raise lines.error(
                "the forces differ from the degrees of freedom. List the same for both."
            )
        bodies.append(modes)
        for _ in range(lines.integers("the number of extra lines", (1,))[0]):
            lines.text("the extra lines")
    # Version 3 puts the unit before the count.
    counts = [lines.numbers(f"the {what}", (3, 4))[-3] for what in ("frequencies", "directions")]
    return _Run(rho, g, depth if depth > 0 else np.inf, point, bodies, *map(int, counts))


def _name(mode: Array, index: int) -> str:
    axis = np.flatnonzero((np.eye(3) == mode[1:4]).all(axis=1))
    return (
        RIGID[axis[0] + 3 * (mode[0] == 2)]
        if axis.size and mode[0] in (1, 2)
        else f"mode{index + 1}"
    )


def _read_tec(path: Path, n: int) -> tuple[Array, list[str], Array]:
    """Ascending ω, each zone's title, and the values (zones, rows, n, 2)."""
    text = read_text(path)
    check_last_number(path, text)
    lines = list(enumerate(text.split("\n"), 1))
    starts = [k for k, line in lines if line.lstrip().lower().startswith("zone")]
    stated = re.search(r"\bI *= *(\d{1,7})\b", lines[starts[0] - 1][1]) if starts else None
    if stated is None or not (rows := int(stated[1])):
        raise InputError(f"{path}: found no zone that states its length, I. Run postProc again.")
    tables = []
    for start, stop in zip(starts, [*starts[1:], len(lines) + 1], strict=True):
        tokens = Tokens(path, lines[start : stop - 1], start)
        tables.append(tokens.take(f"the end of the zone's {rows} rows", rows, 1 + 2 * n))
        tokens.expect_end(f"a zone of {rows} rows")
    unit = re.search(r"VARIABLES *= *\"[^\"]*\((rad/s|Hz|s)\)", text[:2000], re.I)
    if unit is None:
        raise InputError(f"{path}, line 1: expected VARIABLES= with the unit rad/s, Hz or s.")
    column = tables[0][:, 0]
    omega = {"rad/s": column, "hz": 2 * np.pi * column, "s": 2 * np.pi / column}[unit[1].lower()]
    order = np.argsort(omega)
    values = np.array(tables)[:, order, 1:].reshape(-1, rows, n, 2)
    return omega[order], [lines[start - 1][1] for start in starts], values
