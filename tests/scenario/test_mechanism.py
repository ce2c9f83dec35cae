"""Bodies, joints, points, mode shapes and starts, from a scenario and its tables."""

import numpy as np
import pytest

import seasim
from seasim.scenario.case import load_case, simulate_options
from tests.support import warned

CRANE = """
[vessel]
large_angles = true

[[bodies]]
name = "trolley"
mass = 30
centre_of_gravity = [0, 0, 0]

[[bodies]]
name = "load"
mass = 10
centre_of_gravity = [0, 0, -2]

[[joints]]
name = "rail"
type = "slider"
bodies = ["trolley"]
axis = [1, 0, 0]

[[joints]]
name = "hook"
type = "hinge"
bodies = ["trolley", "load"]
axis = [0, 1, 0]

[[points]]
name = "tip"
place = [0, 0, -3]
body = "load"

[simulation]
duration = 5.0
initial_joints = { rail = 0.5, hook = 60.0 }
initial_velocity = { rail = 0.2, hook = 30.0 }
"""


def test_a_start_is_in_metres_and_degrees_and_a_crane_keeps_its_momentum(scenario):
    case = load_case(scenario(CRANE))
    run = seasim.simulate(case.vessel, case.sea, **simulate_options(case))
    assert run.signals["tip.x"][0] == pytest.approx(0.5 - 3 * np.sin(np.pi / 3))
    momentum = 40 * 0.2 - 10 * 2 * np.cos(np.pi / 3) * np.pi / 6
    np.testing.assert_allclose(run.velocity[:, [0, 6]] @ [30, 10], momentum, rtol=1e-4)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('body = "load"', 'body = "lode"', r"\[points\].*lode.*load"),
        ('["trolley", "load"]', '["trolley", "lode"]', r"\[joints\].*lode.*load"),
        ('name = "load"', 'name = "trolley"', r"\[bodies\].*Two bodies are named"),
        ("hook = 60.0", "hock = 60.0", "no joint is named 'hock'.*hook"),
    ],
)
def test_a_slip_is_found_in_its_own_table(scenario, old, new, words):
    with pytest.raises(seasim.InputError, match=words):
        case = load_case(scenario(CRANE.replace(old, new)))
        seasim.simulate(case.vessel, case.sea, **simulate_options(case))


def test_a_table_of_mode_shapes(tmp_path):
    path = tmp_path / "shapes.csv"
    path.write_text("hog;x (cm);sag.y;sag.z;Remarks\n1,5;-400;0,25;2;aft\n-1;600;0;3;bow\n")
    shapes, words = warned(lambda: seasim.read_mode_shapes(path, scale=2, offset=(1, 0, -1)))
    assert shapes.modes == ("hog", "sag") and "Remarks holds no number" in words
    assert shapes.places.tolist() == [[-7, 0, -1], [13, 0, -1]]
    assert shapes.displacements.tolist() == [[[0, 0, 1.5], [0, 0.25, 2]], [[0, 0, -1], [0, 0, 3]]]
