"""Slips of sign, phase or unit, which physics shows whatever solver made the data."""

from collections.abc import Iterator

import numpy as np

from seasim.arrays import Array, diagonals
from seasim.hydro.data import HydroData
from seasim.hydro.dispersion import elevation_at, wavenumber
from seasim.hydro.dofs import is_rotation
from seasim.hydro.finding import Finding
from seasim.hydro.frames import BodyFrame, body_frames
from seasim.hydro.symmetry import mirror_of
from seasim.hydro.travel import hull_places, travel

_NEAR = np.radians(25)


def implausible(hydro: HydroData) -> list[Finding]:
    """What cannot be true of any hull at rest in water."""
    findings = [*_water(hydro), *_negative_added_mass(hydro), *_mass(hydro)]
    if hydro.excitation is not None and hydro.omega.size > 2 and not hydro.speed:
        for frame, place in zip(body_frames(hydro), hull_places(hydro), strict=True):
            findings += _long_waves(hydro, frame, place)
        findings += _mirrored_headings(hydro)
    return findings


def _water(hydro: HydroData) -> Iterator[Finding]:
    if hydro.source and not (9 < hydro.g < 11 and 500 < (hydro.rho or 1000) < 2500):
        density = f" and the density {hydro.rho:g}" if hydro.rho else ""
        yield Finding(
            "units",
            (),
            None,
            1.0,
            f"Gravity is {hydro.g:g}{density}, so {hydro.label} is not in kg and m.",
            "Solve it in SI units. If only the density is off, give rho and the mass in SI.",
        )


def _negative_added_mass(hydro: HydroData) -> Iterator[Finding]:
    """It may be negative near a resonance, but not from the longest waves to the shortest."""
    own, turns = diagonals(hydro.added_mass), is_rotation(hydro.dofs)
    size = np.median(np.abs(own), axis=0)
    largest = np.where(turns, size[turns].max(initial=0), size[~turns].max(initial=0))
    wrong = (size > 1e-3 * largest) & (own[0] < 0) & ((own < 0).mean(axis=0) > 0.9)
    if wrong.any() and hydro.omega.size > 3:
        names = tuple(hydro.dofs[k] for k in np.flatnonzero(wrong))
        yield Finding(
            "negative-added-mass",
            names,
            (float(hydro.omega[0]), float(hydro.omega[-1])),
            1.0,
            f"The added mass of {', '.join(names)} is negative at nearly every frequency.",
            "Check that the mesh's normals point into the water, and that it is closed below.",
        )


def _mass(hydro: HydroData) -> Iterator[Finding]:
    if hydro.mass is None or hydro.volumes is None or not hydro.rho:
        return
    for frame, volume in zip(body_frames(hydro), hydro.volumes, strict=True):
        for k in frame.of(("surge", "sway", "heave"))[:1]:
            mass, displaced = hydro.mass[k, k], hydro.rho * volume
            if min(mass, displaced) > 0 and not 0.05 < mass / displaced < 20:
                yield Finding(
                    "mass",
                    (hydro.dofs[k],),
                    None,
                    float(abs(mass / displaced - 1)),
                    f"The files give {frame.label} a mass of {mass:.4g} kg, but it displaces "
                    f"{displaced:.4g} kg.",
                    "It is a placeholder, or in another unit. Give the vessel's mass.",
                )


