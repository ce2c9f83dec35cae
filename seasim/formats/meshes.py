"""Meshes of a hull: STL, Wavefront OBJ and WAMIT's low-order GDF."""

import os
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np

from seasim.arrays import Array, assign, checked
from seasim.errors import InputError, naming
from seasim.formats.text import leading_numbers, read_bytes, read_text
from seasim.hydro.mesh import Mesh
from seasim.hydro.mesh_checks import closed_outwards
from seasim.simulation import forces

_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("colour", "<u2")])
_HEADER = 84  # bytes of a binary STL


@dataclass(frozen=True, eq=False)
class HullPressure(forces.HullPressure):
    __doc__ = forces.HullPressure.__doc__  # this one may be given a file

    def __post_init__(self) -> None:
        if isinstance(self.mesh, str | os.PathLike):
            assign(self, mesh=read_mesh(Path(self.mesh)))
        super().__post_init__()


def read_mesh(path: Path) -> Mesh:
    """Closed, and facing outwards."""
    readers = {".stl": _stl, ".obj": _obj, ".gdf": _gdf}
    if (reader := readers.get(path.suffix.lower())) is None:
        raise InputError(f"{path}: a mesh's name must end in .stl, .obj or .gdf. Convert it.")
    corners = reader(path)
    with naming(path):
        return closed_outwards(checked("The mesh's corner", corners, (None, 3, 3), largest=1e12))


def _three(path: Path, number: int, words: list[str]) -> list[float]:
    values = leading_numbers(" ".join(words))[0][:3]
    if len(values) < 3 or not np.isfinite(values).all():
        raise InputError(f"{path}, line {number}: a vertex needs three numbers. Correct the line.")
    return values


def _stl(path: Path) -> Array:
    """The order of the corners gives each normal, since many programs write those as zero."""
    raw = read_bytes(path)
    count = int.from_bytes(raw[_HEADER - 4 : _HEADER], "little")
    # A binary file may begin with "solid" too, but text would count a hundred million facets.
    if count and 0 <= len(raw) - _HEADER - count * _FACET.itemsize < _FACET.itemsize:
        return np.frombuffer(raw, _FACET, count, _HEADER)["corners"]
    if b"solid" not in raw[:40].replace(b"\0", b"").lower() and not raw.startswith(b"\x1f\x8b"):
        raise InputError(f"{path}: this is not an STL file, or it is cut off. Export it again.")
    corners, last = [], ""
    for number, line in enumerate(read_text(path).lower().split("\n"), 1):
        last, *words = line.split() or [last]
        if last == "vertex" and line.strip():
            corners.append(_three(path, number, words))
        elif last == "endloop" and len(corners) % 3:
            raise InputError(f"{path}, line {number}: a facet needs three vertices. Correct it.")
    if len(corners) % 3 or not last.startswith("end"):
        raise InputError(f"{path}: it ends inside a facet, so it was cut off. Export it again.")
    return np.reshape(corners, (-1, 3, 3))


def _obj(path: Path) -> Array:
    vertices, triangles = [], list[tuple[int, int, int]]()
    for number, line in enumerate(read_text(path).replace("\\\n", " ").split("\n"), 1):
        kind, *words = line.partition("#")[0].split() or [""]
        if kind == "v":
            vertices.append(_three(path, number, words))
        elif kind == "f":
            try:
                picks = [int(word.partition("/")[0]) for word in words]
            except ValueError:
                picks = []
            if len(picks) < 3 or not all(0 < abs(k) <= len(vertices) for k in picks):
                raise InputError(
                    f"{path}, line {number}: a face needs three or more of the {len(vertices)} "
                    "vertices above it. Correct the line."
                )
            first, *rest = (k - 1 if k > 0 else len(vertices) + k for k in picks)
            triangles += [(first, *pair) for pair in pairwise(rest)]
    return np.reshape(vertices, (-1, 3))[np.array(triangles, int).reshape(-1, 3)]


def _gdf(path: Path) -> Array:
    lines = [leading_numbers(line.replace(",", " ")) for line in read_text(path).split("\n")]
    (mirrors, _), (counts, _) = (*lines, ([], ""), ([], ""), ([], ""))[2:4]
    if len(mirrors) != 2 or not set(mirrors) <= {0, 1}:
        raise InputError(f"{path}, line 3: expected ISX and ISY, each 0 or 1. Correct the line.")
    if len(counts) != 1 or not (counts[0] > 0 and counts[0].is_integer()):
        raise InputError(f"{path}, line 4: expected the count of panels. Export a low-order GDF.")
    values = [value for numbers, _ in lines[4:] for value in numbers]
    if len(values) != 12 * counts[0]:
        raise InputError(
            f"{path}, line 4: it counts {counts[0]:g} panels, but {len(values) / 12:.6g} follow. "
            "Correct the count, or export it again."
        )
    corners = np.reshape(values, (-1, 4, 3))[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)
    for axis in np.flatnonzero(mirrors):
        corners = np.vstack([corners, corners[:, ::-1] * np.where(np.arange(3) == axis, -1, 1)])
    return corners
