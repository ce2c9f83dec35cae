"""A sea, and the forces that it puts on a hull."""

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.excitation import covers, excitation_at
from seasim.waves import Sea
from seasim.waves.record import Record, spline_gain

_REFUSED = 0.25  # of the wave variance outside the data
_DOUBTFUL = 0.02


class Loading:
    """The waves of one run, checked against the data."""

    def __init__(self, hydro: HydroData, sea: Sea, duration: float) -> None:
        if not isinstance(sea, Sea):
            raise InputError(
                f"sea must be a RegularWave, a Jonswap or None, not {type(sea).__name__}."
            )
        self.sea = sea
        self.waves = sea.components(duration)
        self.gains = excitation_at(hydro, self.waves.omega, sea.heading)
        self._check_covered(hydro)

    def _check_covered(self, hydro: HydroData) -> None:
        omega = self.waves.omega
        variance = np.abs(self.waves.amplitude) ** 2 if omega.size > 1 else np.ones(1)
        outside = variance[~covers(hydro, omega)].sum() / variance.sum()
        if outside <= _DOUBTFUL:
            return
        share = f"{outside:.0%} of the energy of the sea" if omega.size > 1 else "The wave"
        problem = (
            f"{share} (period {self.sea.peak_period:g} s) lies outside {hydro.label}, which has "
            f"periods from {2 * np.pi / hydro.omega[-1]:.3g} to {2 * np.pi / hydro.omega[0]:.3g} s"
        )
        if outside > _REFUSED:
            raise InputError(f"{problem}. Choose a period inside, or extend the solver run.")
        warn(f"{problem}. Those waves exert no force; extend the solver run to include them.")

    @property
    def longest_step(self) -> float:
        """The spacing, in s, at which a cubic spline still carries the forces to about 1e-5."""
        return min(self.sea.peak_period / 18, 2.1 / self.waves.omega[-1])

    def elevation(self) -> Record:
        return Record(self.waves, self.sea.ramp_duration)

    def force(self, hold: tuple[float, int] | None = None) -> Record:
        """The wave force. With `hold` = (spacing, degree), samples are B-spline coefficients."""
        gains: Array = self.gains
        if hold is not None:
            gains = gains / spline_gain(self.waves.omega, *hold)[:, None]
        return Record(self.waves, self.sea.ramp_duration, gains)
