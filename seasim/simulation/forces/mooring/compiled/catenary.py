"""One elastic catenary over a flat seabed (Irvine, Cable Structures, 1981, chapter 1).

At a given horizontal pull, the heights of the ends fix the shape. Its span grows with that pull,
so one bracketed search finds it, whether the line is slack, taut, floating or on the seabed.
"""

import math
from typing import Any

import numpy as np

from seasim.compiled.jit import inlined

_MOST_TRIES = 300
_MOST_BY_SLOPE = 30  # rounding spoils that of an upright line
LINE = np.dtype(
    [
        ("anchor", np.int64),
        ("fairlead", np.int64),
        ("length", float),
        ("compliance", float),  # 1/EA
        ("weight", float),  # in water, N/m; never zero
        ("seabed", float),
        ("friction", float),  # N/m
        ("breaks_at", float),
    ]
)
_END = np.dtype(
    [
        ("height", float),
        ("down", float),  # the line's pull on it
        ("by_horizontal", float),  # how that changes with the horizontal pull
        ("by_height", float),  # and with this end's height
    ]
)
# The last answer and its slopes, from which the next search starts.
HANG = np.dtype(
    [
        ("span", float),
        ("horizontal", float),
        ("by_span", float),
        ("anchor", _END),
        ("fairlead", _END),
        ("by_other_height", float),  # how the pull on one end changes with the other's height
        ("on_seabed", float),  # unstretched m
    ]
)


@inlined
def hang_between(
    line: Any, hang: Any, span: float, anchor: float, fairlead: float, tolerance: float
) -> bool:
    """Solve for ends at these heights. What is left is about `tolerance` squared."""
    a, b, slack = hang.anchor, hang.fairlead, 1e-12 * abs(line.weight) * line.length
    rise_a, rise_b = anchor - a.height, fairlead - b.height
    step = hang.by_span * (span - hang.span + a.by_horizontal * rise_a + b.by_horizontal * rise_b)
    a.down += a.by_height * rise_a + hang.by_other_height * rise_b
    b.down += b.by_height * rise_b + hang.by_other_height * rise_a
    hang.span, a.height, b.height = span, anchor, fairlead
    _pull_with(hang, max(hang.horizontal + step, 0.1 * hang.horizontal, slack))
    low, high = 0.0, math.inf
    for tries in range(_MOST_TRIES):
        pull = hang.horizontal
        reach = _lying(line, hang) if line.weight > 0 else -1.0
        if reach < 0:
            reach = _suspended(line, hang, tolerance)
        step = (span - reach) * hang.by_span
        if abs(step) <= tolerance * pull:
            _pull_with(hang, pull + step)
            return True
        if step < 0 and pull <= slack:
            hang.horizontal = hang.by_span = 0.0
            return True
        low, high = (pull, high) if step > 0 else (low, pull)
        if high - low <= 1e-14 * low:
            return True
        if tries > _MOST_BY_SLOPE or not low < pull + step < high:
            step = (min(math.sqrt(low * high), 100 * pull) if low else 0.01 * pull) - pull
        _pull_with(hang, max(pull + step, slack))
    return False


@inlined
def _pull_with(hang: Any, horizontal: float) -> None:
    hang.anchor.down += hang.anchor.by_horizontal * (horizontal - hang.horizontal)
    hang.fairlead.down += hang.fairlead.by_horizontal * (horizontal - hang.horizontal)
    hang.horizontal = horizontal


@inlined
def _lying(line: Any, hang: Any) -> float:
    """The span if its middle lies on the seabed, or -1 if it is too short for that."""
    a, b, pull = hang.anchor, hang.fairlead, hang.horizontal
    down_a, tension_a = _rising(line, pull, a.height)
    down_b, tension_b = _rising(line, pull, b.height)
    lying = line.length - (down_a + down_b) / line.weight
    if lying < 0:
        return -1.0
    angles = math.log((down_a + tension_a) * (down_b + tension_b) / (pull * pull))
    lost = _set_end(line, a, pull, down_a, tension_a) + _set_end(line, b, pull, down_b, tension_b)
    # Friction takes the tension off the part on the seabed, from the touchdown point on.
    pulled = min(lying, pull / line.friction) if line.friction else lying
    stretched = line.length - lying + pulled
    stretch = (pull * stretched - line.friction * pulled * pulled / 2) * line.compliance
    hang.on_seabed, hang.by_other_height = lying, 0.0
    hang.by_span = 1 / (max(angles - lost, 0.0) / line.weight + stretched * line.compliance)
    return lying + pull * angles / line.weight + stretch


@inlined
def _rising(line: Any, pull: float, height: float) -> tuple[float, float]:
    """The vertical pull and the tension at `height`, in a line that leaves the seabed level."""
    if height <= line.seabed:
        return 0.0, pull
    work, stretch = 2 * line.weight * (height - line.seabed), 1 + pull * line.compliance
    more = work / (stretch + math.sqrt(stretch * stretch + work * line.compliance))
    return math.sqrt(more * (2 * pull + more)), pull + more


@inlined
def _set_end(line: Any, end: Any, pull: float, down: float, tension: float) -> float:
    """Returns what the slope of the span loses there, times the weight."""
    stretch = 1 + tension * line.compliance
    end.down, end.by_horizontal = down, down / ((tension + pull) * stretch)
    end.by_height = tension * line.weight / (stretch * max(down, 1e-6 * tension))
    return (down + (tension - pull) * end.by_horizontal) / tension


@inlined
def _suspended(line: Any, hang: Any, tolerance: float) -> float:
    """The span if it is clear of the seabed. These forms hold as the weight goes to zero."""
    a, b, pull, length = hang.anchor, hang.fairlead, hang.horizontal, line.length
    weight, rise = line.weight * length, abs(b.height - a.height)
    sign = 1.0 if b.height >= a.height else -1.0
    vertical = max(sign * (b.down - a.down) / 2, 0.0)  # halfway along
    # The rise is concave in that pull, so Newton's method cannot fail.
    for _ in range(_MOST_TRIES):
        upper, lower = vertical + weight / 2, vertical - weight / 2
        top, foot = math.sqrt(pull * pull + upper * upper), math.sqrt(pull * pull + lower * lower)
        both = top + foot
        sine = 2 * vertical / both
        straightens = max(2 - sine * (upper / top + lower / foot), 0.0) / both
        by_rise = 1 / (length * (straightens + line.compliance))
        step = (rise - length * (sine + vertical * line.compliance)) * by_rise
        vertical = max(vertical + step, 0.0)
        if abs(step) <= tolerance * both:
            break
    both_by_pull = pull * (1 / top + 1 / foot)
    rise_by_pull = -length * sine * both_by_pull / both
    spare = max(both - abs(weight), pull * pull / both)
    per_tension = math.log1p(2 * abs(weight) / spare) / abs(weight)
    flattens = max(per_tension - 2 * pull * both_by_pull / (spare * (both + abs(weight))), 0.0)
    turns = max(length * flattens - rise_by_pull * rise_by_pull * by_rise, 0.0)
    hang.by_span = 1 / (turns + length * line.compliance)
    a.down, b.down = weight / 2 - sign * vertical, weight / 2 + sign * vertical
    a.by_horizontal, b.by_horizontal = sign * rise_by_pull * by_rise, -sign * rise_by_pull * by_rise
    a.by_height = b.by_height = by_rise
    hang.on_seabed, hang.by_other_height = 0.0, -by_rise
    return pull * length * (per_tension + line.compliance) + rise_by_pull * step
