"""Step a memory of many small blocks apart from the bodies, so that it never becomes dense.

Over a step, the bodies feel the memory's force projected onto a few Legendre polynomials, and the
memory feels their velocity projected likewise. Each side is solved exactly. The work that one does
is then the work that the other receives, so a passive model stays stable at any step. With m
polynomials the error falls as the step to the power 2m.
"""

import itertools
import math
from typing import Any

import numpy as np
from scipy import linalg, sparse

from seasim.arrays import Array, connected_groups
from seasim.memo import once_for_each
from seasim.radiation import RadiationModel
from seasim.radiation.linear import by_blocks
from seasim.simulation.compiled.algebra import entries_of
from seasim.simulation.engines.discretisation import exact_maps
from seasim.simulation.model.equation import Equation

_FEWEST_STATES, _FEWEST_A_PORT, _LARGEST_BLOCK = 120, 10, 40
_LONGEST = 2.0  # radians a step, at the top of the model's band
_ERROR = 1e-7  # over a step, at the top of the model's band


@once_for_each
def longest_step_apart(model: RadiationModel) -> float:
    """In s; infinite for a memory that is quicker as part of one matrix, and so has no limit."""
    ports = _ports(model).size
    if model.states < max(_FEWEST_STATES, _FEWEST_A_PORT * ports):
        return math.inf
    coupled = np.count_nonzero(model.C) > ports * model.states / 4  # or it falls into parts
    in_blocks = max(map(len, connected_groups(model.A != 0))) <= _LARGEST_BLOCK
    return _LONGEST / _top(model) if coupled and in_blocks else math.inf


def _top(model: RadiationModel) -> float:
    return model.band[1] if model.band else float(np.abs(model.poles).max())


def _terms(model: RadiationModel, interval: float) -> int:
    reach = interval * _top(model) / 4
    return next(m for m in itertools.count(2) if (2 * reach**m / math.factorial(m)) ** 2 < _ERROR)


def maps_apart(
    vessel: Equation, spline: Array, step: float, steps: int, forced: bool
) -> tuple[list[Array], dict[str, Any]]:
    """Like `exact_maps`, for a state of position, velocity and the terms that `exchange` trades.

    Those go in as the force of the memory's old states, and come out as the velocity.
    """
    terms = _terms(vessel.radiation, step * steps)
    n = vessel.n
    ports = _ports(vessel.radiation)
    legendre = _legendre(terms)
    memory, own_force = _memory(vessel.radiation, ports, legendre, step * steps)
    A, B = vessel.without_memory
    A, moments = _with_moments(A, np.eye(2 * n)[n + ports], legendre, step * steps)
    B = np.pad(B, ((0, len(A) - 2 * n), (0, 0)))
    size = terms * ports.size
    kept = linalg.block_diag(np.eye(2 * n), moments)
    # The moments start each step at zero, and their columns make room for the old states' force.
    driven = [kept @ x for x in exact_maps(A, B[:, : n * forced], spline, step, steps)]
    resisted = [kept @ x[:, len(A) :] for x in exact_maps(A, -B[:, ports], legendre, step, steps)]
    for maps in driven:
        maps[:, 2 * n : len(A)] = 0.0
    force = own_force @ driven[-1][2 * n :] + np.eye(size, driven[-1].shape[1], 2 * n)
    unit = np.tile(vessel.weights[ports], terms)[:, None]  # for a sound solve
    loop = (np.eye(size) - own_force @ resisted[-1][2 * n :]) * unit.T / unit
    force = unit * np.linalg.solve(loop, force / unit)
    return [a + b @ force for a, b in zip(driven, resisted, strict=True)], memory


def _ports(model: RadiationModel) -> Array:
    return np.flatnonzero(model.B.any(axis=0) | model.C.any(axis=1))


def _legendre(terms: int) -> Array:
    """[j, i]: derivative j, at the start, of polynomial i that is orthonormal on 0 to 1."""
    table = np.zeros((terms, terms))
    for i in range(terms):
        for j in range(i + 1):
            table[j, i] = (-1) ** (i + j) * math.comb(i, j) * math.perm(i + j, j)
    return table * np.sqrt(2 * np.arange(terms) + 1)


def _with_moments(A: Array, C: Array, legendre: Array, interval: float) -> tuple[Array, Array]:
    """A with repeated integrals of C·x as more states, and the map from those to its terms."""
    outputs, terms = len(C), len(legendre)
    joined = linalg.block_diag(A, np.eye(terms * outputs, k=-outputs) / interval)
    joined[len(A) : len(A) + outputs, : len(A)] = C / interval
    return joined, np.kron((legendre * (-1.0) ** np.arange(terms)).T, np.eye(outputs))


def _memory(
    model: RadiationModel, ports: Array, legendre: Array, interval: float
) -> tuple[dict[str, Any], Array]:
    """A `MEMORY`'s fields, and the map from a step's velocity to its force in that step."""
    count = len(legendre) + 1

    def block_maps(a: Array) -> Array:
        k = len(a)
        joined, moments = _with_moments(a, np.eye(k), legendre, interval)
        *_, maps = exact_maps(joined, np.eye(len(joined), k), legendre, interval, 1)
        maps = linalg.block_diag(np.eye(k), moments) @ np.delete(maps, np.s_[k : len(joined)], 1)
        return maps.reshape(count, k, count, k).swapaxes(1, 2)

    found = by_blocks(model.A, block_maps)
    (transition, *forced), *moments = (found[k : k + count] for k in range(0, count**2, count))
    B = sparse.csr_array(model.B[:, ports])
    C = model.C[ports]
    fields = {
        "states": np.zeros(model.states),
        "inputs": np.zeros(model.states + len(legendre) * ports.size),
        "advance": entries_of(sparse.hstack([transition, *(each @ B for each in forced)])),
        "force": np.vstack([C @ row[0] for row in moments]),
    }
    return fields, np.block([[C @ (each @ B) for each in row[1:]] for row in moments])
