"""The sea near one place and for a short while, as a few waves.

A tapered stretch of the elevation has few Fourier components, however many the sea has. Away from
the taper they carry the same flow, as far as the slowest of them travels within that margin.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np
from scipy import fft

from seasim.arrays import Array
from seasim.hydro.dispersion import frequency, wavenumber
from seasim.hydro.excitation import around_the_circle
from seasim.waves.kernels import SPLINE_TAPS
from seasim.waves.record import Record, spline_gain
from seasim.waves.seas import Components, ramp_share

_TOP, _LEFT_ABOVE = 6.0, 1e-3  # of the mean frequency and of the energy: the rest is noise
_SLOWEST, _LONGEST = 0.995, 0.01  # of the energy, below the waves that set the margin
_TAPER = 3.0  # periods of the longest
_MOST_HEADINGS = 360
_FEWEST_INTERVALS, _INTERVALS_OF_FEW_WAVES = 8, 64
_MOST_TURNS = 400_000  # knots of a block times its waves, which go with the margin
_BINS = 96


@dataclass(frozen=True, eq=False)
class Spread:
    """Waves of `omega` and `k` (nw,), each from the headings `angle` (nw or 1, nh) in radians."""

    omega: Array
    k: Array
    angle: Array

    def travel(self, places: Array) -> Array:
        """(nw, nh, count): the wave at each of `places` (count, 2) m, over that at zero."""
        ahead = np.stack([np.cos(self.angle), np.sin(self.angle)], axis=-1) @ places.T
        return np.exp(-1j * self.k[:, None, None] * ahead)


class Bands:
    """The energy of `parts` by frequency, in a few bins that serve to choose a resolution."""

    def __init__(self, parts: Sequence[Components], g: float, depth: float) -> None:
        omega = np.concatenate([waves.omega for waves in parts])
        energy = np.concatenate([np.abs(waves.amplitude) ** 2 for waves in parts])
        energy = energy if energy.any() else np.ones_like(omega)
        order = np.argsort(omega)
        self._ordered, self._below = omega[order], np.cumsum(energy[order]) / energy.sum()
        tops = [_top_of(waves) for waves in parts]
        self.fastest, self.g, self.depth = max(tops), g, depth
        energy = energy * np.concatenate([w.omega <= x for w, x in zip(parts, tops, strict=True)])
        bins = np.minimum(omega / self.fastest * _BINS, _BINS).astype(int)
        totals = np.bincount(bins, energy)
        self.omega = np.bincount(bins, energy * omega)[totals > 0] / totals[totals > 0]
        self.energy, self.k = totals[totals > 0] / totals.sum(), wavenumber(self.omega, g, depth)
        self.usual_k = float(wavenumber(np.array(self.quantile(0.75)), g, depth))

    def quantile(self, share: float) -> float:
        """The frequency below which lies that `share` of the energy."""
        return float(self._ordered[min(np.searchsorted(self._below, share), self._below.size - 1)])

    def spacing(self, rates: Array, weights: Array, order: int, error: float) -> float:
        """The widest at which a spline, whose aliases fall by that `order`, is within `error`."""
        energy = self.energy * weights**2 if np.any(weights) else self.energy
        spacings = np.geomspace(0.1 / rates.max(), np.pi / (rates @ energy / energy.sum()), 120)
        angles = np.minimum(np.outer(spacings, rates), np.pi)
        errors = np.sqrt((angles / (2 * np.pi - angles)) ** (2 * order) @ energy / energy.sum())
        return float(spacings[errors <= max(error, errors[0])][-1])


def _top_of(waves: Components) -> float:
    energy = np.abs(waves.amplitude) ** 2
    if waves.period is None or not energy.any():
        return float(waves.omega.max())
    most = waves.omega[np.searchsorted(np.cumsum(energy), (1 - _LEFT_ABOVE) * energy.sum())]
    return float(min(max(_TOP * np.average(waves.omega, weights=energy), most), waves.omega[-1]))


class LocalSea:
    """For blocks of `intervals` between knots that are `spacing` s apart, as quintic B-splines.

    Parameters
    ----------
    reach : m from a place, within which its waves must hold.
    most_knots : that a block has room for.
    memory : s by which a response may lag the wave, or lead it.
    """

    def __init__(
        self,
        parts: Sequence[Components],
        bands: Bands,
        reach: float,
        most_knots: int,
        memory: float = 0.0,
    ) -> None:
        g, depth = bands.g, bands.depth
        self.spacing = min(bands.spacing(bands.omega, bands.omega, 5, 1e-3), 2.4 / bands.fastest)
        long = [waves for waves in parts if waves.period]
        if 0 < len(long) < len(parts):  # the others are summed exactly, and need no margin
            bands = Bands(long, g, depth)
        k = wavenumber(np.array(bands.quantile(_SLOWEST)), g, depth) * np.array([0.99, 1.01])
        travel = reach * (k[1] - k[0]) / np.diff(frequency(k, g, depth))[0]
        longest = 2 * np.pi / max(bands.quantile(_LONGEST), bands.quantile(0.5) / 4)
        taper = math.ceil(_TAPER * longest / self.spacing)
        self._margin = taper + math.ceil((travel + memory) / self.spacing)
        wanted = min(self._margin, _MOST_TURNS // self._margin) if long else _INTERVALS_OF_FEW_WAVES
        self.intervals = max(min(wanted, most_knots), _FEWEST_INTERVALS)
        self.knots = self.intervals + SPLINE_TAPS - 1
        along = np.arange(fft.next_fast_len(self.knots + 2 * self._margin, True))
        self._window = ramp_share(along / taper) * ramp_share(along[::-1] / taper)
        self.spreads, self._parts, self._records = [], list(parts), []
        for waves in parts:
            omega, angle = waves.omega, np.radians(np.reshape(waves.heading, (-1, 1)))
            record = None
            if waves.period is not None:
                omega = 2 * np.pi * fft.rfftfreq(along.size, self.spacing)[:-1]
                omega[0], blur = 1e-3 * omega[1], 2 * 2 * np.pi / (taper * self.spacing)
                omega = omega[omega < _top_of(waves) + blur]
                angle = np.radians(_headings(waves))[None]
                record = lru_cache(4)(partial(_by_heading, waves, g, depth))
            self.spreads.append(Spread(omega, wavenumber(omega, g, depth), angle))
            self._records.append(record)
        self.omega = np.concatenate([spread.omega for spread in self.spreads])
        self.k = np.concatenate([spread.k for spread in self.spreads])

    def turns(self) -> Array:
        """(knots, waves): from a wave's amplitude to the coefficient of each knot of a block."""
        sharper = 1 / spline_gain(self.omega, self.spacing, SPLINE_TAPS - 1)
        return sharper * np.exp(1j * self.spacing * np.outer(np.arange(self.knots), self.omega))

    def amplitudes(self, interval: int, base: Array, offset: Array) -> list[Array]:
        """For each of `spreads`, (nw, nh) at `base` + `offset`, for the block from `interval` on.

        The record at a new `base` costs an FFT of the whole sea, so that should seldom move.
        """
        first, found = interval - 2, []  # the knots before it that a spline leans on
        for waves, spread, record in zip(self._parts, self.spreads, self._records, strict=True):
            if record is None:
                then = waves.amplitude * np.exp(1j * spread.omega * first * self.spacing)
                found.append(then[:, None] * spread.travel((base + offset)[None])[..., 0])
                continue
            stretch = record(*base).sample(self.spacing, first - self._margin, self._window.size)
            lines = fft.rfft(stretch * self._window[:, None], axis=0, norm="forward")
            lines[1:] *= 2
            on = np.exp(1j * spread.omega * self._margin * self.spacing)
            found.append(lines[: on.size] * on[:, None] * spread.travel(offset[None])[..., 0])
        return found


def _headings(waves: Components) -> Array:
    distinct = np.unique(waves.heading)
    return distinct if distinct.size <= _MOST_HEADINGS else np.arange(360.0)


def _by_heading(waves: Components, g: float, depth: float, x: float, y: float) -> Record:
    """The elevation at (x, y), with a channel for each heading."""
    kept, headings = waves.omega <= _top_of(waves), _headings(waves)
    omega, own = waves.omega[kept], np.broadcast_to(waves.heading, kept.shape)[kept]
    ahead = x * np.cos(np.radians(own)) + y * np.sin(np.radians(own))
    amplitude = waves.amplitude[kept] * np.exp(-1j * wavenumber(omega, g, depth) * ahead)
    shares = own[:, None] == headings
    if not shares.any(axis=1).all():
        shares = around_the_circle(own, headings.size)
    return Record(replace(waves, omega=omega, amplitude=amplitude, heading=own), 0.0, shares)
