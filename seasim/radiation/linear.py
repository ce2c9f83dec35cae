"""Responses of a linear system, from its plain matrices."""

import numpy as np
from scipy import linalg

from seasim.arrays import Array, connected_groups


def frequency_response(A: Array, B: Array, C: Array, omega: Array) -> Array:
    """C (iωI − A)⁻¹ B: (nf, outputs, inputs).

    Back-substitution on the Schur form is as safe as a full solve, and nearly as quick as
    diagonalising, which fails for repeated poles.
    """
    s = 1j * np.asarray(omega, dtype=float)
    response = np.zeros((s.size, C.shape[0], B.shape[1]), dtype=complex)
    for group in connected_groups(A != 0) if A.size else []:
        a, b, c = balanced(A[np.ix_(group, group)], B[group], C[:, group])
        triangle, basis = linalg.schur(a, output="complex")
        driven = np.flatnonzero(b.any(axis=0))
        forcing = basis.conj().T @ b[:, driven]
        states = np.empty((group.size, s.size * driven.size), dtype=complex)
        for k in reversed(range(group.size)):
            coupled = (triangle[k, k + 1 :] @ states[k + 1 :]).reshape(s.size, driven.size)
            states[k] = ((forcing[k] + coupled) / (s - triangle[k, k])[:, None]).ravel()
        part = (c @ basis @ states).reshape(len(c), s.size, driven.size)
        response[:, :, driven] += part.transpose(1, 0, 2)
    return response


def impulse_response(A: Array, B: Array, C: Array, dt: float, count: int) -> Array:
    """C exp(At) B at t = 0, dt, …: (count, outputs, inputs)."""
    response = np.zeros((count, C.shape[0], B.shape[1]))
    if A.size:
        A, state, C = balanced(A, B, C)
        step = linalg.expm(A * dt)
        for k in range(count):
            response[k] = C @ state
            state = step @ state
    return response


def balanced(A: Array, B: Array, C: Array) -> tuple[Array, Array, Array]:
    """The same system with its states scaled so that A's rows and columns are alike in size."""
    A, (scale, _) = linalg.matrix_balance(A, permute=False, separate=True)
    return A, B / scale[:, None], C * scale


def hermitian_part(response: Array) -> Array:
    return (response + response.conj().swapaxes(-1, -2)) / 2
