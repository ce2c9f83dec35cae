"""The one order search, and the one assembly of entries or blocks into a matrix."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.problem import Problem
from seasim.identification.published.submatrix import (
    Submatrix,
    SubmatrixModel,
)

MOST_ENTRY_ORDER = 20
_PATIENCE = 6  # orders in a row that gain nothing


@dataclass(frozen=True)
class Method:
    """A published method.

    Attributes
    ----------
    prepare : from a submatrix, the function that fits it at a given order.
    singular_values : of a submatrix, for a method that has them to choose the order by.
    """

    prepare: Callable[[Submatrix], Callable[[int], SubmatrixModel]]
    whole_matrix: bool = False
    in_time: bool = False
    singular_values: Callable[[Submatrix], Array] | None = None


def fit_submatrices(problem: Problem, method: Method, limits: PoleLimits) -> tuple[Array, ...]:
    """A, B, C and the change of A∞ of the whole matrix, in the units of the fit."""
    submatrices = list(_submatrices(problem, method, limits))
    if problem.states is not None:
        return _assembled(problem, submatrices, _share_states(problem.states, method, submatrices))
    models: list[SubmatrixModel] = []
    allowed, cost = problem.tol**2 * problem.size, problem.size
    allowed = max(allowed - (cost - sum(map(_size, submatrices))), allowed / 2)
    for k, submatrix in enumerate(submatrices):
        # What the earlier submatrices did not use of the tolerance goes to the later ones.
        share = _entries(submatrix) / sum(map(_entries, submatrices[k:]))
        models.append(_search(method, submatrix, allowed * share))
        allowed -= min(submatrix.cost(models[-1]), allowed * share)
        cost += submatrix.cost(models[-1]) - _size(submatrix)
        states = sum(
            done.copies * len(model.A) for done, model in zip(submatrices, models, strict=False)
        )
        problem.progress(states, np.sqrt(max(cost, 0.0) / problem.size))
    return _assembled(problem, submatrices, models)


def _size(submatrix: Submatrix) -> float:
    return submatrix.copies * float(
        submatrix.problem.squares[np.ix_(submatrix.rows, submatrix.columns)].sum()
    )


def _entries(submatrix: Submatrix) -> int:
    return submatrix.copies * submatrix.rows.size * submatrix.columns.size


def _submatrices(problem: Problem, method: Method, limits: PoleLimits) -> Iterator[Submatrix]:
    for block in problem.blocks:
        if method.whole_matrix:
            yield Submatrix(problem, block, block, limits)
            continue
        for i, j in zip(*np.triu_indices(block.size), strict=True):
            submatrix = Submatrix(problem, block[[i]], block[[j]], limits)
            own = np.sqrt(problem.squares[block[i], block[i]] * problem.squares[block[j], block[j]])
            if _size(submatrix) > (min(problem.tol, 0.02) / 2) ** 2 * own:
                yield submatrix


def _orders(submatrix: Submatrix) -> range:
    width = submatrix.rows.size
    most = min(MOST_ENTRY_ORDER * width, (submatrix.omega.size - 1) * width * 2 // 3, 120)
    return range(2, max(most, 2) + 1, 1 if width == 1 else 2)


def _search(method: Method, submatrix: Submatrix, allowed: float) -> SubmatrixModel:
    """The lowest order that is good enough, or else the best before more stopped helping."""
    problem, fit = submatrix.problem, method.prepare(submatrix)
    order = problem.order
    if callable(order):
        values = (
            np.zeros(0) if method.singular_values is None else method.singular_values(submatrix)
        )
        order = order(submatrix.name, values)
    if order is not None:
        if not 2 <= order <= _orders(submatrix)[-1]:
            raise InputError(
                f"order is {order}, but the samples of {submatrix.name} allow only 2 to "
                f"{_orders(submatrix)[-1]}."
            )
        return fit(order)
    best, least, idle = fit(2), np.inf, 0
    for order in _orders(submatrix):
        model = fit(order)
        cost, goal = submatrix.cost(model), allowed
        if problem.r_squared is not None:
            cost, goal = (
                1 - submatrix.r_squared(model, in_time=method.in_time),
                1 - problem.r_squared,
            )
        if cost <= goal:
            return model
        best, least, idle = (model, cost, 0) if cost < 0.85 * least else (best, least, idle + 1)
        if idle == _PATIENCE:
            break
    return best


def _share_states(
    states: int, method: Method, submatrices: Sequence[Submatrix]
) -> list[SubmatrixModel]:
    """Raise, again and again, the order that removes the most error for each state."""
    left = states - sum(2 * submatrix.copies for submatrix in submatrices)
    if left < 0:
        raise InputError(
            f"states is {states}, but this method needs {states - left} here: 2 for each entry or "
            "block. Give more, or use a method of the whole matrix."
        )
    options = []
    for submatrix in submatrices:
        fit = method.prepare(submatrix)
        models = [
            fit(order) for order in _orders(submatrix) if submatrix.copies * (order - 2) <= left
        ]
        options.append(
            [(submatrix.copies * len(model.A), submatrix.cost(model), model) for model in models]
        )
    chosen = [choices[0] for choices in options]
    while steps := [
        ((now[1] - option[1]) / (option[0] - now[0]), k, option)
        for k, now in enumerate(chosen)
        for option in options[k]
        if 0 < option[0] - now[0] <= left and option[1] < now[1]
    ]:
        _, k, option = max(steps, key=lambda step: step[0])
        left, chosen[k] = left - (option[0] - chosen[k][0]), option
    return [model for *_, model in chosen]


def _assembled(
    problem: Problem, submatrices: Sequence[Submatrix], models: Sequence[SubmatrixModel]
) -> tuple[Array, ...]:
    n = len(problem.dofs)
    identity, inertia = np.eye(n), np.zeros((n, n))
    A, B, C = [np.zeros((0, 0))], [np.zeros((0, n))], [np.zeros((n, 0))]
    for submatrix, model in zip(submatrices, models, strict=True):
        for rows, columns in [
            (submatrix.rows, submatrix.columns),
            (submatrix.columns, submatrix.rows),
        ][: submatrix.copies]:
            A.append(model.A)
            B.append(model.B @ identity[columns])
            C.append(identity[:, rows] @ model.C)
            inertia[np.ix_(rows, columns)] = model.inertia
    return block_diag(*A), np.vstack(B), np.hstack(C), inertia
