"""Wave forces between the solver's frequencies and headings."""

from dataclasses import replace

import numpy as np
import scipy

from seasim.arrays import Array
from seasim.errors import InputError, warn
from seasim.hydro.data import HydroData
from seasim.hydro.symmetry import mirror_of
from seasim.hydro.travel import travel
from seasim.memo import once_for_each

_WIDEST_GAP = 90.0  # degrees; across a wider one there is no data
_WIDEST_SMOOTH_GAP = 45.0
_ROUNDING = 1e-3
_ALL_ROUND = 144  # headings


class OutsideHeadingsError(InputError):
    """The solver gave no wave forces near a heading."""


def excitation_at(
    hydro: HydroData, omega: Array, heading: float, *, of: str = "excitation"
) -> Array:
    """The force per metre of wave at `omega` (nw,) rad/s and `heading` degrees: (nw, n).

    It is zero outside the solver's frequencies. `of` may name `raos` or `mean_drift` instead.
    """
    from seasim.compiled.cubics import evaluate_cubics

    breaks, coefficients, _ = _spline(hydro, float(heading), of)
    force = np.empty((omega.size, hydro.n), dtype=complex)
    evaluate_cubics(breaks, coefficients, np.array(omega, dtype=float), force.view(float))
    force[~covers(hydro, omega)] = 0.0
    force *= _travel(hydro, omega, np.array([heading]), of)[:, 0]
    return force


def check_heading(hydro: HydroData, heading: float) -> None:
    """Refuse a heading at which there are no wave forces, and warn of a wide gap around it."""
    _warn_of(_spline(hydro, float(heading), "excitation")[2])


@once_for_each
def _spline(hydro: HydroData, heading: float, of: str) -> tuple[Array, Array, float]:
    """The breaks and cubics through `_at_the_hull`, real beside imaginary; and its gap."""
    samples, gap = _at_the_hull(hydro, heading, of)
    parts = np.ascontiguousarray(samples, dtype=complex).view(float)
    if len(parts) == 1:
        return np.arange(2.0), np.pad(parts[None], ((3, 0), (0, 0), (0, 0))), gap
    spline = scipy.interpolate.CubicSpline(hydro.omega, parts)
    return np.array(spline.x), np.array(spline.c, order="C"), gap


def _warn_of(gap: float) -> None:
    if gap > _WIDEST_SMOOTH_GAP:
        warn(f"Wave forces were interpolated across {gap:g}° of heading. Solve a nearer heading.")


def covers(hydro: HydroData, omega: Array) -> Array:
    return (omega >= hydro.omega[0] * (1 - _ROUNDING)) & (
        omega <= hydro.omega[-1] * (1 + _ROUNDING)
    )


def excitation_from(hydro: HydroData, heading: float, *, of: str = "excitation") -> Array:
    """The force at the solver's own frequencies, for waves that travel to `heading`: (nf, n)."""
    there = _travel(hydro, hydro.omega, np.array([heading]), of)[:, 0]
    samples, gap = _at_the_hull(hydro, heading, of)
    _warn_of(gap)
    return samples * there


def all_round(hydro: HydroData, omega: Array, *, of: str = "excitation") -> tuple[Array, Array]:
    """Even headings from 0°, and `excitation_at` each: (nh,) and (nw, nh, n)."""
    headings = np.linspace(0, 360, _ALL_ROUND, endpoint=False)
    _warn_of(max(_spline(hydro, heading, of)[2] for heading in headings.tolist()))
    return headings, np.stack([excitation_at(hydro, omega, h, of=of) for h in headings], axis=1)


def around_the_circle(degrees: Array, count: int = _ALL_ROUND) -> Array:
    """(..., count): the weights of cubic interpolation among so many even headings from 0°."""
    place = np.asarray(degrees) * (count / 360)
    off = np.abs((place[..., None] - np.arange(count) + count / 2) % count - count / 2)
    near, far = (1 - off**2) * (2 - off) / 2, (1 - off) * (2 - off) * (3 - off) / 6
    return np.where(off < 1, near, far * (off < 2))


