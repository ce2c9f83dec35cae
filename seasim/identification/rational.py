"""The one rational fitter: poles by linearised least squares, then the numerator.

Polynomials in s are hopelessly ill-conditioned at high order. So numerator and denominator are
written in rational functions that are orthonormal and have the last pass's poles, as in vector
fitting. That basis has the Sanathanan-Koerner weight 1/|Q| built in.

Poles are listed once for each conjugate pair, with the imaginary part not negative.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import linalg, optimize

from seasim.arrays import Array
from seasim.identification.pole_limits import PoleLimits


def upper_half(roots: Array) -> Array:
    roots = np.asarray(roots, dtype=complex)
    return roots[roots.imag >= 0]


def starting_poles(omega: Array, order: int) -> Array:
    """Well-damped pairs spread over the samples, and one real pole if the order is odd."""
    centres = np.quantile(omega, (np.arange(order // 2) + 0.7) / (order // 2 + 0.4))
    pairs = centres * (1j - min(0.5, 3 / order))
    return np.append(pairs, np.full(order % 2, -np.median(omega)))


def cascade(poles: Array) -> tuple[Array, Array]:
    """A (order, order) and B (order,) with these poles, whose states are orthonormal."""
    sections = [
        [[2 * p.real, abs(p)], [-abs(p), 0.0]] if p.imag else [[p.real]] for p in poles.tolist()
    ]
    A = linalg.block_diag(*sections)
    B = np.sqrt(-2 * np.diag(A))
    return A - np.tril(np.outer(B, B), -1), B


def basis(poles: Array, s: Array) -> Array:
    """(sI − A)⁻¹ B of `cascade`: (len(s), order)."""
    columns, passed = [], np.ones_like(s)
    for pole in poles.tolist():
        if pole.imag:
            denominator = (s - pole) * (s - pole.conjugate())
            common = passed * 2 * (-pole.real) ** 0.5 / denominator
            columns += [common * s, common * -abs(pole)]
            passed = passed * (s + pole) * (s + pole.conjugate()) / denominator
        else:
            columns.append(passed * (-2 * pole.real) ** 0.5 / (s - pole))
            passed = passed * (s + pole) / (s - pole)
    return np.column_stack(columns)


def _stacked(values: Array) -> Array:
    return np.concatenate([values.real, values.imag])


@dataclass(frozen=True, eq=False)
class RationalFit:
    """Fit responses that share their poles: y(iω) ≈ C·basis(iω) + Σ coefficient·(iω)^power.

    Attributes
    ----------
    omega, weight : (nf,); the weights multiply squared errors.
    response : (nf, outputs) complex.
    zero_at_rest : impose y(0) = 0.
    powers : of iω, each with a free coefficient. 1 estimates A∞ in the same fit.
    real_part : fit the real part alone.
    ridge : the weight of the model's energy over all frequencies, which holds it down
        outside the samples.
    """

    omega: Array
    response: Array
    weight: Array
    limits: PoleLimits
    zero_at_rest: bool = True
    powers: tuple[int, ...] = ()
    real_part: bool = False
    ridge: float = 0.0

    def _weighted(self, values: Array, weight: Array) -> Array:
        values = values * np.sqrt(weight)[:, None]
        return values.real if self.real_part else _stacked(values)

    def _numerator(self, poles: Array, weight: Array) -> tuple[Array, Array, Array]:
        """The basis, the weighted design matrix, and the map from its unknowns to C."""
        s = 1j * self.omega
        both = basis(poles, np.append(0j, s))
        functions, free = both[1:], np.eye(both.shape[1])
        if self.zero_at_rest:
            free = linalg.qr(both[:1].real.T)[0][:, 1:]
        columns = functions @ free
        columns = np.column_stack([columns, *(s**power for power in self.powers)])
        return functions, self._weighted(columns, weight), free

    def solve(self, poles: Array, weight: Array | None = None) -> tuple[Array, Array, Array]:
        """C (outputs, order), the coefficients (powers, outputs), and the weighted residual."""
        weight = self.weight if weight is None else weight
        _, design, free = self._numerator(poles, weight)
        target = self._weighted(self.response, weight)
        if self.ridge:
            design = np.vstack([design, np.sqrt(self.ridge) * np.eye(design.shape[1])])
            target = np.pad(target, ((0, design.shape[1]), (0, 0)))
        unknowns = linalg.lstsq(design, target, lapack_driver="gelsy", check_finite=False)[0]
        terms = unknowns[free.shape[1] :]
        return (free @ unknowns[: free.shape[1]]).T, terms, (design @ unknowns - target).ravel()

    def levy_weight(self, poles: Array) -> Array:
        """The weights times |Q(iω)|², which undoes the reweighting of the basis."""
        every = np.append(poles, poles[poles.imag > 0].conj())
        logs = 2 * np.log(np.abs(1j * self.omega[:, None] - every)).sum(axis=1)
        return self.weight * np.exp(logs - logs.max())

    def relocate(self, poles: Array, weight: Array | None = None) -> Array:
        """One linear pass: the roots of the Q that minimises |Q·y − P|², before any limit."""
        weight = self.weight if weight is None else weight
        functions, design, _ = self._numerator(poles, weight)
        outputs = self.response.T
        if self.real_part:
            functions, outputs = functions.real, outputs.real
        functions = np.column_stack([functions, np.ones(self.omega.size)])
        spanned = linalg.orth(design, rcond=1e-14)
        blocks = [self._weighted(y[:, None] * functions, weight) for y in outputs]
        left = np.vstack([block - spanned @ (spanned.T @ block) for block in blocks])
        shift = -linalg.lstsq(left[:, :-1], left[:, -1], check_finite=False)[0]
        A, B = cascade(poles)
        if not self.real_part:
            return upper_half(np.linalg.eigvals(A - np.outer(B, shift)))
        # The denominator of a real part is even, and each of its roots in s² has a stable root.
        squares = np.linalg.eigvals(A @ A - np.outer(B, shift @ A)).astype(complex)
        return upper_half(-np.sqrt(np.where(squares.imag == 0, np.abs(squares), squares)))

    def iterate(self, order: int, passes: int = 20) -> Array:
        """Sanathanan and Koerner's reweighting, with the poles made stable after each pass."""
        poles = self.limits.nearest_allowed(starting_poles(self.omega, order))
        best, least, last = poles, np.inf, np.inf
        for _ in range(passes):
            poles = self.limits.nearest_allowed(self.relocate(poles))
            cost = float(np.sum(self.solve(poles)[2] ** 2))
            if cost < least:
                best, least = poles, cost
            if abs(cost - last) < 1e-4 * cost:
                break
            last = cost
        return best

    def polish(self, poles: Array, evaluations: int = 25) -> Array:
        """Gauss-Newton on the true error."""
        return move_poles(poles, lambda trial: self.solve(trial)[2], self.limits, evaluations)


