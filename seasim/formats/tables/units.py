"""Units as people write them in a heading: ``kN``, ``KNM``, ``cm2/Hz``, ``t m^2``, ``N/(m/s)``."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from seasim.hydro.data import STANDARD_GRAVITY


@dataclass(frozen=True)
class Unit:
    """`factor` times kg, m, s and rad to their `powers`."""

    factor: float = 1.0
    powers: tuple[int, ...] = (0, 0, 0, 0)

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        powers = tuple(a + power * b for a, b in zip(self.powers, other.powers, strict=True))
        return Unit(self.factor * other.factor**power, powers)


_POUND = 0.45359237
_FORCE = (1, 1, -2, 0)
_KINDS: dict[tuple[int, ...], dict[str, float]] = {
    (1, 0, 0, 0): {
        "kg kilogram": 1,
        "g gram": 1e-3,
        "t te tonne": 1e3,
        "lb lbm lbs": _POUND,
        "slug": _POUND * STANDARD_GRAVITY / 0.3048,
    },
    (0, 1, 0, 0): {
        "m metre meter": 1,
        "dm": 0.1,
        "cm centimetre centimeter": 0.01,
        "mm millimetre millimeter": 1e-3,
        "km": 1e3,
        "ft foot feet": 0.3048,
        "in inch inches": 0.0254,
    },
    (0, 0, 1, 0): {
        "s sec secs second": 1,
        "msec milli millisecond": 1e-3,
        "µs microsecond": 1e-6,
        "min mins minute": 60,
        "h hr hrs hour": 3600,
        "d day": 86400,
    },
    (0, 0, 0, 1): {"rad radian": 1, "deg degree °": math.pi / 180},
    (0, 0, -1, 1): {"hz hertz cps": 2 * math.pi, "mhz": 2e-3 * math.pi},
    (0, 1, -1, 0): {"kt kts knot": 1852 / 3600},
    _FORCE: {
        "n newton": 1,
        "millinewton": 1e-3,
        "dan": 10,
        "kn kilonewton": 1e3,
        "mn meganewton": 1e6,
        "gn": 1e9,
        "kgf": STANDARD_GRAVITY,
        "tf tef": 1e3 * STANDARD_GRAVITY,
        "lbf": _POUND * STANDARD_GRAVITY,
        "kip kips": 1e3 * _POUND * STANDARD_GRAVITY,
    },
    (1, -1, -2, 0): {
        "pa": 1,
        "hpa mbar": 100,
        "kpa": 1e3,
        "dbar": 1e4,
        "bar": 1e5,
        "psi": 6894.757,
    },
    (0, 0, 0, 0): {"% percent": 0.01},
}
_SYMBOLS = {
    spelling: Unit(factor, powers)
    for powers, sizes in _KINDS.items()
    for names, factor in sizes.items()
    for name in names.split()
    for spelling in ([name, f"{name}s"] if len(name) > 2 else [name])
}
# These alone run together, as in kNm and Ns, so that few words can pass for a unit.
_JOINED = re.compile(r"(millinewton|[kmg]?n|kgf?|tef?|tf?|lbf?|ft|kip)?([cm]?m|ft|lbf)?(s?)")
_TERM = re.compile(r"\(([^()]*)\)\^?(-?[1-4])?|([a-zµ°%]+)\^?(-?[1-4])?|(/)|[ .·⋅*_-]+|1(?=/)")
_SCALE = re.compile(r"(?:10\^|1e\+?)(-?\d\d?)[ *]+")
_SUPERSCRIPTS = str.maketrans("²³⁴¹⁻μ", "2341-µ")


@lru_cache(maxsize=1000)
def parse_unit(text: str) -> Unit | None:
    """None if `text` is no unit. Letter case tells only mN from MN."""
    if len(text) > 60:
        return None
    text = re.sub(r"(?<![A-Za-z])mN", "millinewton", text.strip()).lower()
    text = text.translate(_SUPERSCRIPTS).replace("**", "^")
    text = re.sub(r"[ _]per[ _]|(?<=rad)_(?=s)|(?<=m2)_?(?=hz)|(?<=s)_(?=rad)", "/", text)
    text = re.sub(r"(?<=/) ?((?:rad|deg|m|ft)/s(?:ec)?)\b", r"(\1)", text)  # per velocity
    if text in ("-", "1"):
        return Unit()
    if text == "ms":
        return _SYMBOLS["msec"]
    if scale := _SCALE.match(text):
        rest = _product(text[scale.end() :])
        return rest and rest.times(Unit(10.0 ** int(scale[1])))
    return _product(text)


def _product(text: str) -> Unit | None:
    """All that follows a slash divides."""
    unit, sign, start, found = Unit(), 1, 0, False
    while start < len(text):
        if (term := _TERM.match(text, start)) is None:
            return None
        start = term.end()
        if term[5]:
            sign = -1
        elif term[1] is not None or term[3]:
            parts = [_product(term[1])] if term[1] is not None else _symbols(term[3])
            for k, part in enumerate(parts, 1):
                if part is None:
                    return None
                power = int(term[2] or term[4] or 1) if k == len(parts) else 1
                unit, found = unit.times(part, sign * power), True
    return unit if found and 0 < unit.factor < math.inf else None


def _symbols(word: str) -> list[Unit | None]:
    if word in _SYMBOLS or (joined := _JOINED.fullmatch(word)) is None:
        return [_SYMBOLS.get(word)]
    return [_SYMBOLS[part] for part in joined.groups() if part]


def conversion(text: str, target: str, *, loose: bool = False) -> float | None:
    """What turns numbers in the unit `text` into `target`; None if it measures something else.

    With `loose`, plain metres and radians may be left out or added, as they are in coefficients.
    """
    unit, wanted = parse_unit(text), parse_unit(target)
    if unit is None or wanted is None:
        return None
    ratio = unit.times(wanted, -1)
    mass, length, time, angle = ratio.powers
    if loose and not re.search("hz", text, re.I):
        angle = 0
        length *= bool(re.search(r"[cdkm]m(?![a-z])|ft|feet|\bin", text.lower()))
    return None if mass or length or time or angle else ratio.factor
