"""Compute the coefficients in ``scenarios/data`` with Capytaine 3.

    pip install ".[capytaine]"
    python scenarios/make_data.py [ship semisub buoy converter ferry turret array device]

The hulls are simple shapes defined here. Each floats freely in deep water, and its
rotations are about the origin, which lies amidships on the waterline.
"""

import itertools
import sys
from pathlib import Path

import capytaine as cpt
import numpy as np
import xarray as xr
from capytaine.post_pro.mean_drift_force import far_field_mean_drift_force
from scipy.linalg import block_diag

RHO, G = 1025.0, 9.81


def quad_mesh(quads):
    """A mesh from (panels, 4, 3) corners that run anticlockwise seen from the water."""
    corners = np.reshape(quads, (-1, 3))
    return cpt.Mesh(corners, np.arange(len(corners)).reshape(-1, 4).tolist())


def grid_quads(points):
    return np.stack([points[:-1, :-1], points[:-1, 1:], points[1:, 1:], points[1:, :-1]], axis=2)


def flat_lid(x, half_breadth, strips):
    """Panels inside the waterline, which remove the irregular frequencies."""
    y = np.outer(half_breadth, np.linspace(0.0, 1.0, strips + 1))
    return grid_quads(np.stack(np.broadcast_arrays(x[:, None], y, 0.0), axis=-1))


def mirrored(quads):
    return cpt.ReflectionSymmetricMesh(quad_mesh(quads), plane="xOz")


def ship(stations=71, strips=17):
    """120 m long, 20 m wide, 7 m draught, with a full stern and a finer bow."""
    along = np.linspace(-1.0, 1.0, stations)
    half_breadth = 10.0 * (1.0 - np.abs(along) ** np.where(along > 0, 2.5, 4.0))
    girth = np.linspace(0.0, 1.0, 400) * np.pi / 2
    section = np.stack([10.0 * np.sin(girth) ** 0.5, -7.0 * np.abs(np.cos(girth)) ** 0.5])
    arc = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(section)))])
    marks = arc[-1] * np.sin(np.linspace(0.0, 0.85, strips) * np.pi / 2) / np.sin(0.425 * np.pi)
    y, z = (np.interp(marks, arc, coordinate) for coordinate in section)
    z[-1] = 0.0
    x = 60.0 * along
    points = np.stack(np.broadcast_arrays(x[:, None], np.outer(half_breadth / 10, y), z), axis=-1)
    hull, lid = mirrored(grid_quads(points)), mirrored(flat_lid(x, half_breadth, 6))
    omega = np.concatenate([np.arange(0.05, 1.2, 0.025), np.arange(1.2, 2.51, 0.05)])
    return [body("ship", hull, lid, -0.5, (7.0, 30.0, 30.0))], omega


def turret():
    """The same hull, with its mean drift forces."""
    return ship(61, 13)[0], np.arange(0.1, 2.21, 0.05)


def ferry():
    """The same hull on a coarser mesh, solved under way in beam to head seas."""
    return ship(45, 10)[0], np.append(np.arange(0.15, 1.5, 0.05), np.arange(1.5, 2.45, 0.1))


def semisub():
    """Four 12.5 m square columns on two 80 m by 17.5 m pontoons, 20 m draught."""
    size = 2.5
    pontoon = itertools.product(range(-16, 16), range(8, 15), range(-8, -5))
    column_x = [*range(-14, -9), *range(9, 14)]
    cells = {*pontoon, *itertools.product(column_x, range(9, 14), range(-5, 0))}
    hull, lid = [], []
    for cell, axis, side in itertools.product(sorted(cells), range(3), (-1, 1)):
        normal, u, v = np.roll(np.eye(3, dtype=int), -axis, axis=0)
        if tuple(cell + side * normal) in cells:
            continue
        corner = cell + normal * (side > 0)
        quad = size * np.array([corner, corner + u, corner + u + v, corner + v])[::side]
        if axis == 2 and corner[2] == 0:
            lid.append(quad[::-1])
        else:
            hull.append(quad)
    omega = np.arange(0.05, 1.81, 0.025)
    return [body("semisub", mirrored(hull), mirrored(lid), 0.0, (28.0, 27.0, 33.0))], omega


def revolved(radius, z, sectors=28):
    around = np.linspace(np.pi, 0.0, sectors + 1)[:, None]
    points = np.broadcast_arrays(radius * np.cos(around), radius * np.sin(around), z)
    return mirrored(grid_quads(np.stack(points, axis=-1)))


def buoy():
    """A 5 m wide cylinder with a hemispherical bottom, 4 m draught."""
    angle = np.linspace(0.0, np.pi / 2, 15)
    radius = np.concatenate([2.5 * np.sin(angle), np.full(9, 2.5)])
    z = np.concatenate([-1.5 - 2.5 * np.cos(angle), np.linspace(-1.5, 0.0, 10)[1:]])
    hull, lid = revolved(radius, z), revolved(np.linspace(0.0, 2.5, 10), 0.0)
    return [body("buoy", hull, lid, -2.2, (1.5, 1.5, 1.7))], np.arange(0.1, 6.05, 0.1)


