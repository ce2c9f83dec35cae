"""Drag, given loads, and the slow drift force of the waves."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from seasim.arrays import Array, assign, checked, square_matrix
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.simulation import sections
from seasim.simulation.forces.base import Force, Sampler
from seasim.simulation.loading import Loading


@dataclass(frozen=True, eq=False)
class QuadraticDrag(Force):
    """force = −coefficients·(|v − current|·(v − current)), with the product taken by element.

    Attributes
    ----------
    coefficients : (n, n), or its diagonal (n,), in SI units.
    current : (n,) the water's velocity along each degree of freedom, in m/s.
    """

    coefficients: Any
    current: Any = None
    name: str = field(default="drag", kw_only=True)

    def matrix(self, n: int) -> Array:
        return square_matrix(f"{self.name}: coefficients", self.coefficients, n)

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        n = hydro.n
        current = np.zeros(n) if self.current is None else np.atleast_1d(self.current)
        current = checked(f"{self.name}: current", current, (n,))
        # One row for each velocity that meets drag: its index, its current and its column.
        table = np.column_stack([np.arange(n), current, self.matrix(n).T])
        return {sections.DRAG: table[self.matrix(n).any(axis=0)]}


@dataclass(frozen=True, eq=False)
class ConstantLoad(Force):
    """A steady `force` (n,) in N and N m, such as wind or thrust."""

    force: Any
    name: str = field(default="load", kw_only=True)

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        return {
            sections.STEADY: checked(f"{self.name}: force", np.atleast_1d(self.force), (hydro.n,))[
                None
            ]
        }


@dataclass(frozen=True, eq=False)
class LoadSeries(Force):
    """A `force` (nt, n) at `time` (nt,) seconds: linear between them, and zero outside."""

    time: Any
    force: Any
    name: str = field(default="series", kw_only=True)

    def __post_init__(self) -> None:
        assign(self, time=checked("time", self.time, (None,)))
        if self.time.size < 2 or np.any(np.diff(self.time) <= 0):
            raise InputError(f"{self.name}: time needs two or more values, strictly ascending.")
        assign(self, force=checked("force", self.force, (self.time.size, None)))

    def in_time(self, hydro: HydroData, loading: Loading | None, duration: float) -> Sampler:
        columns = checked(f"{self.name}: force", self.force, (None, hydro.n)).T.copy()
        if np.isfinite(duration) and self.time[-1] < duration * (1 - 1e-9):
            warn(f"The load '{self.name}' ends at {self.time[-1]:g} s, and is zero from then on.")

        def sample(step: float, first: int, count: int) -> Array:
            time = step * np.arange(first, first + count)
            time[np.isclose(time, self.time[-1], rtol=1e-12, atol=0)] = self.time[-1]
            return np.column_stack([np.interp(time, self.time, c, 0.0, 0.0) for c in columns])

        return sample


@dataclass(frozen=True, eq=False)
class SlowDrift(Force):
    """The mean and slowly varying wave force, from `HydroData.mean_drift`.

    This is Newman's approximation (1974): each pair of wave components gets the mean of their
    two mean-drift coefficients.
    """

    name: str = field(default="drift", kw_only=True)

    def rows(self, hydro: HydroData) -> dict[int, Array]:
        if hydro.mean_drift is None:
            raise InputError(
                f"Slow drift needs mean drift forces, and {hydro.label} has none. Put WAMIT's .8 "
                "or .9 file beside the .1."
            )
        return {}

    def in_time(self, hydro: HydroData, loading: Loading | None, duration: float) -> Sampler | None:
        if loading is None:
            return None
        record = loading.drift_envelopes()

        def sample(step: float, first: int, count: int) -> Array:
            values = record.sample(step, first, count).reshape(count, 2, -1)
            return np.einsum("tp,tpn->tn", values[:, :, 0], values[:, :, 1:])

        return sample
