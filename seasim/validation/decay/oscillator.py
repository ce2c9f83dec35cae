"""Fit the solution of ẍ + p₁ẋ + p₂|ẋ|ẋ + ω²(x − x₀) = 0 to samples, by least squares."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from seasim.arrays import Array
from seasim.compiled.jit import compiled, inlined
from seasim.validation.decay.swings import Swings

_NUDGE = 1e-7  # for the slopes; every unknown is scaled to be about 1 or less
_LONGEST_STEP = 0.05  # rad of phase


@dataclass(frozen=True, eq=False)
class Oscillator:
    """In SI units. It was last at rest at the time `release`, `amplitude` from the `offset`."""

    omega: float
    damping: Array  # p₁ and p₂
    covariance: Array  # (2, 2) of the damping, for noise of unit variance
    offset: float
    release: float
    amplitude: float
    fitted: Array


def fit_oscillator(time: Array, position: Array, guess: Swings) -> Oscillator:
    phase, target = guess.omega * (time - time[0]), (position - guess.level) / guess.amplitude
    # ω, p₁, p₂, x₀, and the first position and velocity
    bounds = [0.3, 0, 0, -2, -3, -3], [3, 3, 10, 2, 3, 3]
    unknowns, reach = np.array([1.0, 0.05, 0.05, 0.0, 0.9, -0.4]), 4 * np.pi
    while True:  # over ever more cycles, so that the phase never slips by one
        rows = max(int(np.searchsorted(phase, reach)), 12)
        found = least_squares(
            lambda trial, at, wanted: _motion(trial, at) - wanted,
            unknowns,
            _slopes,
            bounds,
            x_scale="jac",
            ftol=1e-7,
            max_nfev=50,
            args=(phase[:rows], target[:rows]),
        )
        unknowns, reach = found.x, 5 * reach
        if rows >= phase.size:
            break
    to_si = np.array([guess.omega, 1 / abs(guess.amplitude)])
    covariance = np.linalg.pinv(found.jac.T @ found.jac, 1e-15, hermitian=True)[1:3, 1:3]
    before = np.linspace(0, -np.pi / 2, 1000)
    earlier = _motion(unknowns, before)
    top = int(earlier.argmax())
    return Oscillator(
        float(unknowns[0] * guess.omega),
        unknowns[1:3].round(9) * to_si,  # the solver only comes near a bound of zero
        covariance * np.outer(to_si, to_si) / guess.amplitude**2,
        float(guess.level + unknowns[3] * guess.amplitude),
        float(time[0] + before[top] / guess.omega),
        float((earlier[top] - unknowns[3]) * guess.amplitude),
        position + found.fun * guess.amplitude,
    )


def _slopes(unknowns: Array, phase: Array, _: Array) -> Array:
    moved = [_motion(unknowns + step, phase) for step in _NUDGE * np.eye(unknowns.size)]
    return (np.array(moved) - _motion(unknowns, phase)).T / _NUDGE


@compiled("the decay's equation")
def _motion(unknowns: Array, phase: Array) -> Array:
    """The scaled position, by classical Runge-Kutta steps.

    SciPy's adaptive steps are slow at the kink of |ẋ|ẋ, and make the slopes rough.
    """
    x, v = unknowns[4], unknowns[5]
    position = np.full(phase.size, x)
    for k in range(1, phase.size):
        steps = int(abs(phase[k] - phase[k - 1]) / _LONGEST_STEP) + 1
        h = (phase[k] - phase[k - 1]) / steps
        for _ in range(steps):
            a1 = _acceleration(unknowns, x, v)
            a2 = _acceleration(unknowns, x + h / 2 * v, v + h / 2 * a1)
            a3 = _acceleration(unknowns, x + h / 2 * (v + h / 2 * a1), v + h / 2 * a2)
            a4 = _acceleration(unknowns, x + h * (v + h / 2 * a2), v + h * a3)
            x += h * (v + h / 6 * (a1 + a2 + a3))
            v += h / 6 * (a1 + 2 * a2 + 2 * a3 + a4)
        position[k] = x
    return position


@inlined
def _acceleration(unknowns: Array, x: float, v: float) -> float:
    # No fit is so fast, and the limit keeps the motion finite when time runs backwards.
    v = max(min(v, 10.0), -10.0)
    return -(unknowns[1] + unknowns[2] * abs(v)) * v - unknowns[0] ** 2 * (x - unknowns[3])
