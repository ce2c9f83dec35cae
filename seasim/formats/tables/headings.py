"""The name and the unit in a column's heading, and the units that a table's notes state."""

import re
from collections.abc import Sequence

from seasim.formats.tables.units import parse_unit

_BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")
_ARGUMENT = re.compile(r"(?<=[^\W\d])\((t|f|w|ω|omega)\)", re.I)  # as in eta(t)
_REMARK = re.compile(
    r"\b(utc|gmt|local|iso|msl|mwl|swl|lat|datum|above|rel\.?|since.*|[a-z]{3,} \d+|\d{4}"
    r"|\w{4,}ed|raw|incident|total|(full|model)[ -]scale|(at )?[xyz] ?=[^,;]*)\b"
    r"|^[-ymdhs:/. ]*(hh:mm|mm:ss|yy)[-ymdhs:/.f0 ]*$",
    re.I,
)
# At the end of a name, these are more often part of it: "time t", "Hs Te".
_UNCERTAIN = "1", "-", "in", "t", "d", "n", "g", "te"
_BEFORE_UNITS = re.compile(r"\b(?:in|are) |(\bunits?\b)|: ?|[(\[]", re.I)
_BEFORE_A_VALUE = re.compile(r"[)\]]? *[:=,;\t] *-?\d|[)\]] *-?\d")
_ONE_UNIT = re.compile(r"(?<![\w.])(?<!\d )[^\W\d][^\s,;:=()\[\]]*(?: m\b)?")


def name_and_unit(label: str) -> tuple[str, str]:
    """A heading's name in lower case, and its unit as written: ``Surge [kN]``, ``surge_kN``."""
    label = " ".join(_ARGUMENT.sub("", label[:200]).split())
    inside = ["".join(groups) for groups in _BRACKETS.findall(label)]
    units = [unit for text in inside if (unit := _REMARK.sub("", text).strip(" ,;"))]
    name = " ".join(_BRACKETS.sub(" ", label).split())
    if units:
        return name.lower(), next(filter(parse_unit, units), units[0])
    for gap in re.finditer(r"(?<=.)(?: in |, ?| ?/ ?|[ _])", name):
        unit = name[gap.end() :]
        if unit.lower() not in _UNCERTAIN and parse_unit(unit):
            return name[: gap.start()].strip().lower(), unit
    return name.lower(), ""


def units_in_name(name: str) -> list[str]:
    """Whatever in a name could be a unit, wherever it stands."""
    words = re.findall(r"[a-z]{2,}(?:[ .]m\b)?", name)
    glued = re.findall(r"(?<=[a-z]{3})(?:knm?|mm)\b|(?<=[a-z])cm\b|(?<=time)ms\b", name)
    last = re.findall(r"(?<=[ _/])(?:in|te?|n)$", name)
    return [word for word in (*words, *glued) if word not in _UNCERTAIN] + last


def units_in_notes(notes: Sequence[str]) -> list[tuple[str, str]]:
    """Each unit of a line such as "Loads in kN and kNm", with that line. "30 ft" is none."""
    found = []
    for line in (line[:1000] for line in notes):
        for lead in _BEFORE_UNITS.finditer(line):
            for word in _ONE_UNIT.finditer(line, lead.end()):
                units = _units_of(word[0])
                if units and not _BEFORE_A_VALUE.match(line, word.end()):
                    found += [(unit, line) for unit in units]
                elif word[0].lower() != "and" and not lead[1]:
                    break  # the list has ended; after "units", names may stand between them
    return found


def _units_of(word: str) -> list[str]:
    parts = [word.rstrip("."), *word.split("/") * word.lower().endswith("nm")]  # kN/kNm
    return [unit for unit in parts if unit.lower() not in _UNCERTAIN[:5] and parse_unit(unit)]
