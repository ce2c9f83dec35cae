"""The phase that a wave gains on its way from the global origin to each hull.

It turns far faster with frequency and heading than the force itself does, so it must be taken
out before the force is interpolated or mirrored.
"""

import numpy as np

from seasim.arrays import Array
from seasim.errors import warn
from seasim.hydro.data import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.hydro.dofs import body_of
from seasim.hydro.frames import BodyFrame, body_frames
from seasim.hydro.symmetry import mirror_of
from seasim.memo import once_for_each

_CLEARLY_SMOOTHER = 0.5


def travel(hydro: HydroData, omega: Array, headings: Array) -> Array:
    """The wave at each degree of freedom's hull over that at the origin: (nw, nh, n)."""
    if not (places := hull_places(hydro)).any():
        return np.ones((1, np.size(headings), 1))
    k = wavenumber(omega, hydro.g, hydro.water_depth)
    by_body = np.stack([elevation_at(place, k, headings) for place in places], axis=-1)
    return by_body[..., body_numbers(hydro)]


def body_numbers(hydro: HydroData) -> list[int]:
    """Of each degree of freedom, from 0."""
    return [hydro.bodies.index(body_of(name)) for name in hydro.dofs]


@once_for_each
def hull_places(hydro: HydroData) -> Array:
    """(bodies, 2) m: each body's pivot, unless its wave forces show the hull to be far from it."""
    places, mirror = [], mirror_of(hydro)
    for k, frame in enumerate(body_frames(hydro)):
        best = np.array([frame.pivot[0], frame.pivot[1] if mirror is None else mirror.y])
        if hydro.excitation is not None and hydro.omega.size > 2:
            centres = [] if hydro.buoyancy_centres is None else [hydro.buoyancy_centres[k, :2]]
            for other in *centres, _by_long_waves(hydro, frame, best):
                smoother = _CLEARLY_SMOOTHER * _roughness(hydro, frame, best)
                best = other if _roughness(hydro, frame, other) < smoother else best
        places.append(best)
    return np.array(places)


def warn_if_misplaced(hydro: HydroData, frame: BodyFrame) -> None:
    """For what is attached in the global axes, to a body whose origin was only assumed."""
    x, y = hull_places(hydro)[hydro.bodies.index(frame.name)]
    if hydro.origins is None and (x or y):
        warn(
            f"The wave forces put {frame.label} near x = {x:z.0f} m, y = {y:z.0f} m, but the "
            "solver's point is taken to be the global origin. If it is not, give origins."
        )


def _forces_at(hydro: HydroData, indices: list[int], place: Array) -> Array:
    """The wave forces for the wave at `place`, and not at the origin."""
    assert hydro.excitation is not None and hydro.headings is not None
    k = wavenumber(hydro.omega, hydro.g, hydro.water_depth)
    return hydro.excitation[..., indices] / elevation_at(place, k, hydro.headings)[..., None]


def _by_long_waves(hydro: HydroData, frame: BodyFrame, near: Array) -> Array:
    """The longest wave lifts a hull in phase with the elevation at it, or against it."""
    assert hydro.headings is not None
    if "heave" not in frame.indices:
        return near
    lift = _forces_at(hydro, [frame.indices["heave"]], near)[0, :, 0]
    distance = -np.angle(lift**2) / 2 / wavenumber(hydro.omega[0], hydro.g, hydro.water_depth)
    angle = np.radians(hydro.headings)
    return near + np.linalg.lstsq(np.column_stack([np.cos(angle), np.sin(angle)]), distance)[0]


def _roughness(hydro: HydroData, frame: BodyFrame, place: Array) -> float:
    """Of the body's forces from one frequency to the next. Moments depend on the reference."""
    forces = _forces_at(hydro, frame.of(("surge", "sway", "heave")), place)
    return float(np.linalg.norm(np.diff(forces, axis=0)))
