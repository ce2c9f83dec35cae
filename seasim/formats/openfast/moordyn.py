"""MoorDyn's input file, versions 1 and 2. Columns go by their order, as they do in MoorDyn."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from seasim.errors import InputError, warn
from seasim.files import PathLike
from seasim.formats.openfast.moordyn_points import read_points
from seasim.formats.openfast.moordyn_sections import Row, Section, letters_and_number, read_sections
from seasim.formats.text import leading_numbers
from seasim.simulation.forces import Mooring, MooringLine, MooringPoint

_OPTIONS = {
    "depth": ("wtrdpth", "wtrdepth", "depth"),
    "rho": ("wtrdnsty", "wtrdens", "rho", "rhow"),
    "g": ("g", "gravity"),
    "seabed_stiffness": ("kbot", "kb"),
    "seabed_damping": ("cbot", "cb"),
    "friction": ("frictioncoefficient", "mu_ka"),
    "friction_damping": ("fricdamp", "cv"),
    "sideways_friction": ("mu_kt",),
}
_DEFAULTS = {"seabed_damping": 3e5, "friction_damping": 200.0}
_MOVING_WATER = "wavekin", "waterkin", "currents"
_POINT_PREFIXES = "", "p", "point", "c", "con", "connect"


def read_moordyn(
    path: PathLike, *, bodies: Sequence[str | int] | None = None, **options: Any
) -> Mooring:
    """The file's lines and points. `options` go to `Mooring`, and win over the file's.

    `bodies` names the vessel's body for each coupled body of the file; by default they are in
    order. Plain coupled points are on the first.
    """
    sections, dynamic = read_sections(Path(path)), bool(options.get("dynamic"))
    for key in "rods", "external loads":
        for row in sections[key].rows:
            raise row.error(f"{key} are not modelled. Remove them, or use lines and free points.")
    for row in sections["controls"].rows[:1]:
        warn(f"{row.place}: the control of lines is left out, so each keeps its length.")
    options = _options(sections["options"].rows, dynamic) | options
    points = read_points(sections, options.get("depth"), bodies)
    lines = _lines(sections, {name: point for name, (_, point) in points.items()}, dynamic)
    used = {point for keys in lines.values() for point in (keys["anchor"], keys["fairlead"])}
    for name, (row, point) in points.items():
        if point not in used and point.is_free:
            raise row.error(f"point {name} is joined to nothing. Give it a line, or remove it.")
        if point not in used:
            warn(f"{row.place}: point {name} is joined to nothing, so it has no effect.")
    if all(point.body is None for point in used):
        raise InputError(f"{path}: no line ends on the vessel. Make its fairleads Coupled.")
    for row in sections["failures"].rows:
        _add_failure(row, lines, dynamic)
    return Mooring([_line(number, **lines[number]) for number in sorted(lines)], **options)


def stated_options(path: Path) -> set[str]:
    """The keywords of `Mooring` that the file sets."""
    return set(_options(read_sections(path)["options"].rows, dynamic=False))


def _options(rows: list[Row], dynamic: bool) -> dict[str, Any]:
    found: dict[str, Any] = dict(_DEFAULTS)
    for row in (row for row in rows if len(row.words) > 1):
        value, name = row.words[0].strip("\"'").lower(), row.words[1].lower()
        key = next((key for key, names in _OPTIONS.items() if name in names), None)
        is_off = value in ("", "default", "none") or leading_numbers(value)[0] == [0]
        is_file = not is_off and not leading_numbers(value)[0]
        if is_file and (key == "depth" or name == "seafloorfile"):
            raise row.error("a seabed that is not flat is not modelled. Give one depth.")
        if is_off and key in ("g", "rho") and value != "default":
            raise row.error(f"{name} is 0, and weightless or dry lines are not modelled. Set it.")
        if key and value != "default" and not (is_off and key == "depth"):
            found[key] = abs(row.value(0)) if key == "depth" else row.value(0)
            if found[key] < 0 or (is_off and key == "seabed_stiffness"):
                raise row.error(f"{row.words[1]} is {found[key]:g}. Make it more than zero.")
        elif dynamic and name in _MOVING_WATER and not is_off:
            warn(f"{row.place}: {row.words[1]} is left out. The lines feel only their current.")
    sideways = found.pop("sideways_friction", None)
    if sideways is not None and sideways != (along := found.get("friction", 0.0)):
        warn(f"{rows[0].path}: the friction is {along:g} in every direction, though mu_kT differs.")
    return found


def _lines(
    sections: dict[str, Section], points: dict[str, MooringPoint], dynamic: bool
) -> dict[int, dict[str, Any]]:
    """The arguments of `_line`, by the line's number."""
    kinds = {row.words[0].lower(): row for row in sections["line types"].rows}
    length_first, lines = "".join(sections["lines"].names[2:3]).startswith("unstr"), {}
    for row in sections["lines"].rows:
        number, (ends, length) = row.whole(0), ((4, 5), 2) if length_first else ((2, 3), 4)
        if number in lines:
            raise row.error(f"line {number} is listed twice. Renumber one.")
        if (kind := kinds.get(row.word(1).lower())) is None:
            raise row.error(f"its line type '{row.word(1)[:40]}' is not in the file. Add it.")
        anchor, fairlead = sorted(
            (_point(row, k, points) for k in ends), key=lambda p: (p.body is not None, not p.fixed)
        )
        keys: dict[str, Any] = {"length": row.value(length), **_material(kind)}
        if dynamic or (len(row.words) > length + 1 and kind.columns >= 9):
            keys["segments"] = row.whole(length + 1)
            keys |= _in_motion(kind, keys, sections["line types"].names, dynamic)
        lines[number] = keys | {"row": row, "anchor": anchor, "fairlead": fairlead}
    return lines


