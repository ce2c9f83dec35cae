"""Irregular seas, made from a spectrum."""

from abc import abstractmethod
from dataclasses import KW_ONLY, InitVar, dataclass, field
from functools import cache, cached_property
from typing import Any, ClassVar

import numpy as np

from seasim.arrays import Array, assign, checked, checked_band, finite, positive, whole
from seasim.errors import InputError
from seasim.hydro.dispersion import wavenumber
from seasim.limits import check_components
from seasim.waves.seas import SHORTEST_RECORD, Components, Sea
from seasim.waves.spreading import directions

_RANGE = (0.4, 6.0)  # times the peak frequency; 0.1 % of the variance lies above
_SAMPLES = 2001  # of a spectrum that is cut to a band
_USUAL_GAMMA = 3.3


class SpectralSea(Sea):
    """Fixed amplitudes from a spectrum, and random phases.

    Attributes
    ----------
    seed : chooses the phases. With the duration it fixes the record, whatever the time step.
    spreading : s in a spread of cos²ˢ(θ/2) about the heading: about 10 for a wind sea and 40
        for a swell. None is long-crested.
    ramp : seconds over which the waves grow; by default eight peak periods.
    """

    hs: float
    seed: int
    spreading: float | None
    _ramp_periods: ClassVar[int] = 8  # its longest waves need five of their own

    @abstractmethod
    def spectrum(self, omega: Any) -> Array:
        """The one-sided density at `omega` rad/s, in m² s/rad. Its area is hs²/16."""

    def _range(self) -> tuple[float, float]:
        """The lowest and highest frequency, over that of the peak."""
        return _RANGE

    def _check_common(self) -> None:
        super()._check_common()
        assign(self, seed=whole("seed", self.seed, 0))
        if self.spreading is not None:
            assign(self, spreading=positive("spreading", self.spreading))

    def components(self, duration: float) -> Components:
        # One period of the record spans the run, so the sea never repeats.
        period = max(duration, SHORTEST_RECORD * self.peak_period)
        check_components(duration, period / self.peak_period * self._range()[1])
        low, high = (int(ratio * period / self.peak_period + 1e-6) for ratio in self._range())
        omega = 2 * np.pi / period * np.arange(max(low, 1), high + 1)
        random = np.random.default_rng(self.seed)
        variance, phase = self.spectrum(omega), random.random(omega.size)
        heading: Any = self.heading
        if self.spreading is not None:
            angles, factors = directions(self.spreading, omega.size, random.random())
            variance, heading = variance * factors, heading + angles
        variance *= self.hs**2 / 16 / variance.sum()
        return Components(
            omega, np.sqrt(2 * variance) * np.exp(2j * np.pi * phase), heading, period
        )

    def cut_to(self, band: Any) -> "TabulatedSpectrum":
        peak = 2 * np.pi / self.peak_period
        lowest, highest = self._range()
        low, high = np.clip(checked_band(band), lowest * peak, highest * peak)
        if not low < peak < high:
            raise InputError(f"band leaves out the peak, at {peak:.3g} rad/s. Widen it.")
        omega = np.linspace(low, high, _SAMPLES)
        same: dict[str, Any] = {"spreading": self.spreading, "ramp": self.ramp}
        return TabulatedSpectrum(omega, self.spectrum(omega), self.heading, self.seed, **same)

    def _described(self, name: str) -> str:
        spread = "" if self.spreading is None else f" with spreading {self.spreading:g}"
        return (
            f"{name}, Hs {self.hs:.4g} m, Tp {self.peak_period:.4g} s, heading {self.heading:g}°"
            f"{spread}, seed {self.seed}"
        )


@dataclass(frozen=True)
class Jonswap(SpectralSea):
    """An irregular sea with the JONSWAP spectrum (Hasselmann et al., 1973).

    Attributes
    ----------
    hs : significant wave height, m.
    tp : peak period, s. Or give `tz`, the mean zero-crossing period 2π√(m0/m2), or `te`, the
        energy period 2π·m₋₁/m0; it is turned into `tp` by the moments of this spectrum.
    gamma : peak enhancement; 1 gives the Pierson-Moskowitz spectrum. ``"iec"`` takes it from
        Hs and Tp, as IEC 61400-3 does.
    heading : degrees.
    seed, spreading, ramp : as for every `SpectralSea`.
    """

    hs: float
    tp: Any = None
    gamma: Any = _USUAL_GAMMA
    heading: float = 0.0
    seed: int = 0
    _: KW_ONLY
    spreading: float | None = None
    ramp: float | None = None
    tz: InitVar[float | None] = None
    te: InitVar[float | None] = None

    def __post_init__(self, tz: float | None, te: float | None) -> None:
        periods = {"tp": self.tp, "tz": tz, "te": te}
        given = [name for name, value in periods.items() if value is not None]
        if len(given) != 1:
            found = f"{' and '.join(given)} are given" if given else "'tp' is missing"
            raise InputError(f"{found}. Give one period: tp, tz or te.")
        assign(self, hs=positive("hs", self.hs), tp=positive(given[0], periods[given[0]]))
        by_iec = isinstance(self.gamma, str) and self.gamma == "iec"
        assign(self, gamma=_USUAL_GAMMA if by_iec else finite("gamma", self.gamma))
        if not 1 <= self.gamma <= 30:
            raise InputError(
                f"gamma must lie from 1 to 30, but it is {self.gamma:g}. 3.3 is usual."
            )
        self._check_common()
        self._find_tp(tz, te)
        for _ in range(8 if by_iec else 0):  # gamma depends on tp, which may depend on gamma
            gamma = np.clip(np.exp(5.75 - 1.15 * self.tp / np.sqrt(self.hs)), 1, 5)
            assign(self, gamma=round(float(gamma), 3))
            self._find_tp(tz, te)

    def _find_tp(self, tz: float | None, te: float | None) -> None:
        if (mean := tz or te) is not None:
            for _ in range(12):  # in shallow water the ratio of the periods depends on tp
                assign(self, tp=self.tp * mean / self._mean_period(2 if tz else -1))

    def _mean_period(self, order: int) -> float:
        omega = 2 * np.pi / self.tp * np.geomspace(0.3, 1e4, 6000)
        density = self.spectrum(omega)
        moment = np.trapezoid(density * omega**order, omega) / np.trapezoid(density, omega)
        return float(2 * np.pi / moment ** (1 / order))

    @property
    def peak_period(self) -> float:
        return self.tp

    def spectrum(self, omega: Any) -> Array:
        peak = 2 * np.pi / self.tp
        shape = _jonswap_shape(np.asarray(omega, dtype=float) / peak, self.gamma)
        return self.hs**2 / 16 * shape / (peak * _jonswap_area(self.gamma))

    def __str__(self) -> str:
        return self._described(
            "Pierson-Moskowitz" if self.gamma == 1 else f"JONSWAP (γ = {self.gamma:g})"
        )


