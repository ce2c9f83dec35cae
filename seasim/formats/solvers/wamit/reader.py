"""From the numeric files of WAMIT or HAMS to SI."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array, positive
from seasim.errors import InputError
from seasim.formats.solvers.given import Given
from seasim.formats.solvers.wamit.frequencies import read_settings, to_omega
from seasim.formats.solvers.wamit.particulars import Particulars, read_particulars
from seasim.formats.solvers.wamit.tables import (
    read_by_heading,
    read_drift,
    read_hydrostatics,
    read_radiation,
)
from seasim.formats.text import sibling
from seasim.hydro import HydroData
from seasim.hydro.data import SEA_WATER, STANDARD_GRAVITY
from seasim.hydro.dofs import default_names, is_rotation


def read_wamit(path: Path, given: Given) -> HydroData:
    """Read the run whose ``.1`` file is `path`."""
    column, added_mass, damping, solved = read_radiation(path)
    run = read_particulars(path, solved.size)
    stated_unit, zero_marks_rest = read_settings(path, run)
    unit = given.frequency_unit or stated_unit
    rho, g, length = _constants(path, run, given)
    modes = np.flatnonzero(solved)
    names = _mode_names(solved.size, run.bodies)
    dofs = tuple(names[mode] for mode in modes)
    lever = np.where(is_rotation(dofs), length, 1.0)
    levers = np.outer(lever, lever)

    def solved_part(matrix: Array | None) -> Any:
        if matrix is None or matrix.shape[-1] < solved.size:
            return None
        return matrix[..., modes[:, None], modes]

    finite = column > 0
    omega = to_omega(column[finite], unit or "period", g, length, run.water_depth)
    order = np.argsort(omega)
    added_mass = solved_part(added_mass) * rho * length**3 * levers
    damping = solved_part(damping)[finite] * rho * length**3 * levers * omega[:, None, None]
    limits = [next(iter(added_mass[mask]), None) for mask in (column < 0, column == 0)]
    zero, infinite = limits[::-1] if zero_marks_rest else limits

    waves = _Waves(path, column[finite], order, modes, run.notes)
    force, motion, drift = (
        waves.forces(),
        waves.optional(read_by_heading, ".4"),
        waves.optional(read_drift, ".9", ".8"),
    )
    stiffness = None
    if hydrostatics := sibling(path, path.stem + ".hst"):
        stiffness = solved_part(read_hydrostatics(hydrostatics, solved.size))
        stiffness = stiffness * rho * g * length**2 * levers
    if run.mass is None and run.mass_over_rho is not None:
        run.mass = run.mass_over_rho * rho
    hydro = HydroData(
        omega[order],
        added_mass[finite][order],
        damping[order],
        infinite,
        added_mass_zero=zero,
        stiffness=stiffness,
        mass=solved_part(run.mass),
        extra_damping=solved_part(run.extra_damping),
        extra_stiffness=solved_part(run.extra_stiffness),
        headings=waves.headings,
        excitation=None if force is None else force * rho * g * length**2 * lever,
        raos=None if motion is None else motion / lever,
        mean_drift=None if drift is None else drift * rho * g * length * lever,
        dofs=dofs,
        rho=rho,
        g=g,
        water_depth=run.water_depth,
        source=str(path),
        notes=tuple(run.notes),
        **run.of_bodies(dofs),
    )
    if unit is None:
        _check_they_were_periods(hydro)
    return hydro


def _constants(path: Path, run: Particulars, given: Given) -> list[float]:
    """ρ, g and the length scale: from the arguments, or else the files, or else assumed."""
    values, assumed = [], []
    for name, default, unit in (
        ("rho", SEA_WATER, "kg/m³"),
        ("g", STANDARD_GRAVITY, "m/s²"),
        ("length", 1.0, "m (WAMIT's ULEN)"),
    ):
        known = [value for value in (getattr(given, name), getattr(run, name)) if value is not None]
        if not known:
            assumed.append(f"{name} = {default:g} {unit}")
        values.append(positive(f"{path}: {name}", [*known, default][0]))
    if assumed:
        run.notes.append(
            f"Assumed {', '.join(assumed)}, which no file beside {path.name} states. "
            "Give the values if the solver run used others."
        )
    return values


def _mode_names(count: int, bodies: int) -> tuple[str, ...]:
    if not bodies:
        # Without a count of bodies, a part-filled group of six may be either.
        bodies = max(1, count // 6)
    rigid = default_names(6 * bodies)
    if count > len(rigid) and bodies > 1:
        return tuple(f"mode{k + 1}" for k in range(count))  # which body has them is not stated
    return rigid + tuple(f"mode{k + 1}" for k in range(len(rigid), count))


class _Waves:
    """The files that go by heading, matched to the frequencies and modes of the ``.1``."""

    def __init__(
        self, path: Path, column: Array, order: Array, modes: Array, notes: list[str]
    ) -> None:
        self.path, self.column, self.order, self.modes, self.notes = (
            path,
            column,
            order,
            modes,
            notes,
        )
        self.headings: Array | None = None

    def _file(self, *suffixes: str) -> Path | None:
        return next(
            filter(None, (sibling(self.path, self.path.stem + end) for end in suffixes)), None
        )

    def _matched(self, file: Path, read: Callable[[Path], tuple[Array, ...]]) -> Array:
        own, headings, values, present = read(file)
        if own.size != self.column.size or not np.allclose(own, self.column, rtol=1e-4, atol=0):
            raise InputError(
                f"{file} has {own.size} periods and {self.path.name} has {self.column.size}, and "
                "they are not the same. One is cut off, or they come from different runs: copy "
                "both again."
            )
        if self.headings is not None and not np.array_equal(headings, self.headings):
            raise InputError(f"{file} has other headings than the wave forces.")
        missing = np.setdiff1d(self.modes, np.flatnonzero(present))
        if missing.size and read is not read_drift:
            raise InputError(
                f"{file} has no rows for mode {missing[0] + 1}, which {self.path.name} has. "
                "Solve the same modes for radiation and diffraction."
            )
        self.headings = headings
        return np.pad(values, ((0, 0), (0, 0), (0, self.modes[-1] + 1)))[self.order][
            ..., self.modes
        ]

    def forces(self) -> Array | None:
        if file := self._file(".3", ".2"):
            return self._matched(file, read_by_heading)
        incident, scattered = self._file(".3fk"), self._file(".3sc")
        if incident and scattered:
            return self._matched(incident, read_by_heading) + self._matched(
                scattered, read_by_heading
            )
        return None

    def optional(self, read: Callable[[Path], tuple[Array, ...]], *suffixes: str) -> Array | None:
        """A file that a simulation can do without is left out, with a note, if it is unusable."""
        if (file := self._file(*suffixes)) is not None:
            try:
                return self._matched(file, read)
            except InputError as error:
                self.notes.append(f"{file.name} was left out. {error}")
        return None


def _check_they_were_periods(hydro: HydroData) -> None:
    """Only the longest waves lift a hull with its whole hydrostatic stiffness."""
    if hydro.excitation is None or hydro.stiffness is None or "heave" not in hydro.dofs:
        return
    k = hydro.dofs.index("heave")
    longest, shortest = np.abs(hydro.excitation[[0, -1], 0, k])
    if (
        0.7 * hydro.stiffness[k, k] < shortest < 1.1 * hydro.stiffness[k, k]
        and longest < shortest / 3
    ):
        raise InputError(
            f"{hydro.source}: column 1 does not hold periods, since the heave force is greatest in "
            "what would be the shortest waves. Give frequency_unit, such as 'omega'."
        )
