"""The outcome of one check."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Status = Literal["pass", "warn", "fail"]


@dataclass(frozen=True)
class Verdict:
    """What a check found, and what to do unless it passed.

    Attributes
    ----------
    value : the figure behind the verdict, as a fraction; None where there is none.
    """

    name: str
    status: Status
    finding: str
    advice: str = ""
    value: float | None = None


def graded(
    name: str, value: float, limits: tuple[float, float], finding: str, advice: str
) -> Verdict:
    """Pass up to the first limit, warn up to the second, and fail above it."""
    status: Status = "pass" if value <= limits[0] else "warn" if value <= limits[1] else "fail"
    return Verdict(name, status, finding, "" if status == "pass" else advice, float(value))


def worst(verdicts: Iterable[Verdict]) -> Status:
    order: list[Status] = ["pass", "warn", "fail"]
    return order[max((order.index(verdict.status) for verdict in verdicts), default=0)]
