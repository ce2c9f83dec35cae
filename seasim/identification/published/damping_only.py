"""Kaasen and Mo's fit of the damping alone (2004)."""

from collections.abc import Callable
from dataclasses import replace

from seasim.identification.published.entry_fit import entry, true_error
from seasim.identification.published.order_search import Method
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel


def _damping_only(submatrix: Submatrix) -> Callable[[int], SubmatrixModel]:
    """A rational function of ω² through B alone (Kaasen and Mo, 2004), reweighted."""
    fit = replace(true_error(submatrix), real_part=True, powers=())
    return lambda order: submatrix.with_best_inertia(entry(fit, fit.iterate(order)))


DAMPING_ONLY = Method(_damping_only)
