"""Fluid memory at forward speed, where the passive form does not apply."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.hydro import HydroData
from seasim.hydro.dofs import motion_of
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.rational import RationalFit, cascade
from seasim.radiation import RadiationModel
from seasim.threads import one_blas_thread

_HIGHEST_ORDER = 10


@dataclass(frozen=True, eq=False)
class UnderWay:
    """B(ω) + iωA(ω) ≈ iω·A∞ + `damping` + `stiffness`/iω + K(iω), in encounter frequency.

    None of them is symmetric. `radiation` holds K, A∞ and the error.
    """

    radiation: RadiationModel
    damping: Array
    stiffness: Array


def fit_under_way(hydro: HydroData, rigid: Array, moving: Array, tol: float = 0.01) -> UnderWay:
    """Fit the force from each of the `moving` motions, with one set of poles for each.

    `rigid` (nf, n, n) is the impedance of the mass and the restoring. An error counts against
    the size of the whole impedance's terms, so that it is close where the motion is sensitive.
    """
    n, top = hydro.n, hydro.omega[-1]
    omega = hydro.omega / top
    fluid = hydro.radiation_response(np.zeros(1))
    whole = np.abs(np.diagonal(fluid + rigid, axis1=1, axis2=2))
    size = np.sqrt(np.median(whole, axis=0))
    limits = PoleLimits.of(omega, np.zeros((0, 2)), share=0.35)
    polynomial, A, B, C, squares = np.zeros((3, n, n)), [], [], [], []
    with one_blas_thread():
        for j in moving.tolist():
            scale = size[moving] * size[j]
            weight = np.minimum(size[j] ** 2 / whole[:, j], 5.0) ** 2
            # A hull that is merely moved sideways or ahead meets no force.
            powers = (0, 1) if motion_of(hydro.dofs[j]) in ("surge", "sway") else (0, 1, -1)
            fit = RationalFit(
                omega, fluid[:, moving, j] / scale, weight, limits, powers=powers, ridge=1e-4
            )
            trials = []
            for order in range(2, max(min(_HIGHEST_ORDER, omega.size // 2), 2) + 1):
                poles = fit.polish(fit.iterate(order))
                trials.append((np.linalg.norm(fit.solve(poles)[2]) / np.sqrt(omega.size), poles))
                if trials[-1][0] <= tol:
                    break
            enough = max(tol, 1.2 * min(error for error, _ in trials))
            error, poles = next(trial for trial in trials if trial[0] <= enough)
            outputs, terms, _ = fit.solve(poles)
            a, b = cascade(poles)
            A.append(top * a)
            B.append(top * np.outer(b, np.eye(n)[j]))
            C.append(np.eye(n)[:, moving] @ (scale[:, None] * outputs))
            polynomial[: len(powers), moving, j] = terms * scale
            squares.append(error**2)
    model = RadiationModel(
        block_diag(*A),
        np.vstack(B),
        np.hstack(C),
        polynomial[1] / top,
        own_added_mass_inf=True,
        dofs=hydro.dofs,
        method="under way",
        band=(0.0, float(top)),
        error=float(np.sqrt(np.mean(squares))),
    )
    return UnderWay(model, polynomial[0], polynomial[2] * top)
