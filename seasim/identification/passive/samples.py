"""The samples that a search sees, and the limits that they put on its poles."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import CubicSpline

from seasim.arrays import Array
from seasim.identification.passive.refinement import Target
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.problem import Problem

_SEARCH_SAMPLES = 80


def whole_target(problem: Problem, block: Array) -> Target:
    """All of one block's samples."""
    rows, columns = np.ix_(block, block)
    omega = _rounded(problem.data.omega / problem.top)
    response = _rounded(problem.data.response[:, rows, columns])
    inertia = _rounded(problem.inertia[rows, columns])
    limits = PoleLimits.of(omega, _rounded(problem.resonances / problem.top))
    return Target(omega, problem.weight, response, inertia, limits)


def block_targets(problem: Problem, block: Array) -> tuple[Target, Target]:
    """One block's thinned samples for the search, and all of them to judge by."""
    judge = whole_target(problem, block)
    omega, response = judge.omega, judge.response
    kept = _thinned(omega, response)
    limits = PoleLimits.of(omega[kept], _rounded(problem.resonances / problem.top))
    nearest = np.searchsorted((kept[1:] + kept[:-1]) / 2, np.arange(omega.size))
    # A kept sample takes on its neighbours' mean departure from the curve, so noise averages out.
    departure = response - CubicSpline(omega[kept], response[kept])(omega)
    total = np.add.reduceat(departure, np.searchsorted(nearest, np.arange(kept.size)))
    thinned = response[kept] + total / np.bincount(nearest)[:, None, None]
    weight = np.bincount(nearest, problem.weight)
    search = replace(judge, omega=omega[kept], weight=weight, response=thinned, limits=limits)
    return search, replace(judge, limits=limits)


def _rounded(values: Array) -> Array:
    """To about 1e-7, so that the search takes the same path in any units and at any scale."""
    return np.round(values * 2**23) / 2**23


def _thinned(omega: Array, response: Array) -> Array:
    """Indices of about 80 samples: evenly spread, and closer where the curve moves fast."""
    if omega.size <= 1.25 * _SEARCH_SAMPLES:
        return np.arange(omega.size)
    travelled = np.append(0, np.cumsum(np.linalg.norm(np.diff(response, axis=0), axis=(1, 2))))
    along = travelled / (travelled[-1] or 1.0) + np.linspace(0, 1, omega.size)
    marks = np.linspace(0, along[-1], _SEARCH_SAMPLES)
    return np.unique(np.minimum(np.searchsorted(along, marks), omega.size - 1))
