"""What every sea is, and the seas that need no spectrum."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, ClassVar

import numpy as np
from scipy import fft

from seasim.arrays import Array, assign, checked, checked_band, finite, positive
from seasim.errors import InputError, warn
from seasim.waves.continuation import continuation

SHORTEST_RECORD = 30  # peak periods
_PERIODS_CONTINUED = 16  # beyond each end of a measured record


@dataclass(frozen=True, eq=False)
class Components:
    """The elevation at the origin, Re Σ amplitude·exp(iωt).

    Attributes
    ----------
    omega : (nw,) rad/s, ascending.
    amplitude : (nw,) complex, in m.
    heading : degrees, for all of them or (nw,) for each.
    period : s; the frequencies are consecutive multiples of 2π/period, or else the record need last
        no longer. With None each wave is summed by itself.
    """

    omega: Array
    amplitude: Array
    heading: Any
    period: float | None = None


def ramp_share(along: Array) -> Array:
    """From 0 to 1, with a slope of sin⁴: so smooth that a free ship is left with no drift."""
    angle = 2 * np.pi * np.clip(along, 0, 1)
    return (angle - 4 / 3 * np.sin(angle) + np.sin(2 * angle) / 6) / (2 * np.pi)


def uneven_step(time: Array) -> int | None:
    """The index before the worst gap, if any. Printed times are rounded, so near is enough."""
    if time.size < 3:
        return None
    even, step = np.linspace(time[0], time[-1], time.size, retstep=True)
    if np.abs(time - even).max() <= 0.2 * step:
        return None
    return int(np.abs(np.diff(time) - np.median(np.diff(time))).argmax())


class Sea(ABC):
    """Waves that travel towards `heading` (degrees; 180 is a head sea). Seas add with ``+``."""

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
    def main_heading(self) -> float:
        """One heading, even if each wave has its own."""
        return self.heading

    @property
    def parts(self) -> tuple["Sea", ...]:
        return (self,)

    @property
    def currents(self) -> tuple[Any, ...]:
        """Each `Current` that was added to it."""
        return ()

    @property
    def waves_alone(self) -> "Sea | None":
        if not self.currents:
            return self
        return CombinedSea(self.parts) if self.parts[1:] else next(iter(self.parts), None)

    @property
    def ramp_duration(self) -> float:
        """The seconds over which the waves grow from nothing."""
        return self._ramp_periods * self.peak_period if self.ramp is None else self.ramp

    def record_length(self, periods: float) -> float:
        """The seconds of so many peak periods, or as many as a measured record has."""
        return periods * self.peak_period

    def cut_to(self, band: Any) -> "Sea":
        """Without the waves outside `band`, (low, high) in rad/s, and so with a lower Hs."""
        raise InputError("Only a spectrum, a record or components can be cut to a band.")

    def __add__(self, other: "Sea") -> "CombinedSea":
        return CombinedSea([self, other]) if isinstance(other, Sea) else NotImplemented

    def _check_common(self) -> None:
        assign(self, heading=finite("heading", self.heading))
        if self.ramp is not None:
            assign(self, ramp=positive("ramp", self.ramp, or_zero=True))


@dataclass(frozen=True)
class RegularWave(Sea):
    """amplitude·cos(2πt/period + phase) at the origin, once ramped in. In m, s and degrees."""

    amplitude: float
    period: float
    heading: float = 0.0
    _: KW_ONLY
    ramp: float | None = None
    phase: float = 0.0

    def __post_init__(self) -> None:
        assign(self, amplitude=positive("amplitude", self.amplitude, or_zero=True))
        assign(self, period=positive("period", self.period), phase=finite("phase", self.phase))
        self._check_common()

    @property
    def peak_period(self) -> float:
        return self.period

    def components(self, duration: float) -> Components:
        omega = np.array([2 * np.pi / self.period])
        amplitude = self.amplitude * np.exp(1j * np.radians([self.phase]))
        return Components(omega, amplitude, self.heading)

    def __str__(self) -> str:
        phase = f", phase {self.phase:g}°" if self.phase else ""
        return (
            f"Regular wave, amplitude {self.amplitude:g} m, period {self.period:g} s, "
            f"heading {self.heading:g}°{phase}"
        )


@dataclass(frozen=True, eq=False, repr=False)
class MeasuredWave(Sea):
    """A record of the `elevation` (nt,) m at the origin, at evenly spaced `time` (nt,) s.

    The run's time counts from the first sample, and the mean level is taken out. Beyond its ends
    the record is continued by linear prediction, and fades away.
    """

    time: Any
    elevation: Any
    heading: float = 0.0
    _: KW_ONLY
    ramp: float | None = None

    def __post_init__(self) -> None:
        time = checked("time", self.time, (None,))
        assign(self, time=time, elevation=checked("elevation", self.elevation, time.shape))
        if time.size < 8 or time[-1] <= time[0] or not np.ptp(self.elevation):
            raise InputError("A wave record needs 8 or more samples in ascending time, and waves.")
        if (k := uneven_step(time)) is not None:
            raise InputError(
                f"The wave record is uneven: it goes from {time[k]:.15g} to {time[k + 1]:.15g} "
                "s. Fill the gap, or resample it."
            )
        self._check_common()

    @property
    def _step(self) -> float:
        return float(self.time[-1] - self.time[0]) / (self.time.size - 1)

    @cached_property
    def _waves(self) -> Array:
        # The taper keeps the part of a wave at each end out of the mean level.
        weights = np.hanning(self.time.size + 2)[1:-1]
        return self.elevation - np.average(self.elevation, weights=weights)

    @cached_property
    def _components(self) -> Components:
        samples = self.peak_period / self._step
        more = int(min(_PERIODS_CONTINUED * samples, 4 * self.time.size))
        fade = ramp_share(np.linspace(1.25, 0, more))
        after, before = (fade * continuation(self._waves[::way], samples, more) for way in (1, -1))
        count = fft.next_fast_len(self.time.size + 2 * more, real=True)
        still = np.zeros(count - self.time.size - 2 * more)
        whole = np.concatenate([self._waves, after, still, before[::-1]])
        amplitude = fft.rfft(whole)[1:] * 2 / count
        amplitude[-1] /= 2 - count % 2
        period = count * self._step
        return Components(
            2 * np.pi / period * np.arange(1, amplitude.size + 1), amplitude, self.heading, period
        )

    @cached_property
    def peak_period(self) -> float:
        count = fft.next_fast_len(int(1.1 * self.time.size), real=True)
        size, hertz = np.abs(fft.rfft(self._waves, count))[1:], fft.rfftfreq(count, self._step)[1:]
        return float(f"{1 / np.average(hertz, weights=(size / size.max()) ** 8):.3g}")

    def record_length(self, periods: float) -> float:
        return min(periods * self.peak_period, float(self.time[-1] - self.time[0]))

    def components(self, duration: float) -> Components:
        if duration > (length := self.time[-1] - self.time[0]) + 1.001 * self._step:
            raise InputError(f"duration is {duration:g} s, but the wave record lasts {length:g} s.")
        return self._components

    def cut_to(self, band: Any) -> "MeasuredWave":
        low, high = checked_band(band)
        omega = 2 * np.pi * np.fft.rfftfreq(self.time.size, np.diff(self.time).mean())
        lines = np.fft.rfft(self.elevation) * ((low <= omega) & (omega <= high))
        return replace(self, elevation=np.fft.irfft(lines, self.time.size))

    def __str__(self) -> str:
        return f"Measured waves, Hs {4 * self.elevation.std():.3g} m, heading {self.heading:g}°"


class CombinedSea(Sea):
    """Seas at once, such as a wind sea and a swell. The first gives the heading and peak period.

    They ramp in together, as slowly as the slowest. A seed that repeats is changed, so that the
    parts are independent.
    """

    def __init__(self, seas: Sequence[Sea]) -> None:
        parts: list[Any] = []
        for part in (part for sea in seas for part in sea.parts):
            own: Any = part
            while hasattr(own, "seed") and own.seed in [getattr(p, "seed", None) for p in parts]:
                own = replace(own, seed=own.seed + 1_000_003)
            parts.append(own)
        self._parts, self._currents = tuple(parts), tuple(c for sea in seas for c in sea.currents)
        self._first = (*parts, *self._currents)[0]
        self.heading = self._first.main_heading
        self.ramp = max((part.ramp_duration for part in parts), default=0.0)
        if shorter := [p.ramp for p in parts if p.ramp is not None and p.ramp < self.ramp]:
            warn(
                f"Seas that are added ramp in together over {self.ramp:.3g} s, so ramp = "
                f"{shorter[0]:g} has no effect. Give each the same ramp."
            )

    @property
    def parts(self) -> tuple[Sea, ...]:
        return self._parts

    @property
    def currents(self) -> tuple[Any, ...]:
        return self._currents

    @property
    def peak_period(self) -> float:
        return self._first.peak_period

    def record_length(self, periods: float) -> float:
        return min(
            part.record_length(periods * self.peak_period / part.peak_period) for part in self.parts
        )

    def components(self, duration: float) -> Components:
        waves = [part.components(duration) for part in self.parts]
        columns = [(w.omega, w.amplitude, np.broadcast_to(w.heading, w.omega.shape)) for w in waves]
        omega, amplitude, heading = map(np.concatenate, zip(*columns, strict=True))
        order = np.argsort(omega)
        return Components(omega[order], amplitude[order], heading[order])

    def __str__(self) -> str:
        return " + ".join(map(str, self.parts + self.currents))
