"""ElastoDyn's input: the turbine and its platform as one rigid body, with the rotor locked."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.formats.openfast.input_file import InputFile
from seasim.hydro.dofs import RIGID
from seasim.hydro.frames import turn_about
from seasim.hydro.rigid_body import inertia_about_origin

_FREE = "PtfmSgDOF", "PtfmSwDOF", "PtfmHvDOF", "PtfmRDOF", "PtfmPDOF", "PtfmYDOF"
_MOST_NODES = 10_000


@dataclass(frozen=True, eq=False)
class Structure:
    """In the global axes, with the platform at zero.

    Attributes
    ----------
    mass : (6, 6) about the global origin.
    reference : (3,) m, the point whose motion the model gives.
    start : (6,) m and rad.
    hub, shaft : (3,) the rotor's apex in m, and the unit vector downwind along its shaft.
    """

    mass: Array
    reference: Array
    locked: tuple[str, ...]
    start: Array
    hub: Array
    shaft: Array


def read_structure(file: InputFile) -> Structure:
    free = [file[key].flag for key in _FREE]
    if not any(free):
        raise file[_FREE[0]].error(
            "no motion of the platform is free, so this turbine does not float. Free them, or use "
            "OpenFAST for a fixed one."
        )
    if (furling := file.get("Furling")) and furling.flag:
        raise furling.error("a furling turbine is not modelled. Set Furling to False.")
    starts = [file[f"Ptfm{motion.title()}"] for motion in RIGID]
    for entry, moves in zip(starts, free, strict=True):
        if entry.number and not moves:
            raise entry.error(f"a held motion must be at zero. Free {entry.name}, or make it 0.")
    top = np.array([0, 0, file["TowerHt"].number])
    yawed, tilt = turn_about(2, np.radians(file["NacYaw"].number)), file["ShftTilt"].number
    shaft_axes = yawed @ turn_about(1, -np.radians(tilt))
    hub = (
        top + np.array([0, 0, file["Twr2Shft"].number]) + file["OverHang"].number * shaft_axes[:, 0]
    )
    return Structure(
        _platform(file) + _tower(file) + _nacelle(file, top, yawed) + _rotor(file, hub, shaft_axes),
        np.array([file.number_or(f"PtfmRef{axis}t", 0.0) for axis in "xyz"]),
        tuple(motion for motion, moves in zip(RIGID, free, strict=True) if not moves),
        np.array([entry.number for entry in starts]) * np.repeat([1, np.pi / 180], 3),
        hub,
        shaft_axes[:, 0],
    )


def _points(masses: Array, places: Array) -> Array:
    parts = zip(masses, places, strict=True)
    return np.sum([inertia_about_origin(mass, place, np.zeros((3, 3))) for mass, place in parts], 0)


def _platform(file: InputFile) -> Array:
    xx, yy, zz = (file[f"Ptfm{turn}Iner"].size for turn in "RPY")
    xy, yz, xz = (file.number_or(f"Ptfm{pair}Iner", 0.0) for pair in ("XY", "YZ", "XZ"))
    centre = np.array([file[f"PtfmCM{axis}t"].number for axis in "xyz"])
    inertia = np.array([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    return inertia_about_origin(file["PtfmMass"].size, centre, inertia)


def _pieces(
    file: InputFile, nodes: str, part: InputFile, keys: tuple[str, ...]
) -> tuple[Array, Array]:
    """The middle of each equal piece as a share of the length, and its kg over that length."""
    stations, share, density, factor = keys
    if not 0 < (count := file[nodes].whole) <= _MOST_NODES:
        raise file[nodes].error(f"{nodes} is {count}. Make it from 1 to {_MOST_NODES}.")
    rows = part.table_under(share, max(part[stations].whole, 1))
    shares, densities = np.transpose([(row[share].number, row[density].size) for row in rows])
    if np.any(np.diff(shares) <= 0):
        raise rows[int(np.diff(shares).argmin()) + 1][share].error(f"{share} must ascend. Sort it.")
    middles = (np.arange(count) + 0.5) / count
    return middles, part[factor].size * np.interp(middles, shares, densities) / count


def _span(file: InputFile, first: str, last: str) -> tuple[float, float]:
    if (length := file[last].number - file[first].number) < 0:
        raise file[last].error(f"{last} is less than {first}. Correct one.")
    return file[first].number, length


def _tower(file: InputFile) -> Array:
    keys = "NTwInpSt", "HtFract", "TMassDen", "AdjTwMa"
    middles, masses = _pieces(file, "TwrNodes", InputFile(file["TwrFile"].file()), keys)
    base, length = _span(file, "TowerBsHt", "TowerHt")
    return _points(masses * length, np.outer(base + middles * length, [0, 0, 1]))


def _nacelle(file: InputFile, top: Array, yawed: Array) -> Array:
    mass, arm = file["NacMass"].size, np.array([file[f"NacCM{axis}n"].number for axis in "xyz"])
    # That inertia is about the yaw axis.
    if (own := file["NacYIner"].size - mass * arm[:2] @ arm[:2]) < -1e-3 * file["NacYIner"].size:
        raise file["NacYIner"].error("NacYIner is less than its offset alone gives. Raise it.")
    bearing = _points(np.array([file["YawBrMass"].size]), top[None])
    return bearing + inertia_about_origin(mass, top + yawed @ arm, np.diag([0, 0, own]))


def _rotor(file: InputFile, hub: Array, axes: Array) -> Array:
    blades = file["NumBl"].among(1, 2, 3, otherwise="no other rotor is known")
    shaft, (root, length) = axes[:, 0], _span(file, "HubRad", "TipRad")
    spinning = (file["HubIner"].size + file["GenIner"].size) * np.outer(shaft, shaft)
    apex = hub - (blades == 2) * file["UndSling"].number * shaft
    mass = inertia_about_origin(file["HubMass"].size, apex + file["HubCM"].number * shaft, spinning)
    for k in range(1, blades + 1):
        keys, part = ("NBlInpSt", "BlFract", "BMassDen", "AdjBlMs"), file[f"BldFile({k})"].file()
        middles, masses = _pieces(file, "BldNodes", InputFile(part), keys)
        azimuth = file["Azimuth"].number - file["AzimB1Up"].number + 360 * (k - 1) / blades
        cone = turn_about(1, np.radians(file[f"PreCone({k})"].number))
        outward = (axes @ turn_about(0, np.radians(azimuth)) @ cone)[:, 2]
        places = apex + np.outer(root + length * np.append(middles, 1.0), outward)
        mass += _points(np.append(masses * length, file[f"TipMass({k})"].size), places)
    return mass
