"""Fit the motion that a force causes, with no radiation model between (Perez and Lande, 2006)."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array, Band, fraction, square_matrix, symmetric_part, whole
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.quality import default_fit_band, usable_samples
from seasim.hydro.rigid_body import checked_mass
from seasim.hydro.scaling import scaled
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.problem import Problem
from seasim.identification.published.entry_fit import entry, true_error
from seasim.identification.published.order_search import Method, fit_submatrices
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel
from seasim.radiation.linear import frequency_response
from seasim.radiation.measures import ScaledData
from seasim.radiation.system import LinearSystem
from seasim.threads import one_blas_thread


@dataclass(frozen=True, eq=False)
class ForceToVelocity(LinearSystem):
    """Velocity = C (sI − A)⁻¹ B · force, in SI units. Integrate its output for displacement.

    `error` is that of the fit, with entry ij scaled by the peaks of entries ii and jj.
    """

    A: Array
    B: Array
    C: Array
    _: KW_ONLY
    dofs: tuple[str, ...]
    error: float

    def __post_init__(self) -> None:
        self._check_matrices(None, len(self.dofs))


def fit_force_to_motion(
    hydro: HydroData,
    mass: Any = None,
    *,
    extra_damping: Any = None,
    extra_stiffness: Any = None,
    band: Band | None = None,
    tol: float = 0.01,
    order: int | None = None,
) -> ForceToVelocity:
    """Fit iω·(−ω²(M + A) + iω(B + B_extra) + C + C_extra)⁻¹, entry by entry. It needs no A∞.

    The matrices are (n, n) or their diagonals; `mass` defaults to the files', the others to
    zero. `band`, `tol` and `order` are as for `fit`. A motion with neither stiffness nor extra
    damping keeps its integrator exactly. The model is stable, but not proved passive.
    """
    hydro.check_at_rest()
    band = hydro.checked_band(default_fit_band(hydro) if band is None else band)
    mass = checked_mass(hydro, mass)
    damping, stiffness = (
        square_matrix(name, np.zeros(hydro.n) if value is None else value, hydro.n)
        for name, value in (("extra_damping", extra_damping), ("extra_stiffness", extra_stiffness))
    )
    stiffness = stiffness + (0 if hydro.stiffness is None else hydro.stiffness)
    usable = usable_samples(hydro, band)
    omega, size = hydro.omega[usable], 1 / np.sqrt(np.diag(mass))
    s, top = 1j * omega[:, None, None], omega[-1]
    inertia = scaled(mass + symmetric_part(hydro.added_mass[usable]), size)
    rest = scaled(symmetric_part(hydro.damping[usable]) + damping + stiffness / s, size)
    response = symmetric_part(np.linalg.inv(s * inertia + rest))

    restoring = np.diag(stiffness) * size**2 / top**2
    if restoring.min() < -1e-9:
        raise InputError(f"The stiffness of {hydro.dofs[restoring.argmin()]} is negative.")
    free = restoring < 1e-9
    drifting = np.eye(hydro.n)[:, free & (np.diag(damping) == 0)]
    coasting = drifting @ np.linalg.inv(drifting.T @ inertia[0] @ drifting)
    # Peaks are taken with the integrators in, so that what is left of a drift counts as little.
    peak = np.sqrt(np.abs(np.diagonal(response, axis1=1, axis2=2))[omega >= top / 20].max(axis=0))
    left = scaled(response - coasting @ drifting.T / s, 1 / peak)
    data = ScaledData(omega, left, 1 / peak, np.zeros_like(mass))
    order = None if order is None else whole("order", order, 2)
    problem = Problem(data, hydro.dofs, np.ones(omega.size), fraction("tol", tol), order=order)

    def prepare(submatrix: Submatrix) -> Callable[[int], SubmatrixModel]:
        fit = replace(
            true_error(submatrix),
            zero_at_rest=not free[[*submatrix.rows, *submatrix.columns]].all(),
        )
        return lambda order: entry(fit, fit.polish(fit.iterate(order)))

    with one_blas_thread():
        A, B, C, _ = fit_submatrices(problem, Method(prepare), PoleLimits.stable_only(omega / top))
    fitted = frequency_response(A, B, C, omega / top)
    error = float(np.linalg.norm(fitted - left) / np.sqrt(problem.size))
    if order is None and error > tol:
        warn(
            f"The force-to-motion fit stopped at an error of {error:.1%}, short of tol = {tol:.1%}."
        )
    return ForceToVelocity(
        block_diag(top * A, np.zeros((drifting.shape[1],) * 2)),
        np.vstack([top * B * peak, drifting.T]) * size,
        size[:, None] * np.hstack([peak[:, None] * C, coasting]),
        dofs=hydro.dofs,
        error=error,
    )
