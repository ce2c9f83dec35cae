"""Sanathanan and Koerner's reweighted least squares (1963)."""

from collections.abc import Callable

from seasim.identification.published.entry_fit import entry, per_frequency
from seasim.identification.published.order_search import Method
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel


def _iterative(submatrix: Submatrix) -> Callable[[int], SubmatrixModel]:
    """Levy's pass, reweighted by the last denominator (Sanathanan and Koerner, 1963)."""
    fit = per_frequency(submatrix)
    return lambda order: entry(fit, fit.iterate(order))


ITERATIVE = Method(_iterative)
