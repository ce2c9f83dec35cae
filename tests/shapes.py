"""Closed meshes as (vertices, triangles), and their files."""

import struct

import numpy as np

from tests.support import example


def revolved(radii, heights, sides):
    """From the keel up, with the volume of the round body."""
    angle, step = np.linspace(0, 2 * np.pi, sides, endpoint=False, retstep=True)
    rings = np.outer(radii, np.exp(1j * angle)) * np.sqrt(step / np.sin(step))
    vertices = np.column_stack([rings.real.ravel(), rings.imag.ravel(), np.repeat(heights, sides)])
    a = np.arange(len(vertices) - sides)
    b = a - a % sides + (a + 1) % sides
    return vertices, np.hstack([[a, b, b + sides], [a, b + sides, a + sides]]).T


def sphere(radius, rings=40):
    angle = np.linspace(0, np.pi, rings + 1)
    return revolved(radius * np.sin(angle).round(15), -radius * np.cos(angle), 2 * rings)


BOX_FACES = np.array(
    [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
)


def box(x, y, z):
    vertices = np.array([[a, b, c] for a in x for b in y for c in z], float)
    return vertices, BOX_FACES[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3)


def _row(values):
    return " ".join(f"{value:.9g}" for value in values)


def ascii_stl(vertices, triangles):
    facets = (
        "facet normal 0 0 0\nouter loop\n"
        + "".join(f"vertex {_row(corner)}\n" for corner in corners)
        + "endloop\nendfacet\n"
        for corners in vertices[triangles]
    )
    return "solid hull\n" + "".join(facets) + "endsolid hull\n"


def binary_stl(vertices, triangles):
    facets = (struct.pack("<12fH", 0, 0, 0, *corners.ravel(), 0) for corners in vertices[triangles])
    return b"solid".ljust(80) + struct.pack("<I", len(triangles)) + b"".join(facets)


def obj(vertices, faces):
    rows = [f"v {_row(vertex)}" for vertex in vertices]
    return "\n".join(rows + ["f " + " ".join(f"{k + 1}//1" for k in face) for face in faces]) + "\n"


def gdf(panels, mirrors="0 0"):
    rows = "".join(_row(corner) + "\n" for corner in np.reshape(panels, (-1, 3)))
    return f"A hull\n2.0 9.80665 ULEN GRAV\n{mirrors} ISX ISY\n{len(panels)}\n{rows}"


def buoy(flare=2.5):
    """The example's, about its own origin, with a top that may widen."""
    angle = np.linspace(0, np.pi / 2, 15)
    radii, heights = [*2.5 * np.sin(angle), 2.5, flare, 0], [*-1.5 - 2.5 * np.cos(angle), 0.2, 3, 3]
    vertices, triangles = revolved(radii, heights, 24)
    return vertices - example("buoy").origins, triangles
