"""Responses of a linear system, from its plain matrices."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import linalg, sparse

from seasim.arrays import Array, connected_groups


def poles_of(A: Array) -> Array:
    """The eigenvalues of A, block by block: (states,) complex."""
    groups = connected_groups(A != 0) if A.size else []
    found = [np.linalg.eigvals(A[np.ix_(group, group)]) for group in groups]
    return np.concatenate([np.zeros(0, complex), *found])


def frequency_response(A: Array, B: Array, C: Array, omega: Array) -> Array:
    """C (iωI − A)⁻¹ B: (nf, outputs, inputs).

    Back-substitution on the Schur form is as safe as a full solve, and nearly as quick as
    diagonalising, which fails for repeated poles.
    """
    s = 1j * np.asarray(omega, dtype=float)
    # The blocks that the same inputs drive are multiplied out together.
    alike: dict[tuple[int, ...], list[tuple[Array, Array]]] = {}
    for group in connected_groups(A != 0) if A.size else []:
        a, b, c = balanced(A[np.ix_(group, group)], B[group], C[:, group])
        triangle, basis = linalg.schur(a, output="complex")
        driven = np.flatnonzero(b.any(axis=0))
        forcing = basis.conj().T @ b[:, driven]
        states = np.empty((group.size, s.size * driven.size), dtype=complex)
        for k in reversed(range(group.size)):
            coupled = (triangle[k, k + 1 :] @ states[k + 1 :]).reshape(s.size, driven.size)
            states[k] = ((forcing[k] + coupled) / (s - triangle[k, k])[:, None]).ravel()
        alike.setdefault(tuple(driven), []).append((c @ basis, states))
    response = np.zeros((s.size, C.shape[0], B.shape[1]), dtype=complex)
    for inputs, blocks in alike.items():
        part = np.hstack([c for c, _ in blocks]) @ np.vstack([x for _, x in blocks])
        response[:, :, list(inputs)] += part.reshape(len(C), s.size, len(inputs)).swapaxes(0, 1)
    return response


def impulse_response(A: Array, B: Array, C: Array, dt: float, count: int) -> Array:
    """C exp(At) B at t = 0, dt, …: (count, outputs, inputs)."""
    response = np.zeros((count, C.shape[0], B.shape[1]))
    if A.size:
        A, state, C = balanced(A, B, C)
        (step,) = by_blocks(A, lambda block: linalg.expm(block * dt))
        for k in range(count):
            response[k] = C @ state
            state = step @ state
    return response


def by_blocks(A: Array, function: Callable[[Array], Any]) -> list[Any]:
    """Functions of a matrix, such as its exponential, as sparse matrices with the same blocks.

    `function` takes a block (k, k), and gives each of them for it: (count, k, k).
    """
    known: dict[bytes, Array] = {}
    values, rows, columns = [], [], []
    for group in connected_groups(A != 0):
        block = A[np.ix_(group, group)]
        if (key := block.tobytes()) not in known:
            known[key] = np.reshape(function(block), (-1, block.size))
        values.append(known[key])
        rows.append(np.repeat(group, group.size))
        columns.append(np.tile(group, group.size))
    places = np.concatenate(rows), np.concatenate(columns)
    return [sparse.csr_array((entries, places), A.shape) for entries in np.hstack(values)]


def balanced(A: Array, B: Array, C: Array) -> tuple[Array, Array, Array]:
    """The same system with its states scaled so that A's rows and columns are alike in size."""
    A, (scale, _) = linalg.matrix_balance(A, permute=False, separate=True)
    return A, B / scale[:, None], C * scale


def hermitian_part(response: Array) -> Array:
    return (response + response.conj().swapaxes(-1, -2)) / 2
