"""Where a wave falls in a table of second-order forces."""

import numpy as np

from seasim.arrays import Array
from seasim.hydro.data import HydroData
from seasim.hydro.quadratic import QuadraticTransfer
from seasim.hydro.symmetry import mirror_of
from seasim.hydro.travel import travel
from seasim.memo import once_for_each

_ROUNDING = 1e-4  # of a printed frequency
SAME_HEADING, _WIDEST_GAP = 0.01, 45.0  # degrees


@once_for_each
def at_the_hulls(hydro: HydroData, kind: str) -> QuadraticTransfer:
    """In phase with the waves at each hull, and with any mirror images."""
    table = getattr(hydro, f"{kind}_qtf")
    there = travel(hydro, table.omega, table.headings).swapaxes(0, 1)
    other = there.conj() if kind == "difference" else there
    headings, values = table.headings, table.values / (there[:, :, None] * other[:, None])
    if mirror := mirror_of(hydro):
        headings, values = np.r_[headings, -headings], np.vstack([values, values @ mirror.forces.T])
    headings, first = np.unique(np.round(headings % 360, 6) % 360, return_index=True)
    return QuadraticTransfer(table.omega, headings, values[first])


def all_headings(hydro: HydroData, name: str) -> QuadraticTransfer:
    """The data's table of that `name`, with the headings that symmetry gives written out."""
    table = at_the_hulls(hydro, name.removesuffix("_qtf"))
    there = travel(hydro, table.omega, table.headings).swapaxes(0, 1)
    other = there.conj() if name.startswith("difference") else there
    values = table.values * there[:, :, None] * other[:, None]
    return QuadraticTransfer(table.omega, table.headings, values)


def _hats(nodes: Array, points: Array) -> Array:
    """(points, nodes): the weights of linear interpolation."""
    below = np.clip(np.searchsorted(nodes, points) - 1, 0, nodes.size - 2)
    share = np.clip((points - nodes[below]) / np.diff(nodes)[below], 0, 1)
    weights, rows = np.zeros((points.size, nodes.size)), np.arange(points.size)
    weights[rows, below], weights[rows, below + 1] = 1 - share, share
    return weights


def frequency_weights(table: QuadraticTransfer, omega: Array) -> Array:
    low, high = table.omega[[0, -1]] * [1 - _ROUNDING, 1 + _ROUNDING]
    return _hats(table.omega, omega) * ((low <= omega) & (omega <= high))[:, None]


def heading_weights(table: QuadraticTransfer, headings: Array) -> Array:
    """(waves, the table's headings). A wave in a wide gap has none."""
    around = np.append(table.headings, table.headings[0] + 360)
    distinct, which = np.unique(headings, return_inverse=True)
    turned = (distinct - around[0]) % 360 + around[0]
    weights, off = _hats(around, turned), np.abs(turned[:, None] - around)
    weights[(off * (weights > 0)).sum(axis=1) > _WIDEST_GAP + SAME_HEADING] = 0.0
    same = off.min(axis=1) < SAME_HEADING
    weights[same] = off[same] < SAME_HEADING
    weights[:, 0] += weights[:, -1]
    return weights[which, :-1]