def converter():
    """The buoy above a submerged, neutrally buoyant sphere of radius 4 m, centred 12 m down."""
    angle = np.linspace(0.0, np.pi, 17)
    sphere = revolved(4 * np.sin(angle), -12 - 4 * np.cos(angle))
    return [*buoy()[0], body("sphere", sphere, None, -13.0, (2.5, 2.5, 2.5))], np.arange(
        0.1, 5.05, 0.1
    )


def heaving_device(name, x, y):
    """The buoy's shape at twice its size, on a coarser mesh, and free only to heave."""
    angle = np.linspace(0.0, np.pi / 2, 7)
    radius = np.concatenate([5.0 * np.sin(angle), np.full(3, 5.0)])
    z = np.concatenate([-3.0 - 5.0 * np.cos(angle), [-2.0, -1.0, 0.0]])
    hull, lid = (
        revolved(*outline, sectors=9).merged().translated((x, y, 0.0))
        for outline in ((radius, z), (np.linspace(0.0, 5.0, 4), 0.0))
    )
    mass, dofs = RHO * hull.volume, cpt.rigid_body_dofs(only=["Heave"])
    floating = cpt.FloatingBody(
        hull, dofs, lid_mesh=lid, center_of_mass=(x, y, -4.4), mass=mass, name=name
    )
    return floating, [[mass]]


def device():
    """One device of the array, alone in the sea."""
    return [heaving_device("device", 0.0, 0.0)], np.arange(0.1, 2.41, 0.025)


def array():
    """Three rows of three devices, 30 m apart. The first row meets a head sea first."""
    places = itertools.product((30.0, 0.0, -30.0), repeat=2)
    return [heaving_device(f"buoy{k}", *xy) for k, xy in enumerate(places, 1)], device()[1]


def body(name, hull, lid, gravity_z, radii):
    """A freely floating body, and its mass matrix about the origin."""
    mass, centre = RHO * hull.volume, (hull.center_of_buoyancy[0], 0.0, gravity_z)
    dofs = cpt.rigid_body_dofs(rotation_center=(0.0, 0.0, 0.0))
    floating = cpt.FloatingBody(
        hull, dofs, lid_mesh=lid, center_of_mass=centre, mass=mass, name=name
    )
    # Capytaine assumes a solid of uniform density; a real hull has its own radii of gyration.
    to_gravity = np.hstack([np.eye(3), np.cross(centre, np.eye(3))])
    return floating, mass * (to_gravity.T @ to_gravity + np.diag([0, 0, 0, *np.square(radii)]))


def remembering(build):
    """At speed, Capytaine builds the same matrices again for each problem at a wave number."""
    kept = {}

    def cached(*meshes, **options):
        if (key := options["wavenumber"]) not in kept:
            if len(kept) == 8:
                kept.pop(next(iter(kept)))
            kept[key] = build(*meshes, **options)
        return kept[key]

    return cached


def drift_forces(solver, whole, cases, dataset):
    """The drift depends on the motions, so the roll needs its viscous damping."""
    cases = cases | {"omega": cases["omega"][:-1], "theta": np.radians(np.arange(-4, 365))}
    far = solver.fill_dataset(xr.Dataset(coords=cases), whole, progress_bar=False)
    far["inertia_matrix"] = dataset["inertia_matrix"]
    viscous = far["inertia_matrix"].copy(data=np.diag([0, 0, 0, 5e7, 0, 0]))
    drift = far_field_mean_drift_force(cpt.post_pro.rao(far, dissipation=viscous), far)
    return drift.reset_coords(drop=True)


def solve(shape):
    bodies, omega = shape()
    floating, inertias = zip(*bodies, strict=True)
    whole = sum(floating[1:], start=floating[0])
    cases = {
        "omega": [*np.round(omega, 6), np.inf],
        "wave_direction": np.radians(np.arange(0, 181, 15)),
        "radiating_dof": list(whole.dofs),
        "rho": RHO,
        "g": G,
    }
    solver = cpt.BEMSolver()
    if shape is ferry:
        solver.engine.build_fullK_matrix = remembering(solver.engine.build_fullK_matrix)
        solver.engine.build_matrices = remembering(solver.engine.build_matrices)
        cases |= {"omega": np.round(omega, 6), "forward_speed": [3.0, 6.0]}
        cases["wave_direction"] = np.radians([90, 120, 150, 180])
    dataset = solver.fill_dataset(xr.Dataset(coords=cases), whole, progress_bar=False)
    dataset["inertia_matrix"] = dataset["inertia_matrix"].copy(data=block_diag(*inertias))
    if shape is turret:
        dataset = dataset.merge(drift_forces(solver, whole, cases, dataset), join="left")
    dataset = dataset.drop_vars(["diffraction_force", "Froude_Krylov_force"])
    cpt.export_dataset(Path(__file__).parent / "data" / f"{shape.__name__}.nc", dataset)


if __name__ == "__main__":
    for hull_shape in (buoy, converter, ship, ferry, turret, semisub, device, array):
        if hull_shape.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            solve(hull_shape)