@dataclass(frozen=True)
class PiersonMoskowitz(Jonswap):
    """A fully developed sea: `Jonswap` without its peak enhancement."""

    gamma: float = field(default=1.0, init=False, repr=False)


@dataclass(frozen=True)
class Tma(Jonswap):
    """`Jonswap` in water of finite `depth` (m), by Kitaigorodskii's factor. It keeps its `hs`."""

    depth: float = field(kw_only=True)

    def __post_init__(self, tz: float | None, te: float | None) -> None:
        assign(self, depth=positive("depth", self.depth))
        super().__post_init__(tz, te)

    def _unscaled(self, omega: Array) -> Array:
        kh = np.minimum(wavenumber(np.maximum(omega, 1e-9), 9.81, self.depth) * self.depth, 30)
        return super().spectrum(omega) * np.tanh(kh) ** 2 / (1 + 2 * kh / np.sinh(2 * kh))

    def spectrum(self, omega: Any) -> Array:
        grid = 2 * np.pi / self.tp * np.geomspace(0.3, 100, 4000)
        area = np.trapezoid(self._unscaled(grid), grid)
        return self._unscaled(np.asarray(omega, dtype=float)) * self.hs**2 / 16 / area

    def __str__(self) -> str:
        return self._described(f"TMA (γ = {self.gamma:g}, {self.depth:g} m deep)")


@dataclass(frozen=True, eq=False, repr=False)
class TabulatedSpectrum(SpectralSea):
    """A `density` (nf,) in m² s/rad at `omega` (nf,) rad/s: linear between, and zero outside."""

    omega: Any
    density: Any
    heading: float = 0.0
    seed: int = 0
    _: KW_ONLY
    spreading: float | None = None
    ramp: float | None = None

    def __post_init__(self) -> None:
        omega = checked("omega", self.omega, (None,))
        assign(self, omega=omega, density=checked("density", self.density, omega.shape))
        if omega.size < 3 or omega[0] < 0 or np.any(np.diff(omega) <= 0):
            raise InputError(
                "A spectrum needs 3 or more frequencies, ascending from zero or above."
            )
        if self.density.min() < 0 or omega[self.density.argmax()] == 0 or not self.density.any():
            raise InputError(
                "A spectrum's density must not be negative, and needs a peak above 0 rad/s."
            )
        assign(self, hs=4 * float(np.sqrt(np.trapezoid(self.density, omega))))
        self._check_common()

    @classmethod
    def white_noise(
        cls,
        hs: float,
        band: Any,
        heading: float = 0.0,
        seed: int = 0,
        *,
        spreading: float | None = None,
        ramp: float | None = None,
    ) -> "TabulatedSpectrum":
        """The same density all over `band`, (low, high) in rad/s. `hs` is in m."""
        low, high = checked_band(band)
        # The middle is a shade higher, so that it counts as the peak.
        density = positive("hs", hs) ** 2 / 16 / (high - low) * np.array([1, 1 + 1e-9, 1])
        omega = np.linspace(low, high, 3)
        return cls(omega, density, heading, seed, spreading=spreading, ramp=ramp)

    @cached_property
    def peak_period(self) -> float:
        return float(2 * np.pi / self.omega[self.density.argmax()])

    def _range(self) -> tuple[float, float]:
        peak = 2 * np.pi / self.peak_period
        return self.omega[0] / peak, self.omega[-1] / peak

    def spectrum(self, omega: Any) -> Array:
        return np.interp(omega, self.omega, self.density, 0.0, 0.0)

    def __str__(self) -> str:
        return self._described("Tabulated spectrum")


def _jonswap_shape(ratio: Array, gamma: float) -> Array:
    ratio = np.maximum(ratio, 0.1)  # the density there is below the smallest float
    width = np.where(ratio <= 1, 0.07, 0.09)
    enhancement = np.log(gamma) * np.exp(-0.5 * ((ratio - 1) / width) ** 2)
    inverse_fourth = 1 / np.square(np.square(ratio))
    return 5 * inverse_fourth / ratio * np.exp(enhancement - 1.25 * inverse_fourth)


@cache
def _jonswap_area(gamma: float) -> float:
    ratio = np.linspace(0.4, 2.0, 1601)
    return 1 + float(np.trapezoid(_jonswap_shape(ratio, gamma) - _jonswap_shape(ratio, 1.0), ratio))
