"""Wave forces on a hull at any place and heading, as fields whose levels are headings."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from seasim.arrays import Array
from seasim.errors import InputError
from seasim.hydro import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.hydro.excitation import OutsideHeadingsError, all_round, around_the_circle
from seasim.hydro.frames import body_frames
from seasim.simulation.water.field import Columns, Field, Filler
from seasim.simulation.water.loading import Loading
from seasim.waves.local import Bands, LocalSea
from seasim.waves.seas import Components

_ROUNDING = 1e-3  # of a printed frequency
LEVEL = np.radians(4.0)
LEVELS, _LEVEL_HOP = 12, 4
_MEMORY = 3.0  # usual periods, by which a force may lead or lag the wave at the hull


@dataclass(frozen=True, eq=False)
class WaveGains:
    """A wave force at any heading: Re Σ (Σ table·weights·wave)·conj(Σ partners·wave) over partners.

    Attributes
    ----------
    omega : the frequencies of its data, outside which a wave gives no force.
    table : from frequencies (nw,) to (nw, its headings, partners, n), for the waves at the hull.
    weights : from headings (...) in degrees to (..., its headings).
    partners : from frequencies to (nw, partners). With None the force is linear in the waves.
    """

    omega: Array
    table: Callable[[Array], Array]
    weights: Callable[[Array], Array]
    partners: Callable[[Array], Array] | None = None


def first_order(hydro: HydroData) -> WaveGains | None:
    if not np.any(hydro.excitation):
        return None
    return WaveGains(hydro.omega, partial(_about_the_pivot, hydro), around_the_circle)


def field_of(gains: WaveGains, loading: Loading, size: float) -> Field | None:
    """The force in the turned axes of a hull that reaches about `size` m from its pivot."""
    hydro, linear = loading.hydro, gains.partners is None
    parts = [part for waves in loading.waves if (part := _inside(waves, gains.omega))]
    if not parts:
        return None
    bands = Bands(parts, hydro.g, hydro.water_depth or np.inf)
    try:
        sizes = np.abs(gains.table(_within(bands.omega, gains))[..., :3]).max(axis=(1, 2, 3))
    except OutsideHeadingsError as error:
        raise InputError(f"large_yaw needs wave forces from every side, but {error}") from None
    centre = body_frames(hydro)[0].pivot[:2]
    columns = Columns.around(centre, 0.0, parts, bands, sizes, for_products=not linear)
    return Field(
        parts,
        bands,
        columns,
        partial(_filler, gains, columns),
        quantities=6,
        levels=LEVELS,
        ramp=loading.sea.ramp_duration,
        ramp_power=1 if linear else 2,
        level_hop=_LEVEL_HOP,
        beyond=size,
        memory=_MEMORY * 2 * np.pi / bands.quantile(0.5),
    )


def _inside(waves: Components, omega: Array) -> Components | None:
    kept = (waves.omega >= omega[0] * (1 - _ROUNDING)) & (
        waves.omega <= omega[-1] * (1 + _ROUNDING)
    )
    heading = waves.heading[kept] if np.ndim(waves.heading) else waves.heading
    inside = Components(waves.omega[kept], waves.amplitude[kept], heading, waves.period)
    return inside if inside.amplitude.any() else None


def _within(omega: Array, gains: WaveGains) -> Array:
    """A stretch of a record blurs its frequencies, so the table must not end in a step."""
    return np.clip(omega, gains.omega[0], gains.omega[-1])


def _about_the_pivot(hydro: HydroData, omega: Array) -> Array:
    headings, forces = all_round(hydro, omega)
    pivot = body_frames(hydro)[0].pivot
    there = elevation_at(pivot, wavenumber(omega, hydro.g, hydro.water_depth), headings)
    return (forces / there[..., None])[:, :, None]


def _filler(gains: WaveGains, columns: Columns, sea: LocalSea) -> Filler:
    """A product of waves is found at each node, and then sharpened into a spline's coefficients."""
    linear = gains.partners is None
    time = sea.spacing * np.arange(-1, sea.knots + 1)
    turns = (sea.turns() if linear else np.exp(1j * np.outer(time, sea.omega))).astype(np.complex64)
    tables = [
        gains.table(_within(spread.omega, gains))[..., :6].astype(np.complex64)
        for spread in sea.spreads
    ]
    phases = []
    for spread in sea.spreads:
        firsts, seconds = columns.factors(spread, as_spline=linear)
        both = seconds[..., None] * firsts[:, :, None]
        phases.append(both.reshape(*both.shape[:2], -1).astype(np.complex64))

    def in_time(spectra: Array) -> Array:
        return (turns @ spectra.reshape(len(spectra), -1)).reshape(-1, *spectra.shape[1:])

    def fill(block: Array, waves: list[Array], middle: int) -> None:
        local = [
            part[..., None].astype(np.complex64) * own
            for part, own in zip(waves, phases, strict=True)
        ]
        if gains.partners is not None:
            summed = np.vstack([part.sum(axis=1) for part in local])
            shares = gains.partners(_within(sea.omega, gains)).astype(np.float32)
            partners = in_time(shares[..., None] * summed[:, None]).conj()
        values = []
        for yaw in LEVEL * (middle + np.arange(-1, LEVELS + 1) - LEVELS // 2):
            spectra = []
            for spread, table, part in zip(sea.spreads, tables, local, strict=True):
                weights = gains.weights(np.degrees(spread.angle - yaw)).astype(np.float32)
                own = (weights @ table.reshape(*table.shape[:2], -1).view(np.float32)).view(
                    np.complex64
                )
                spectra.append((own.swapaxes(1, 2) @ part).reshape(len(part), -1, 6, columns.count))
            signals = in_time(np.vstack(spectra))  # [knot, partner, force, column]
            values.append(
                (signals[:, 0] if linear else np.einsum("kmfc,kmc->kfc", signals, partners)).real
            )
        found = _sharpened(np.transpose(values, (2, 3, 1, 0)), 3, 1 / 6)
        if not linear:
            found = _sharpened(found, 2, 1 / 4)
            found = found.reshape(6, len(columns.seconds), len(columns.firsts), *block.shape[2:])
            found[:, :, 1:-1] = _sharpened(found, 2, 1 / 6)
            if columns.dimensions == 2:
                found[:, 1:-1] = _sharpened(found, 1, 1 / 6)
        block[:] = found.reshape(block.shape)

    return fill


def _sharpened(values: Array, axis: int, share: float) -> Array:
    """Less that `share` of the second difference, which a B-spline adds. The two ends are lost."""
    inner = np.take(values, np.arange(1, values.shape[axis] - 1), axis)
    return inner - share * np.diff(values, 2, axis)
