"""Fit a vessel's simulated decay to a record, by least squares."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import approx_fprime, least_squares

from seasim.arrays import Array
from seasim.errors import InputError, thread_warnings, warn
from seasim.simulation import Vessel, simulate
from seasim.validation.decay.analysis import Decay, fit_decay, misfit_of

_STEPS_IN_A_CYCLE = 100
_NUDGES = 1e-5, 1e-4, 1e-4, 1e-6, 1e-5, 1e-5  # for the slopes, in the order of the unknowns


class Match(NamedTuple):
    damping: Array  # (2,) as `damped` takes it
    slowness: float  # the model's period over the record's
    misfit: float
    overdamped: bool  # even with no damping added


def match_decay(decay: Decay, damped: Callable[[Array], Vessel], k: int, guess: Array) -> Match:
    """`damped` gives the vessel for a linear and a quadratic damping, each scaled to below 1.

    The model's time may stretch, so that a slip in its period does not pass for damping.
    """
    radian, target = decay.period / (2 * np.pi), (decay.position - decay.offset) / decay.amplitude
    since = decay.time - decay.release
    slowness = _slowness(decay, damped(guess), k)

    @lru_cache(maxsize=8)  # only three of the unknowns need a new run
    def motion(linear: float, quadratic: float, size: float) -> CubicSpline:
        vessel = damped(np.array([linear, quadratic]))
        time, position = _released(vessel, k, size * decay.amplitude, decay, slowness)
        return CubicSpline(time, position / decay.amplitude)

    def left(unknowns: Array) -> Array:
        linear, quadratic, size, stretch, delay, offset = unknowns.tolist()
        spline = motion(linear, quadratic, size)
        time = np.clip((since - delay * radian) * slowness * stretch, 0, spline.x[-1])
        return spline(time) + offset - target

    found = least_squares(
        left,
        [*np.clip(guess, 1e-3, 2), 1, 1, 0, 0],
        lambda unknowns: approx_fprime(unknowns, left, _NUDGES),
        ([0, 0, 0.5, 0.85, -1, -1], [3, 10, 1.5, 1.15, 1, 1]),
        "dogbox",
        x_scale="jac",
        ftol=1e-5,
        xtol=1e-5,
        max_nfev=30,
    )
    if not found.success:
        warn("The model's damping did not settle on the record's. Compare their decays.")
    misfit = misfit_of(found.fun, target)
    overdamped = bool(not found.x[:2].any() and misfit > 0.01)
    return Match(found.x[:2], float(slowness * found.x[3]), misfit, overdamped)


def _slowness(decay: Decay, vessel: Vessel, k: int) -> float:
    """A first guess at the model's period over the record's."""
    run = _released(vessel, k, decay.amplitude, decay, 1.0)
    try:
        with thread_warnings():
            return fit_decay(*run).period / decay.period
    except InputError:
        raise InputError(
            f"the model does not swing in {decay.dof} as the record does, with a period of "
            f"{decay.period:.4g} s. Check the scale, and the model's mass, stiffness and forces."
        ) from None


def _released(
    vessel: Vessel, k: int, amplitude: float, decay: Decay, slowness: float
) -> tuple[Array, Array]:
    """The times and the motion about the equilibrium, for a little longer than the record."""
    start = vessel.free @ np.linalg.pinv(vessel.free)[:, k]  # joined bodies move along
    duration = 1.2 * slowness * (decay.time[-1] - decay.release)
    dt = slowness * decay.period / _STEPS_IN_A_CYCLE
    with thread_warnings():  # a trial's are not the user's
        run = simulate(vessel, None, duration, dt, initial_position=start * amplitude / start[k])
    return run.time, run.position[:, k] - vessel.equilibrium[k]
