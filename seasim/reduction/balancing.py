"""Square-root balancing, and sharing states between decoupled blocks."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg

from seasim.arrays import Array, nearest_semidefinite
from seasim.reduction.gramians import Pair, System

_NEGLIGIBLE = 1e-11  # of the largest singular value


def _root(gramian: Array) -> Array:
    """Cholesky fails on the nearly singular Gramians of a model with spare states."""
    values, vectors = np.linalg.eigh(gramian)
    return vectors * np.sqrt(np.maximum(values, 0.0))


class Balanced:
    """A block in the coordinates in which both Gramians of `pair` equal diag(`values`)."""

    def __init__(self, system: System, pair: Pair) -> None:
        self.pair = pair
        inner, outer = map(_root, pair.of(system))
        left, self.values, right = linalg.svd(outer.T @ inner)
        self.rank = int(np.sum(self.values > _NEGLIGIBLE * self.values[0]))
        scale = self.values[: self.rank] ** -0.5
        expand, project = (
            inner @ right[: self.rank].T * scale,
            (outer @ left[:, : self.rank] * scale).T,
        )
        self.system = System(project @ system.A @ expand, project @ system.B, system.C @ expand)

    def truncated(self, order: int) -> System:
        A, B, C = self.system.A[:order, :order], self.system.B[:order], self.system.C[:, :order]
        if not self.pair.positive_real or order == 0:
            return System(A, B, C)
        # The stand-in for D leaves the result active by a trace. In coordinates whose squares
        # sum to the stored energy, C = Bᵀ and A + Aᵀ ≤ 0 remove that trace for certain.
        energy = self.values[:order] ** (0.5 if self.pair.stores_on_outputs else -0.5)
        A, B = energy[:, None] * A / energy, (energy[:, None] * B + (C / energy).T) / 2
        return System((A - A.T) / 2 - nearest_semidefinite(-A), B, B.T)


def best_shares(costs: Sequence[Array]) -> tuple[Array, list[list[int]]]:
    """For each total of states, the least summed cost and the orders that give it.

    ``costs[block][order]`` is infinite for an order that may not be used.
    """
    least, orders = np.zeros(1), [list[int]()]
    for cost in costs:
        table = np.full((cost.size, least.size + cost.size - 1), np.inf)
        for order, own in enumerate(cost):
            table[order, order : order + least.size] = least + own
        chosen = table.argmin(axis=0).tolist()
        orders = [[*orders[min(total - k, least.size - 1)], k] for total, k in enumerate(chosen)]
        least = table.min(axis=0)
    return least, orders
