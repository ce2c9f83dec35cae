"""Damped oscillators driven by the hull: a form of K(s) that cannot be active.

    K(s) = s Bᵀ (s² I + s L Lᵀ + Ω²)⁻¹ B  [+ s G Gᵀ]

For any Ω (diagonal), L (lower triangular) and B it is passive, symmetric, zero at s = 0 and of
relative degree one. The optional last term is a positive semi-definite A∞ fitted along with it.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from scipy import linalg

from seasim.arrays import Array


@cache
def lower_triangle(size: int) -> tuple[Array, ...]:
    return np.tril_indices(size)


@cache
def _factor_indices(m: int, n: int, with_inertia: bool) -> tuple[Array, Array]:
    rows, columns = lower_triangle(m)
    i = [np.arange(m), rows, np.repeat(np.arange(m), n)]
    j = [np.arange(m), m + columns, 2 * m + np.tile(np.arange(n), m)]
    if with_inertia:
        rows, columns = lower_triangle(n)
        i.append(m + rows)
        j.append(2 * m + n + columns)
    return np.concatenate(i), np.concatenate(j)


def cholesky_like(matrix: Array, floor: float = 1e-9) -> Array:
    """A lower triangular factor of the nearest positive definite matrix."""
    values, vectors = np.linalg.eigh(matrix)
    root = vectors * np.sqrt(np.maximum(values, floor * max(values[-1], 1e-3)))
    return linalg.qr(root.T, mode="r")[0].T


@dataclass(frozen=True, eq=False)
class Oscillators:
    """m oscillators on n degrees of freedom: Ω (m,), L (m, m), B (m, n), G (n, n) or None."""

    omega: Array
    L: Array
    B: Array
    G: Array | None = None

    @classmethod
    def none(cls, n: int) -> "Oscillators":
        return cls(np.zeros(0), np.zeros((0, 0)), np.zeros((0, n)))

    def __len__(self) -> int:
        return self.omega.size

    @cached_property
    def damping(self) -> Array:
        return self.L @ self.L.T

    def parameters(self) -> Array:
        inertia = np.zeros(0) if self.G is None else self.G[lower_triangle(len(self.G))]
        return np.concatenate(
            [self.omega, self.L[lower_triangle(len(self))], self.B.ravel(), inertia]
        )

    def with_parameters(self, values: Array) -> "Oscillators":
        m, n = self.B.shape
        end = m + m * (m + 1) // 2
        L, G = np.zeros((m, m)), None
        L[lower_triangle(m)] = values[m:end]
        if self.G is not None:
            G = np.zeros((n, n))
            G[lower_triangle(n)] = values[end + m * n :]
        return Oscillators(values[:m], L, values[end : end + m * n].reshape(m, n), G)

    def with_oscillator(self, omega: float, damping: float, drive: Array) -> "Oscillators":
        """One more, s·drive·driveᵀ / (s² + damping·s + omega²), not yet coupled to the rest."""
        L = np.pad(self.L, (0, 1))
        L[-1, -1] = np.sqrt(damping)
        return replace(self, omega=np.append(self.omega, omega), L=L, B=np.vstack([self.B, drive]))

    def state_matrix(self) -> Array:
        """[[0, Ω], [−Ω, −LLᵀ]], whose symmetric part is plainly not positive."""
        m = len(self)
        A = np.zeros((2 * m, 2 * m))
        A[:m, m:] = spring = np.diag(self.omega)
        A[m:, :m] = -spring
        A[m:, m:] = -self.damping
        return A

    def input_matrix(self) -> Array:
        return np.vstack([np.zeros_like(self.B), self.B])

    def amplitudes(self, s: Array) -> Array:
        """Z = (s² I + s L Lᵀ + Ω²)⁻¹ B: (nf, m, n)."""
        pencil = s[:, None, None] * self.damping
        pencil.reshape(s.size, -1)[:, :: len(self) + 1] += s[:, None] ** 2 + self.omega**2
        return np.linalg.solve(pencil, self.B[None])

    def response(self, s: Array, Z: Array) -> Array:
        per_s = self.B.T @ Z
        return s[:, None, None] * (per_s if self.G is None else per_s + self.G @ self.G.T)

    def derivative_factors(self, s: Array, Z: Array) -> tuple[Array, Array, Array, Array]:
        """U, W and indices such that ∂K/∂p = u wᵀ + w uᵀ, with u = U[:, i[p]], w = W[:, j[p]]."""
        m, n = self.B.shape
        s, identity = s[:, None, None], np.eye(n)
        U = np.empty((s.size, m + n, n), complex)
        U[:, :m], U[:, m:] = Z, identity
        W = [-s * self.omega[:, None] * Z, -(s**2) * (self.L.T @ Z), s * identity]
        if self.G is not None:
            W.append(s * self.G.T)
        return U, np.concatenate(W, axis=1), *_factor_indices(m, n, self.G is not None)

    def poles(self) -> Array:
        """The poles on and above the real axis."""
        if not len(self):
            return np.zeros(0, complex)
        # NumPy's own checks would cost as much as the eigenvalues of so small a matrix.
        real, imaginary, *_ = linalg.lapack.dgeev(self.state_matrix(), compute_vl=0, compute_vr=0)
        return (real + 1j * imaginary)[imaginary >= 0]

    def pole_derivative(self, pole: complex) -> Array:
        """∂pole/∂parameters, from the mode shape φ of the symmetric quadratic pencil."""
        damping = self.damping
        pencil = pole * damping + np.diag(pole**2 + self.omega**2)
        shape = linalg.svd(pencil, check_finite=False)[2][-1].conj()
        rows, columns = lower_triangle(len(self))
        change = np.zeros(self.parameters().size, dtype=complex)
        change[: len(self)] = 2 * self.omega * shape**2
        change[len(self) :][: rows.size] = 2 * pole * shape[rows] * (shape @ self.L)[columns]
        return -change / (2 * pole * shape @ shape + shape @ damping @ shape + 1e-14)
