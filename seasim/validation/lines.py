"""What a designer reads of each mooring line."""

from collections.abc import Sequence
from dataclasses import dataclass

from seasim.simulation import Result, Vessel
from seasim.simulation.forces import Mooring
from seasim.simulation.forces.mooring.network import DETAILS, line_numbers
from seasim.validation.statistics import LongRun, statistics
from seasim.validation.verdict import Verdict, graded

_MOST_USE = 0.6, 1.0  # the first is a safety factor of 1.67


@dataclass(frozen=True)
class LineLoads:
    """The extremes of one line after the ramp, in N and m.

    Attributes
    ----------
    uplift : on its anchor; None if that is not a fixed point.
    use : the greatest tension at either end over the breaking load, if that is given.
    """

    name: str
    least_tension: float
    fairlead: float
    anchor: float
    uplift: float | None
    least_on_seabed: float
    use: float | None


def is_line_detail(channel: str) -> bool:
    """Whether `loads_of_run` sums it up, so that other tables and plots can leave it out."""
    line, _, detail = channel.rpartition(".")
    return detail in DETAILS and line.rstrip("0123456789").endswith(".line")


def moorings(vessel: Vessel) -> list[Mooring]:
    return [force for force in vessel.forces if isinstance(force, Mooring)]


def loads_of_run(vessel: Vessel, result: Result, whole: LongRun | None = None) -> list[LineLoads]:
    """With `whole`, `result` is only the start of that run."""
    if not moorings(vessel):
        return []
    rows, found = {row.name: row for row in (whole.statistics if whole else statistics(result))}, []
    for mooring in moorings(vessel):
        for number, line in zip(line_numbers(mooring.lines), mooring.lines, strict=True):
            name = f"{mooring.name}.line{number}"
            top, anchor = rows[name], rows[f"{name}.anchor"].maximum
            uplift = rows[f"{name}.uplift"].maximum if line.ends()[0].fixed else None
            use = max(top.maximum, anchor) / line.breaking_load if line.breaking_load else None
            lying = rows[f"{name}.on_seabed"].minimum
            found.append(LineLoads(name, top.minimum, top.maximum, anchor, uplift, lying, use))
    return found


def strength_verdicts(loads: Sequence[LineLoads]) -> list[Verdict]:
    if not (rated := [(line.use, line.name) for line in loads if line.use is not None]):
        return []
    use, name = max(rated)
    finding = f"{name} reaches {use:.0%} of its breaking load."
    advice = "Design rules allow about 60%. Strengthen the lines, or make them softer."
    return [graded("Line strength", use, _MOST_USE, finding, advice)]