def with_mirror_images(hydro: HydroData) -> HydroData:
    """With the headings that symmetry gives written out, so that it may then be broken."""
    assert hydro.headings is not None
    mirrored = _one_sided(hydro.headings) and mirror_of(hydro)
    headings = np.append(hydro.headings, -hydro.headings if mirrored else [])
    headings = np.unique(np.round(headings, 6) % 360)
    tables = {
        of: np.stack([excitation_from(hydro, heading, of=of) for heading in headings], axis=1)
        for of in ("excitation", "mean_drift")
        if getattr(hydro, of) is not None
    }
    return replace(hydro, headings=headings, raos=None, symmetric=False, **tables)  # type: ignore[arg-type]


def _one_sided(headings: Array) -> bool:
    sines = np.sin(np.radians(headings))
    return bool(sines.min() > -1e-9 or sines.max() < 1e-9)


def _travel(hydro: HydroData, omega: Array, headings: Array, of: str) -> Array:
    return np.ones((1, 1, 1)) if of == "mean_drift" else travel(hydro, omega, headings)


def _at_the_hull(hydro: HydroData, heading: float, of: str) -> tuple[Array, float]:
    """As `excitation_from`, but in phase with the wave at each hull; and the gap in headings."""
    known = getattr(hydro, of)
    if hydro.headings is None or known is None:
        raise InputError(
            f"There are no wave forces in {hydro.label}, so only calm water can be simulated. "
            "Put WAMIT's .3 file beside the .1, or solve the diffraction problems too."
        )
    headings, count = hydro.headings, hydro.headings.size
    one_sided = _one_sided(headings)
    if mirrored := mirror_of(hydro) if one_sided else None:
        headings = np.append(headings, -headings)
    # Angles from the heading asked for; a direction that appears twice counts once.
    offsets, first = np.unique(
        np.round((headings - heading + 180) % 360 - 180, 6), return_index=True
    )
    weights = _weights(offsets, count)
    if weights is None:
        listed = ", ".join(f"{value:g}" for value in hydro.headings)
        if hydro.headings.size > 6:
            listed = f"{hydro.headings.min():g} to {hydro.headings.max():g}"
        mirror = " and their mirror images" if mirrored else ""
        if one_sided and not mirrored:
            mirror = ", and the hull is not symmetric, so they cannot be mirrored"
        raise OutsideHeadingsError(
            f"heading is {heading:g}°, outside {hydro.label}, which has headings of {listed}°"
            f"{mirror}. Choose one of those, or solve that heading too."
        )
    used = first[weights != 0]
    solved = used % count
    forces = known[:, solved] / _travel(hydro, hydro.omega, hydro.headings[solved], of)
    if mirrored:
        reflection = mirrored.forces if of == "raos" else mirrored.forces.T
        forces[:, used >= count] = forces[:, used >= count] @ reflection
    near = offsets[weights != 0]
    gap = float(near[near > 0].min() - near[near < 0].max()) if near.size > 1 else 0.0
    return np.einsum("h,fhn->fn", weights[weights != 0], forces), gap


def _weights(offsets: Array, solved: int) -> Array | None:
    """Lagrange weights at offset zero: cubic where four headings are near, or else linear."""
    weights = np.zeros(offsets.size)
    if np.abs(offsets).min() < 0.01:
        weights[np.abs(offsets).argmin()] = 1.0
        return weights
    above = int(np.searchsorted(offsets, 0.0))
    if solved == 1 or above in (0, offsets.size):
        return None
    gap = offsets[above] - offsets[above - 1]
    if gap > _WIDEST_GAP:
        return None
    nodes = np.arange(above - 2, above + 2)
    gaps = np.diff(offsets[np.clip(nodes, 0, offsets.size - 1)])
    if gaps.min() < gap / 4 or gaps.max() > _WIDEST_SMOOTH_GAP:
        nodes = nodes[1:3]
    for node in nodes:
        others = offsets[nodes[nodes != node]]
        weights[node] = np.prod(others / (others - offsets[node]))
    return weights
