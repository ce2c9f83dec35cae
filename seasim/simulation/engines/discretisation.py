"""The exact solution of ẋ = Ax + Bf for a force that is a spline.

The maps from a state and the spline's coefficients to later states come from one matrix
exponential, so no time step is unstable.
"""

from collections.abc import Iterator

import numpy as np
from scipy import linalg

from seasim.arrays import Array


def exact_maps(A: Array, B: Array, spline: Array, step: float, steps: int) -> Iterator[Array]:
    """The map from (state, coefficients) to the state after 0, 1, … `steps` steps.

    The spline's interval is `steps` steps long.
    """
    with np.errstate(invalid="ignore"):  # SciPy casts the scales as if they were a permutation
        A, (scale, _) = linalg.matrix_balance(A, permute=False, separate=True)
    (states, inputs), orders = B.shape, len(spline)
    # Forces are scaled to the states, since their sizes span twelve orders of magnitude.
    B = B * step / scale[:, None]
    strength = np.abs(B).max(axis=0) + ~B.any(axis=0)
    joined = np.zeros((states + orders * inputs,) * 2)
    joined[:states, :states] = A * step
    joined[:states, states : states + inputs] = B / strength
    joined[states:, states:] = np.eye(orders * inputs, k=inputs) / steps
    one_step = linalg.expm(joined)
    reached = linalg.block_diag(np.diag(1 / scale), np.kron(spline, np.diag(strength)))
    for _ in range(steps + 1):
        yield scale[:, None] * reached[:states]
        reached = one_step @ reached
