"""Masses, inertias and periods that no hull of this size could have."""

from collections.abc import Iterator

import numpy as np

from seasim.arrays import Array
from seasim.hydro.data import SEA_WATER
from seasim.hydro.dofs import RIGID
from seasim.hydro.frames import BodyFrame, body_frames
from seasim.memo import once_for_each
from seasim.simulation.model.vessel import Vessel
from seasim.simulation.theory_limits.breach import Breach

# Over the mass of the water that the hull displaces or, if that is not known, carries along.
_MASSES = 0.01, 100.0
# Over the cube root of the volume. A slender hull's least radius is about 0.15, a turbine's 2.
_RADII = 0.06, 20.0
# Over √(size/g). Heave on tendons takes about 1, and a spar or a flap about 25.
_LONGEST_PERIOD = 80.0
_SHORTEST_PERIOD = 0.8
_FALLING = 1e-3  # of g
_OFF_DRAUGHT = 0.05  # of the size


def water_mass(vessel: Vessel, frame: BodyFrame) -> float:
    """kg that the body displaces, or else about as many; zero if nothing tells."""
    hydro = vessel.hydro
    if volume := vessel.volume[hydro.bodies.index(frame.name)]:
        return float(volume * (hydro.rho or SEA_WATER))
    sliding = frame.of(RIGID[:3])
    return float(np.median(np.abs(hydro.added_mass[0, sliding, sliding]))) if sliding else 0.0


def hull_size(vessel: Vessel, frame: BodyFrame) -> float:
    """m: the side of a cube of its volume; zero if nothing tells."""
    return float(np.cbrt(water_mass(vessel, frame) / (vessel.hydro.rho or SEA_WATER)))


def has_waterplane(vessel: Vessel, frame: BodyFrame) -> bool:
    if "heave" not in frame.indices:
        return False
    k = frame.indices["heave"]
    weight = vessel.hydro.g * water_mass(vessel, frame)
    return bool(vessel.hydrostatics[k, k] * hull_size(vessel, frame) > 1e-5 * weight > 0)


@once_for_each
def hull_breaches(vessel: Vessel) -> tuple[Breach, ...]:
    found: list[Breach] = []
    for frame in body_frames(vessel.hydro):
        if water_mass(vessel, frame):
            # A wrong mass makes the radii and the periods wrong too, and is the cause to name.
            found += [*_mass(vessel, frame)] or [*_radii(vessel, frame)] or _periods(vessel, frame)
            found += _draught(vessel, frame)
    return (*found, *_falling(vessel))


def _falling(vessel: Vessel) -> Iterator[Breach]:
    """A `Body` that accelerates even at the equilibrium."""
    assembly = vessel.assembly
    if not assembly.bodies or vessel.is_opaque:
        return
    acceleration = np.abs(vessel.acceleration_at_rest) * assembly.lengths
    for frame in map(assembly.of_body, assembly.bodies):
        if acceleration[frame.six].max() > _FALLING * vessel.hydro.g:
            joints = " and ".join(joint.label for joint in assembly.joints_on(frame))
            linear = " If it should swing to rest, set large_angles." * (
                bool(joints) and not assembly.exact
            )
            yield Breach(
                f"Nothing holds {frame.label} against its steady loads: it is left loose"
                + (f" on {joints}." if joints else ", with no joint."),
                f"Unless it is meant to fall, add a joint, a spring or buoyancy. Draw a floating "
                f"body where it floats.{linear}",
            )
            return


def _draught(vessel: Vessel, frame: BodyFrame) -> Iterator[Breach]:
    """With a mesh, members or a `Body`, a hull floats where the weight puts it."""
    by_weight = frame.name in vessel.buoyed or not vessel.hydro.added_mass.any()
    if not (by_weight or (vessel.assembly.bodies and has_waterplane(vessel, frame))):
        return
    rise = frame.motion_at(frame.pivot, vessel.n)[2] @ vessel.equilibrium
    if abs(rise) > _OFF_DRAUGHT * hull_size(vessel, frame):
        yield Breach(
            f"At rest {frame.label} floats {abs(rise):.3g} m {'higher' if rise > 0 else 'deeper'} "
            "than it was drawn, so its linear coefficients are of another draught.",
            "Check the mass, the loads, and the place of the mesh or the members.",
        )


