"""A sea that is given wave by wave."""

from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np

from seasim.arrays import Array, assign, checked, checked_band, listed
from seasim.errors import InputError
from seasim.waves.seas import SHORTEST_RECORD, Components, Sea

_MOST_SUMMED = 256  # waves; more go through an FFT, whose cost does not grow with their number


@dataclass(frozen=True, eq=False, repr=False)
class WaveComponents(Sea):
    """Σ amplitude·cos(ωt + phase − k·x), with no ramp unless one is given.

    More than 256 make a record of the run's duration, which a `Stepper` repeats past its end.

    Attributes
    ----------
    omega, amplitude : (nw,) rad/s and m.
    heading, phase : degrees, one for all or (nw,).
    """

    omega: Any
    amplitude: Any
    heading: Any = 0.0
    phase: Any = 0.0
    _: KW_ONLY
    ramp: float | None = None
    _ramp_periods: ClassVar[int] = 0

    def __post_init__(self) -> None:
        omega = checked("omega", listed(self.omega), (None,))
        if not omega.size or omega.min() <= 0:
            raise InputError("omega needs one or more frequencies, each above zero, in rad/s.")
        amplitude, headings, phase = map(self._for_each, ("amplitude", "heading", "phase"))
        if amplitude.min() < 0 or not amplitude.any():
            raise InputError(
                "amplitude must be zero or more, and not all zero. Use phase for a sign."
            )
        assign(self, omega=omega, amplitude=amplitude, phase=phase, heading=headings[0])
        self._check_common()
        if np.ptp(headings):
            assign(self, heading=headings)

    @property
    def main_heading(self) -> float:
        return float(np.broadcast_to(self.heading, self.omega.shape)[self.amplitude.argmax()])

    def _for_each(self, name: str) -> Array:
        values, count = listed(getattr(self, name)), len(listed(self.omega))
        return checked(name, [*values] * count if len(values) == 1 else values, (count,))

    @property
    def peak_period(self) -> float:
        return float(2 * np.pi / self.omega[self.amplitude.argmax()])

    def components(self, duration: float) -> Components:
        order = np.argsort(self.omega, kind="stable")
        amplitude = self.amplitude * np.exp(1j * np.radians(self.phase))
        period = max(duration, SHORTEST_RECORD * self.peak_period)
        return Components(
            self.omega[order],
            amplitude[order],
            self.heading[order] if np.ndim(self.heading) else self.heading,
            period if order.size > _MOST_SUMMED else None,
        )

    def cut_to(self, band: Any) -> "WaveComponents":
        low, high = checked_band(band)
        if not (kept := (low <= self.omega) & (self.omega <= high)).any():
            raise InputError("band leaves out every wave. Widen it.")
        parts = self.omega, self.amplitude, self.heading, self.phase
        return WaveComponents(*(x[kept] if np.ndim(x) else x for x in parts), ramp=self.ramp)

    def __str__(self) -> str:
        hs = np.sqrt(8) * np.linalg.norm(self.amplitude)
        return f"{self.omega.size} wave components, Hs {hs:.3g} m, heading {self.main_heading:g}°"
