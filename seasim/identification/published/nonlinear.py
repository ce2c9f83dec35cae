"""Nonlinear least squares on one entry (Perez and Fossen, 2008)."""

from collections.abc import Callable

from seasim.identification.published.entry_fit import entry, per_frequency, true_error
from seasim.identification.published.order_search import Method
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel


def _nonlinear(submatrix: Submatrix) -> Callable[[int], SubmatrixModel]:
    """Gauss-Newton on the error of K, or in the joint fit of K/iω + A∞, from the reweighted fit."""
    fit = per_frequency(submatrix) if submatrix.problem.own_inertia else true_error(submatrix)
    return lambda order: entry(fit, fit.polish(fit.iterate(order)))


NONLINEAR = Method(_nonlinear)
