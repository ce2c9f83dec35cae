"""Levenberg-Marquardt on a set of oscillators, with their poles kept within limits."""

from dataclasses import dataclass
from functools import cached_property
from statistics import median

import numpy as np
from scipy import linalg

from seasim.arrays import Array
from seasim.identification.passive.oscillators import Oscillators, lower_triangle
from seasim.identification.passive.slow_damping import SlowLimit
from seasim.identification.pole_limits import PoleLimits

# A penalty starts this far inside each limit, so that steps slide along it instead of failing.
_DECAY_ROOM = 1.25
_RADIUS_ROOM = 0.85


@dataclass(frozen=True, eq=False)
class Target:
    """One block of the scaled data, with frequency in units of the top of the band.

    Attributes
    ----------
    omega, weight : (nf,); the weights multiply squared errors.
    response : (nf, n, n) K(iω) with the reference A∞.
    inertia : (n, n) that reference A∞.
    slow : the limit on the damping of slow motions, if that is held.
    """

    omega: Array
    weight: Array
    response: Array
    inertia: Array
    limits: PoleLimits
    slow: SlowLimit | None = None

    @cached_property
    def s(self) -> Array:
        return 1j * self.omega

    def residual(self, model: Oscillators, Z: Array | None = None) -> Array:
        """Data minus model: (nf, n, n)."""
        Z = model.amplitudes(self.s) if Z is None else Z
        residual = self.response - model.response(self.s, Z)
        return residual if model.G is None else residual + self.s[:, None, None] * self.inertia

    def squared(self, values: Array) -> float:
        return float(self.weight @ (values.real**2 + values.imag**2).sum(axis=(1, 2)))

    def cost(self, model: Oscillators) -> float:
        return self.squared(self.residual(model))


@dataclass(frozen=True, eq=False)
class _Point:
    model: Oscillators
    Z: Array
    residual: Array
    misfit: float
    poles: Array
    intrusion: Array  # (2, poles): how far into the room before each limit

    def merit(self, stiffness: float) -> float:
        return self.misfit + stiffness * float(np.vdot(self.intrusion, self.intrusion))


def _evaluate(target: Target, model: Oscillators, poles: Array) -> _Point:
    Z = model.amplitudes(target.s)
    residual = target.residual(model, Z)
    narrow = _DECAY_ROOM + poles.real / target.limits.least_decay(poles.imag)
    fast = np.abs(poles) / target.limits.radius - _RADIUS_ROOM
    intrusion = np.maximum([narrow, fast], 0.0)
    misfit = target.squared(residual) + (target.slow.cost(model) if target.slow else 0.0)
    return _Point(model, Z, residual, misfit, poles, intrusion)


def refine(target: Target, model: Oscillators, iterations: int, gain: float = 2e-3) -> Oscillators:
    """Improve `model` until three steps together gain less than the fraction `gain` each."""
    point = _evaluate(target, model, model.poles())
    damping, history = 1e-3, [np.inf] * 3
    for _ in range(iterations):
        stiffness = 3 * point.misfit
        matrix, gradient = _normal_equations(target, point, stiffness)
        scale = matrix.diagonal() + 1e-3 * median(matrix.diagonal().tolist()) + 1e-30
        for _ in range(12):
            trial = _step(target, point, matrix + np.diag(damping * scale), gradient)
            if trial is not None and trial.merit(stiffness) < point.merit(stiffness):
                break
            damping *= 4
        else:
            break
        history.append(1 - trial.merit(stiffness) / point.merit(stiffness))
        point, damping = trial, max(damping / 5, 1e-8)
        if sum(history[-3:]) < 3 * gain or point.misfit < 1e-24:
            break
    return point.model


def _step(target: Target, point: _Point, matrix: Array, gradient: Array) -> _Point | None:
    factor, failed = linalg.lapack.dpotrf(matrix, overwrite_a=True, clean=False)
    if failed or not np.isfinite(step := linalg.lapack.dpotrs(factor, gradient)[0]).all():
        return None
    model = point.model.with_parameters(point.model.parameters() + step)
    poles = model.poles()
    return _evaluate(target, model, poles) if target.limits.allows(poles) else None


def _normal_equations(target: Target, point: _Point, stiffness: float) -> tuple[Array, Array]:
    U, W, i, j = point.model.derivative_factors(target.s, point.Z)
    root = np.sqrt(target.weight)[:, None, None]
    W = W * root
    pulled = U @ (point.residual.conj() * root)
    gradient = 2 * np.tensordot(pulled, W, ([0, 2], [0, 2])).real[i, j]
    matrix = (_gram_of_few_ports if U.shape[2] <= 4 else _gram_of_many_ports)(U, W, i, j)
    for excess, jacobian in target.slow.linearised(point.model) if target.slow else ():
        matrix += jacobian @ jacobian.T
        gradient -= jacobian @ excess
    for limit, k in np.argwhere(point.intrusion > 0):
        pole = point.poles[k]
        change = point.model.pole_derivative(pole)
        if limit == 0:
            least = target.limits.least_decay(pole.imag)
            along = pole.real * target.limits.slope(pole.imag) / least
            row = (change.real - along * change.imag) / least
        else:
            row = (change * pole.conjugate()).real / (abs(pole) * target.limits.radius)
        matrix += stiffness * np.outer(row, row)
        gradient -= stiffness * point.intrusion[limit, k] * row
    return matrix, gradient


def _gram_of_few_ports(U: Array, W: Array, i: Array, j: Array) -> Array:
    """JᵀJ for derivatives u wᵀ + w uᵀ, from one triangle of each."""
    rows, columns = lower_triangle(U.shape[2])
    counted = np.where(rows == columns, 1.0, np.sqrt(2))[:, None]
    U, W = (np.ascontiguousarray(factor.transpose(1, 2, 0)) for factor in (U, W))
    jacobian, mirrored = (
        (U.take(own, axis=1) * counted).take(i, axis=0) for own in (rows, columns)
    )
    jacobian *= W.take(columns, axis=1).take(j, axis=0)
    mirrored *= W.take(rows, axis=1).take(j, axis=0)
    jacobian += mirrored
    jacobian = jacobian.reshape(i.size, -1).view(float)
    return jacobian @ jacobian.T


def _gram_of_many_ports(U: Array, W: Array, i: Array, j: Array) -> Array:
    """The same without forming J, so that the cost does not grow with the entries of K.

    The inner product of two derivatives is 2 Re[(uᴴu')(wᴴw') + (uᴴw')(wᴴu')].
    """
    V = np.concatenate([U, W], axis=1)
    products = np.ascontiguousarray((V.conj() @ V.transpose(0, 2, 1)).transpose(1, 2, 0))
    conjugate, plain = products.conj().view(float), products.view(float)
    order = np.argsort(i, kind="stable")
    u, w = i[order], j[order] + U.shape[1]
    starts = np.searchsorted(u, np.arange(U.shape[1] + 1))
    upper = np.zeros((u.size, u.size))
    for a in np.unique(u):
        own, later = slice(starts[a], starts[a + 1]), slice(starts[a], None)
        mine, later_u, later_w = w[own], u[later] - a, w[later] - U.shape[1]
        with_u, with_w = slice(a, U.shape[1]), slice(U.shape[1], None)
        straight = plain[mine, with_w] @ conjugate[a, with_u].T
        crossed = conjugate[a, with_w] @ plain[mine, with_u].transpose(0, 2, 1)
        upper[own, later] = 2 * (straight + crossed)[:, later_w, later_u]
    upper = np.triu(upper)
    back = np.argsort(order)
    return (upper + np.triu(upper, 1).T)[np.ix_(back, back)]
