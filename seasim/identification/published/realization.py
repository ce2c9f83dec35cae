"""Kung's realization (1978): a model from the singular vectors of K(t)'s Hankel matrix."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from seasim.arrays import Array
from seasim.identification.published.order_search import Method
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel

_LARGEST_HANKEL = 1200


def continuous_poles(roots: Array, dt: float) -> Array:
    """log(z)/dt. A negative real root has no continuous twin, so its size alone is kept."""
    roots = np.asarray(roots, dtype=complex)
    return np.log(np.where(roots.imag == 0, np.abs(roots) + 1e-12, roots)) / dt


@dataclass(frozen=True, eq=False)
class Modes:
    """Σ Re-completed outputs[:, k]·inputs[k]/(s − poles[k]), with each pair listed once."""

    poles: Array
    inputs: Array
    outputs: Array

    def model(self) -> SubmatrixModel:
        A, B, C = [], [], []
        for pole, b, c in zip(self.poles, self.inputs, self.outputs.T, strict=True):
            A.append([[pole.real, -pole.imag], [pole.imag, pole.real]] if pole.imag else pole.real)
            B += [b.real, b.imag] if pole.imag else [b.real]
            C += [2 * c.real, -2 * c.imag] if pole.imag else [c.real]
        return SubmatrixModel(linalg.block_diag(*A), np.array(B), np.array(C).T)


def _hankel(submatrix: Submatrix, shift: int) -> Array:
    kernel, width = submatrix.kernel, submatrix.rows.size
    count = min((len(kernel) - 1) // 2, _LARGEST_HANKEL // width)
    blocks = kernel[shift + np.add.outer(np.arange(count), np.arange(count))]
    return blocks.transpose(0, 2, 1, 3).reshape(count * width, -1)


def _singular_values(submatrix: Submatrix) -> Array:
    return linalg.svdvals(_hankel(submatrix, 0))


def realize(submatrix: Submatrix) -> Callable[[int], Modes]:
    """The function that realizes `submatrix` at any order, with its poles in limits."""
    left, values, right = linalg.svd(_hankel(submatrix, 0))
    shifted, width = _hankel(submatrix, 1), submatrix.rows.size

    def at(order: int) -> Modes:
        root = np.sqrt(np.maximum(values[:order], 1e-14 * values[0]))
        roots, shapes = np.linalg.eig(
            left[:, :order].T @ shifted @ right[:order].T / np.outer(root, root)
        )
        inputs = np.linalg.solve(shapes, root[:, None] * right[:order, :width]).astype(complex)
        outputs = (left[:width, :order] * root @ shapes).astype(complex)
        poles = continuous_poles(roots, submatrix.dt)
        keep = poles.imag >= 0
        return Modes(submatrix.limits.nearest_allowed(poles[keep]), inputs[keep], outputs[:, keep])

    return at


def _prepare(submatrix: Submatrix) -> Callable[[int], SubmatrixModel]:
    modes = realize(submatrix)
    return lambda order: submatrix.with_best_inertia(modes(order).model())


REALIZATION = Method(_prepare, in_time=True, singular_values=_singular_values)
REALIZATION_MIMO = Method(_prepare, True, True, _singular_values)
