"""What a run's other files say about it: the water, the length scale, and each body."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.hydro.dofs import body_of

_CLOSE = 2e-3  # as some files print only four digits


@dataclass
class Particulars:
    """Filled in file by file; what no file states stays None.

    `buoyancy_centres` are from each body's origin. `new_modes` counts its generalized modes.
    """

    rho: float | None = None
    g: float | None = None
    length: float | None = None
    water_depth: float | None = None
    mass: Array | None = None
    mass_over_rho: Array | None = None
    extra_damping: Array | None = None
    extra_stiffness: Array | None = None
    bodies: int = 0
    new_modes: dict[int, int] = field(default_factory=dict)
    volumes: list[float] = field(default_factory=list)
    buoyancy_centres: list[list[float]] = field(default_factory=list)
    origins: list[list[float]] | None = None
    moved_by: list[list[float]] | None = None
    frequency_unit: str | None = None
    hams_length: float | None = None  # set for a run of HAMS alone
    notes: list[str] = field(default_factory=list)
    _sources: dict[str, Path] = field(default_factory=dict)

    def state(self, name: str, value: Any, file: Path) -> None:
        """Take `value` from `file`, and say so if an earlier file had another."""
        if name in self._sources and not _agree(getattr(self, name), value):
            words = name.removesuffix("_over_rho").replace("_", " ")
            self.notes.append(
                f"{self._sources[name].name} and {file.name} differ in the {words}"
                f", so they are not of one run. That of {file.name} is used."
            )
        setattr(self, name, value)
        self._sources[name] = file

    def place(self, rows: list[list[float]], file: Path) -> None:
        """Each body's XBODY, YBODY, ZBODY and PHIBODY."""
        if rows:
            self.bodies = len(rows)
            self.state("origins", [row[:3] for row in rows], file)
        turned = "PHIBODY turns a body, so its motions are in its own axes, and not the global."
        if any(row[3] for row in rows) and turned not in self.notes:
            self.notes.append(turned)

    def of_bodies(self, dofs: tuple[str, ...]) -> dict[str, Any]:
        """The fields of `HydroData` that go by body, where the files cover each one."""
        count = len(set(map(body_of, dofs)))
        found = {
            name: value
            for name in ("origins", "moved_by", "volumes")
            if len(value := getattr(self, name) or ()) == count
        }
        if "origins" in found and len(self.buoyancy_centres) == count:
            found["buoyancy_centres"] = np.add(found["origins"], self.buoyancy_centres)
        return found


def _agree(first: Any, second: Any) -> bool:
    if np.shape(first) != np.shape(second):
        return False
    if np.ndim(first) == 2 and len(first) == len(first[0]) > 3:
        size = np.sqrt(np.abs(np.diag(first)) + 1e-3 * abs(first[0, 0]))  # an inertia may be zero
        return bool(np.all(np.abs(first - second) <= _CLOSE * np.outer(size, size) + 1e-6))
    return bool(np.allclose(first, second, rtol=_CLOSE, atol=1e-3))
