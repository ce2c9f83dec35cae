"""What the methods that fit one entry's frequency response share.

Each gives K(s) = s·P(s)/Q(s) with deg P = deg Q − 2, so it is zero at rest and of relative
degree one. Perez and Fossen (2008), both papers.
"""

from dataclasses import replace

from seasim.arrays import Array
from seasim.identification.published.submatrix import Submatrix, SubmatrixModel
from seasim.identification.rational import RationalFit, cascade


def true_error(submatrix: Submatrix) -> RationalFit:
    """The fit of K itself; with A∞ too where that is asked for, which is the joint fit."""
    joint = bool(submatrix.problem.own_inertia)
    return RationalFit(
        submatrix.omega,
        submatrix.response[:, 0],
        submatrix.weight,
        submatrix.limits,
        powers=(1,) * joint,
    )


def per_frequency(submatrix: Submatrix) -> RationalFit:
    """The fit of K/iω, as the papers pose the linear methods."""
    return replace(true_error(submatrix), weight=submatrix.weight / submatrix.omega**2)


def entry(fit: RationalFit, poles: Array, weight: Array | None = None) -> SubmatrixModel:
    A, B = cascade(poles)
    C, inertia, _ = fit.solve(poles, weight)
    return SubmatrixModel(A, B[:, None], C, float(inertia.sum()))
