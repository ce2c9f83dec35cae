"""Wave to force, and force to motion, when only the wave's two responses are known."""

from functools import partial
from typing import Any

import numpy as np
from scipy import optimize

from seasim.arrays import Array, checked, finite, whole
from seasim.errors import check_choice
from seasim.identification.rational import PoleCoordinates, move_poles
from seasim.seakeeping.transfer import Shape, TransferFunction, best_fit, checked_samples
from seasim.threads import one_blas_thread

WAYS = ("simultaneous", "alternating", "ratio")


def fit_cascade(
    omega: Any,
    force: Any,
    motion: Any,
    *,
    order: int = 6,
    motion_order: int = 4,
    way: str = "simultaneous",
    dc_gain: float | None = None,
    advance: float | str = "auto",
) -> tuple[TransferFunction, TransferFunction]:
    """G1 from wave to force and G2 from force to motion, by the ways of Aranda et al. (2005).

    Parameters
    ----------
    omega, force, motion : (nf,) rad/s, and the complex responses to a unit wave.
    order, motion_order : the poles of G1 and G2.
    way : ``"ratio"`` fits G2 to motion/force. ``"alternating"`` then improves G2 and G1 in turn
        so that G1·G2 matches the motion too. ``"simultaneous"`` moves both at once.
    dc_gain, advance : of G1, as for `fit_transfer`.

    The `error` of G2 is that of G1·G2 against the motion.
    """
    omega, force = checked_samples(omega, force)
    motion = checked_samples(omega, checked("motion", motion, omega.shape, complex))[1]
    check_choice("way", way, WAYS)
    first, second = Shape.of(omega, dc_gain), Shape.of(omega)
    lead = None if advance == "auto" else finite("advance", advance)
    # The motion holds couplings that one product cannot follow, so it counts half.
    balance = 0.5 * np.linalg.norm(force) / np.linalg.norm(motion)
    ridge = 1e-4 * omega.size
    with one_blas_thread():
        poles1, top1, early, fitted = best_fit(first, force, whole("order", order, 1), lead)
        turn = np.exp(1j * first.omega * early)
        ratio = motion / np.where(force == 0, fitted, force)
        poles2, top2, _, g2 = best_fit(second, ratio, whole("motion_order", motion_order, 1), 0.0)
        g1, start = fitted / turn, fitted / turn

        def numerators(poles1: Array, poles2: Array) -> tuple[Array, ...]:
            """For fixed poles, each numerator is linear given the other."""
            g1 = start
            for _ in range(2):
                top2, g2 = second.solve(
                    poles2, motion, g1 * turn, ridge * np.mean(np.abs(force) ** 2)
                )
                weight = np.sqrt(1 + np.abs(balance * g2) ** 2)
                both = (force + balance**2 * g2.conj() * motion) / (turn * weight)
                top1, g1 = first.solve(poles1, both, weight, ridge)
            return top1, top2, g1, g2

        def residual(poles1: Array, poles2: Array) -> Array:
            *_, g1, g2 = numerators(poles1, poles2)
            misfit = np.append(g1 * turn - force, balance * (g1 * turn * g2 - motion))
            return misfit.view(float) / np.linalg.norm(force)

        if way == "alternating":
            for _ in range(3):
                poles2 = move_poles(poles2, partial(residual, poles1), second.limits, 8)
                poles1 = move_poles(poles1, partial(residual, poles2=poles2), first.limits, 8)
        elif way == "simultaneous":
            space, split = PoleCoordinates(np.append(poles1, poles2), first.limits), [poles1.size]
            found = optimize.least_squares(
                lambda x: residual(*np.split(space.poles(x), split)),
                space.start,
                bounds=(space.lower, space.upper),
                max_nfev=20,
                ftol=1e-3,
            )
            poles1, poles2 = np.split(space.poles(found.x), split)
        if way != "ratio":
            top1, top2, g1, g2 = numerators(poles1, poles2)
    return (
        first.function(poles1, top1, early, force, g1 * turn, lead is None),
        second.function(poles2, top2, 0.0, motion, g1 * turn * g2),
    )
