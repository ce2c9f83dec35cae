"""One entry or block of the matrix, and its model."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from seasim.arrays import Array
from seasim.hydro.scaling import scaled
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.problem import Problem
from seasim.radiation.linear import frequency_response, impulse_response
from seasim.radiation.measures import explained

_SAMPLES_A_PERIOD = 4  # of K(t), at the top of the band
_FINER = 32


@dataclass(frozen=True, eq=False)
class SubmatrixModel:
    """The model of one submatrix, in the units of the fit: C (sI − A)⁻¹ B + s·inertia."""

    A: Array
    B: Array
    C: Array
    inertia: Array | float = 0.0

    def response(self, omega: Array) -> Array:
        return frequency_response(self.A, self.B, self.C, omega) + (
            1j * omega[:, None, None] * self.inertia
        )


@dataclass(frozen=True, eq=False)
class Submatrix:
    """One entry of the scaled matrix, or one block, with frequency in units of the band's top."""

    problem: Problem
    rows: Array
    columns: Array
    limits: PoleLimits

    @property
    def name(self) -> str:
        return "-".join(self.problem.dofs[k] for k in dict.fromkeys([*self.rows, *self.columns]))

    @property
    def copies(self) -> int:
        """2 for an entry off the diagonal, which stands for its mirror image too."""
        return 1 if np.array_equal(self.rows, self.columns) else 2

    @property
    def omega(self) -> Array:
        return self.problem.data.omega / self.problem.top

    @property
    def weight(self) -> Array:
        return self.problem.weight

    @cached_property
    def response(self) -> Array:
        """(nf, rows, columns)."""
        return self.problem.data.response[:, self.rows[:, None], self.columns]

    @property
    def dt(self) -> float:
        return 2 * np.pi / _SAMPLES_A_PERIOD

    @cached_property
    def kernel(self) -> Array:
        """K(t) at steps of `dt`: (count, rows, columns)."""
        problem = self.problem
        assert problem.kernel is not None
        # The transform is taken on a finer step, so that it holds the tail of the damping.
        values = problem.kernel(self.dt / problem.top / _FINER).values[::_FINER]
        values = scaled(values, problem.data.factor)[:, self.rows[:, None], self.columns]
        return np.pad(values / problem.top, ((0, max(48 - len(values), 0)), (0, 0), (0, 0)))

    def cost(self, model: SubmatrixModel) -> float:
        squares = np.abs(model.response(self.omega) - self.response) ** 2
        return self.copies * float(self.weight @ squares.sum(axis=(1, 2)))

    def with_best_inertia(self, model: SubmatrixModel) -> SubmatrixModel:
        """`model` with the A∞ that best explains the added mass, if the fit is to estimate it."""
        if not self.problem.own_inertia:
            return model
        left = (self.response - model.response(self.omega)).imag
        change = np.tensordot(self.weight * self.omega, left, 1) / (self.weight @ self.omega**2)
        return replace(model, inertia=model.inertia + (change + change.T) / 2)

    def r_squared(self, model: SubmatrixModel, *, in_time: bool) -> float:
        """The least R² of the kernel, or of the added mass and the damping, as in SS_Fitting."""
        if in_time:
            fitted = impulse_response(model.A, model.B, model.C, self.dt, len(self.kernel))
            return float(explained(self.kernel.ravel(), fitted.ravel()))
        fitted, omega = model.response(self.omega), self.omega[:, None, None]
        pairs = (self.response.real, fitted.real), (self.response.imag / omega, fitted.imag / omega)
        significant = np.abs(self.response).max(axis=0) >= 0.01 * np.abs(self.response).max()
        return min(float(explained(a, b, self.weight)[significant].min()) for a, b in pairs)
