"""How many cycles of a given range a detail or a line endures."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from seasim.arrays import Array, assign, finite, positive
from seasim.errors import InputError


@dataclass(frozen=True)
class FatigueCurve:
    """An S-N or a T-N curve: a range S fails after N = intercept / S^slope cycles.

    The forms are those of DNV-RP-C203 for steel, and of API RP 2SK for mooring lines.

    Attributes
    ----------
    slope : m, from 1 to 20.
    intercept : K, or ā. Or give `log_intercept`, its logarithm to base 10.
    stress_per_unit : for an S-N curve: the stress, in the curve's unit, for one unit of the
        channel, with any stress concentration. In MPa per N, it is 1 / (the area in mm²).
    breaking_load : for a T-N curve: the reference strength, in the channel's unit, by which the
        range is divided. With neither, S is the range of the channel itself.
    second_slope : of the curve beyond `knee` cycles, if it bends there.
    """

    slope: float
    intercept: float | None = None
    _: KW_ONLY
    log_intercept: float | None = None
    stress_per_unit: float | None = None
    breaking_load: float | None = None
    second_slope: float | None = None
    knee: float = 1e7

    def __post_init__(self) -> None:
        assign(self, slope=positive("slope", self.slope), knee=positive("knee", self.knee))
        for name in "intercept", "stress_per_unit", "breaking_load", "second_slope":
            if (value := getattr(self, name)) is not None:
                assign(self, **{name: positive(name, value)})
        for name in "slope", "second_slope":
            if not 1 <= (value := getattr(self, name) or 1) <= 20:
                raise InputError(f"{name} must lie from 1 to 20, but it is {value:g}. 3 is usual.")
        if (self.intercept is None) == (self.log_intercept is None):
            raise InputError(
                "give one of intercept and log_intercept, for N = intercept / S^slope."
            )
        if self.log_intercept is not None:
            assign(self, log_intercept=finite("log_intercept", self.log_intercept))
            if abs(self.log_intercept) > 200:
                raise InputError(
                    f"log_intercept is {self.log_intercept:g}, too large for a logarithm. Give it "
                    "as intercept."
                )
        if self.stress_per_unit and self.breaking_load:
            raise InputError(
                "give stress_per_unit for an S-N curve or breaking_load for a T-N curve, not both."
            )

    def damage(self, ranges: Array) -> Array:
        """1 / N, for one cycle of each of the `ranges`, which are in the channel's unit."""
        sizes = np.asarray(ranges) * (self.stress_per_unit or 1) / (self.breaking_load or 1)
        intercept = self.intercept or 10.0 ** (self.log_intercept or 0.0)
        at_knee = (intercept / self.knee) ** (1 / self.slope)
        slopes = np.where(sizes < at_knee, self.second_slope or self.slope, self.slope)
        with np.errstate(over="ignore"):
            return np.minimum((sizes / at_knee) ** slopes / self.knee, 1e200)
