"""The plane of port-starboard symmetry, wherever the reference points are."""

from dataclasses import dataclass

import numpy as np

from seasim.arrays import Array
from seasim.hydro.data import HydroData
from seasim.hydro.dispersion import wavenumber
from seasim.hydro.dofs import mirror_signs
from seasim.hydro.frames import BodyFrame, body_frames
from seasim.memo import once_for_each

_COUPLING = 0.01  # of a symmetric motion with an antisymmetric one
_NEGLIGIBLE_PHASE = 0.02  # rad, in a wave of the middle frequency


@dataclass(frozen=True, eq=False)
class Mirror:
    """Reflection in the plane at `y` m. `forces` (n, n) reflects loads; its transpose, motions."""

    y: float
    forces: Array


def _negligible_distance(hydro: HydroData) -> float:
    return _NEGLIGIBLE_PHASE / float(wavenumber(np.median(hydro.omega), hydro.g, hydro.water_depth))


@once_for_each
def mirror_of(hydro: HydroData) -> Mirror | None:
    """None unless the bodies share a plane, across which no motions couple."""
    signs = mirror_signs(hydro.dofs)
    if signs is None or hydro.symmetric is False:
        return None
    frames = body_frames(hydro)
    if hydro.origins is None and len(frames) > 1 and len(set(signs)) == 1 and not hydro.symmetric:
        return None  # bodies abreast would not show
    planes = [_plane(hydro, frame) for frame in frames]
    if np.ptp(planes) > _negligible_distance(hydro):
        return None
    to_plane = np.eye(hydro.n)
    for frame, y in zip(frames, planes, strict=True):
        for turn, slide, sign in _LEVERS:
            arm = sign * (y - frame.reference[1])
            if turn in frame.indices and slide in frame.indices:
                to_plane[frame.indices[turn], frame.indices[slide]] = -arm
            elif turn in frame.indices and arm:
                return None
    size = np.median(np.abs(to_plane @ hydro.added_mass @ to_plane.T), axis=0)
    own = np.sqrt(np.diag(size))
    real = own > 1e-5 * own.max()
    across = (np.outer(signs, signs) < 0) & np.outer(real, real)
    if not hydro.symmetric and np.any(size[across] > _COUPLING * np.outer(own, own)[across]):
        return None
    return Mirror(float(np.mean(planes)), np.linalg.solve(to_plane, signs[:, None] * to_plane))


# A force on the plane has this moment, for each metre by which the plane lies to port.
_LEVERS = ("roll", "heave", 1.0), ("yaw", "surge", -1.0)


def _plane(hydro: HydroData, frame: BodyFrame) -> float:
    """Through the pivot, unless the added mass shows the hull to lie beside it."""
    for turn, slide, sign in _LEVERS:
        if turn in frame.indices and slide in frame.indices:
            i, j = frame.indices[turn], frame.indices[slide]
            moment, force = hydro.added_mass[:, i, j], hydro.added_mass[:, j, j]
            if force.any():
                y = frame.reference[1] + sign * (moment @ force) / (force @ force)
                if abs(y - frame.pivot[1]) > 0.1 * _negligible_distance(hydro):
                    return float(y)
            break
    return float(frame.pivot[1])


def is_symmetric(hydro: HydroData) -> bool:
    return mirror_of(hydro) is not None
