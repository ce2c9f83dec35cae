"""The members of a HydroDyn input file, from FAST 8 to OpenFAST 5."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.files import PathLike
from seasim.formats.openfast.input_file import Entry, InputFile, TableRow
from seasim.simulation.forces import Member, Members

_ALONG = {
    "drag": "Cd",
    "added_mass": "Ca",
    "pressure": "Cp",
    "axial_drag": "AxCd",
    "axial_added_mass": "AxCa",
    "axial_pressure": "AxCp",
}
_AT_ENDS = {"end_drag": "AxCd", "end_added_mass": "AxCa", "end_pressure": "AxCp"}
Rows = dict[int, TableRow]


def read_members(path: PathLike, stretching: str | None = None, **options: Any) -> Members:
    """The flow's force on the file's members. `options` go to `Members`, and win over the file's.

    A member with ``PropPot`` adds its drag alone, and ``WaveDisp`` says whether the flow follows.
    """
    file = InputFile(Path(path))
    if (fills := file.get("NFillGroups")) and fills.whole:
        warn(f"{path}, line {fills.line}: the water in filled members is left out. Add its mass.")
    if stretching is None and (stated := file.get("WaveStMod")) and stated.whole:
        warn(f"{path}, line {stated.line}: WaveStMod is not read. Give the stretching instead.")
    return members_of_file(file, stretching=stretching, **options)


def members_of_file(file: InputFile, **options: Any) -> Members:
    if not (members := members_in(file)):
        raise file["NMembers"].error("the file has no members. Add some, or leave it out.")
    return Members(members, **(_options(file) | options))


def _options(file: InputFile) -> dict[str, Any]:
    """For `Members`. Before version 4 the file describes the water too."""
    options: dict[str, Any] = {}
    if follows := file.get("WaveDisp"):
        options["follows"] = bool(follows.among(0, 1, otherwise="no other is known"))
    for key, name in ("depth", "WtrDpth"), ("rho", "WtrDens"):
        if (entry := file.get(name)) and not entry.is_default:
            options[key] = entry.positive
    if (level := file.get("MSL2SWL")) and not level.is_default and level.number:
        raise level.error("MSL2SWL is not modelled. Set it to 0, and move the joints instead.")
    if (varies := file.get("AMMod")) and varies.whole:
        warn(f"{file.path}, line {varies.line}: the added mass stays that of the hull at rest.")
    return options


@dataclass(frozen=True)
class Tables:
    """The rows that describe the members, by their numbers."""

    members: Rows
    joints: Rows
    axial: Rows
    sections: Rows

    @classmethod
    def of(cls, file: InputFile) -> "Tables":
        counts = ("NMembers",), ("NJoints",), ("NAxCoef",), ("NPropSets", "NPropSetsCyl")
        return cls(*(_by_number(file.table(*keys)) for keys in counts))

    def joints_of(self, member: TableRow) -> list[TableRow]:
        return [named(member[f"MJointID{k}"], self.joints) for k in (1, 2)]

    def ends_of(self, member: TableRow) -> Array:
        joints = self.joints_of(member)
        return np.array([[joint[f"Joint{axis}i"].number for axis in "xyz"] for joint in joints])

    def sections_of(self, member: TableRow) -> list[TableRow]:
        if shape := member.get("MSecGeom"):
            shape.among(1, otherwise="only round members are modelled")
        return [named(member[f"MPropSetID{k}"], self.sections) for k in (1, 2)]


def members_in(file: InputFile) -> list[Member]:
    if not file.table("NMembers"):
        return []
    if (growth := file["NMGDepths"]).whole:
        raise growth.error("marine growth is not modelled. Add it to the diameters and the mass.")
    tables = Tables.of(file)
    return [piece for row in tables.members.values() for piece in _pieces(file, row, tables)]


def check_buoyancy_is_plain(file: InputFile) -> None:
    """For a reader that takes a member's buoyancy from its volume."""
    for row in file.table("NMembers"):
        if row["PropPot"].flag:
            continue
        if method := row.get("MHstLMod"):
            method.among(1, 2, otherwise="every member's buoyancy is counted")
        for entry in _buoyancy_factors(file, row):
            if entry and entry.number != 1:
                raise entry.error(
                    f"{entry.name} scales the buoyancy, which is not read. Make it 1."
                )


def _buoyancy_factors(file: InputFile, row: TableRow) -> list[Entry | None]:
    if row["MCoefMod"].whole == 1:
        return [file.table_under("SimplCd", 1)[0].get("SimplCb")]
    if row["MCoefMod"].whole == 2:
        return [level.get("DpthCb") for level in file.table("NCoefDpth", "NCoefDpthCyl")]
    own = named(row["MemberID"], _by_number(file.table("NCoefMembers", "NCoefMembersCyl")))
    return [own.get(f"MemberCb{k}") for k in "12"]


