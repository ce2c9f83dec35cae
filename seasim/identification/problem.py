"""What every method is asked to fit, and how closely."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from seasim.arrays import Array, nearest_semidefinite, symmetric_part
from seasim.hydro.ogilvie import Kernel
from seasim.hydro.scaling import coupled_blocks, scaled
from seasim.radiation import RadiationModel
from seasim.radiation.measures import ScaledData

Progress = Callable[[int, float], None]
# Given an entry's name and its Hankel singular values, the order to use; None leaves it open.
OrderChooser = Callable[[str, Array], int | None]


def no_progress(states: int, error: float) -> None:
    """The progress report of a caller who asked for none."""


@dataclass(frozen=True, eq=False)
class Problem:
    """Scaled samples, and the checked options of a fit.

    Attributes
    ----------
    weight : (nf,) multiplies each sample's squared error.
    own_inertia : whether A∞ is fitted too; None leaves that to the method.
    doubted : the degrees of freedom whose stated A∞ the damping contradicts.
    resonances : rows of the frequency and decay rate of each true narrow resonance, in rad/s.
    distrusted_cost : the squared error that a perfect fit leaves at the samples left out.
    faint : the degrees of freedom whose data is the mesh's noise.
    sliding_inertia : (n,) in SI, of each motion that only a mooring restores; zero for the others.
    kernel : computes K(t) at a time step, for the methods that fit it.
    """

    data: ScaledData
    dofs: tuple[str, ...]
    weight: Array
    tol: float
    states: int | None = None
    order: int | OrderChooser | None = None
    r_squared: float | None = None
    own_inertia: bool | None = False
    doubted: frozenset[int] = frozenset()
    faint: frozenset[int] = frozenset()
    sliding_inertia: Array | None = None
    resonances: Array = field(default_factory=lambda: np.zeros((0, 2)))
    distrusted_cost: float = 0.0
    kernel: Callable[[float], Kernel] | None = None
    progress: Progress = no_progress

    @property
    def top(self) -> float:
        """The unit of frequency inside a fit, in rad/s."""
        return float(self.data.omega[-1])

    @cached_property
    def blocks(self) -> list[Array]:
        """Groups that can be fitted apart: what couples them is far below the tolerance."""
        return coupled_blocks(self.data.response, min(self.tol, 0.02) / 2)

    def own_inertia_of(self, block: Array) -> bool | None:
        """Whether a block fits its A∞ too; None leaves that to the search."""
        doubted = self.own_inertia is None and self.doubted.intersection(block)
        return True if doubted else self.own_inertia

    @cached_property
    def squares(self) -> Array:
        """(n, n) the weighted squared norm of each entry of the data."""
        return np.tensordot(self.weight, np.abs(self.data.response) ** 2, 1)

    @cached_property
    def size(self) -> float:
        """The squared norm of the data, against which errors are measured."""
        return float(self.squares.sum()) or 1.0

    @cached_property
    def uncoupled_cost(self) -> float:
        """The squared error of leaving out the couplings between blocks."""
        squares = self.squares.copy()
        for block in self.blocks:
            squares[np.ix_(block, block)] = 0.0
        return float(squares.sum())

    @cached_property
    def inertia(self) -> Array:
        """(n, n) the data's A∞, in the units of a fit."""
        return self.top * scaled(symmetric_part(self.data.added_mass_inf), self.data.factor)

    @cached_property
    def slow_inertia(self) -> Array:
        """(n,) `sliding_inertia`, in the units of a fit."""
        inertia = 0.0 if self.sliding_inertia is None else self.sliding_inertia
        return self.top * inertia * self.data.factor**2

    def in_si(self, A: Array, B: Array, C: Array, inertia_change: Array) -> RadiationModel:
        """The model whose matrices, and change of A∞, are given in the units of a fit."""
        factor = self.data.factor
        unit = np.divide(1, factor, out=np.zeros_like(factor), where=factor > 0)
        limit = self.data.added_mass_inf
        if own := bool(inertia_change.any()):
            limit = _semidefinite(symmetric_part(limit) + scaled(inertia_change, unit) / self.top)
        unit = unit * np.sqrt(self.top)
        return RadiationModel(
            self.top * A, B * unit, unit[:, None] * C, limit, own_added_mass_inf=own, dofs=self.dofs
        )


def _semidefinite(added_mass: Array) -> Array:
    """Clip what noise leaves below zero."""
    size = np.sqrt(np.abs(np.diag(added_mass)))
    unit = scaled(added_mass, np.divide(1, size, out=np.zeros_like(size), where=size > 0))
    if np.linalg.eigvalsh(unit)[0] >= 0:
        return added_mass
    return scaled(nearest_semidefinite(unit), size)
