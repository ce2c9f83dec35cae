"""AQWA's ``.AH1``."""

import re
from pathlib import Path

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.formats.solvers.tokens import Tokens
from seasim.formats.text import check_last_number, read_text
from seasim.hydro import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.limits import MOST_MODES, check_size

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

    def indexed(
        self, keyword: str, counts: tuple[int, ...], *shape: int, coupled: bool = False
    ) -> Array:
        """Records of indices from 1 and then values: (*counts, *shape).

        If `coupled`, the first two are structures, and pairs that do not interact may be absent.
        """
        tokens, width = self.tokens(keyword), len(counts) + int(np.prod(shape))
        records = tokens.take(f"the end of {keyword}", max(-(-tokens.left // width), 1), width)
        indices = records[:, : len(counts)] - 1
        seen, values = np.zeros(counts, dtype=int), np.zeros((*counts, *shape))
        if np.all((indices == indices.round()) & (indices >= 0) & (indices < counts)):
            np.add.at(seen, tuple(indices.astype(int).T), 1)
            values[tuple(indices.astype(int).T)] = records[:, len(counts) :].reshape(-1, *shape)
        if coupled:
            pairs = seen.reshape(*counts[:2], -1).any(axis=2)
            seen[~(pairs | pairs.T | np.eye(counts[0], dtype=bool))] = 1
        if np.any(seen != 1):
            raise tokens.error(
                f"the indices in {keyword} do not cover every case once. The file may be cut off."
            )
        return values


def mass_unit(path: Path, rho: float, g: float) -> float:
    """kg, or tonnes with forces in kN. AQWA's numbers are in the model's own units."""
    if not 9.7 < g < 9.9:
        raise InputError(
            f"{path}: gravity is {g:g}, so the model is not in metres. Export it in SI units."
        )
    for unit in 1.0, 1e3:
        if 500 < rho * unit < 2000:
            return unit
    raise InputError(
        f"{path}: the density is {rho:g}, so the mass is not in kg. Export it in SI units."
    )


def wave_forces(
    raos: Array, centre: Array, omega: Array, headings: Array, g: float, depth: float
) -> Array:
    """(nf, nh, 6) from amplitudes and phases (nf, nh, 2, 6).

    AQWA's signals go as exp(−iωt), with the phase of the wave at the body's centre of gravity.
    """
    wave = elevation_at(centre, wavenumber(omega, g, depth), headings)[..., None]
    return raos[:, :, 0] * np.exp(-1j * np.radians(raos[:, :, 1])) * wave


def read_aqwa(path: Path) -> HydroData:
    blocks = _Blocks(path)
    bodies, headings, omega = _grids(blocks.tokens(""))
    n = 6 * bodies
    check_size(path, n, omega.size * n * max(n, headings.size))
    general = blocks.tokens("GENERAL")
    if general.left == 6 * bodies:  # releases before 18.2 give no structure number
        general.take("the structure")
    depth, rho, g = general.take("the depth, density and gravity", 3).tolist()
    unit = mass_unit(path, rho, g)

    def coupled(keyword: str, *frequencies: int) -> Array:
        values = blocks.indexed(keyword, (bodies, bodies, *frequencies), 6, 6, coupled=True)
        return unit * np.einsum("ab...ij->...aibj", values).reshape(*frequencies, n, n)

    def optional(keyword: str, *shape: int) -> Array | None:
        return blocks.indexed(keyword, (bodies,), *shape) if keyword in blocks.lines else None

    centres = blocks.indexed("COG", (bodies,), 3)
    raos = blocks.indexed("FORCERAO", (bodies, headings.size, omega.size), 2, 6).swapaxes(1, 2)
    forces = [
        wave_forces(rao, centre, omega, headings, g, depth)
        for rao, centre in zip(raos, centres, strict=True)
    ]
    zero, infinite = (
        coupled(key) if key in blocks.lines else None for key in ("ADDEDMASS_LF", "ADDEDMASS_HF")
    )
    notes = []
    if "FIDD" in blocks.lines and np.count_nonzero(blocks.tokens("FIDD").values) > bodies:
        notes.append(
            f"The added damping FIDD in {path.name} is not used. Give it as extra_damping."
        )
    return HydroData(
        omega,
        coupled("ADDEDMASS", omega.size),
        coupled("DAMPING", omega.size),
        infinite,
        added_mass_zero=zero,
        mass=unit * block_diag(*blocks.indexed("MASS", (bodies,), 6, 6)),
        stiffness=unit * block_diag(*blocks.indexed("HYDSTIFFNESS", (bodies,), 6, 6)),
        headings=headings,
        excitation=unit * np.concatenate(forces, axis=2),
        origins=centres,
        volumes=optional("DISPLACEMENT"),
        buoyancy_centres=optional("COB", 3),
        rho=unit * rho,
        g=g,
        water_depth=depth,
        source=str(path),
        notes=tuple(notes),
    )


def _grids(tokens: Tokens) -> tuple[int, Array, Array]:
    """The number of structures, and the headings and frequencies that they must share.

    Old releases give one grid after the count of structures; new ones give each its own.
    """
    numbers, grids = [], list[tuple[Array, Array]]()
    while tokens.left or not grids:
        numbers.append(tokens.count("the structure's number", MOST_MODES // 6))
        counts = tokens.count("the number of headings"), tokens.count("the number of frequencies")
        grids.append(
            (tokens.take("the headings", counts[0]), tokens.take("the frequencies", counts[1]))
        )
        if not all(map(np.array_equal, grids[0], grids[-1])):
            raise tokens.error(
                "the structures differ in their headings or frequencies. Solve the same."
            )
    return max(numbers), *grids[0]
