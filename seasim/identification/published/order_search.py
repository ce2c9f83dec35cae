"""The one order search, and the one assembly of entries or blocks into a matrix."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.linalg import block_diag

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro.scaling import scaled
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.problem import Problem
from seasim.radiation.linear import frequency_response, impulse_response
from seasim.radiation.measures import explained

MOST_ENTRY_ORDER = 20
_PATIENCE = 6  # orders in a row that gain nothing
_SAMPLES_A_PERIOD = 4  # of K(t), at the top of the band
_FINER = 32


@dataclass(frozen=True, eq=False)
class Part:
    """The model of one piece, in the units of the fit: C (sI − A)⁻¹ B + s·inertia."""

    A: Array
    B: Array
    C: Array
    inertia: Array | float = 0.0

    def response(self, omega: Array) -> Array:
        return frequency_response(self.A, self.B, self.C, omega) + (
            1j * omega[:, None, None] * self.inertia
        )


@dataclass(frozen=True, eq=False)
class Piece:
    """One entry of the scaled matrix, or one block, with frequency in units of the band's top."""

    problem: Problem
    rows: Array
    columns: Array
    limits: PoleLimits

    @property
    def name(self) -> str:
        return "-".join(self.problem.dofs[k] for k in dict.fromkeys([*self.rows, *self.columns]))

    @property
    def copies(self) -> int:
        """2 for an entry off the diagonal, which stands for its mirror image too."""
        return 1 if np.array_equal(self.rows, self.columns) else 2

    @property
    def omega(self) -> Array:
        return self.problem.data.omega / self.problem.top

    @property
    def weight(self) -> Array:
        return self.problem.weight

    @cached_property
    def response(self) -> Array:
        """(nf, rows, columns)."""
        return self.problem.data.response[:, self.rows[:, None], self.columns]

    @property
    def dt(self) -> float:
        return 2 * np.pi / _SAMPLES_A_PERIOD

    @cached_property
    def kernel(self) -> Array:
        """K(t) at steps of `dt`: (count, rows, columns)."""
        problem = self.problem
        assert problem.kernel is not None
        # The transform is taken on a finer step, so that it holds the tail of the damping.
        values = problem.kernel(self.dt / problem.top / _FINER).values[::_FINER]
        values = scaled(values, problem.data.factor)[:, self.rows[:, None], self.columns]
        return np.pad(values / problem.top, ((0, max(48 - len(values), 0)), (0, 0), (0, 0)))

    def cost(self, part: Part) -> float:
        squares = np.abs(part.response(self.omega) - self.response) ** 2
        return self.copies * float(self.weight @ squares.sum(axis=(1, 2)))

    def with_best_inertia(self, part: Part) -> Part:
        """`part` with the A∞ that best explains the added mass, if the fit is to estimate it."""
        if not self.problem.own_inertia:
            return part
        left = (self.response - part.response(self.omega)).imag
        change = np.tensordot(self.weight * self.omega, left, 1) / (self.weight @ self.omega**2)
        return replace(part, inertia=part.inertia + (change + change.T) / 2)

    def r_squared(self, part: Part, *, in_time: bool) -> float:
        """The least R² of the kernel, or of the added mass and the damping, as in SS_Fitting."""
        if in_time:
            fitted = impulse_response(part.A, part.B, part.C, self.dt, len(self.kernel))
            return float(explained(self.kernel.ravel(), fitted.ravel()))
        fitted, omega = part.response(self.omega), self.omega[:, None, None]
        pairs = (self.response.real, fitted.real), (self.response.imag / omega, fitted.imag / omega)
        significant = np.abs(self.response).max(axis=0) >= 0.01 * np.abs(self.response).max()
        return min(float(explained(a, b, self.weight)[significant].min()) for a, b in pairs)


@dataclass(frozen=True)
class Method:
    """A published method.

    Attributes
    ----------
    prepare : from a piece, the function that fits it at a given order.
    singular_values : of a piece, for a method that has them to choose the order by.
    """

    prepare: Callable[[Piece], Callable[[int], Part]]
    whole_matrix: bool = False
    in_time: bool = False
    singular_values: Callable[[Piece], Array] | None = None


