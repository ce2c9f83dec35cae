"""Dry mechanisms, and measures of them that are written apart from the product's own."""

import numpy as np
from scipy.spatial.transform import Rotation

import seasim
from seasim import Body, Joint

G = 9.80665
Y = (0, 1, 0)
SKEW = np.array([[0.09, 0.01, -0.02], [0.01, 0.12, 0.015], [-0.02, 0.015, 0.07]])


def dry(bodies, joints, **options):
    return seasim.Vessel(None, bodies=bodies, joints=joints, **{"large_angles": True} | options)


def pendulum(centre=(0, 0, -1), **options):
    """Of 2 kg on a hinge at the origin, about which its inertia is 2.2 kg m²."""
    arm = Body("arm", 2.0, centre, (0.1, 0.2, 0.15))
    return dry([arm], [Joint("hinge", ["arm"], (0, 0, 0), Y, name="pivot")], **options)


def chain(kinds, **options):
    """Lopsided links that hang from one another by joints on skew axes."""
    centres = [(0.1, 0.05, -0.5), (0.25, -0.1, -1.4), (0.1, 0.1, -2.3)]
    points = [(0, 0, 0), (0.1, 0, -1), (0.2, 0, -1.9)]
    axes = [(0.3, 1, 0.2), (1, 0.4, -0.3), (0.2, -0.5, 1)]
    bodies = [Body(f"b{k}", 1.0 + k, centres[k], SKEW * (1 + k)) for k in range(len(kinds))]
    joints = []
    for k, kind in enumerate(kinds):
        axis = [axes[k], np.cross(axes[k], [0.1, 0.2, 1])] if kind == "universal" else axes[k]
        joints.append(Joint(kind, [f"b{k - 1}", f"b{k}"][k == 0 :], points[k], axis, name=f"j{k}"))
    return dry(bodies, joints, **options)


def four_bar(crank=0.4, coupler_end=(1.1, 0, -0.9), **options):
    """A closed loop of four parallel hinges, and so three redundant constraints."""
    corners = np.array([(0, 0, 0), (0, 0, -crank), coupler_end, (1, 0, 0)], float)
    names = ["crank", "coupler", "rocker"]
    bodies = [
        Body(name, 1.0 + k, corners[k : k + 2].mean(axis=0), (0.05, 0.03 * (1 + k), 0.05))
        for k, name in enumerate(names)
    ]
    pairs = [["crank"], names[:2], names[1:], ["rocker"]]
    joints = [
        Joint("hinge", two, x, Y, name=n) for two, x, n in zip(pairs, corners, "abcd", strict=True)
    ]
    return dry(bodies, joints, **options)


def turns(run, k=0):
    return Rotation.from_euler("xyz", run.position[:, 6 * k + 3 : 6 * k + 6])


def spins(run, k=0):
    """In the body's own axes, from the rates of its Euler angles."""
    (roll, pitch, _), (p, q, r) = (
        x[:, 6 * k + 3 : 6 * k + 6].T for x in (run.position, run.velocity)
    )
    level = r * np.cos(pitch)
    return np.column_stack(
        [
            p - r * np.sin(pitch),
            q * np.cos(roll) + level * np.sin(roll),
            level * np.cos(roll) - q * np.sin(roll),
        ]
    )


def energy(vessel, run):
    """J above that of the equilibrium, for a vessel of bodies alone."""
    total = 0.0
    for k, body in enumerate(vessel.bodies):
        spin, velocity = spins(run, k), run.velocity[:, 6 * k : 6 * k + 3]
        total += body.mass * G * (run.position[:, 6 * k + 2] - vessel.equilibrium[6 * k + 2])
        total += body.mass * np.sum(velocity**2, axis=1) / 2
        total += np.einsum("ti,ij,tj->t", spin, body.inertia, spin) / 2
    return total
