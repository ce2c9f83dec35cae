"""Files of meshes, and the checks of a mesh."""

import numpy as np
import pytest

import seasim
from seasim.formats.meshes import read_mesh
from tests import shapes
from tests.support import shared, warned

VERTICES, TRIANGLES = BOX = shapes.box([-5, 5], [-2, 2], [-3, 1])
QUARTER = shapes.box([0, 5], [0, 2], [-3, 1])[0][shapes.BOX_FACES[[1, 3, 4, 5]]]
FILES = {
    "text.stl": shapes.ascii_stl(*BOX),
    "binary.STL": shapes.binary_stl(*BOX),
    "quads.obj": shapes.obj(VERTICES, shapes.BOX_FACES),
    "from the end.obj": shapes.obj(VERTICES, TRIANGLES - 9),
    "whole.gdf": shapes.gdf(VERTICES[shapes.BOX_FACES]),
    "quarter.gdf": shapes.gdf(QUARTER, "1 1"),
}


def read(tmp_path, name, content):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_mesh(tmp_path / name)


@pytest.mark.parametrize("name", FILES)
def test_each_format_gives_the_box(tmp_path, name):
    mesh, said = warned(lambda: read(tmp_path, name, FILES[name]))
    volume, centre, stiffness = mesh.hydrostatics(np.zeros(3))
    assert [volume, *centre] == pytest.approx([120, 0, 0, -1.5])
    assert np.diag(stiffness)[2:5] == pytest.approx([40, 160 / 3 - 180, 1000 / 3 - 180])
    assert not said


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.stl", FILES["text.stl"][:-60], "a.stl"),
        ("a.stl", FILES["binary.STL"][:-60], "a.stl"),
        ("a.stl", FILES["text.stl"].replace("-5 -2 1", "-5 -2,5 1"), "line 5: a vertex needs"),
        ("a.obj", FILES["quads.obj"] + "f 1 2 9\n", "line 15: a face needs"),
        ("a.obj", "v 0 0 0\n", "no triangles"),
        ("a.gdf", FILES["whole.gdf"][:-30], "counts 6 panels, but 4.9"),
        ("a.gdf", FILES["whole.gdf"].replace("\n6\n", "\n6 1\n"), "low-order"),
        ("a.gdf", shapes.gdf(QUARTER[:3], "1 1"), "gap of 40 m².*add the topsides"),
        ("a.obj", shapes.obj(VERTICES, shapes.BOX_FACES[2:]), "a.obj: The mesh is not closed"),
        ("a.obj", shapes.obj(VERTICES, [*TRIANGLES[1:], TRIANGLES[0, ::-1]]), "normals point in"),
        ("a.ply", "ply", "must end in"),
    ],
)
def test_a_bad_mesh_is_refused(tmp_path, name, content, words):
    with pytest.raises(seasim.InputError, match=words):
        read(tmp_path, name, content)


def test_a_mesh_that_is_inside_out_is_turned_but_one_that_is_half_so_is_refused():
    force, said = warned(lambda: seasim.HullPressure((VERTICES, TRIANGLES[:, ::-1])))
    assert force.mesh.hydrostatics(np.zeros(3))[0] == pytest.approx(120)
    assert "turned round" in said
    both = np.vstack([VERTICES, VERTICES / 2 + 20]), np.vstack([TRIANGLES, TRIANGLES[:, ::-1] + 8])
    with pytest.raises(seasim.InputError, match="One part of the mesh faces inwards"):
        seasim.HullPressure(both)


def test_a_vertex_along_an_edge_is_no_gap():
    (a, b, c), vertices = (
        TRIANGLES[0],
        np.vstack([VERTICES, VERTICES[TRIANGLES[0, :2]].mean(axis=0)]),
    )
    force = seasim.HullPressure((vertices, [[a, 8, c], [8, b, c], *TRIANGLES[1:]]))
    assert force.mesh.hydrostatics(np.zeros(3))[0] == pytest.approx(120)


def test_the_flap_of_wec_sim():
    mesh = read_mesh(shared("platforms/nonlinear/oswec/flap.stl"))
    lowered = type(mesh)(mesh.vertices - [0, 0, 3.9], mesh.triangles)
    assert lowered.hydrostatics(np.zeros(3))[0] == pytest.approx(0.978 * 297.376, rel=2e-3)