def _by_number(rows: list[TableRow]) -> Rows:
    found: Rows = {}
    for row in rows:
        if found.setdefault((number := row.at(0, "The ID")).whole, row) is not row:
            raise number.error(f"the ID {number.whole} is there twice. Renumber one.")
    return found


def named(entry: Entry, rows: Rows) -> TableRow:
    if entry.whole not in rows:
        raise entry.error(f"{entry.name} is {entry.whole}, which no row defines. Correct it.")
    return rows[entry.whole]


def _pieces(file: InputFile, row: TableRow, tables: Tables) -> Iterator[Member]:
    """One member, cut at any levels at which its coefficients are given."""
    diameters = [section["PropD"].number for section in tables.sections_of(row)]
    joints, places = tables.joints_of(row), tables.ends_of(row)
    for joint in joints:
        joint["JointOvrlp"].among(0, otherwise="overlaps are not taken out")
    first, last = (_face(named(joint["JointAxID"], tables.axial)) for joint in joints)
    shares, values = _coefficients(file, row, places[:, 2])
    names = [(row.line, k) for k in range(len(shares))]
    names[0], names[-1] = ((joint.line, 0) for joint in joints)
    for k in range(len(shares) - 1):
        own = shares[k : k + 2]
        keys: dict[str, Any] = dict(zip(_ALONG, values[k : k + 2].T, strict=True))
        keys |= {key: [first[key] * (own[0] == 0), last[key] * (own[1] == 1)] for key in first}
        if row["PropPot"].flag:
            keys |= {"added_mass": None, "axial_added_mass": 0.0, "end_added_mass": 0.0}
        start, end = places[0] + np.outer(own, places[1] - places[0])
        try:
            diameter = np.interp(own, [0, 1], diameters)
            yield Member(start, end, diameter, joints=(names[k], names[k + 1]), **keys)
        except InputError as error:
            raise row["MemberID"].error(str(error)) from None


def _face(row: TableRow) -> dict[str, float]:
    """The last three columns of version 4 may be missing from a row."""
    face = {key: row[name].number for key, name in _AT_ENDS.items()} | {"one_sided": 0.0}
    if len(row.words) > 4 and (kind := row.get("AxFDMod")):
        face["one_sided"] = kind.among(0, 1, otherwise="no other is known")
        if (cut := row["AxVnCOff"]).number > 0 and row["AxFDLoFSc"].number != 1:
            raise cut.error("a filter on the end's drag is not modelled. Set AxVnCOff to 0.")
    return face


def _coefficients(file: InputFile, row: TableRow, heights: Array) -> tuple[Array, Array]:
    """Shares of its length, and those of `_ALONG` at each: (count,) and (count, 6)."""
    model, shares = row["MCoefMod"].among(1, 2, 3, otherwise="no other is known"), np.arange(2.0)
    if model == 1:
        (simple,) = file.table_under("SimplCd", 1)
        return shares, np.array([_six(simple, "Simpl")] * 2)
    if model == 3:
        rows = _by_number(file.table("NCoefMembers", "NCoefMembersCyl"))
        return shares, np.array([_six(named(row["MemberID"], rows), "Member", k) for k in "12"])
    by_level = sorted(file.table("NCoefDpth", "NCoefDpthCyl"), key=lambda row: row["Dpth"].number)
    levels = np.array([level["Dpth"].number for level in by_level])
    if not levels.size or levels[0] > heights.min() or levels[-1] < heights.max():
        raise row["MCoefMod"].error("the coefficients by depth do not span this member. Add rows.")
    inside = levels[(heights.min() < levels) & (levels < heights.max())]
    shares = np.unique([0, 1, *(inside - heights[0]) / (np.diff(heights)[0] or 1.0)])
    z, table = np.interp(shares, [0, 1], heights), [_six(level, "Dpth") for level in by_level]
    return shares, np.column_stack([np.interp(z, levels, column) for column in np.transpose(table)])


def _six(row: TableRow, prefix: str, end: str = "") -> list[float]:
    """FAST 8 has no axial drag."""
    if (pressure := row[f"{prefix}Cp{end}"]).text.upper() == "MCF":
        raise pressure.error("MacCamy and Fuchs's correction is not modelled. Give Cp a number.")
    return [
        row[prefix + name + end].number if name != "AxCd" or row.get(prefix + name + end) else 0.0
        for name in _ALONG.values()
    ]
