"""Bound a large model's damping between frequencies, from its poles and residues.

The work grows with the number of distinct poles and with n³, and not with the cube of the states.
"""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array, connected_groups
from seasim.radiation.linear import hermitian_part

_WORST_CONDITION = 1e5  # of a block's eigenvectors; beyond it the residues lose too many digits
_AT_ONCE = 2**20  # values
_ROUNDING = 1e-12  # of a response whose peak is about 1
_NARROWEST = 1e-13
_MOST_INTERVALS = 10_000


@dataclass(frozen=True, eq=False)
class PartialFractions:
    """K(s) = `constant` + Σ `residues`[k] / (s − `poles`[k]): (n, n), (count, n, n), (count,)."""

    constant: Array
    residues: Array
    poles: Array

    @classmethod
    def of(cls, A: Array, B: Array, C: Array, D: Array) -> "PartialFractions | None":
        """None if the model is too near to having a repeated pole within one block."""
        residues: dict[complex, Array] = {}
        for group in connected_groups(A != 0):
            poles, shapes = np.linalg.eig(A[np.ix_(group, group)])
            if np.linalg.cond(shapes) > _WORST_CONDITION:
                return None
            inputs, outputs = np.linalg.solve(shapes, B[group]), C[:, group] @ shapes
            for pole, b, c in zip(poles.tolist(), inputs, outputs.T, strict=True):
                residues[pole] = residues.get(pole, 0.0) + np.outer(c, b)
        return cls(D, np.array(list(residues.values()), complex), np.array(list(residues), complex))

    def lowest(self, omega: Array) -> Array:
        """The least eigenvalue of the Hermitian part at each of `omega`."""
        return self._least(1 / (1j * omega[:, None] - self.poles))

    def probes(self, level: float) -> tuple[Array, Array] | None:
        """Frequencies that leave no dip below `level` unseen, and the least eigenvalue at each.

        Between two neighbours at which it is above `level`, it stays above. None if the response
        hugs `level` so closely that the proof would take too many.
        """
        # Above 1 the same search runs on K(1/s), so that it reaches infinite frequency.
        at_rest = self.constant - np.tensordot(1 / self.poles, self.residues, 1)
        inverted = PartialFractions(
            at_rest, -self.residues / self.poles[:, None, None] ** 2, 1 / self.poles
        )
        low, high = self._settled_up_to_one(level), inverted._settled_up_to_one(level)
        if low is None or high is None:
            return None
        omega = np.append(low[0], 1 / high[0][-2:0:-1])
        return omega, np.append(low[1], high[1][-2:0:-1])

    def _least(self, weights: Array) -> Array:
        """The least eigenvalue of the Hermitian part, for each row of weights on the residues."""
        least = []
        for rows in np.array_split(weights, 1 + len(weights) * self.constant.size // _AT_ONCE):
            damping = hermitian_part(self.constant + np.tensordot(rows, self.residues, 1))
            symmetric = np.abs(damping.imag).max(initial=0) < _ROUNDING  # and so much quicker
            least.append(np.linalg.eigvalsh(damping.real if symmetric else damping)[:, 0])
        return np.concatenate(least)

    def _settled_up_to_one(self, level: float) -> tuple[Array, Array] | None:
        """Halve each interval until it is proved above `level`, or has both ends below it.

        Hermite's cubic lies among its control points, and the least eigenvalue is concave. The
        response lies within width⁴/384 times its largest fourth derivative of that cubic.
        """
        sizes = np.linalg.norm(self.residues, 2, axis=(1, 2))
        omega = np.linspace(0.0, 1.0, 17)
        lowest, unsettled, width = self.lowest(omega), np.arange(16), omega[1]
        while unsettled.size and width > _NARROWEST:
            if unsettled.size > _MOST_INTERVALS:
                return None
            low, high = omega[unsettled, None], omega[unsettled + 1, None]
            ends = lowest[[unsettled, unsettled + 1]]
            distance = np.abs(1j * np.clip(self.poles.imag, low, high) - self.poles)
            needed = level + width**4 / 16 * (distance**-5 @ sizes)
            proved = ends.min(axis=0) >= needed
            for end, reach in (low, width / 3), (high, -width / 3):
                weights = 1 / (1j * end[proved] - self.poles)
                proved[proved] = self._least(weights - 1j * reach * weights**2) >= needed[proved]
            cut = unsettled[~proved & (ends.max(axis=0) >= level)]
            width /= 2
            lowest = np.insert(lowest, cut + 1, self.lowest(omega[cut] + width))
            omega = np.insert(omega, cut + 1, omega[cut] + width)
            first_halves = cut + np.arange(cut.size)
            unsettled = np.column_stack([first_halves, first_halves + 1]).ravel()
        return omega, lowest
