"""Figures of a radiation model against its data."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from seasim.arrays import Array, symmetric_part
from seasim.hydro import HydroData
from seasim.hydro.dofs import is_rotation
from seasim.hydro.ogilvie import retardation_kernel
from seasim.hydro.quality import band_or_trusted, usable_samples
from seasim.hydro.scaling import scaled
from seasim.radiation import RadiationModel
from seasim.radiation.linear import hermitian_part
from seasim.radiation.measures import scaled_data
from seasim.report.style import DATA, DOUBT, FREQUENCY, MODEL, OTHER, SHADE, UNDER, legend, panels

_MOST_COUPLINGS = 6
_MASS_UNITS = ("kg", "kg m", "kg m²")
_DAMPING_UNITS = ("N s/m", "N s", "N m s")
_KERNEL_UNITS = ("N/m", "N", "N m")


class ModelFigures:
    """Shows each diagonal entry that radiates, and the strongest couplings."""

    def __init__(self, hydro: HydroData, model: RadiationModel) -> None:
        self.hydro, self.model = hydro, model
        self.band = band_or_trusted(hydro, model.band)
        self.data = scaled_data(hydro, self.band)
        self.used = usable_samples(hydro, self.band)
        self.omega = np.linspace(0, min(hydro.omega[-1], 1.5 * self.band[1]), 401)[1:]
        self.response = model.response(self.omega)
        strength = np.triu(np.abs(self.data.response).max(axis=0), 1)
        strongest = np.argsort(-strength, axis=None, kind="stable")[:_MOST_COUPLINGS]
        couplings = sorted(divmod(int(k), hydro.n) for k in strongest if strength.flat[k] > 0.02)
        self.entries = [(int(k), int(k)) for k in np.flatnonzero(self.data.factor)] + couplings

    def _panels(self, xlabel: str, units: tuple[str, ...]) -> tuple[Figure, Any]:
        dofs, turns = self.hydro.dofs, is_rotation(self.hydro.dofs).astype(int)
        titles = [dofs[i] if i == j else f"{dofs[i]}–{dofs[j]}" for i, j in self.entries]
        figure, axes = panels(titles, xlabel)
        for axis, (i, j) in zip(axes, self.entries, strict=True):
            axis.set_ylabel(units[turns[i] + turns[j]])
        return figure, zip(axes, self.entries, strict=True)

    def damping_panels(self) -> tuple[Figure, Any]:
        """An empty figure, and each of its axes with its entry."""
        return self._panels(FREQUENCY, _DAMPING_UNITS)

    def _coefficients(self, samples: Array, curves: Array, units: tuple[str, ...]) -> Figure:
        figure, entries = self._panels(FREQUENCY, units)
        omega, samples = self.hydro.omega, symmetric_part(samples)
        for axis, (i, j) in entries:
            axis.plot(omega[self.used], samples[self.used, i, j], "o", color=DATA, label="data")
            axis.plot(self.omega, curves[:, i, j], color=MODEL, label="model")
            # What was left out may be wild, so it does not set the scale.
            axis.set(xlim=(0, self.omega[-1]), ylim=axis.get_ylim())
            if not self.used.all():
                left_out = omega[~self.used], samples[~self.used, i, j]
                axis.plot(*left_out, "x", color=DOUBT, markersize=3.5, label="data left out")
            if self.band[1] < self.omega[-1]:
                axis.axvspan(
                    self.band[1], self.omega[-1], color=SHADE, zorder=0, label="not fitted"
                )
        return legend(figure)

    def added_mass(self) -> Figure:
        own = self.model.added_mass_inf
        limit = self.data.added_mass_inf if own is None else own
        curves = limit + self.response.imag / self.omega[:, None, None]
        return self._coefficients(self.hydro.added_mass, curves, _MASS_UNITS)

    def damping(self) -> Figure:
        return self._coefficients(self.hydro.damping, self.response.real, _DAMPING_UNITS)

    def kernel(self) -> Figure:
        kernel = retardation_kernel(self.hydro)
        size = np.abs(scaled(kernel.values, self.data.factor)).max(axis=(1, 2))
        count = min(int(1.5 * np.flatnonzero(size >= 0.01 * size.max())[-1]) + 2, size.size)
        time, fitted = kernel.time[:count], self.model.impulse_response(kernel.dt, count)
        figure, entries = self._panels("time (s)", _KERNEL_UNITS)
        for axis, (i, j) in entries:
            axis.plot(
                time, kernel.values[:count, i, j], color=UNDER, lw=3.2, label="from the damping"
            )
            axis.plot(time, fitted[:, i, j], color=MODEL, label="model")
            axis.set_xlim(0, time[-1])
        return legend(figure)

    def passivity(self) -> Figure:
        data, top = self.data, self.band[1]
        keep = np.flatnonzero(data.factor)
        figure, (axis, poles) = panels(["least damping", "poles"], FREQUENCY, columns=2, height=2.7)
        omega = np.geomspace(min(data.omega[0], top / 50), 20 * top, 600)
        fitted = scaled(hermitian_part(self.model.response(omega)), data.factor)
        lowest = [
            np.linalg.eigvalsh(v[:, keep[:, None], keep])[:, 0]
            for v in (data.response.real, fitted)
        ]
        axis.semilogx(data.omega, 100 * lowest[0], "o", color=DATA, label="data")
        axis.semilogx(omega, 100 * lowest[1], color=MODEL, label="model")
        axis.axhline(0, color=DOUBT, lw=0.8, label="active below this line")
        axis.xaxis.set_major_formatter("{x:g}")
        axis.set_ylabel("% of the peak")
        upper = self.model.poles[self.model.poles.imag >= 0]
        poles.plot(upper.imag, -upper.real, "x", color=MODEL, markersize=5)
        spacing = np.gradient(data.omega) / 4
        poles.plot(data.omega, spacing, "--", color=OTHER, label="a quarter of the sample spacing")
        poles.set(ylabel="decay rate (1/s)", yscale="log")
        poles.yaxis.set_major_formatter("{x:g}")
        return legend(figure)
