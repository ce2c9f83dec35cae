"""A sea, and the forces that it puts on a hull."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro import HydroData
from seasim.hydro.dispersion import encounter_frequency, wavenumber
from seasim.hydro.excitation import OutsideHeadingsError, check_heading, covers, excitation_at
from seasim.hydro.travel import body_numbers, hull_places
from seasim.simulation.water.record_ends import warn_of_record
from seasim.waves import MeasuredWave, Sea
from seasim.waves.record import Record, Records
from seasim.waves.seas import Components

_REFUSED = 0.25  # of the wave variance outside the data
_DOUBTFUL = 0.02
_MOST_OFF_HEADINGS, _DOUBTFUL_OFF_HEADINGS = 0.06, 0.002


class Loading:
    """The waves of one run, checked against the data."""

    def __init__(self, hydro: HydroData, sea: Sea, duration: float) -> None:
        if not isinstance(sea, Sea):
            raise InputError(
                f"sea must be a sea such as Jonswap, or None, not {type(sea).__name__}."
            )
        self.hydro, self.sea = hydro, sea
        self.waves = [part.components(duration) for part in sea.parts]
        # A body of members alone has wave forces of zero, which hold for any wave.
        self._unfelt = hydro.excitation is not None and not hydro.excitation.any()
        for waves in [] if self._unfelt else self.waves:
            self._check_headings(waves)
        for part, waves in [] if self._unfelt else zip(sea.parts, self.waves, strict=True):
            self._check_covered(part, waves)
            if isinstance(part, MeasuredWave):
                warn_of_record(part, hydro, self._gains, sea.ramp_duration, duration)
        self.met = [self._as_met(waves) for waves in self.waves] if hydro.speed else self.waves

    def _as_met(self, waves: Components) -> Components:
        """The same waves at the frequencies at which the ship meets them."""
        hydro = self.hydro
        omega = encounter_frequency(
            waves.omega, waves.heading, hydro.speed, hydro.g, hydro.water_depth
        )
        variance = np.abs(waves.amplitude) ** 2
        if variance[np.abs(omega) < hydro.omega[0]].sum() > 0.1 * variance.sum():
            warn(
                "The ship rides with these waves, at an encounter frequency near zero and below "
                "its coefficients. The answer is nearly static, and leaves out surf-riding."
            )
        return replace(waves, omega=omega)

    @cached_property
    def gains(self) -> list[Array]:
        """For each part of the sea, the force (nw, n) per metre of each wave."""
        return [self._gains(waves) for waves in self.waves]

    def _gains(self, waves: Components, *, of: str = "excitation") -> Array:
        if self._unfelt and of == "excitation":
            return np.zeros((waves.omega.size, self.hydro.n), dtype=complex)
        if np.ndim(waves.heading) == 0:
            return excitation_at(self.hydro, waves.omega, float(waves.heading), of=of)
        gains = np.zeros((waves.omega.size, self.hydro.n), dtype=complex)
        for heading in np.unique(waves.heading):
            own = np.flatnonzero(waves.heading == heading)
            with suppress(OutsideHeadingsError):  # those few waves exert no force
                gains[own] = excitation_at(self.hydro, waves.omega[own], heading, of=of)
        return gains

    def _check_headings(self, waves: Components) -> None:
        if np.ndim(waves.heading) == 0:
            check_heading(self.hydro, waves.heading)
            return
        variance = np.abs(waves.amplitude) ** 2
        missed = 0.0
        refusal = None
        for heading in np.unique(waves.heading):
            try:
                check_heading(self.hydro, heading)
            except OutsideHeadingsError as error:
                missed += variance[waves.heading == heading].sum() / variance.sum()
                refusal = error
        if missed > _MOST_OFF_HEADINGS:
            raise InputError(
                f"{missed:.0%} of the spread sea travels where there are no wave forces: {refusal}"
            )
        if missed > _DOUBTFUL_OFF_HEADINGS:
            warn(
                f"{missed:.1%} of the energy of the spread sea travels outside the headings of "
                f"{self.hydro.label}, and exerts no force. Solve more headings to include it."
            )

    def _check_covered(self, sea: Sea, waves: Components) -> None:
        hydro, omega = self.hydro, waves.omega
        variance = np.abs(waves.amplitude) ** 2 if omega.size > 1 else np.ones(1)
        outside = variance[~covers(hydro, omega)].sum() / variance.sum()
        if outside <= _DOUBTFUL:
            return
        share = f"{outside:.0%} of the energy of the sea" if omega.size > 1 else "The wave"
        problem = (
            f"{share} (period {sea.peak_period:g} s) lies outside {hydro.label}, which has "
            f"periods from {2 * np.pi / hydro.omega[-1]:.3g} to {2 * np.pi / hydro.omega[0]:.3g} s"
        )
        if outside > _REFUSED:
            raise InputError(f"{problem}. Choose a period inside, or extend the solver run.")
        warn(f"{problem}. Those waves exert no force; extend the solver run to include them.")

    @property
    def longest_step(self) -> float:
        """The spacing, in s, at which a cubic spline still carries the forces to about 1e-5."""
        parts = zip(self.sea.parts, self.met, strict=True)
        return min(
            min(sea.peak_period / 18, 2.1 / (np.abs(waves.omega).max() + 1e-300))
            for sea, waves in parts
        )

    def _record(
        self, gains: Sequence[Array | None], hold: tuple[float, int] | None = None
    ) -> Records:
        ramp = self.sea.ramp_duration
        return Records([Record(w, ramp, g, hold) for w, g in zip(self.met, gains, strict=True)])

    @cached_property
    def elevation(self) -> Records:
        return self._record([None] * len(self.waves))

    def force(self, hold: tuple[float, int] | None = None) -> Records:
        """The wave force. With `hold` = (spacing, degree), samples are B-spline coefficients."""
        return self._record(self.gains, hold)

    def drift_envelopes(self) -> Records:
        """Each hull's elevation, then n drift-weighted sums, and all again a quarter period on."""
        gains = []
        for waves in self.waves:
            at_hulls = self._at_hulls(waves)
            weighted = self._gains(waves, of="mean_drift") * at_hulls[:, body_numbers(self.hydro)]
            gains.append(np.hstack([at_hulls, weighted]))
        return self._record([np.hstack([gain, 1j * gain]) for gain in gains])

    def complex_at_hulls(self, gains: Array) -> Records:
        """Σ gain·amplitude·exp(iωt) for each hull and column, as real beside imaginary parts.

        `gains` (nw, k) has the waves of every part of the sea, one part after another.
        """
        ends = np.cumsum([waves.omega.size for waves in self.waves])[:-1]
        found = []
        for waves, own in zip(self.waves, np.split(gains, ends), strict=True):
            parts = self._at_hulls(waves)[:, :, None] * np.array([1, -1j])
            found.append((own[:, None, :, None] * parts[:, :, None]).reshape(len(own), -1))
        return self._record(found)

    def elevation_at_hulls(self) -> Records:
        """One channel for each hull, or one for all if they lie at the origin."""
        if not hull_places(self.hydro).any():
            return self.elevation
        return self._record([self._at_hulls(waves) for waves in self.waves])

    def elevation_at(self, place: Array) -> Records:
        """At a `place` (2,) m, which goes with a ship under way."""
        return self._record([self._at(waves, place[None]) for waves in self.waves])

    def _at_hulls(self, waves: Components) -> Array:
        return self._at(waves, hull_places(self.hydro))

    def _at(self, waves: Components, places: Array) -> Array:
        """The wave at `places` (count, 2) over that at the origin: (nw, count)."""
        hydro = self.hydro
        angle = np.radians(np.atleast_1d(waves.heading))
        ahead = np.column_stack([np.cos(angle), np.sin(angle)]) @ places.T
        return np.exp(-1j * wavenumber(waves.omega, hydro.g, hydro.water_depth)[:, None] * ahead)
