"""The seas that a user can ask for."""

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from typing import Any, ClassVar

import numpy as np

from seasim.arrays import Array, assign, finite, positive, whole
from seasim.errors import InputError

HIGHEST = 6.0  # times the peak frequency; 0.1 % of the variance lies above
_LOWEST = 0.4
_SHORTEST_RECORD = 30  # peak periods


@dataclass(frozen=True, eq=False)
class Components:
    """The elevation at the origin, Re Σ amplitude·exp(iωt).

    Attributes
    ----------
    omega : (nw,) rad/s, ascending.
    amplitude : (nw,) complex, in m.
    period : s; each frequency is a whole multiple of 2π/period. None if they are arbitrary.
    """

    omega: Array
    amplitude: Array
    period: float | None = None


class Sea(ABC):
    """Long-crested waves that travel towards `heading` (degrees; 180 is a head sea)."""

    heading: float
    ramp: float | None
    _ramp_periods: ClassVar[int] = 5

    @property
    @abstractmethod
    def peak_period(self) -> float:
        """The period, in s, that carries the most energy."""

    @abstractmethod
    def components(self, duration: float) -> Components:
        """The waves of a record that lasts `duration` seconds."""

    @property
    def ramp_duration(self) -> float:
        """The seconds over which the waves grow from nothing."""
        return self._ramp_periods * self.peak_period if self.ramp is None else self.ramp

    def _check_common(self) -> None:
        assign(self, heading=finite("heading", self.heading))
        if self.ramp is not None:
            assign(self, ramp=positive("ramp", self.ramp, or_zero=True))


@dataclass(frozen=True)
class RegularWave(Sea):
    """amplitude·cos(2πt/period) at the origin, once ramped in. Metres, seconds and degrees."""

    amplitude: float
    period: float
    heading: float = 0.0
    _: KW_ONLY
    ramp: float | None = None

    def __post_init__(self) -> None:
        assign(self, amplitude=positive("amplitude", self.amplitude, or_zero=True))
        assign(self, period=positive("period", self.period))
        self._check_common()

    @property
    def peak_period(self) -> float:
        return self.period

    def components(self, duration: float) -> Components:
        return Components(np.array([2 * np.pi / self.period]), np.array([self.amplitude + 0j]))

    def __str__(self) -> str:
        return (
            f"Regular wave, amplitude {self.amplitude:g} m, period {self.period:g} s, "
            f"heading {self.heading:g}°"
        )


@dataclass(frozen=True)
class Jonswap(Sea):
    """An irregular sea with the JONSWAP spectrum (Hasselmann et al., 1973).

    Attributes
    ----------
    hs : significant wave height, m.
    tp : peak period, s.
    gamma : peak enhancement; 1 gives the Pierson-Moskowitz spectrum.
    heading : degrees.
    seed : chooses the phases. With the duration it fixes the record, whatever the time step.
    ramp : seconds over which the waves grow; by default eight peak periods.
    """

    hs: float
    tp: float
    gamma: float = 3.3
    heading: float = 0.0
    seed: int = 0
    _: KW_ONLY
    ramp: float | None = None
    _ramp_periods: ClassVar[int] = 8  # its longest waves need five of their own

    def __post_init__(self) -> None:
        assign(self, hs=positive("hs", self.hs), tp=positive("tp", self.tp))
        assign(self, gamma=finite("gamma", self.gamma), seed=whole("seed", self.seed, 0))
        if not 1 <= self.gamma <= 30:
            raise InputError(
                f"gamma must lie from 1 to 30, but it is {self.gamma:g}. 3.3 is usual."
            )
        self._check_common()

    @property
    def peak_period(self) -> float:
        return self.tp

    def spectrum(self, omega: Any) -> Array:
        """The one-sided density at `omega` rad/s, in m² s/rad. Its area is hs²/16."""
        peak = 2 * np.pi / self.tp
        shape = _jonswap_shape(np.asarray(omega, dtype=float) / peak, self.gamma)
        return self.hs**2 / 16 * shape / (peak * _jonswap_area(self.gamma))

    def components(self, duration: float) -> Components:
        # One period of the record spans the run, so the sea never repeats.
        period = max(duration, _SHORTEST_RECORD * self.tp)
        cycles = period / self.tp
        harmonics = np.arange(int(_LOWEST * cycles + 1e-6), int(HIGHEST * cycles + 1e-6) + 1)
        omega = 2 * np.pi / period * harmonics
        variance = self.spectrum(omega)
        variance *= self.hs**2 / 16 / variance.sum()
        phase = 2 * np.pi * np.random.default_rng(self.seed).random(omega.size)
        return Components(omega, np.sqrt(2 * variance) * np.exp(1j * phase), period)

    def __str__(self) -> str:
        name = "Pierson-Moskowitz" if self.gamma == 1 else f"JONSWAP (γ = {self.gamma:g})"
        return (
            f"{name}, Hs {self.hs:g} m, Tp {self.tp:g} s, heading {self.heading:g}°, "
            f"seed {self.seed}"
        )


@dataclass(frozen=True)
class PiersonMoskowitz(Jonswap):
    """A fully developed sea: `Jonswap` without its peak enhancement."""

    gamma: float = field(default=1.0, init=False, repr=False)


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
