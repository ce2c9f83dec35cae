"""A smaller `Plant`, by balanced truncation of its stable part (Moore, 1981)."""

from dataclasses import replace

import numpy as np
from scipy import linalg

from seasim.arrays import Array, Band
from seasim.errors import InputError, warn
from seasim.radiation.linear import balanced, frequency_response
from seasim.radiation.plant import Plant
from seasim.reduction.balancing import Balanced
from seasim.reduction.gramians import PAIRS, System

_SAMPLES = 300
_SLOW = 1e-4  # a rate of decay, over the top of the band, below which a pole is kept as it is
_UNSEEN = 1e-7  # of the scaled response
_NOISE = 1e-6  # of the largest state that an input moves
_WEAK = 0.01  # a path's peak over the strongest, below which its change counts as absolute


def reduce_plant(plant: Plant, states: int | None, tol: float, band: Band | None) -> Plant:
    """The change is the largest of any path from an input to an output, over that path's peak."""
    low, high = band or plant.band
    resonances = plant.poles.imag[(plant.poles.imag > low) & (plant.poles.imag < high)]
    omega = np.union1d(np.geomspace(max(low, high / 1000), high, _SAMPLES), resonances * 1.0001)
    response = plant.response(omega)
    of_outputs, of_inputs = _sizes(np.abs(response).max(axis=0) + _rounding(plant, omega))
    scale = np.outer(of_outputs, of_inputs)
    peaks = np.maximum(np.abs(response / scale).max(axis=0), _WEAK)
    scaled = System(*balanced(plant.A, plant.B / of_inputs, plant.C / of_outputs[:, None]))
    slow, stable = _split(scaled, _SLOW * high)
    kept = _without_unseen(slow, omega[0])
    ranked = Balanced(stable, PAIRS["lyapunov"]) if stable.A.size else None
    if states is not None and states < len(kept.A):
        raise InputError(f"The plant has {len(kept.A)} states that do not decay. Keep more.")

    def with_order(order: int) -> tuple[System, float]:
        rest = ranked.truncated(order) if ranked else stable
        small = System(
            linalg.block_diag(kept.A, rest.A),
            np.vstack([kept.B, rest.B]) * of_inputs,
            np.hstack([kept.C, rest.C]) * of_outputs[:, None],
        )
        found = frequency_response(small.A, small.B, small.C, omega) + plant.D
        return small, float((np.abs(found - response) / scale / peaks).max())

    most = ranked.rank if ranked else 0
    for order in range(most + 1) if states is None else [min(states - len(kept.A), most)]:
        small, change = with_order(order)
        if change <= tol and small.A.size:
            break
    if change > tol:
        warn(f"The reduced plant differs by up to {change:.1%} of a response's peak.")
    names = [f"state{k + 1}" for k in range(len(small.A))]
    return replace(plant, A=small.A, B=small.B, C=small.C, states=names, band=(low, high))


def _rounding(plant: Plant, omega: Array) -> Array:
    """(outputs, inputs): a response below this is noise, which must not be scaled up."""
    A, B, C = balanced(plant.A, plant.B, plant.C)
    states = np.abs(frequency_response(A, B, np.eye(len(A)), omega[::10])).max(axis=(0, 1))
    return _NOISE * np.outer(np.abs(C).max(axis=1), states)


def _sizes(peaks: Array) -> tuple[Array, Array]:
    """Of the outputs and the inputs, by which the peak of each row and each column is 1."""
    rows, columns = np.ones(len(peaks)), np.ones(peaks.shape[1])
    for _ in range(30):
        scaled = peaks / np.outer(rows, columns)
        rows *= np.sqrt(np.where(scaled.any(axis=1), scaled.max(axis=1), 1.0))
        columns *= np.sqrt(np.where(scaled.any(axis=0), scaled.max(axis=0), 1.0))
    return rows, columns


def _split(system: System, decay: float) -> tuple[System, System]:
    """The sum of a part whose poles decay more slowly than that, and the rest."""
    T, basis, k = linalg.schur(system.A, sort=lambda real, imag: real > -decay)
    B, C = basis.T @ system.B, system.C @ basis
    coupling = np.zeros((k, len(T) - k))
    if coupling.size:
        coupling = linalg.solve_sylvester(T[:k, :k], -T[k:, k:], -T[:k, k:])
    return (
        System(T[:k, :k], B[:k] - coupling @ B[k:], C[:, :k]),
        System(T[k:, k:], B[k:], C[:, k:] + C[:, :k] @ coupling),
    )


def _without_unseen(system: System, rate: float) -> System:
    """Less what no input moves or no output shows. A shift makes it stable enough to balance."""
    if not system.A.size:
        return system
    shift = rate + max(np.linalg.eigvals(system.A).real.max(), 0.0)
    shifted = replace(system, A=system.A - shift * np.eye(len(system.A)))
    ranked = Balanced(shifted, PAIRS["lyapunov"])
    small = ranked.truncated(min(ranked.rank, int(np.sum(ranked.values > _UNSEEN))))
    return replace(small, A=small.A + shift * np.eye(len(small.A)))
