"""Natural periods and damping ratios, from the data and from the model."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import optimize
from scipy.interpolate import PchipInterpolator

from seasim.arrays import Array, symmetric_part
from seasim.hydro.quality import trusted_band, usable_samples
from seasim.hydro.scaling import scaled
from seasim.simulation import Vessel

LIGHTLY_DAMPED = 0.02  # of critical
_NEAR = 0.15  # of a mode's frequency

Coefficients = Callable[[float], tuple[Array, Array]]


@dataclass(frozen=True)
class Mode:
    """One natural mode, named after the motion that stores most of its energy.

    Periods are undamped, in s; damping ratios are fractions of critical, extra damping included.
    """

    name: str
    period: float
    damping_ratio: float
    model_period: float
    model_damping_ratio: float

    @property
    def lightly_damped(self) -> bool:
        return self.damping_ratio < LIGHTLY_DAMPED


class _Found(NamedTuple):
    period: float
    damping_ratio: float
    share: Array  # of its energy, in each degree of freedom
    shape: Array  # of unit length, weighted by mass


def natural_modes(vessel: Vessel) -> list[Mode]:
    """Each mode that has a restoring force, with the coefficients at its own frequency."""
    vessel = vessel.linearised()
    squares = np.sort(vessel.static_modes[0])
    ranks = np.flatnonzero(squares > 1e-8 * np.abs(squares).max())
    if not ranks.size:
        return []
    from_data, from_model = (
        [_mode(vessel, source, rank, np.sqrt(squares[rank])) for rank in ranks.tolist()]
        for source in (_data_coefficients(vessel), _model_coefficients(vessel))
    )
    # The modes of an array are alike in where their energy lies, so they are paired by shape.
    shapes, model_shapes = (np.array([m.shape for m in found]) for found in (from_data, from_model))
    twins = _best_pairs(np.abs(shapes.conj() @ model_shapes.T) ** 2)
    named = _best_pairs(np.array([mode.share for mode in from_data]))
    return [
        Mode(vessel.dofs[named[k]], *from_data[k][:2], *from_model[twins[k]][:2])
        for k in np.argsort(named)
    ]


def _best_pairs(likeness: Array) -> Array:
    return optimize.linear_sum_assignment(likeness, maximize=True)[1]


def clear_of_light_modes(omega: Array, modes: list[Mode]) -> Array:
    """False near a mode whose peak, with so little damping, has no meaningful height."""
    peaks = np.array([2 * np.pi / mode.period for mode in modes if mode.lightly_damped])
    return np.all(np.abs(omega[:, None] / peaks - 1) > _NEAR, axis=1)


def _data_coefficients(vessel: Vessel) -> Coefficients:
    hydro = vessel.hydro
    usable = usable_samples(hydro, trusted_band(hydro))
    omega = hydro.omega[usable]
    curves = PchipInterpolator(omega, np.stack([hydro.added_mass, hydro.damping], axis=1)[usable])

    def at(w: float) -> tuple[Array, Array]:
        added_mass, damping = curves(np.clip(w, omega[0], omega[-1]))
        return vessel.mass + vessel.extra_added_mass + added_mass, damping * min(
            w / omega[0], omega[-1] / w, 1.0
        ) ** 2

    return at


def _model_coefficients(vessel: Vessel) -> Coefficients:
    def at(w: float) -> tuple[Array, Array]:
        response = vessel.radiation.response(w)[0]
        return vessel.inertia + response.imag / w, response.real

    return at


def _mode(vessel: Vessel, at: Coefficients, rank: int, guess: float) -> _Found:
    """The mode that is `rank` from the slowest."""
    size = 1 / vessel.weights
    restoring = scaled(vessel.restoring, size)

    def solve(w: float) -> tuple[float, Array, Array, Array]:
        inertia, damping = map(symmetric_part, at(w))
        values, vectors = np.linalg.eig(scaled(vessel.inverse(inertia), 1 / size) @ restoring)
        inertia, damping = scaled(inertia, size), scaled(damping, size)
        k = np.argsort(values.real)[rank]
        return float(np.sqrt(abs(values[k].real))), vectors[:, k], inertia, damping

    def mismatch(w: float) -> float:
        return solve(w)[0] - w

    # The frequency depends on the added mass, which depends on the frequency.
    ratio = 1.1 if mismatch(guess) > 0 else 1 / 1.1
    w = guess
    for _ in range(60):
        if mismatch(w) * mismatch(w * ratio) <= 0:
            w = optimize.brentq(mismatch, w, w * ratio, rtol=1e-7, xtol=1e-9 * guess)
            break
        w *= ratio
    _, shape, inertia, damping = solve(w)
    damping = damping + scaled(vessel.damping, size)
    ratio = (shape.conj() @ damping @ shape).real / (2 * w * (shape.conj() @ inertia @ shape).real)
    share = np.abs(shape.conj() * (restoring @ shape))
    return _Found(2 * np.pi / w, float(ratio), share / share.sum(), shape)
