"""For given poles, the residues nearest to the data whose damping is nowhere negative.

    K(s) = Σ φ_k(s) X_k

Each φ is a scalar function that is zero at rest and at infinite frequency, and each X is a real
symmetric matrix. Passivity is then a convex condition on the X, which the alternating direction
method of multipliers (Boyd et al., 2011) meets on a grid.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg, optimize

from seasim.arrays import Array, nearest_semidefinite
from seasim.identification.passive.refinement import Target
from seasim.radiation import certify

_PASSES = 60
_PENALTY = 3.0
_RELAXATION = 1.7
# Weights of the response over all frequencies, which holds it down outside the samples, and of
# the residues themselves, which could otherwise cancel each other's digits.
_ENERGY, _CANCELLING = 1e-5, 1e-10


def modal_form(poles: Array) -> tuple[Array, Array]:
    """A (order, order) in blocks of one or two states, and B (order,), with these poles."""
    blocks = [[[p.real, p.imag], [-p.imag, p.real]] if p.imag else [[p.real]] for p in poles]
    B = np.concatenate([[np.sqrt(-2 * p.real), 0.0][: 1 + bool(p.imag)] for p in poles])
    return linalg.block_diag(*blocks), B


@dataclass(frozen=True, eq=False)
class CommonPoles:
    """A copy of the scalar system (`a`, `b`) for each input, and a change of A∞.

    `residues` (order, outputs, inputs) give the outputs from each state of every copy.
    """

    a: Array
    b: Array
    residues: Array
    inertia_change: Array

    def matrices(self) -> tuple[Array, Array, Array]:
        _, outputs, inputs = self.residues.shape
        C = self.residues.transpose(1, 2, 0).reshape(outputs, -1)
        return np.kron(np.eye(inputs), self.a), np.kron(np.eye(inputs), self.b[:, None]), C

    def response(self, omega: Array) -> Array:
        memory = np.tensordot(_states(self.a, self.b, omega), self.residues, 1)
        return memory + 1j * omega[:, None, None] * self.inertia_change


def _states(a: Array, b: Array, omega: Array) -> Array:
    """(iωI − a)⁻¹ b: (nf, order)."""
    poles, shapes = np.linalg.eig(a)
    return (np.linalg.solve(shapes, b) / (1j * omega[:, None] - poles)) @ shapes.T


class Residues:
    """The least-squares problem, in coordinates in which its distance is the plain one."""

    def __init__(self, target: Target, poles: Array, own_inertia: bool) -> None:
        self.poles, self.own_inertia = poles, own_inertia
        self.a, self.b = modal_form(poles)
        self.zero_at_rest = linalg.null_space(np.linalg.solve(self.a, self.b)[None])
        root = np.sqrt(target.weight)[:, None]
        columns, weighted = root * self._functions(target.omega), root[:, None] * target.response
        gramian = linalg.solve_continuous_lyapunov(self.a, -np.outer(self.b, self.b))
        energy = _ENERGY * gramian + _CANCELLING * np.eye(len(gramian))
        ridge = linalg.cholesky(target.weight.sum() * energy) @ self.zero_at_rest
        design = np.vstack(
            [columns.real, columns.imag, np.pad(ridge, ((0, 0), (0, int(own_inertia))))]
        )
        data = np.concatenate([weighted.real, weighted.imag])
        orthonormal, triangle = linalg.qr(design, mode="economic")
        self.to_functions = np.linalg.inv(triangle)
        self.unconstrained = np.tensordot(orthonormal[: len(data)].T, data, 1)

    def _functions(self, omega: Array) -> Array:
        functions = _states(self.a, self.b, omega) @ self.zero_at_rest
        return np.column_stack([functions, *[1j * omega] * self.own_inertia])

    def model(self, values: Array) -> CommonPoles:
        terms = np.tensordot(self.to_functions, values, 1)
        residues = np.tensordot(self.zero_at_rest, terms[: len(self.a) - 1], 1)
        return CommonPoles(self.a, self.b, residues, terms[-1] * self.own_inertia)

    def _damping_rows(self, closeness: float) -> Array:
        """Unit rows that give the damping on a grid, spaced by the distance to the next pole."""
        size = np.abs(self.poles)
        grid = [size.min() / 100]
        while grid[-1] < 100 * size.max():
            grid.append(grid[-1] + np.abs(1j * grid[-1] - self.poles).min() / closeness)
        rows = self._functions(np.array(grid)).real @ self.to_functions
        return rows / np.linalg.norm(rows, axis=1, keepdims=True)

    @cached_property
    def nearly_passive(self) -> Array:
        rows = self._damping_rows(3.0)
        smoothing = np.linalg.inv(np.eye(rows.shape[1]) + _PENALTY * rows.T @ rows)
        values = self.unconstrained
        allowed = nearest_semidefinite(np.tensordot(rows, values, 1))
        excess = np.zeros_like(allowed)
        for _ in range(_PASSES):
            pull = _PENALTY * np.tensordot(rows.T, allowed - excess, 1)
            values = np.tensordot(smoothing, self.unconstrained + pull, 1)
            excess += _RELAXATION * np.tensordot(rows, values, 1) + (1 - _RELAXATION) * allowed
            allowed = nearest_semidefinite(excess)
            excess -= allowed
        return values

    def passive(self) -> CommonPoles | None:
        """Add to each motion the least damping that makes the model certified, if any does."""
        rows, values = self._damping_rows(12.0), self.nearly_passive
        lowest = np.array([np.linalg.eigvalsh(np.tensordot(row, values, 1))[0] for row in rows])
        n = values.shape[1]
        room = max(-0.05 * lowest.min(), 1e-5 * np.linalg.norm(values) / np.sqrt(n))
        for attempt in range(6):
            lift = _least_above(rows, room * 4**attempt - lowest)
            model = self.model(values + lift[:, None, None] * np.eye(n))
            if certify(model.matrices()).passive:
                return model
        return None


def _least_above(rows: Array, floor: Array) -> Array:
    """The shortest x with rows·x ≥ floor (Lawson and Hanson, 1974, chapter 23)."""
    scale = np.abs(floor).max()
    system = np.vstack([rows.T, floor / scale])
    last = np.eye(len(system))[-1]
    residual = system @ optimize.nnls(system, last, maxiter=30 * len(rows))[0] - last
    return -scale * residual[:-1] / residual[-1]