def _point(row: Row, k: int, points: dict[str, MooringPoint]) -> MooringPoint:
    prefix, number = letters_and_number(row.word(k))
    if prefix not in _POINT_PREFIXES or number not in points:
        raise row.error(f"its end '{row.word(k)[:40]}' is not a point of the file. Correct it.")
    return points[number]


def _material(kind: Row) -> dict[str, float]:
    if not leading_numbers(kind.word(3).split("|")[0])[0] and "." in kind.word(3)[-5:]:
        raise kind.error(
            f"EA is '{kind.word(3)[:40]}', and a table of stiffness is not modelled. Give a number."
        )
    return dict(
        zip(("diameter", "mass_per_length", "axial_stiffness"), kind.values(1, 3), strict=True)
    )


def _in_motion(
    kind: Row, line: dict[str, Any], names: list[str], dynamic: bool
) -> dict[str, float]:
    if kind.columns >= 10:
        keys = "drag", "added_mass", "axial_drag", "axial_added_mass"
        found = dict(zip(keys, kind.values(6, 4), strict=True))
        if kind.value(5):
            warn(f"{kind.place}: the bending stiffness of '{kind.words[0]}' is left out.")
        if dynamic and names[6:7] == ["can"]:
            warn(f"{kind.place}: as MoorDyn does, the columns are read as Cd, Ca, CdAx and CaAx.")
    else:
        keys = "added_mass", "axial_added_mass", "drag", "axial_drag"
        found = dict(zip(keys, kind.values(5, 4), strict=True))
    if dynamic and "|" in kind.word(3):
        warn(
            f"{kind.place}: '{kind.words[0]}' is viscoelastic, but only its static EA is used, so "
            "the range of its tension is understated. Run again with the dynamic EA to bound it."
        )
    damping = kind.value(4, part=-1)
    impedance = math.sqrt(abs(line["axial_stiffness"] * line["mass_per_length"]))
    critical = impedance * line["length"] / max(line["segments"], 1)
    return found | {"damping_ratio": damping / critical if damping > 0 < critical else -damping}


def _add_failure(row: Row, lines: dict[int, dict[str, Any]], dynamic: bool) -> None:
    """Its last four columns are the point, the lines, the time and the tension."""
    first = max(len(row.words) - 4, 0)
    point, time = letters_and_number(row.word(first))[1], row.value(first + 2)
    if row.value(first + 3) > 0 or time <= 0:
        raise row.error("only a failure at a given time is modelled. Give one, and a tension of 0.")
    words = list(filter(None, row.word(first + 1).split(",")))
    if words[1:]:
        warn(f"{row.place}: each of these lines parts by itself, where MoorDyn keeps them joined.")
    for word in words:
        keys = lines.get(int(word)) if word.isascii() and word.isdigit() else None
        if keys is None or point not in (keys["anchor"].name, keys["fairlead"].name):
            raise row.error(f"line {word[:40]} does not end at point {point}. Correct the row.")
        if dynamic and point != keys["fairlead"].name:
            raise row.error(f"line {word} can part only at its upper end. Name that point.")
        keys["breaks_at"] = time


def _line(
    number: int, row: Row, anchor: MooringPoint, fairlead: MooringPoint, **keys: Any
) -> MooringLine:
    """An end is a plain position wherever that says it all."""
    ends: dict[str, Any] = {"anchor": anchor, "fairlead": fairlead}
    if fairlead.body is not None:
        ends |= {"fairlead": fairlead.position, "body": fairlead.body}
    if anchor.fixed and anchor.position[2] < fairlead.position[2]:
        ends["anchor"] = anchor.position
    try:
        return MooringLine(**ends, **keys, number=number)
    except InputError as error:
        raise row.error(str(error)) from None
