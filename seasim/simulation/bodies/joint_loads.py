"""Share the reaction of all the joints and locks among them."""

from collections.abc import Sequence

import numpy as np

from seasim.arrays import Array
from seasim.compiled.jit import compiled, loops_are_short
from seasim.simulation.bodies.compiled import linkage as kernel
from seasim.simulation.bodies.joint import Joint
from seasim.simulation.bodies.linkage import Linkage
from seasim.simulation.compiled.records import matrix, record_at, vector

_LOCK_SHARE = 1e-3  # so that a lock carries only what no joint does
_VALUES_AT_ONCE = 2**18
_REDUNDANT = 1e-12  # on the diagonal of a system whose entries are of order one


def joint_loads(
    linkage: Linkage, joints: Sequence[Joint], position: Array, reaction: Array
) -> Array:
    """(joints, rows, 6): the force and the moment on each one's last body, about its point.

    `reaction` (rows, n) is about the pivots. It is at `position` (rows, n) if the joints are exact,
    and otherwise at the pose as drawn. Statics cannot tell how redundant joints share a load, so
    the sum of the squares of their loads is made least.
    """
    owners = [joint for joint, _ in linkage.assembly.held]
    weights = np.full(len(linkage.record["rows"]), _LOCK_SHARE) * linkage.record["row_sizes"]
    weights[: len(owners)] /= [_LOCK_SHARE if joint else 1.0 for joint in owners]
    owned = np.array([[owner is joint for owner in owners] for joint in joints])
    loads = np.zeros((len(joints), len(position), 6))
    n = position.shape[1]
    count = max(_VALUES_AT_ONCE // linkage.record["rows"].size, 1)
    for first in range(0, len(position), count):
        some = slice(first, first + count)
        there = np.array(position[some], float, order="C")
        rows, pushes = (
            np.empty((len(there), *linkage.record[x].shape)) for x in ("rows", "pushes")
        )
        _rows_along(linkage.record.address, there, rows, pushes)
        if not linkage.assembly.exact:
            _rows_along(linkage.record.address, np.zeros((1, n)), rows, np.empty_like(pushes))
            rows = rows[:1]
        rows = rows[..., :n] * weights[:, None] * linkage.scale
        system = rows @ rows.swapaxes(1, 2) + _REDUNDANT * np.eye(weights.size)
        sizes = np.linalg.solve(system, rows @ (reaction[some] * linkage.scale)[..., None])
        each = (sizes * weights[:, None])[:, : len(owners)] * pushes
        loads[:, some] = np.einsum("jr,trk->jtk", owned, each)
    return loads


@compiled("the joints")
def _rows_along(address: int, position: Array, rows: Array, pushes: Array) -> None:
    loops_are_short()
    linkage = record_at(address, kernel.LINKAGE)
    for row in range(len(position)):
        for k in range(position.shape[1]):
            vector(linkage.position)[k] = position[row, k]
        kernel.place_bodies(linkage)
        kernel.find_constraints(linkage)
        for found, kept in (matrix(linkage.rows), rows), (matrix(linkage.pushes), pushes):
            for i in range(len(found)):
                for k in range(found.shape[1]):
                    kept[row, i, k] = found[i, k]
