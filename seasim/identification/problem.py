"""What every method is asked to fit, and how closely."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline

from seasim.arrays import Array, Band, symmetric_part
from seasim.hydro import HydroData
from seasim.hydro.diagnosis import Finding, diagnose
from seasim.hydro.scaling import coupled_blocks, scaled
from seasim.radiation.measures import ScaledData, scaled_data

Progress = Callable[[int, float], None]


@dataclass(frozen=True, eq=False)
class Problem:
    """The checked arguments of `fit`."""

    hydro: HydroData
    band: Band
    tol: float
    states: int | None
    estimate_added_mass_inf: bool | None
    progress: Progress

    @cached_property
    def data(self) -> ScaledData:
        """The trusted samples in the band, scaled."""
        return scaled_data(self.hydro, self.band)

    @cached_property
    def findings(self) -> list[Finding]:
        return diagnose(self.hydro, self.band)

    def own_added_mass_inf(self, block: Array) -> bool | None:
        """Whether a block's A∞ is to be fitted; None leaves it to how the fit goes."""
        doubted = [name for f in self.findings if f.kind == "added-mass-inf" for name in f.dofs]
        if self.estimate_added_mass_inf is None and any(
            self.hydro.dofs[k] in doubted for k in block
        ):
            return True
        return self.estimate_added_mass_inf

    @cached_property
    def blocks(self) -> list[Array]:
        """Groups that can be fitted apart: what couples them is far below the tolerance."""
        return coupled_blocks(self.data.response, min(self.tol, 0.02) / 2)

    @cached_property
    def distrusted_cost(self) -> float:
        """The squared error that a perfect fit of the trusted samples leaves at the others."""
        omega, data = self.hydro.omega, self.data
        between = (omega > data.omega[0]) & (omega < data.omega[-1]) & ~np.isin(omega, data.omega)
        response = symmetric_part(self.hydro.radiation_response(data.added_mass_inf)[between])
        expected = CubicSpline(data.omega, data.response)(omega[between])
        return float(np.sum(np.abs(scaled(response, data.factor) - expected) ** 2))

    @cached_property
    def size(self) -> float:
        """The squared norm of the data, against which errors are measured."""
        return float(np.sum(np.abs(self.data.response) ** 2)) or 1.0

    @cached_property
    def uncoupled_cost(self) -> float:
        """The squared error of leaving out the couplings between blocks."""
        squares = np.sum(np.abs(self.data.response) ** 2, axis=0)
        for block in self.blocks:
            squares[np.ix_(block, block)] = 0.0
        return float(squares.sum())
