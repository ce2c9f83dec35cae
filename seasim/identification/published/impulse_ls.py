"""Least squares on one entry's K(t) (Yu and Falnes, 1995), from Prony's start."""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from seasim.arrays import Array
from seasim.identification.published.order_search import Method
from seasim.identification.published.realization import continuous_poles
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel
from seasim.identification.rational import cascade, move_poles, upper_half
from seasim.radiation.linear import impulse_response


def _prepare(submatrix: Submatrix) -> Callable[[int], SubmatrixModel]:
    kernel = submatrix.kernel[:, 0, 0]
    time = submatrix.dt * np.arange(kernel.size)

    def residual(poles: Array) -> Array:
        waves = np.exp(np.outer(time, poles))
        design = np.hstack([waves.real, waves.imag[:, poles.imag > 0]])
        return design @ linalg.lstsq(design, kernel, check_finite=False)[0] - kernel

    def at(order: int) -> SubmatrixModel:
        # Prony: each sample is a fixed combination of the `order` before it.
        windows = np.lib.stride_tricks.sliding_window_view(kernel, order + 1)[:, ::-1]
        recurrence = linalg.lstsq(windows[:, 1:], -windows[:, 0])[0]
        poles = upper_half(continuous_poles(np.roots([1.0, *recurrence]), submatrix.dt))
        poles = move_poles(submatrix.limits.nearest_allowed(poles), residual, submatrix.limits, 25)
        A, B = cascade(poles)
        states = impulse_response(A, B[:, None], np.eye(order), submatrix.dt, kernel.size)[:, :, 0]
        return submatrix.with_best_inertia(
            SubmatrixModel(A, B[:, None], linalg.lstsq(states, kernel)[0][None])
        )

    return at


IMPULSE_LS = Method(_prepare, in_time=True)
