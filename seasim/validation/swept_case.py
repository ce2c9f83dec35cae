"""What a sweep keeps of one run."""

from dataclasses import dataclass, field
from typing import Any

from seasim.simulation.theory_limits.breach import Breach


@dataclass(frozen=True)
class SweptCase:
    """One run: its `values` by scenario key, and each channel's statistics or else its `error`.

    A channel has the fields of `Statistics`. If its fatigue was counted it also has
    `equivalent_range`, and `cycles`: pairs of a range and a count.

    Attributes
    ----------
    duration : s of record after the ramp.
    irregular : whether the sea was neither calm nor only regular waves.
    breaches : the limits of the theory that the run passed.

    These three are None if the case failed, or if an earlier release ran it.
    """

    index: int
    values: dict[str, Any]
    weight: float
    channels: dict[str, dict[str, Any]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    error: str | None = None
    duration: float | None = None
    irregular: bool | None = None
    breaches: list[Breach] | None = None

    @property
    def power(self) -> float | None:
        """The mean that all take-offs absorb, in W."""
        means = [row["mean"] for name, row in self.channels.items() if name.endswith(".power")]
        return sum(means) if means else None

    @property
    def theory(self) -> str | None:
        """The verdict on the theory's limits: "pass", "warn" or "fail". None if unchecked."""
        if self.breaches is None:
            return None
        if any(breach.impossible for breach in self.breaches):
            return "fail"
        return "warn" if self.breaches else "pass"