def fit_pieces(problem: Problem, method: Method, limits: PoleLimits) -> tuple[Array, ...]:
    """A, B, C and the change of A∞ of the whole matrix, in the units of the fit."""
    pieces = list(_pieces(problem, method, limits))
    if problem.states is not None:
        return _assembled(problem, pieces, _share_states(problem.states, method, pieces))
    parts: list[Part] = []
    allowed, cost = problem.tol**2 * problem.size, problem.size
    allowed = max(allowed - (cost - sum(map(_size, pieces))), allowed / 2)
    for k, piece in enumerate(pieces):
        # What the earlier pieces did not use of the tolerance goes to the later ones.
        share = _entries(piece) / sum(map(_entries, pieces[k:]))
        parts.append(_search(method, piece, allowed * share))
        allowed -= min(piece.cost(parts[-1]), allowed * share)
        cost += piece.cost(parts[-1]) - _size(piece)
        states = sum(done.copies * len(part.A) for done, part in zip(pieces, parts, strict=False))
        problem.progress(states, np.sqrt(max(cost, 0.0) / problem.size))
    return _assembled(problem, pieces, parts)


def _size(piece: Piece) -> float:
    return piece.copies * float(piece.problem.squares[np.ix_(piece.rows, piece.columns)].sum())


def _entries(piece: Piece) -> int:
    return piece.copies * piece.rows.size * piece.columns.size


def _pieces(problem: Problem, method: Method, limits: PoleLimits) -> Iterator[Piece]:
    for block in problem.blocks:
        if method.whole_matrix:
            yield Piece(problem, block, block, limits)
            continue
        for i, j in zip(*np.triu_indices(block.size), strict=True):
            piece = Piece(problem, block[[i]], block[[j]], limits)
            own = np.sqrt(problem.squares[block[i], block[i]] * problem.squares[block[j], block[j]])
            if _size(piece) > (min(problem.tol, 0.02) / 2) ** 2 * own:
                yield piece


def _orders(piece: Piece) -> range:
    width = piece.rows.size
    most = min(MOST_ENTRY_ORDER * width, (piece.omega.size - 1) * width * 2 // 3, 120)
    return range(2, max(most, 2) + 1, 1 if width == 1 else 2)


def _search(method: Method, piece: Piece, allowed: float) -> Part:
    """The lowest order that is good enough, or else the best before more stopped helping."""
    problem, fit = piece.problem, method.prepare(piece)
    order = problem.order
    if callable(order):
        values = np.zeros(0) if method.singular_values is None else method.singular_values(piece)
        order = order(piece.name, values)
    if order is not None:
        if not 2 <= order <= _orders(piece)[-1]:
            raise InputError(
                f"order is {order}, but the samples of {piece.name} allow only 2 to "
                f"{_orders(piece)[-1]}."
            )
        return fit(order)
    best, least, idle = fit(2), np.inf, 0
    for order in _orders(piece):
        part = fit(order)
        cost, goal = piece.cost(part), allowed
        if problem.r_squared is not None:
            cost, goal = 1 - piece.r_squared(part, in_time=method.in_time), 1 - problem.r_squared
        if cost <= goal:
            return part
        best, least, idle = (part, cost, 0) if cost < 0.85 * least else (best, least, idle + 1)
        if idle == _PATIENCE:
            break
    return best


def _share_states(states: int, method: Method, pieces: Sequence[Piece]) -> list[Part]:
    """Raise, again and again, the order that removes the most error for each state."""
    left = states - sum(2 * piece.copies for piece in pieces)
    if left < 0:
        raise InputError(
            f"states is {states}, but this method needs {states - left} here: 2 for each entry or "
            "block. Give more, or use a method of the whole matrix."
        )
    options = []
    for piece in pieces:
        fit = method.prepare(piece)
        parts = [fit(order) for order in _orders(piece) if piece.copies * (order - 2) <= left]
        options.append([(piece.copies * len(part.A), piece.cost(part), part) for part in parts])
    chosen = [choices[0] for choices in options]
    while steps := [
        ((now[1] - option[1]) / (option[0] - now[0]), k, option)
        for k, now in enumerate(chosen)
        for option in options[k]
        if 0 < option[0] - now[0] <= left and option[1] < now[1]
    ]:
        _, k, option = max(steps, key=lambda step: step[0])
        left, chosen[k] = left - (option[0] - chosen[k][0]), option
    return [part for *_, part in chosen]


def _assembled(
    problem: Problem, pieces: Sequence[Piece], parts: Sequence[Part]
) -> tuple[Array, ...]:
    n = len(problem.dofs)
    identity, inertia = np.eye(n), np.zeros((n, n))
    A, B, C = [np.zeros((0, 0))], [np.zeros((0, n))], [np.zeros((n, 0))]
    for piece, part in zip(pieces, parts, strict=True):
        for rows, columns in [(piece.rows, piece.columns), (piece.columns, piece.rows)][
            : piece.copies
        ]:
            A.append(part.A)
            B.append(part.B @ identity[columns])
            C.append(identity[:, rows] @ part.C)
            inertia[np.ix_(rows, columns)] = part.inertia
    return block_diag(*A), np.vstack(B), np.hstack(C), inertia
