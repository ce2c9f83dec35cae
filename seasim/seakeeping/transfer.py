"""A stable transfer function through a frequency response (Aranda et al., 2005)."""

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np
from scipy import linalg, optimize, special

from seasim.arrays import Array, assign, checked, finite, whole
from seasim.errors import InputError, check_choice
from seasim.identification.pole_limits import PoleLimits
from seasim.identification.rational import PoleCoordinates, RationalFit, basis, cascade
from seasim.threads import one_blas_thread

_HIGHEST_AUTOMATIC_ORDER = 10
# A spare narrow pole pair can settle on the worst sample of the noise, which gains about this much.
_AIC_MARGIN = 10.0


@dataclass(frozen=True, eq=False)
class TransferFunction:
    """response ≈ numerator(iω) / denominator(iω) · exp(iω·advance), highest power first.

    Attributes
    ----------
    advance : s. Feeding the wave that much early is the same as measuring it upstream.
    error : the norm of the residual over that of the response.
    aic : Akaike's criterion, corrected for few samples; lower is better.
    whiteness : the chance that white noise is as correlated as the residual (Ljung and Box).
    """

    numerator: Array
    denominator: Array
    advance: float = 0.0
    _: KW_ONLY
    error: float = 0.0
    aic: float = 0.0
    whiteness: float = 1.0

    def __post_init__(self) -> None:
        for name in "numerator", "denominator":
            assign(self, **{name: checked(name, getattr(self, name), (None,), largest=np.inf)})

    @property
    def order(self) -> int:
        return self.denominator.size - 1

    @property
    def white(self) -> bool:
        """False if, at the 1 % level, the residual still holds structure."""
        return self.whiteness > 0.01

    def response(self, omega: Any) -> Array:
        """At `omega` rad/s, with the advance."""
        s = 1j * np.asarray(omega, dtype=float)
        return (
            np.polyval(self.numerator, s)
            / np.polyval(self.denominator, s)
            * np.exp(s * self.advance)
        )

    def to_scipy(self) -> Any:
        """The rational part, without the advance, as a `scipy.signal.TransferFunction`."""
        from scipy import signal

        return signal.TransferFunction(np.trim_zeros(self.numerator, "f"), self.denominator)


@dataclass(frozen=True, eq=False)
class Shape:
    """The samples and the constraints of one fit. Frequency is in units of `unit` rad/s."""

    omega: Array
    unit: float
    dc_gain: float | None = None
    relative_degree: int = 1

    @classmethod
    def of(cls, omega: Array, dc_gain: float | None = None, relative_degree: int = 1) -> "Shape":
        return cls(
            omega / np.abs(omega).max(), float(np.abs(omega).max()), dc_gain, relative_degree
        )

    @property
    def limits(self) -> PoleLimits:
        return PoleLimits.of(np.unique(np.abs(self.omega)), np.zeros((0, 2)), share=0.1)

    def solve(
        self, poles: Array, target: Array, gain: Any = 1.0, ridge: float = 0.0
    ) -> tuple[Array, Array]:
        """The numerator C that brings gain·G nearest to `target`, and G at the samples."""
        both = basis(poles, np.append(0j, 1j * self.omega))
        rows, values = ([both[0].real], [self.dc_gain]) if self.dc_gain is not None else ([], [])
        if self.relative_degree > 1:
            A, B = cascade(poles)
            rows += [np.linalg.matrix_power(A, k) @ B for k in range(self.relative_degree - 1)]
            values += [0.0] * (self.relative_degree - 1)
        fixed, free = np.zeros(both.shape[1]), np.eye(both.shape[1])
        if rows:
            fixed, free = (
                np.linalg.lstsq(rows, np.array(values))[0],
                linalg.qr(np.array(rows).T)[0][:, len(rows) :],
            )
        design, left = (
            np.reshape(gain, (-1, 1)) * (both[1:] @ free),
            target - gain * (both[1:] @ fixed),
        )
        design = np.vstack([design.real, design.imag, np.sqrt(ridge) * np.eye(free.shape[1])])
        left = np.concatenate([left.real, left.imag, np.zeros(free.shape[1])])
        numerator = fixed + free @ np.linalg.lstsq(design, left)[0]
        return numerator, both[1:] @ numerator

    def function(
        self,
        poles: Array,
        numerator: Array,
        advance: float,
        data: Array,
        fitted: Array,
        free_advance: bool = False,
    ) -> TransferFunction:
        """In rad/s and seconds. `fitted` and `data` are what it is judged on."""
        A, B = cascade(poles)
        order, size = B.size, np.linalg.norm(numerator) or 1.0
        powers = self.unit ** np.arange(order + 1)
        bottom = np.poly(A) * powers
        top = (size * (np.poly(A - np.outer(B, numerator / size)) * powers - bottom))[
            self.relative_degree :
        ]
        if self.dc_gain is not None:
            top[-1] = self.dc_gain * bottom[-1]
        residual = (data - fitted)[np.argsort(self.omega)]
        error, count = float(np.linalg.norm(residual) / np.linalg.norm(data)), 2 * data.size
        unknowns = order + top.size - (self.dc_gain is not None) + free_advance
        aic = count * 2 * np.log(max(error, 1e-7)) + 2 * unknowns * count / max(
            count - unknowns - 1, 0.1
        )
        whiteness = _whiteness(residual) if error > 1e-7 else 1.0
        return TransferFunction(
            top, bottom, advance / self.unit, error=error, aic=float(aic), whiteness=whiteness
        )


