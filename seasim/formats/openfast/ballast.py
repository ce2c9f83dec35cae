"""The water in HydroDyn's filled members, as a solid."""

import numpy as np

from seasim.arrays import Array
from seasim.formats.openfast.input_file import InputFile
from seasim.formats.openfast.members import Tables, named
from seasim.hydro.rigid_body import inertia_about_origin


def ballast_mass(file: InputFile, rho: float) -> Array:
    """(6, 6) about the global origin. Each member is full up to where its axis meets the level."""
    mass = np.zeros((6, 6))
    if not (groups := file.table("NFillGroups")):
        return mass
    tables = Tables.of(file)
    for group in groups:
        count = max(group.at(0, "FillNumM").whole, 0)
        level, density = group.at(count + 1, "FillFSLoc").number, group.at(count + 2, "FillDens")
        for k in range(count):
            row = named(group.at(k + 1, "FillMList"), tables.members)
            sections = tables.sections_of(row)
            radii = [max(each["PropD"].size / 2 - each["PropThck"].size, 0.0) for each in sections]
            water = _filled(tables.ends_of(row), radii, level)
            mass += (rho if density.is_default else density.size) * water
    return mass


def _filled(ends: Array, radii: list[float], level: float) -> Array:
    """For a unit density, by discs at Gauss's points."""
    along, rise = ends[1] - ends[0], ends[1, 2] - ends[0, 2]
    surface = np.clip((level - ends[0, 2]) / rise, 0, 1) if rise else float(ends[0, 2] <= level)
    first, last = (0.0, surface) if rise >= 0 else (surface, 1.0)
    length, mass = np.linalg.norm(along), np.zeros((6, 6))
    for place, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True):
        share = first + (last - first) * (place + 1) / 2
        radius = np.interp(share, [0, 1], radii)
        disc = np.pi * radius**2 * weight * (last - first) / 2 * length
        own = disc * radius**2 / 4 * (np.eye(3) + np.outer(along, along) / length**2)
        mass += inertia_about_origin(disc, ends[0] + share * along, own)
    return mass
