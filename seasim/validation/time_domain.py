"""Checks that run the engines: RAOs from time series, and one engine against the other."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from seasim.arrays import Array
from seasim.hydro.excitation import excitation_at
from seasim.simulation import Result, Vessel
from seasim.simulation.run import Run
from seasim.simulation.theory_limits.breach import Breach
from seasim.simulation.time_step import default_step
from seasim.validation.responses import judged_samples, model_compliance, raos
from seasim.waves import Sea
from seasim.waves.seas import Components

_MOST_TONES = 40
_RINGS = 200.0  # radians, over which a mode among the tones dies away
_NEGLIGIBLE = 0.05  # of the largest motion, weighted by mass


@dataclass(frozen=True, eq=False)
class RaoComparison:
    """Motion per metre of wave amplitude.

    Attributes
    ----------
    omega : (nw,) rad/s.
    frequency_domain : (nw, n) complex, from the data.
    time_domain : (nw, n) complex, recovered from a run of the state-space engine.
    model : (500, n) complex, from the model at even steps over the same range.
    """

    heading: float
    omega: Array
    frequency_domain: Array
    time_domain: Array
    model: Array | None = None

    def errors(self, mass: Array, judged: Array) -> Array:
        """The largest difference of each motion, over its peak."""
        difference = np.abs(self.time_domain - self.frequency_domain)[judged].max(axis=0, initial=0)
        peak = np.abs(self.frequency_domain[judged]).max(axis=0, initial=0)
        return _relative(difference, peak, mass)


@dataclass(frozen=True, eq=False)
class EngineComparison:
    """The same run by both engines.

    Attributes
    ----------
    errors : (n,) the RMS difference over the RMS motion about the equilibrium.
    on_velocity : (n,) True for a motion with no restoring force, whose position may drift.
    breaches : the limits of the theory that this run passed.
    """

    state_space: Result
    convolution: Result
    errors: Array
    on_velocity: Array
    breaches: tuple[Breach, ...] = ()


@dataclass(frozen=True, eq=False)
class _Tones(Sea):
    """Unit waves at several frequencies at once: a linear vessel answers each on its own."""

    omega: Array
    heading: float
    ramp: float | None

    @property
    def peak_period(self) -> float:
        return float(2 * np.pi / self.omega[-1])

    def components(self, duration: float) -> Components:
        return Components(self.omega, np.ones(self.omega.size, dtype=complex), self.heading)


def compare_raos(vessel: Vessel, heading: float) -> RaoComparison:
    """Simulate waves at the solver's own frequencies, and take each motion's share back out."""
    samples = judged_samples(vessel)
    everywhere = vessel.hydro.omega[samples]
    marks = np.linspace(np.sqrt(everywhere[-1] / 16), np.sqrt(everywhere[-1]), _MOST_TONES) ** 2
    samples = samples[np.unique(np.abs(everywhere[:, None] - marks).argmin(axis=0))]
    omega = vessel.hydro.omega[samples]
    window = 2 * np.pi * max(12 / omega[0], 1 / np.diff(omega).min(initial=np.inf))
    natural = np.sqrt(np.abs(vessel.static_modes[0]))
    window = max(window, _RINGS / natural[natural > omega[0] / 2].min(initial=np.inf))
    result = Run(vessel, _Tones(omega, heading, window), 2 * window, 1 / omega[-1]).whole()
    time, velocity = result.time[result.settled], result.velocity[result.settled]
    # Velocity does not drift, and the taper keeps a ringing mode out of the other frequencies.
    taper = np.hanning(time.size)[:, None]
    phase = np.outer(time, omega)
    basis = np.hstack([np.cos(phase), -np.sin(phase), np.ones_like(taper)])
    parts = np.linalg.lstsq(basis * taper, velocity * taper)[0]
    recovered = (parts[: omega.size] + 1j * parts[omega.size : -1]) / (1j * omega[:, None])
    fine = np.linspace(omega[0], omega[-1], 500)
    force = excitation_at(vessel.hydro, fine, heading)
    model = np.einsum("fij,fj->fi", model_compliance(vessel, fine), force)
    return RaoComparison(heading, omega, raos(vessel, heading)[samples], recovered, model)


def compare_engines(
    vessel: Vessel, sea: Sea | None, duration: float, start: Mapping[str, Any], memory: float | None
) -> EngineComparison:
    """`start` holds the ``initial_`` arguments of `simulate`."""
    dt = default_step(vessel, sea, duration) / 2
    runs = [
        Run(
            vessel,
            sea,
            duration,
            dt,
            engine=engine,
            memory=memory,
            **start,
        )
        for engine in ("state-space", "convolution")
    ]
    first, second = (run.whole() for run in runs)
    own = np.abs(np.diag(vessel.restoring)) / vessel.weights**2
    free = own <= 1e-8 * own.max()
    # A large steady offset would hide any difference.
    ours, theirs = (
        np.where(free, run.velocity, run.position - vessel.equilibrium) for run in (first, second)
    )
    # Velocities and positions are put on one scale, to tell which motions are negligible.
    rate = np.linalg.norm(second.velocity[:, ~free]) / (np.linalg.norm(theirs[:, ~free]) or 1.0)
    unit = np.where(free, 1.0, rate)
    difference, size = (unit * np.linalg.norm(values, axis=0) for values in (ours - theirs, theirs))
    errors = _relative(difference, size, vessel.positive_mass)
    return EngineComparison(first, second, errors, free, tuple(runs[0].breaches))


def _relative(difference: Array, size: Array, mass: Array) -> Array:
    """difference/size, except that a motion too small to matter is judged against a floor."""
    weight = np.sqrt(np.diag(mass))
    floor = _NEGLIGIBLE * (size * weight).max() / weight
    return difference / np.maximum(np.maximum(size, floor), 1e-300)
