"""An algebraic test of passivity, for any state-space model."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg, optimize

from seasim.arrays import Array, Band, checked, connected_groups, positive, runs
from seasim.errors import InputError
from seasim.hydro.dofs import default_names
from seasim.hydro.scaling import inverse_scale, scaled
from seasim.radiation.linear import balanced, frequency_response, hermitian_part, poles_of
from seasim.radiation.partial_fractions import PartialFractions
from seasim.threads import one_blas_thread

_MOST_FOR_A_PENCIL = 150  # states; its work grows as their cube


@dataclass(frozen=True)
class Certificate:
    """Whether a model can only take energy out of the hull.

    Attributes
    ----------
    stable : whether every pole lies in the left half-plane.
    active_bands : each (low, high) in rad/s in which the model can supply energy;
        `high` may be infinite.
    margin : the least eigenvalue of the Hermitian part over all frequencies, with each degree
        of freedom scaled by its peak. A passive radiation model reaches zero, at rest.
    worst_omega : where the margin is reached, in rad/s.
    """

    stable: bool
    active_bands: tuple[Band, ...]
    margin: float
    worst_omega: float

    @property
    def passive(self) -> bool:
        return self.stable and not self.active_bands

    def __str__(self) -> str:
        if not self.stable:
            return "not passive: it has a pole that does not decay"
        if self.passive:
            return "passive at every frequency"
        bands = [f"from {low:.3g} to {high:.3g}" for low, high in self.active_bands]
        listed = ", ".join(bands[:4]) + (", …" if len(bands) > 4 else "")
        return (
            f"active {listed} rad/s, by up to {-100 * self.margin:.2g} % of the peak "
            f"at {self.worst_omega:.3g} rad/s"
        )


def certify(model: Any, *, tol: float = 1e-9) -> Certificate:
    """Prove a model passive, or find every band in which it is active.

    Parameters
    ----------
    model : anything with matrices ``A``, ``B``, ``C`` and perhaps ``D``, or a tuple of them.
    tol : negative damping below this fraction of the peak counts as rounding.

    Notes
    -----
    An eigenvalue of the Hermitian part H(ω) of the response equals −tol exactly where iω is an
    eigenvalue of an even matrix pencil. Between two such frequencies the least eigenvalue of H
    stays on one side of −tol, so one evaluation settles each interval and no band can slip
    between grid points. The same pencil, at lower and lower levels, finds the margin.

    A large model is instead proved interval by interval, from a bound on how far H can bend.
    """
    tol = positive("tol", tol)
    A, B, C, D = matrices_of(model)
    with one_blas_thread():
        poles = poles_of(A)
        if poles.size and poles.real.max() >= 0:
            return Certificate(False, (), -np.inf, float(abs(poles[poles.real.argmax()].imag)))
        parts = _scaled_parts(A, B, C, D, poles, getattr(model, "dofs", None))
        bands = sorted(band for part in parts for band in part.bands_below(-tol))
        margin, worst = min((part.least(tol) for part in parts), default=(0.0, 0.0))
    merged: list[Band] = []
    for low, high in bands:
        if merged and low <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(high, merged[-1][1]))
        else:
            merged.append((low, high))
    return Certificate(True, tuple(merged), margin, worst)


def matrices_of(model: Any) -> tuple[Array, Array, Array, Array]:
    if isinstance(model, tuple | list) and len(model) in (3, 4):
        A, B, C, D = (*model, None)[:4]
    elif all(hasattr(model, name) for name in "ABC"):
        A, B, C, D = model.A, model.B, model.C, getattr(model, "D", None)
    else:
        raise InputError("certify needs a model with matrices A, B and C, or a tuple of them.")
    B = checked("B", B, (None, None), largest=np.inf)
    states, n = B.shape
    D = np.zeros((n, n)) if D is None else checked("D", np.atleast_2d(D), (n, n))
    A = checked("A", A, (states, states), largest=np.inf)
    return A, B, checked("C", C, (n, states), largest=np.inf), D


@dataclass(frozen=True, eq=False)
class _Part:
    """A decoupled part of the scaled model, with frequency in units of `unit` rad/s."""

    A: Array
    B: Array
    C: Array
    D: Array
    unit: float
    _probed: dict[float, tuple[Array, Array]] = field(default_factory=dict)

    @cached_property
    def fractions(self) -> PartialFractions | None:
        large = len(self.A) > _MOST_FOR_A_PENCIL
        return PartialFractions.of(self.A, self.B, self.C, self.D) if large else None

    def lowest(self, omega: Any) -> Array:
        if self.fractions:
            return self.fractions.lowest(np.atleast_1d(omega))
        response = frequency_response(self.A, self.B, self.C, np.atleast_1d(omega)) + self.D
        return np.linalg.eigvalsh(hermitian_part(response))[:, 0]

    def probes(self, level: float) -> tuple[Array, Array]:
        """Frequencies that leave no dip below `level` unseen, and the least eigenvalue at each."""
        if level not in self._probed:
            bounded = self.fractions and self.fractions.probes(level)
            self._probed[level] = bounded or self._probes_by_pencil(level)
        return self._probed[level]

    def _probes_by_pencil(self, level: float) -> tuple[Array, Array]:
        A, B, C = self.A, self.B, self.C
        zero, identity = np.zeros_like(A), np.eye(len(A))
        shifted = self.D + self.D.T - 2 * level * np.eye(len(C))
        pencil = np.block([[A, zero, B], [zero, -A.T, -C.T], [C, B.T, shifted]])
        roots = linalg.eigvals(pencil, linalg.block_diag(identity, identity, 0 * shifted))
        roots = np.append(roots[np.isfinite(roots)], np.linalg.eigvals(A))
        # Rounding moves roots off the axis, so every root counts: extra ones do no harm.
        edges = np.unique(np.concatenate([[0.0, 1.0], np.abs(roots.imag), np.abs(roots)]))
        edges = edges[edges < 1e12]
        middles = (edges[1:] + edges[:-1]) / 2
        omega = np.unique(np.concatenate([edges, middles, [2 * edges[-1]]]))
        return omega, self.lowest(omega)

    def bands_below(self, level: float) -> list[Band]:
        omega, lowest = self.probes(level)

        def crossing(outside: int, inside: int) -> float:
            def excess(w: float) -> float:
                return float(self.lowest(w)[0] - level)

            ends = sorted((omega[outside], omega[inside]))
            if excess(ends[0]) * excess(ends[1]) > 0:  # the probe sat on the crossing
                return float(omega[outside] * self.unit)
            return float(optimize.brentq(excess, *ends, xtol=1e-12) * self.unit)

        bands = []
        for first, last in runs(lowest < level):
            # Towards rest and infinity H fades to zero, and passes −tol while still negative.
            from_rest = np.all(lowest[:first] < 1e-14) and (first == 0 or omega[first] < 1e-2)
            for_ever = np.all(lowest[last:] < 1e-14)
            bands.append(
                (
                    0.0 if from_rest else crossing(first - 1, first),
                    np.inf if for_ever else crossing(last + 1, last),
                )
            )
        return bands

    def least(self, tol: float) -> tuple[float, float]:
        """The margin and its frequency, by the level-set iteration of Boyd and Balakrishnan."""
        margin, worst = float(np.linalg.eigvalsh(hermitian_part(self.D))[0]), np.inf
        for _ in range(30):
            level = margin - max(tol, 1e-6 * abs(margin))
            omega, lowest = self.probes(level)
            if lowest.min() <= margin:
                margin, worst = float(lowest.min()), float(omega[lowest.argmin()] * self.unit)
            if margin >= level:
                break
        return margin, worst


def own_scale(A: Array, B: Array, C: Array, D: Array, dofs: Any) -> Array:
    """1/√(peak |Kii|) of a model over all frequencies; 0 where it radiates nothing."""
    poles = poles_of(A) if A.size else -np.ones(1)
    size, damped = np.abs(poles), poles[poles.real != 0]
    omega = np.unique([*np.geomspace(size.min() / 10, size.max() * 10, 200), *np.abs(damped.imag)])
    response = frequency_response(A, B, C, omega) + D
    return inverse_scale(omega, response, dofs or default_names(len(C)))


def _scaled_parts(A: Array, B: Array, C: Array, D: Array, poles: Array, dofs: Any) -> list[_Part]:
    states = len(A)
    unit = float(np.exp(np.log(np.abs(poles)).mean())) if states else 1.0
    factor = own_scale(A, B, C, D, dofs)
    # A silent degree of freedom still counts, on the scale of the strongest.
    factor = np.where(factor > 0, factor, factor[factor > 0].min() if factor.any() else 1.0)
    system = np.block([[A / unit, B * factor / unit], [factor[:, None] * C, scaled(D, factor)]])
    parts = []
    for group in connected_groups(system != 0):
        inner, ports = group[group < states], group[group >= states]
        if ports.size:
            a, b, c, d = (system[np.ix_(i, j)] for i in (inner, ports) for j in (inner, ports))
            if inner.size:
                a, b, c = balanced(a, b, c)
            for piece in connected_groups(a != 0) if inner.size else []:
                sizes = np.linalg.norm(b[piece]), np.linalg.norm(c[:, piece])
                ratio = np.sqrt(sizes[1] / sizes[0]) if all(sizes) else 1.0
                b[piece] *= ratio
                c[:, piece] /= ratio
            parts.append(_Part(a, b, c, d, unit))
    return parts
