"""The matrices of Krogstad's (2005) fourth-order exponential step for ẋ = Ax + N(x, t).

The state x is a displacement (n,), which is zero at the start of each step, a velocity (n,), and
the radiation states. The remainder N acts on the first two alone.
"""

import numpy as np

from seasim.arrays import Array
from seasim.simulation.engines.discretisation import exact_maps


def stage_maps(A: Array, memory: Array, step: float, levels: int) -> list[list[Array]]:
    """For `step` and for each of its halvings, the maps to the three stages and to the end.

    Each takes the state without its displacement, and then the four remainders (2n,). It gives the
    displacement, the velocity and `memory` (n, states) times the radiation states. The last gives
    those states too.
    """
    n, size = len(memory), len(A)
    seen = np.vstack([np.eye(2 * n, size), np.pad(memory, ((0, 0), (2 * n, 0)))])
    *_, finest = exact_maps(A, np.eye(size, 2 * n), np.eye(3), step / 2**levels, 1)
    half = np.split(finest, size + 2 * n * np.arange(3), axis=1)
    found = []
    for _ in range(levels):
        whole = _doubled(*half)
        found.append(_stages(half, whole, seen, n))
        half = whole
    return found[::-1]


def _doubled(E: Array, F1: Array, F2: Array, F3: Array) -> list[Array]:
    """With E = exp(hA) and Fk = h·φk(hA), the same for twice the step."""
    return [E @ E, E @ F1 + F1, (E @ F2 + F2 + F1) / 2, (E @ F3 + F3 + F2 + F1 / 2) / 4]


def _stages(half: list[Array], whole: list[Array], seen: Array, n: int) -> list[Array]:
    e, f1, f2, _ = half
    E, F1, F2, F3 = whole
    none = np.zeros_like(half[1])
    middle = 2 * F2 - 4 * F3
    *stages, end = (
        np.hstack([transition[:, n:], *weights])
        for transition, *weights in (
            (e, f1, none, none, none),
            (e, f1 - 2 * f2, 2 * f2, none, none),
            (E, F1 - 2 * F2, none, 2 * F2, none),
            (E, F1 - 3 * F2 + 4 * F3, middle, middle, 4 * F3 - F2),
        )
    )
    return [*(seen @ stage for stage in stages), np.vstack([seen @ end, end[2 * n :]])]
