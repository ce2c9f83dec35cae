"""Levy's linear least squares (1959)."""

from collections.abc import Callable

from seasim.identification.published.entry_fit import entry, per_frequency
from seasim.identification.published.order_search import Method
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel
from seasim.identification.rational import starting_poles


def _levy(submatrix: Submatrix) -> Callable[[int], SubmatrixModel]:
    """One linear pass on |Q·K/iω − P|² (Levy, 1959)."""
    fit = per_frequency(submatrix)

    def at(order: int) -> SubmatrixModel:
        start = starting_poles(fit.omega, order)
        poles = fit.relocate(start, fit.levy_weight(start))
        if fit.limits.allows(poles):
            return entry(fit, poles, fit.levy_weight(poles))
        return entry(fit, fit.limits.nearest_allowed(poles))  # the old numerator no longer fits

    return at


LEVY = Method(_levy)