def _long_waves(hydro: HydroData, frame: BodyFrame, place: Array) -> Iterator[Finding]:
    """A long wave lifts a hull at its crest, and pushes it a quarter period before (Newman, 1977).

    The push is the wave's acceleration times the displaced and the added mass.
    """
    assert hydro.excitation is not None and hydro.headings is not None
    k, angle = wavenumber(hydro.omega[:2], hydro.g, hydro.water_depth), np.radians(hydro.headings)
    force = hydro.excitation[:2] / elevation_at(place, k, hydro.headings)[..., None]
    lift = force[:, 0, frame.of(["heave"])].sum(axis=1)
    if "heave" in frame.indices and hydro.stiffness is not None:
        stated = hydro.stiffness[frame.indices["heave"], frame.indices["heave"]]
        if stated > 0 and np.all(np.abs(lift / stated + 1) < 0.2):
            yield _phase(hydro, frame.indices["heave"], 180, 0)
    is_long = np.all(np.abs(np.sin(np.angle(lift))) < np.sin(_NEAR))
    for motion, share in ("surge", np.cos(angle)), ("sway", np.sin(angle)):
        h = int(np.abs(share).argmax())
        if motion not in frame.indices or abs(share[h]) < 0.5 or not is_long:
            continue
        j = frame.indices[motion]
        push = force[:, h, j] / (1j * hydro.g * k * share[h])  # kg
        if not 0.85 * abs(push[0]) < abs(push[1]) < 1.15 * abs(push[0]):
            continue  # the waves are not long
        if np.all(np.abs(np.angle(-push)) < _NEAR):
            yield _phase(hydro, j, np.angle(push[0] * 1j, deg=True), 90)
            return
        if hydro.volumes is not None and hydro.rho and len(hydro.bodies) == 1:
            implied = hydro.rho * hydro.volumes[0] + hydro.added_mass[0, j, j]
            if hydro.volumes[0] > 0 and not 0.5 < abs(push[0]) / implied < 1.5:
                yield Finding(
                    "force-size",
                    (hydro.dofs[j],),
                    None,
                    float(abs(abs(push[0]) / implied - 1)),
                    f"The {motion} force of the longest waves is {abs(push[0]) / implied:.3g} "
                    "times what the volume and the added mass imply.",
                    "Check the density, the length scale and the unit of the forces.",
                )
                return


def _phase(hydro: HydroData, dof: int, found: float, right: float) -> Finding:
    return Finding(
        "phase",
        (hydro.dofs[dof],),
        None,
        1.0,
        f"In the longest waves the force in {hydro.dofs[dof]} has a phase of {found:.0f}°, and it "
        f"must be near {right:+.0f}°.",
        "The files reverse the sign of time, an axis or the heading, as old releases of HAMS did. "
        "Solve again, or correct the sign.",
    )


def _mirrored_headings(hydro: HydroData) -> Iterator[Finding]:
    """Forces of mirrored headings that agree in size, as on a symmetric hull, must in sign too."""
    assert hydro.excitation is not None and hydro.headings is not None
    if (mirror := mirror_of(hydro)) is None:
        return
    force = hydro.excitation / travel(hydro, hydro.omega, hydro.headings)
    sums = (hydro.headings[:, None] + hydro.headings + 180) % 360 - 180
    oblique = np.abs(np.sin(np.radians(hydro.headings))) > 0.1
    port, starboard = np.nonzero(np.triu(np.abs(sums) < 0.01, 1) & oblique)
    own, image = force[:, starboard], force[:, port] @ mirror.forces.T
    size, turns = np.linalg.norm(own, axis=(0, 1)), is_rotation(hydro.dofs)
    real = size > 0.01 * np.where(turns, size[turns].max(initial=0), size[~turns].max(initial=0))
    alike = np.linalg.norm(np.abs(own) - np.abs(image), axis=(0, 1)) < 0.05 * size
    gap = np.linalg.norm(own - image, axis=(0, 1))
    if (wrong := real & alike & (gap > 0.5 * size)).any():
        names = tuple(hydro.dofs[k] for k in np.flatnonzero(wrong))
        yield Finding(
            "mirrored-headings",
            names,
            None,
            float((gap[wrong] / size[wrong]).max()),
            f"The hull is symmetric, but its wave forces in {', '.join(names)} do not mirror from "
            "port to starboard: they agree in size, and not in phase.",
            "One side was probably copied from the other with a wrong sign. Keep one side only.",
        )
