"""Compute the coefficients in ``scenarios/data`` with Capytaine 3.

    pip install ".[capytaine]"
    python scenarios/make_data.py [ship] [semisub] [buoy]

The hulls are simple shapes defined here. Each floats freely in deep water, and its
rotations are about the origin, which lies amidships on the waterline.
"""

import itertools
import sys
from pathlib import Path

import capytaine as cpt
import numpy as np
import xarray as xr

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


def ship():
    """120 m long, 20 m wide, 7 m draught, with a full stern and a finer bow."""
    along = np.linspace(-1.0, 1.0, 71)
    half_breadth = 10.0 * (1.0 - np.abs(along) ** np.where(along > 0, 2.5, 4.0))
    girth = np.linspace(0.0, 1.0, 400) * np.pi / 2
    section = np.stack([10.0 * np.sin(girth) ** 0.5, -7.0 * np.abs(np.cos(girth)) ** 0.5])
    arc = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(section)))])
    stations = arc[-1] * np.sin(np.linspace(0.0, 0.85, 17) * np.pi / 2) / np.sin(0.425 * np.pi)
    y, z = (np.interp(stations, arc, coordinate) for coordinate in section)
    z[-1] = 0.0
    x = 60.0 * along
    points = np.stack(np.broadcast_arrays(x[:, None], np.outer(half_breadth / 10, y), z), axis=-1)
    hull, lid = mirrored(grid_quads(points)), mirrored(flat_lid(x, half_breadth, 6))
    omega = np.concatenate([np.arange(0.05, 1.2, 0.025), np.arange(1.2, 2.51, 0.05)])
    return hull, lid, -0.5, (7.0, 30.0, 30.0), omega, np.arange(0, 181, 15)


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
    return mirrored(hull), mirrored(lid), 0.0, (28.0, 27.0, 33.0), omega, np.arange(0, 181, 15)


def buoy():
    """A 5 m wide cylinder with a hemispherical bottom, 4 m draught."""
    angle = np.linspace(0.0, np.pi / 2, 15)
    radius = np.concatenate([2.5 * np.sin(angle), np.full(9, 2.5)])
    z = np.concatenate([-1.5 - 2.5 * np.cos(angle), np.linspace(-1.5, 0.0, 10)[1:]])
    around = np.linspace(np.pi, 0.0, 29)[:, None]

    def revolved(radius, z):
        points = np.broadcast_arrays(radius * np.cos(around), radius * np.sin(around), z)
        return mirrored(grid_quads(np.stack(points, axis=-1)))

    hull, lid = revolved(radius, z), revolved(np.linspace(0.0, 2.5, 10), 0.0)
    return hull, lid, -2.2, (1.5, 1.5, 1.7), np.arange(0.1, 6.05, 0.1), np.arange(0, 181, 15)


def solve(shape):
    hull, lid, gravity_z, radii, omega, headings = shape()
    mass = RHO * hull.volume
    body = cpt.FloatingBody(
        hull,
        cpt.rigid_body_dofs(rotation_center=(0.0, 0.0, 0.0)),
        lid_mesh=lid,
        center_of_mass=(hull.center_of_buoyancy[0], 0.0, gravity_z),
        mass=mass,
        name=shape.__name__,
    )
    cases = {
        "omega": [*np.round(omega, 6), np.inf],
        "wave_direction": np.radians(headings),
        "radiating_dof": list(body.dofs),
        "rho": RHO,
        "g": G,
    }
    dataset = cpt.BEMSolver().fill_dataset(xr.Dataset(coords=cases), body, progress_bar=False)
    # Capytaine assumes a solid of uniform density; a real hull has its own radii of gyration.
    to_gravity = np.hstack([np.eye(3), np.cross(body.center_of_mass, np.eye(3))])
    inertia = mass * (to_gravity.T @ to_gravity + np.diag([0.0, 0.0, 0.0, *np.square(radii)]))
    dataset["inertia_matrix"] = dataset["inertia_matrix"].copy(data=inertia)
    dataset = dataset.drop_vars(["diffraction_force", "Froude_Krylov_force"])
    cpt.export_dataset(Path(__file__).parent / "data" / f"{shape.__name__}.nc", dataset)


if __name__ == "__main__":
    for hull_shape in (buoy, ship, semisub):
        if hull_shape.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            solve(hull_shape)
