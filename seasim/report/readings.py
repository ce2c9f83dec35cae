"""Which of the many signals of points and joints are worth a row or a plot."""

import re
from collections.abc import Mapping

_READING = re.compile(r"([^.]+)\.([va]?[xyz]|(felt|force|moment)_[xyz]|moment|angle2?|travel)")
_DETAIL = re.compile(r"[^.]+\.([va][xyz]|(force|moment)_[xyz])")
_ROUNDING = 1e-8


def still_readings(extremes: Mapping[str, tuple[float, float]]) -> set[str]:
    """Those that never change, or only by rounding, from each channel's least and greatest."""
    largest: dict[tuple[str, bool], float] = {}
    for name, (least, greatest) in extremes.items():
        largest[_family(name)] = max(largest.get(_family(name), 1.0), greatest, -least)
    return {
        name
        for name, (least, greatest) in extremes.items()
        if _READING.fullmatch(name) and greatest - least <= _ROUNDING * largest[_family(name)]
    }


def _family(name: str) -> tuple[str, bool]:
    """Its joint or point, and whether it is a load. Those of a family share their rounding."""
    owner, _, signal = name.partition(".")
    return owner, signal.startswith(("force", "moment"))


def is_reading_detail(name: str) -> bool:
    """Whether it is a point's rate or a part of a joint's load, which a table shows well enough."""
    return bool(_DETAIL.fullmatch(name))
