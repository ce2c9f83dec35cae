"""Numbers as people write them, and what a comma or a point means in one file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from seasim.formats.tables.units import parse_unit

NUMBER = (
    r"[+-]?(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d*)?|[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?"
    r"|[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?|\d+(?:\.\d*|,\d+)?|[.,]\d+)(?:[eEdD][+-]?\d+)?"
)
QUANTITY = re.compile(rf"({NUMBER}) ?([^\d\s.,+-].{{0,20}})?")
RANGE = re.compile(
    rf"[\[(\]]?({NUMBER}) ?(?:-|to|\.\.|, |;) ?({NUMBER})[)\]\[]? ?([^\d\s.,+-].{{0,9}})?"
)
OPEN_RANGE = re.compile(rf"[<>≤≥]=? ?{NUMBER}( ?\w+)?|{NUMBER} ?\+")
INFINITY = re.compile(r"\+?(inf|infinity|infinite|∞)", re.I)
# What a spreadsheet shows for a formula that failed, in any language.
ERROR = re.compile(r"#(N/?[ADV]|I/[TB]|Н/Д|[¡¿]?[^\W\d][\w/]*[!?]|#+)|Err:\d+")
BLANK = re.compile(r"-{0,3}|\.")
MISSING = re.compile(r"[+-]?nan|n[./]?[ad]\.?|null|none|missing|error|\?+|\*+|(?-i:MM)", re.I)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_UNGROUPED = re.compile(r"^[+-]?\d{4}", re.M)
_NAMES = {".": "point", ",": "comma"}
_PLAIN_CHARACTERS = str.maketrans("−–—‐’\u00a0\u202f\u2009", "----'   ", "\u200b\ufeff")
_PLAIN_CHARACTERS |= {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # East Asian forms


class Exact(str):
    """A number from a workbook, whose point is certain."""

    __slots__ = ()


def tidy(cell: str) -> str:
    """Without the typography, or the marks that make a spreadsheet keep a cell as text."""
    cell = (cell if cell.isascii() else cell.translate(_PLAIN_CHARACTERS)).strip()
    if cell[:1] in "='" and (kept := re.fullmatch(r"=\"(.*)\"|'([^']*)'?", cell)):
        return kept[1] or kept[2] or ""
    return cell


def is_quantity(cell: str) -> bool:
    """A number or a range, perhaps with its unit."""
    if len(cell) > 80:
        return False
    for found in QUANTITY.fullmatch(cell), RANGE.fullmatch(cell):
        if found and ((unit := found.groups()[-1]) is None or parse_unit(unit)):
            return True
    return bool(OPEN_RANGE.fullmatch(cell) or INFINITY.fullmatch(cell))


def is_missing(cell: str) -> bool:
    return bool(MISSING.fullmatch(cell) or ERROR.fullmatch(cell) or BLANK.fullmatch(cell))


def _showing(decimal: str, other: str) -> tuple[re.Pattern[str], re.Pattern[str]]:
    """Numbers in which `decimal` can only be the decimal mark, and in which `other` groups."""
    d, o = re.escape(decimal), re.escape(other)
    alone = rf"\d*{d}(?:\d{{1,2}}|\d{{4,}})|(?:0\d*|\d{{4,}}|){d}\d{{3}}|\d+{d}\d*[eEdD][+-]?\d+"
    alone += rf"|\d+(?:[ ']\d{{3}})+{d}\d+"
    grouped = rf"\d{{1,3}}(?:{o}\d{{3}})+{d}\d*|\d{{1,3}}(?:{o}\d{{3}}){{2,}}"
    start, end = r"(?:^|(?<=[-+<>]))", r"(?![\d.,:/])"
    return re.compile(f"{start}(?:{alone}){end}", re.M), re.compile(
        f"{start}(?:{grouped}){end}", re.M
    )


_SIGNS = {".": _showing(".", ","), ",": _showing(",", ".")}


@dataclass(frozen=True)
class Marks:
    """What some cells show. `decimal` holds each mark that is somewhere a decimal mark."""

    decimal: frozenset[str]
    groups: bool  # some number has thousands separators beyond doubt
    ungrouped: bool  # some number above 999 has none

    @classmethod
    def of(cls, cells: Iterable[str]) -> "Marks":
        text = "\n".join(c for c in cells if not isinstance(c, Exact) and len(c) < 80)
        pairs = (".", ","), (",", ".")
        grouped = {mark for mark, other in pairs if other in text and _SIGNS[mark][1].search(text)}
        alone = {mark for mark in _SIGNS if mark in text and _SIGNS[mark][0].search(text)}
        return cls(frozenset(alone | grouped), bool(grouped), bool(_UNGROUPED.search(text)))


class NumberReader:
    """Reads one column. Only 1,234 and 1.234 need the other cells to say what they are."""

    def __init__(self, own: Marks, whole_file: Marks, points_by_default: bool) -> None:
        self._own, self._points_by_default = own, points_by_default
        self._shown = own if own.decimal else whole_file
        self.doubt: str | None = None  # a number that was read as thousands on slight evidence

    def __call__(self, text: str) -> float:
        """`text` matches `NUMBER`. Raises ValueError, with what to tell the user."""
        if isinstance(text, Exact):
            return float(text)
        digits = text.replace(" ", "").replace("'", "").lower().replace("d", "e")
        if either := _EITHER_WAY.fullmatch(text):
            return float(
                digits.replace(either[1], "." if self._is_decimal(either[1], text) else "")
            )
        last = max(".,", key=digits.rfind)
        decimal = last if digits.count(last) == 1 else None
        return float(digits.translate({ord(m): "." if m == decimal else None for m in ".,"}))

    def _is_decimal(self, mark: str, text: str) -> bool:
        shown = self._shown.decimal
        if shown == {mark} or (mark == "." and self._points_by_default and not shown):
            return True
        if len(shown) == 1 and not self._own.ungrouped:
            self.doubt = self.doubt or (None if self._shown.groups else text)
            return False
        name = _NAMES[mark]
        raise ValueError(
            f"is ambiguous: the file does not show whether '{mark}' is a decimal {name} or a "
            f"thousands separator. Save it with no thousands separators, or if the {name} is "
            f"decimal write {text}0"
        )