def _whiteness(residual: Array) -> float:
    count, lags = residual.size, np.arange(1, max(min(residual.size // 4, 10), 1) + 1)
    correlation = np.array([np.vdot(residual[:-k], residual[k:]) for k in lags]) / np.vdot(
        residual, residual
    )
    statistic = 2 * count**2 * np.sum(np.abs(correlation) ** 2 / (count - lags))
    return float(special.chdtrc(2 * lags.size, statistic))


def checked_samples(omega: Any, response: Any) -> tuple[Array, Array]:
    omega = checked("omega", omega, (None,))
    response = checked("response", response, omega.shape, complex)
    if np.unique(np.abs(omega)).size < 4 or not response.any():
        raise InputError(
            "A fit needs 4 or more different frequencies, and a response that is not zero."
        )
    return omega, response


def fit_transfer(
    omega: Any,
    response: Any,
    order: int | str = 6,
    *,
    dc_gain: float | None = None,
    either_sign: bool = False,
    advance: float | str = 0.0,
    relative_degree: int | str = 1,
    start: str = "linear",
) -> TransferFunction:
    """Fit a stable, strictly proper transfer function by least squares.

    Parameters
    ----------
    omega : (nf,) rad/s, in any order; at speed, the encounter frequency.
    response : (nf,) complex, for signals Re(X·exp(+iωt)).
    order : the number of poles, or ``"auto"`` to choose it by AIC.
    dc_gain : the response at zero frequency, if it is known: 1 for heave, 0 for pitch and roll.
    either_sign : try −dc_gain too, and keep the better.
    advance : s, or ``"auto"`` to estimate it. A bow feels a wave before the ship's centre does,
        so wave responses are not causal without one.
    relative_degree : poles less zeros, or ``"auto"`` to choose 1 to 3 by AIC.
    start : ``"linear"`` least squares, or the paper's slower ``"evolutionary"`` search.
    """
    omega, response = checked_samples(omega, response)
    check_choice("start", start, ("linear", "evolutionary"))
    most = min(_HIGHEST_AUTOMATIC_ORDER, omega.size - 2)
    orders = range(1, most + 1) if order == "auto" else [whole("order", order, 1)]
    degrees = (
        [1, 2, 3] if relative_degree == "auto" else [whole("relative_degree", relative_degree, 1)]
    )
    if orders[-1] > omega.size or degrees[0] > orders[-1]:
        raise InputError(f"order must lie from relative_degree to the {omega.size} samples.")
    gains: list[Any] = (
        [None] if dc_gain is None else [finite("dc_gain", dc_gain), -dc_gain][: 1 + either_sign]
    )
    lead = None if advance == "auto" else finite("advance", advance)
    found = []
    with one_blas_thread():
        for count in orders:
            for shape in (
                Shape.of(omega, gain, k) for gain in gains for k in degrees if k <= count
            ):
                poles, numerator, early, fitted = best_fit(shape, response, count, lead, start)
                found.append(
                    shape.function(poles, numerator, early, response, fitted, lead is None)
                )
    lowest = min(function.aic for function in found)
    best = min(
        (function for function in found if function.aic <= lowest + _AIC_MARGIN),
        key=lambda function: (function.order, function.aic),
    )
    return best if lead is None else replace(best, advance=lead)


def best_fit(
    shape: Shape, response: Array, order: int, advance: float | None, start: str = "linear"
) -> tuple[Array, Array, float, Array]:
    """The poles, numerator and advance in the shape's units, and the fitted response."""
    omega, limits, size = shape.omega, shape.limits, np.linalg.norm(response)
    longest = min(0.7 * np.pi * order, np.pi / np.median(np.diff(np.unique(np.abs(omega)))))

    def residual(poles: Array, early: float, ridge: float = 0.0) -> Array:
        target = response * np.exp(-1j * omega * early)
        numerator, fitted = shape.solve(poles, target, ridge=ridge)
        return np.concatenate([(fitted - target).view(float), np.sqrt(ridge) * numerator]) / size

    def polished(poles: Array, early: float, ridge: float = 0.0) -> tuple[float, Array, float]:
        space, free = PoleCoordinates(poles, limits), int(advance is None)
        found = optimize.least_squares(
            lambda x: residual(space.poles(x[: x.size - free]), x[-1] if free else early, ridge),
            np.append(space.start, [early + 1e-9] * free),
            bounds=(
                np.append(space.lower, [0] * free),
                np.append(space.upper, [2 * longest] * free),
            ),
            max_nfev=40,
            ftol=1e-4,
            gtol=1e-14,
        )
        return (
            2 * found.cost,
            space.poles(found.x[: found.x.size - free]),
            found.x[-1] if free else early,
        )

    advances = np.linspace(0, longest, 12) if advance is None else np.array([advance * shape.unit])
    if start == "linear":
        starts = []
        for early in advances:
            target = response * np.exp(-1j * omega * early) / size
            target = np.where(omega < 0, target.conj(), target)[:, None]
            starts.append(
                (
                    RationalFit(
                        np.abs(omega), target, np.ones(omega.size), limits, zero_at_rest=False
                    ).iterate(order, 8),
                    early,
                )
            )
        starts = sorted(starts, key=lambda trial: float(np.linalg.norm(residual(*trial))))[:2]
    else:
        space = PoleCoordinates(
            np.append(np.full(order // 2, -0.3 + 0.5j), np.full(order % 2, -0.5)), limits
        )
        bounds = [*[(1e-6, 1.2)] * space.start.size, (advances[0], advances[-1])]
        found = optimize.differential_evolution(
            lambda x: np.sum(residual(space.poles(x[:-1]), x[-1]) ** 2),
            bounds,
            maxiter=120,
            seed=0,
            polish=False,
        )
        starts = [(space.poles(found.x[:-1]), found.x[-1])]
    cost, poles, early = min((polished(*trial) for trial in starts), key=lambda trial: trial[0])
    # Outside the samples nothing holds the gain down. A little of the misfit is spent on that.
    ridge = min(cost, 1e-3) * omega.size
    _, poles, early = polished(poles, early, ridge) if cost > 1e-12 else (cost, poles, early)
    numerator, fitted = shape.solve(poles, response * np.exp(-1j * omega * early), ridge=ridge)
    return poles, numerator, float(early), fitted * np.exp(1j * omega * early)