class PoleCoordinates:
    """Poles as numbers between plain bounds, within which they keep their limits."""

    def __init__(self, poles: Array, limits: PoleLimits) -> None:
        self.limits, self.paired = limits, poles.imag > 0
        room = -poles.real - 1.005 * limits.least_decay(poles.imag)
        values = np.append(room, poles.imag[self.paired])
        # A pair at these bounds is still inside the radius.
        self.upper = np.maximum(
            limits.radius * np.where(np.arange(values.size) < room.size, 0.5, 0.7), values + 1e-9
        )
        self.lower = np.full(values.size, 1e-9)
        self.start = np.maximum(values, 2e-9)

    def poles(self, values: Array) -> Array:
        omega = np.zeros(self.paired.size)
        omega[self.paired] = values[self.paired.size :]
        return -values[: self.paired.size] - 1.005 * self.limits.least_decay(omega) + 1j * omega


def move_poles(
    poles: Array, residual: Callable[[Array], Array], limits: PoleLimits, evaluations: int
) -> Array:
    """The poles, within limits, that minimise `residual`: variable projection."""
    space = PoleCoordinates(poles, limits)
    found = optimize.least_squares(
        lambda values: residual(space.poles(values)),
        space.start,
        bounds=(space.lower, space.upper),
        max_nfev=evaluations,
        ftol=1e-3,
    )
    return limits.nearest_allowed(space.poles(found.x))
