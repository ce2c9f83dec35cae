"""The motions that a mechanism can reach, beyond the small ones from its pose as drawn."""

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.memo import once_for_each
from seasim.simulation.bodies.assembly import Assembly
from seasim.simulation.bodies.linkage import Linkage

_TRIAL_TURN, _TRIALS = 0.05, 8  # rad, or of the mechanism's size
_NEGLIGIBLE = 1e-7


def solver_motions(assembly: Assembly) -> Array:
    """(solver's n, k): all the velocities that the solver's terms will ever be given.

    A hinged flap surges and pitches in a fixed ratio while it is upright, but not once it leans.
    """
    n, free = assembly.solver_n, assembly.free
    linear = free if n == len(free) else _span(free[:n], assembly.lengths[:n])
    if not (assembly.exact and free.shape[1] < len(free)):
        return linear
    found = [free, *free_nearby(assembly)]
    if assembly.large_yaw:  # a current flows past a hull in every level direction
        found.append(assembly.from_pivots[:, [0, 1, 5]])
    reached = _span(np.hstack(found)[:n], assembly.lengths[:n])
    return linear if reached.shape == linear.shape else reached


@once_for_each
def free_nearby(assembly: Assembly) -> list[Array]:
    """The free motions in the solver's axes, at some poses near the one drawn.

    It refuses a mechanism that cannot leave that pose.
    """
    linkage = Linkage(assembly)
    random = np.random.default_rng(0)
    found = []
    drawn, rank = linkage.placement, linkage.record["rank"]
    for _ in range(_TRIALS):
        linkage.restore(drawn)
        step = linkage.free() @ random.normal(size=assembly.free.shape[1])
        linkage.shift(_TRIAL_TURN * step / np.abs(step / linkage.scale).max())
        closed = linkage.close()
        rows, gaps = linkage.constraints()
        left, sizes, _ = np.linalg.svd(rows * linkage.scale)
        if not closed or sizes[rank:].max(initial=0.0) > _NEGLIGIBLE:
            worst = np.abs(left[:, rank] if closed else gaps).argmax()
            raise InputError(
                f"As it is drawn, the mechanism locks up at {linkage.holder(worst)}: it could "
                "begin to move, but no further. Draw it with its links out of line, or release a "
                "motion."
            )
        free = assembly.solver_axes.from_earth(linkage.free().T, linkage.position)
        found.append(assembly.from_pivots @ free.T)
    return found


def _span(motions: Array, lengths: Array) -> Array:
    """Columns that span `motions`, with exact zeros in the rows that those do not move."""
    scaled = motions * lengths[:, None]
    scaled = scaled / np.maximum(np.linalg.norm(scaled, axis=0), _NEGLIGIBLE**0.5 * lengths.max())
    moved = np.abs(scaled).max(axis=1, initial=0.0) > _NEGLIGIBLE
    if not moved.any():
        return motions[:, :0]
    directions, sizes, _ = np.linalg.svd(scaled[moved], full_matrices=False)
    count = int(np.sum(sizes > _NEGLIGIBLE))
    basis = np.eye(count) if count == moved.sum() else directions[:, :count] / lengths[moved, None]
    return np.eye(len(motions))[:, moved] @ basis
