"""Prediction error on a whole block's frequency response (Unneland, 2007, section 4.3).

The start is the subspace model from the Hankel matrix. Gauss-Newton then moves the poles and
the input directions, while linear least squares keeps the output matrix at its best.
"""

from collections.abc import Callable

import numpy as np
from scipy import linalg, optimize

from seasim.arrays import Array
from seasim.identification.passive.refinement import Target
from seasim.identification.passive.samples import block_targets
from seasim.identification.published.order_search import Method
from seasim.identification.published.realization import Modes, realize
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel
from seasim.identification.rational import PoleCoordinates


class _Projection:
    """The residual of the best output matrix, as a function of the poles and the inputs."""

    def __init__(self, target: Target, start: Modes, with_inertia: bool) -> None:
        self.target, self.with_inertia = target, with_inertia
        self.space = PoleCoordinates(target.limits.nearest_allowed(start.poles), target.limits)
        self.paired, self.width = self.space.paired, start.inputs.shape[1]
        inputs = start.inputs / np.linalg.norm(start.inputs, axis=1, keepdims=True)
        self.start = np.concatenate([self.space.start, self._real(inputs).ravel()])
        self.data = self._rows(target.response.transpose(1, 0, 2))

    def _real(self, values: Array) -> Array:
        return np.concatenate([values.real, values.imag[self.paired]])

    def _rows(self, values: Array) -> Array:
        """(columns, nf, inputs) complex as weighted real rows: (2·nf·inputs, columns)."""
        values = (values * np.sqrt(self.target.weight)[:, None]).reshape(len(values), -1).T
        return np.concatenate([values.real, values.imag])

    def _unpacked(self, values: Array) -> tuple[Array, Array]:
        count = self.space.start.size
        flat = values[count:].reshape(-1, self.width)
        inputs = flat[: self.paired.size].astype(complex)
        inputs[self.paired] += 1j * flat[self.paired.size :]
        return self.space.poles(values[:count]), inputs

    def _terms(self, poles: Array, residues: Array, power: int = 1) -> Array:
        """r/(s − p)^power plus its conjugate twin, for residues (modes, k): (modes, nf, k)."""
        s, p, r = self.target.s[:, None], poles[:, None, None], residues[:, None, :]
        return r / (s - p) ** power + r.conj() / (s - p.conj()) ** power

    def solve(self, values: Array) -> tuple[Modes, Array, Array]:
        """The model, an orthonormal basis of what its outputs can reach, and the residual."""
        poles, inputs = self._unpacked(values)
        terms = [self._terms(poles, inputs), self._terms(poles, 1j * inputs)[self.paired]]
        if self.with_inertia:
            terms.append(self.target.s[:, None] * np.eye(self.width)[:, None, :])
        reach, triangle = linalg.qr(self._rows(np.concatenate(terms)), mode="economic")
        unknowns = linalg.lstsq(triangle, reach.T @ self.data, cond=1e-10)[0]
        outputs = unknowns[: poles.size].astype(complex)
        outputs[self.paired] += 1j * unknowns[poles.size :][: self.paired.sum()]
        outputs[~self.paired] *= 2  # a real pole is its own twin
        return Modes(poles, inputs, outputs.T), reach, reach @ (triangle @ unknowns) - self.data

    def jacobian(self, values: Array) -> Array:
        """Kaufman's approximation, which leaves out how the best outputs move."""
        modes, reach, _ = self.solve(values)
        poles, width, paired = modes.poles, self.width, self.paired
        outputs = modes.outputs.T * np.where(paired, 1.0, 0.5)[:, None]
        residues = (outputs[:, :, None] * modes.inputs[:, None, :]).reshape(poles.size, -1)
        slope = 1.005 * np.array([self.target.limits.slope(w) for w in poles.imag])
        changes = [self._terms(poles, -residues, 2)]
        changes.append(self._terms(poles, (1j - slope)[:, None] * residues, 2)[paired])
        for unit, which in (1, slice(None)), (1j, paired):
            moved = unit * outputs[:, None, :, None] * np.eye(width)[:, None, :]
            moved = moved[which].reshape(-1, width * width)
            changes.append(self._terms(np.repeat(poles[which], width), moved))
        stacked = np.concatenate(changes).reshape(values.size, -1, width, width)
        columns = self._rows(stacked.transpose(2, 0, 1, 3).reshape(width * values.size, -1, width))
        return (columns - reach @ (reach.T @ columns)).reshape(-1, values.size)

    def minimised(self) -> Modes:
        free = np.full(self.start.size - self.space.start.size, np.inf)
        found = optimize.least_squares(
            lambda values: self.solve(values)[2].ravel(),
            self.start,
            self.jacobian,
            bounds=(np.append(self.space.lower, -free), np.append(self.space.upper, free)),
            max_nfev=20,
            ftol=5e-3,
        )
        return self.solve(found.x)[0]


def _prepare(submatrix: Submatrix) -> Callable[[int], SubmatrixModel]:
    start, target = realize(submatrix), block_targets(submatrix.problem, submatrix.rows)[0]

    def at(order: int) -> SubmatrixModel:
        projection = _Projection(target, start(order), bool(submatrix.problem.own_inertia))
        return submatrix.with_best_inertia(projection.minimised().model())

    return at


PREDICTION_ERROR = Method(_prepare, whole_matrix=True)
