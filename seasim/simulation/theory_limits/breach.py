"""One value that linear theory cannot answer for."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Breach:
    """What was found and what to do. An `impossible` value makes the whole result meaningless."""

    finding: str
    advice: str
    impossible: bool = False

    def __str__(self) -> str:
        return f"{self.finding} {self.advice}"
