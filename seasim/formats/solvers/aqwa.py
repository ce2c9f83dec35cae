"""AQWA's ``.AH1``."""

import re
from pathlib import Path

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.size_limits import MOST_MODES, check_size
from seasim.formats.solvers.tokens import Tokens
from seasim.formats.text import check_last_number, read_text
from seasim.hydro import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber

_KEYWORD = re.compile(r"\s*([A-Z][A-Z_0-9]{2,})\s*")


class _Blocks:
    """The file's lines, by the keyword above them; those before the first are under ''."""

    def __init__(self, path: Path) -> None:
        self.path = path
        text = read_text(path)
        check_last_number(path, text)
        self.lines: dict[str, list[tuple[int, str]]] = {"": []}
        current = self.lines[""]
        for number, line in enumerate(text.split("\n"), 1):
            if keyword := _KEYWORD.fullmatch(line):
                current = self.lines.setdefault(keyword[1], [])
            elif not line.lstrip().startswith("*"):
                current.append((number, line))

    def tokens(self, keyword: str) -> Tokens:
        if keyword not in self.lines:
            raise InputError(f"{self.path}: there is no {keyword} block. The file may be cut off.")
        return Tokens(self.path, self.lines[keyword])

    def indexed(self, keyword: str, counts: tuple[int, ...], *shape: int) -> Array:
        """Records of indices from 1 and then values: (*counts, *shape)."""
        tokens, total = self.tokens(keyword), int(np.prod(counts))
        records = tokens.take(f"the end of {keyword}", total, len(counts) + int(np.prod(shape)))
        tokens.expect_end(keyword)
        records = records[np.lexsort(records[:, len(counts) - 1 :: -1].T)]
        if not np.array_equal(
            records[:, : len(counts)], np.indices(counts).reshape(-1, total).T + 1
        ):
            raise tokens.error(f"the indices in {keyword} do not cover every case once.")
        return records[:, len(counts) :].reshape(*counts, *shape)


def read_aqwa(path: Path) -> HydroData:
    blocks = _Blocks(path)
    bodies, headings, omega = _grids(blocks.tokens(""))
    n = 6 * bodies
    check_size(path, n, omega.size * n * max(n, headings.size))
    general = blocks.tokens("GENERAL")
    if general.left == 6 * bodies:  # releases before 18.2 give no structure number
        general.take("the structure")
    depth, rho, g = general.take("the depth, density and gravity", 3).tolist()
    if not 9.7 < g < 9.9:
        raise general.error(
            f"gravity is {g:g}, so the model is not in metres. Export it in SI units."
        )
    if not 500 < rho < 2000:
        raise general.error(
            f"the density is {rho:g}, so the mass is not in kg. Export it in SI units."
        )

    def coupled(keyword: str, *frequencies: int) -> Array:
        values = blocks.indexed(keyword, (bodies, bodies, *frequencies), 6, 6)
        return np.einsum("ab...ij->...aibj", values).reshape(*frequencies, n, n)

    def optional(keyword: str, *shape: int) -> Array | None:
        return blocks.indexed(keyword, (bodies,), *shape) if keyword in blocks.lines else None

    centres = blocks.indexed("COG", (bodies,), 3)
    raos = blocks.indexed("FORCERAO", (bodies, headings.size, omega.size), 2, 6).transpose(
        0, 2, 1, 3, 4
    )
    k = wavenumber(omega, g, depth)
    # AQWA's signals go as exp(−iωt), with the phase of the wave at each body's centre of gravity.
    forces = [
        rao[:, :, 0]
        * np.exp(-1j * np.radians(rao[:, :, 1]))
        * elevation_at(centre, k, headings)[..., None]
        for rao, centre in zip(raos, centres, strict=True)
    ]
    zero, infinite = (
        coupled(key) if key in blocks.lines else None for key in ("ADDEDMASS_LF", "ADDEDMASS_HF")
    )
    return HydroData(
        omega,
        coupled("ADDEDMASS", omega.size),
        coupled("DAMPING", omega.size),
        infinite,
        added_mass_zero=zero,
        mass=block_diag(*blocks.indexed("MASS", (bodies,), 6, 6)),
        stiffness=block_diag(*blocks.indexed("HYDSTIFFNESS", (bodies,), 6, 6)),
        headings=headings,
        excitation=np.concatenate(forces, axis=2),
        origins=centres,
        volumes=optional("DISPLACEMENT"),
        buoyancy_centres=optional("COB", 3),
        rho=rho,
        g=g,
        water_depth=depth,
        source=str(path),
    )


def _grids(tokens: Tokens) -> tuple[int, Array, Array]:
    """The number of structures, and the headings and frequencies that they must share."""
    grids: list[tuple[Array, Array]] = []
    while tokens.left or not grids:
        tokens.count("the structure's number", MOST_MODES // 6)
        counts = tokens.count("the number of headings"), tokens.count("the number of frequencies")
        grids.append(
            (tokens.take("the headings", counts[0]), tokens.take("the frequencies", counts[1]))
        )
        if not all(map(np.array_equal, grids[0], grids[-1])):
            raise tokens.error(
                "the structures differ in their headings or frequencies. Solve the same."
            )
    return len(grids), *grids[0]
