"""The published methods that fit one entry's frequency response.

Each gives K(s) = s·P(s)/Q(s) with deg P = deg Q − 2, so it is zero at rest and of relative
degree one. Perez and Fossen (2008), both papers.
"""

from collections.abc import Callable
from dataclasses import replace

from seasim.arrays import Array
from seasim.identification.published.order_search import Method, Part, Piece
from seasim.identification.rational import RationalFit, cascade, starting_poles


def true_error(piece: Piece) -> RationalFit:
    """The fit of K itself; with A∞ too where that is asked for, which is the joint fit."""
    joint = bool(piece.problem.own_inertia)
    return RationalFit(
        piece.omega, piece.response[:, 0], piece.weight, piece.limits, powers=(1,) * joint
    )


def _per_frequency(piece: Piece) -> RationalFit:
    """The fit of K/iω, as the papers pose the linear methods."""
    return replace(true_error(piece), weight=piece.weight / piece.omega**2)


def entry(fit: RationalFit, poles: Array, weight: Array | None = None) -> Part:
    A, B = cascade(poles)
    C, inertia, _ = fit.solve(poles, weight)
    return Part(A, B[:, None], C, float(inertia.sum()))


def _levy(piece: Piece) -> Callable[[int], Part]:
    """One linear pass on |Q·K/iω − P|² (Levy, 1959)."""
    fit = _per_frequency(piece)

    def at(order: int) -> Part:
        start = starting_poles(fit.omega, order)
        poles = fit.relocate(start, fit.levy_weight(start))
        if fit.limits.allows(poles):
            return entry(fit, poles, fit.levy_weight(poles))
        return entry(fit, fit.limits.nearest_allowed(poles))  # the old numerator no longer fits

    return at


def _iterative(piece: Piece) -> Callable[[int], Part]:
    """Levy's pass, reweighted by the last denominator (Sanathanan and Koerner, 1963)."""
    fit = _per_frequency(piece)
    return lambda order: entry(fit, fit.iterate(order))


def _nonlinear(piece: Piece) -> Callable[[int], Part]:
    """Gauss-Newton on the error of K, or in the joint fit of K/iω + A∞, from the reweighted fit."""
    fit = _per_frequency(piece) if piece.problem.own_inertia else true_error(piece)
    return lambda order: entry(fit, fit.polish(fit.iterate(order)))


def _damping_only(piece: Piece) -> Callable[[int], Part]:
    """A rational function of ω² through B alone (Kaasen and Mo, 2004), reweighted."""
    fit = replace(true_error(piece), real_part=True, powers=())
    return lambda order: piece.with_best_inertia(entry(fit, fit.iterate(order)))


LEVY, ITERATIVE = Method(_levy), Method(_iterative)
NONLINEAR, DAMPING_ONLY = Method(_nonlinear), Method(_damping_only)