def _moves(vessel: Vessel, frame: BodyFrame, motions: tuple[str, ...]) -> list[int]:
    return [k for k in frame.of(motions) if vessel.free[k].any()]


def _mass(vessel: Vessel, frame: BodyFrame) -> Iterator[Breach]:
    water = water_mass(vessel, frame)
    for k in _moves(vessel, frame, RIGID[:3]):
        mass = vessel.mass[k, k]
        if not _MASSES[0] < mass / water < _MASSES[1]:
            slip = "tonnes" if mass < water else "grams, or for a hull of another scale"
            yield Breach(
                f"The mass of {frame.label} is {mass:.4g} kg, but it displaces about "
                f"{water:.2g} kg.",
                f"Is it in {slip}? Give it in kg.",
                impossible=True,
            )
            return


def radii_of_gyration(vessel: Vessel, frame: BodyFrame) -> dict[int, float]:
    """m, by the index of each rotation; none if no translation gives the body's mass."""
    if not (sliding := frame.of(RIGID[:3])):
        return {}
    mass = vessel.mass
    # Less what the centre of gravity's distance from the reference point adds.
    central = mass - mass[:, sliding] @ np.linalg.solve(
        mass[np.ix_(sliding, sliding)], mass[sliding]
    )
    return {k: np.sqrt(central[k, k] / mass[sliding[0], sliding[0]]) for k in frame.of(RIGID[3:])}


def _radii(vessel: Vessel, frame: BodyFrame) -> Iterator[Breach]:
    size = hull_size(vessel, frame)
    every = radii_of_gyration(vessel, frame)
    radii = {vessel.dofs[k]: every[k] for k in _moves(vessel, frame, RIGID[3:]) if k in every}
    small = {name: radius for name, radius in radii.items() if radius < _RADII[0] * size}
    large = {name: radius for name, radius in radii.items() if radius > _RADII[1] * size}
    for wrong, slip in (
        (small, "Is the inertia in t m², or are the radii fractions of the beam and the length?"),
        (large, "Are the radii squared or in mm, or is an inertia given as a radius?"),
    ):
        if wrong:
            listed = ", ".join(f"{radius:.3g} m in {name}" for name, radius in wrong.items())
            yield Breach(
                f"The radius of gyration is {listed}, for a hull of {size**3:.3g} m³.",
                f"{slip} Give kg m², or m.",
            )


def _periods(vessel: Vessel, frame: BodyFrame) -> list[Breach]:
    if not has_waterplane(vessel, frame):
        return []
    size = hull_size(vessel, frame)
    unit, found = np.sqrt(size / vessel.hydro.g), []
    hydrostatic, whole = (
        _upright_squares(vessel, frame, c) for c in (vessel.hydrostatics, vessel.restoring)
    )
    if hydrostatic.max() > (2 * np.pi / (_SHORTEST_PERIOD * unit)) ** 2:
        found.append(
            Breach(
                f"The hydrostatics give {frame.label} a period of "
                f"{2 * np.pi / np.sqrt(hydrostatic.max()):.3g} s, too short for {size**3:.3g} m³.",
                "Is the stiffness in other units, or of a larger hull? Give N/m and N m/rad.",
            )
        )
    upright = _moves(vessel, frame, ("heave", "roll", "pitch"))
    slowest = np.sort(whole)[::-1][len(upright) - 1] if upright else np.inf
    independent = len(upright) == np.linalg.matrix_rank(vessel.free[upright]) if upright else False
    if independent and 0 < slowest < (2 * np.pi / (_LONGEST_PERIOD * unit)) ** 2:
        found.append(
            Breach(
                f"In heave, roll or pitch {frame.label} has a period of "
                f"{2 * np.pi / np.sqrt(slowest):.3g} s, too long for {size**3:.3g} m³.",
                "Is the stiffness in kN or per degree, or the centre of gravity too high?",
            )
        )
    return found


def _upright_squares(vessel: Vessel, frame: BodyFrame, stiffness: Array) -> Array:
    """Squared natural frequencies by the heave, roll and pitch terms alone, about the pivot."""
    at_pivot = frame.motion_at(frame.pivot, vessel.n)
    upright = np.linalg.pinv(at_pivot)[:, 2:5] @ at_pivot[2:5]
    return np.linalg.eigvals(vessel.per_inertia @ upright.T @ stiffness @ upright).real
