"""Figures of motions: responses, RAOs, time series and spectra."""

import numpy as np
from matplotlib.figure import Figure

from seasim.arrays import Array
from seasim.hydro.dofs import is_rotation, screen_units
from seasim.report.readings import is_reading_detail, still_readings
from seasim.report.style import DATA, FREQUENCY, MODEL, OTHER, SHADE, UNDER, legend, panels
from seasim.simulation import Result, Vessel
from seasim.validation import ForceToMotion
from seasim.validation.lines import is_line_detail
from seasim.validation.responses import model_compliance
from seasim.validation.statistics import channels, spectrum
from seasim.validation.time_domain import EngineComparison, RaoComparison
from seasim.waves import Sea, SpectralSea

_MOST_POINTS = 1200
_STILL = 1e-4  # of the largest: such a motion is zero but for rounding


def force_to_motion_figure(vessel: Vessel, response: ForceToMotion, *, velocity: bool) -> Figure:
    free = np.flatnonzero(vessel.free.any(axis=1))
    figure, axes = panels([vessel.dofs[k] for k in free], FREQUENCY)
    omega = np.linspace(response.omega[0], response.omega[-1], 500)
    fitted = model_compliance(vessel, omega)
    for k, axis, turns in zip(free, axes, is_rotation(vessel.dofs)[free], strict=True):
        data = np.abs(response.data[:, k, k]) * response.omega**velocity
        axis.semilogy(response.omega, data, "o", color=DATA, label="data")
        axis.semilogy(omega, np.abs(fitted[:, k, k]) * omega**velocity, color=MODEL, label="model")
        motion = ("rad" if turns else "m") + ("/s" if velocity else "")
        axis.set(ylabel=f"{motion} per {'N m' if turns else 'N'}", xlim=(0, omega[-1]))
        axis.yaxis.set_major_formatter("{x:.0e}")
    return legend(figure)


def rao_figure(vessel: Vessel, raos: RaoComparison) -> Figure:
    factors, units = screen_units(vessel.dofs)
    shown = _moving(np.abs(raos.frequency_domain).max(axis=0) * factors)
    figure, axes = panels([vessel.dofs[k] for k in shown], FREQUENCY)
    for axis, k in zip(axes, shown, strict=True):
        stated, recovered = (
            np.abs(values[:, k]) * factors[k]
            for values in (raos.frequency_domain, raos.time_domain)
        )
        if raos.model is not None:
            omega = np.linspace(raos.omega[0], raos.omega[-1], len(raos.model))
            axis.plot(
                omega, np.abs(raos.model[:, k]) * factors[k], color=MODEL, lw=0.9, label="model"
            )
        axis.plot(raos.omega, stated, "o", color=DATA, label="data, frequency domain")
        axis.plot(
            raos.omega, recovered, "o", color=OTHER, mfc="none", ms=6, label="from time series"
        )
        axis.set(ylabel=f"{units[k]} per m", xlim=(0, raos.omega[-1]), ylim=(0, None))
    return legend(figure)


def time_series_figure(result: Result, period: float) -> Figure:
    """The whole run, and for a long one about twelve periods around the highest wave."""
    shown = _moving_channels(result)
    long = result.time[-1] > 40 * period
    titles = [title for name, *_ in shown for title in ([name, ""] if long else [name])]
    figure, axes = panels(
        titles, "time (s)", columns=2 if long else 1, height=1.55 if long else 1.3
    )
    centre = result.time[np.abs(result.elevation).argmax()]
    start = float(np.clip(centre - 6 * period, 0, result.time[-1] - 12 * period))
    close = (result.time >= start) & (result.time <= start + 12 * period)
    for row, (_, unit, values) in enumerate(shown):
        axis = axes[2 * row if long else row]
        axis.plot(*_thinned(result.time, values), color=MODEL, lw=0.6 if long else 1.1)
        axis.set(ylabel=unit, xlim=(0, result.time[-1]))
        if result.ramp:
            axis.axvspan(0, result.ramp, color=SHADE, zorder=0)
        if long:
            axis.axvspan(start, start + 12 * period, color=OTHER, alpha=0.5, lw=0, zorder=3)
            axes[2 * row + 1].plot(*_thinned(result.time[close], values[close]), color=MODEL)
            axes[2 * row + 1].margins(x=0)
    return figure


def spectra_figure(result: Result, sea: Sea, speed: float) -> Figure:
    shown = _moving_channels(result)
    figure, axes = panels([name for name, *_ in shown], FREQUENCY)
    top = 3 * 2 * np.pi / min(part.peak_period for part in sea.parts)
    top *= 1.5 if speed else 1.0  # under way these are encounter frequencies
    omega, densities = spectrum(np.array([x[result.settled] for *_, x in shown]), result.dt)
    for axis, (_, unit, _), density in zip(axes, shown, densities, strict=True):
        axis.plot(omega[omega <= top], density[omega <= top], color=MODEL, label="simulated")
        axis.set(ylabel=f"{unit}² s/rad", xlim=(0, top))
    omega = np.linspace(0, top, 300)
    spectra = [part.spectrum(omega) for part in sea.parts if isinstance(part, SpectralSea)]
    if len(spectra) == len(sea.parts) and not speed:
        axes[0].plot(omega, np.sum(spectra, axis=0), "--", color=OTHER, label="asked for")
    return legend(figure)


def engines_figure(engines: EngineComparison, period: float) -> Figure:
    ours, theirs = engines.state_space, engines.convolution
    factors, units = screen_units(ours.dofs)
    rows = ours.time >= ours.time[-1] - 8 * period if ours.ramp else ours.time <= 8 * period
    fitted, direct = (
        np.where(engines.on_velocity, run.velocity[rows], run.position[rows]) * factors
        for run in (ours, theirs)
    )
    shown = _moving(np.abs(direct).max(axis=0))
    figure, axes = panels([f"{ours.dofs[k]}: {engines.errors[k]:.2%}" for k in shown], "time (s)")
    for axis, k in zip(axes, shown, strict=True):
        time = ours.time[rows]
        axis.plot(*_thinned(time, direct[:, k]), color=UNDER, lw=3.2, label="convolution")
        axis.plot(*_thinned(time, fitted[:, k]), color=MODEL, lw=1.0, label="state space")
        axis.set(ylabel=units[k] + ("/s" if engines.on_velocity[k] else ""), xlim=time[[0, -1]])
    return legend(figure)


def _moving(sizes: Array) -> list[int]:
    return [k for k, size in enumerate(sizes) if size > _STILL * sizes.max()] or [0]


def _moving_channels(result: Result) -> list[tuple[str, str, Array]]:
    every = channels(result)
    count = 1 + len(result.dofs)
    sizes = np.array([np.ptp(values) for *_, values in every[:count]])
    idle = still_readings({name: (x.min(), x.max()) for name, _, x in every[count:]})
    return [every[k] for k in _moving(sizes)] + [
        x
        for x in every[count:]
        if not (is_line_detail(x[0]) or is_reading_detail(x[0]) or x[0] in idle)
    ]


def _thinned(time: Array, values: Array) -> tuple[Array, Array]:
    """Each stretch's lowest and highest point, so that no peak is lost."""
    stretch = 2 * time.size // _MOST_POINTS
    if stretch < 3:
        return time, values
    padded = np.pad(values, (0, -values.size % stretch), "edge").reshape(-1, stretch)
    offsets = np.sort([padded.argmin(axis=1), padded.argmax(axis=1)], axis=0)
    rows = (offsets + stretch * np.arange(len(padded))).T.ravel()
    return time[rows], values[rows]
