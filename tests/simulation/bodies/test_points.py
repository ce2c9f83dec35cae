"""Named points, and the mode shapes with which they move."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import seasim
from seasim import Joint, ModeShapes, Point
from tests.airy import wavenumbers
from tests.simulation.bodies.support import G, pendulum
from tests.simulation.views import View
from tests.support import example, from_response, relative_rms, shared, vessel_of, warned

TIME, PLACE = np.arange(0, 40, 0.05), np.array([40.0, -6, 9])
MOTION = np.sin(np.outer(TIME, [0.1, 0.2, 0.7, 0.5, 0.8, 0.3])) * [9, 5, 1, 0.3, 0.2, 1]


def by_axis(run, prefix):
    return np.column_stack([run.signals[prefix + axis] for axis in "xyz"])


@pytest.mark.parametrize("options", [{}, {"large_angles": True}, {"large_yaw": True}])
def test_a_point_of_a_hull_that_is_driven_far(options, tmp_path):
    vessel = vessel_of("ship", points=[Point("tip", PLACE)], **options)
    seasim.save(seasim.drive(vessel, None, TIME, MOTION), tmp_path / "a.h5")
    run, turn = seasim.load(tmp_path / "a.h5"), Rotation.from_euler("xyz", MOTION[:, 3:])
    expected = MOTION[:, :3] + turn.apply(PLACE) - PLACE
    for prefix, found in zip(("tip.", "tip.v", "tip.a"), run.at_point(PLACE), strict=True):
        np.testing.assert_allclose(by_axis(run, prefix), found, atol=1e-9)
        np.testing.assert_allclose(found[2:-2], expected[2:-2], atol=0.01)
        expected = np.gradient(found, TIME, axis=0)
    felt = turn.inv().apply(np.add(by_axis(run, "tip.a"), [0, 0, vessel.hydro.g]))
    np.testing.assert_allclose(by_axis(run, "tip.felt_"), felt, atol=1e-9)


def test_a_point_high_on_a_pitched_hull_drops():
    run = seasim.drive(vessel_of("ship"), None, [0, 1], [np.radians([0, 0, 0, 0, 8, 0])] * 2)
    assert run.at_point((0, 0, 150))[0][0] == pytest.approx([20.876, 0, -1.46], abs=1e-3)
    assert np.array_equal(run.at_point((0, 0, 150), body=1), run.at_point((0, 0, 150)))


@pytest.mark.parametrize("large_angles", [False, True])
def test_a_stored_result_finds_the_same_point_from_a_moved_reference(large_angles, tmp_path):
    sea, by, found = seasim.RegularWave(2, 9, 120), np.array([3.0, 2, -14]), []
    for shift in 0 * by, by:
        view = View("ship", reference=tuple(shift))
        vessel = seasim.Vessel(view.hydro, radiation=view.radiation, large_angles=large_angles)
        seasim.save(seasim.simulate(vessel, sea, 40, 0.1), path := tmp_path / f"{len(found)}.h5")
        found.append(seasim.load(path).at_point(PLACE - shift)[0])
    assert relative_rms(*found).max() < 1e-6


def test_an_accelerometer_on_a_pendulum_feels_nothing_sideways_at_its_centre_of_percussion():
    vessel = pendulum(
        points=[Point("sweet", (0, 0, -1.1), "arm"), Point("floor", (0, 0, -3), "ground")]
    )
    signals = seasim.simulate(vessel, None, 5, initial_joints={"pivot": 2.0}).signals
    assert np.abs(signals["sweet.felt_x"]).max() < 1e-9
    assert signals["sweet.felt_z"][0] == pytest.approx(G * np.cos(2.0))
    assert np.all(signals["floor.felt_z"] == G) and not signals["floor.z"].any()


@pytest.mark.parametrize(
    ("hull", "options"),
    [("ship", {}), ("ferry", {}), ("ferry", {"large_angles": True}), ("ship", {"large_yaw": True})],
)
def test_the_height_against_the_wave(hull, options):
    hydro, omega = example(hull), 2 * np.pi / 9
    vessel = seasim.Vessel(hydro, points=[Point("bow", PLACE)], **options)
    run = seasim.simulate(vessel, seasim.RegularWave(1, 9, 180, ramp=0), 60, 0.2)
    k, x = (
        wavenumbers(np.array([omega]), np.inf, hydro.g),
        PLACE[0] + run.signals["bow.x"] * vessel.large_yaw,
    )
    wave = np.cos(omega * run.time + k * (x + hydro.speed * run.time))
    np.testing.assert_allclose(run.signals["bow.z"] - run.signals["bow.relative"], wave, atol=3e-3)


def test_the_acceleration_of_a_point_needs_no_fine_rows():
    vessel, sea = vessel_of("ship", points=[Point("bow", PLACE)]), seasim.RegularWave(1, 9, 150)
    coarse, fine = (seasim.simulate(vessel, sea, 90, dt, channels=["roll"]) for dt in (1.0, 0.05))
    rate = np.gradient(fine.signals["bow.vz"], 0.05, edge_order=2)
    assert relative_rms(coarse.signals["bow.az"], rate[::20]) < 5e-3
    assert not coarse.forces and coarse.signal_units["bow.az"] == "m/s²"


STATIONS = np.linspace(-40, 40, 33)
BENDING = ModeShapes(STATIONS, np.column_stack([np.cos(STATIONS / 17), np.sin(STATIONS / 11)]))


def beam(**options):
    """Two modes of bending after the six rigid ones, and no radiation."""
    omega, sizes = np.linspace(0.2, 3, 8), np.array([1, 1, 1, 50, 500, 500, 0.4, 0.3]) * 1e6
    dofs = (*example("ship").dofs, "hog", "wriggle")
    hydro = from_response(
        omega,
        np.zeros((8, 8, 8)),
        np.diag(sizes),
        dofs=dofs,
        stiffness=sizes * [1, 1, 1, 1, 1, 1, 9, 30],
    )
    return seasim.Vessel(hydro, sizes, **options)


def press(x, n=8):
    return seasim.ConstantLoad(-1e4 * np.eye(n)[2], point=(x, 0, 0))


@pytest.mark.parametrize("large_angles", [False, True])
def test_a_load_bends_a_flexible_hull_and_its_points_follow(large_angles):
    vessel = beam(
        forces=[press(13)],
        mode_shapes=BENDING,
        points=[Point("end", (-31, 4, 2))],
        large_angles=large_angles,
    )
    shares = np.array([np.cos(13 / 17), np.sin(13 / 11)])
    assert vessel.equilibrium[6:] == pytest.approx(-1e4 * shares / [3.6e6, 9e6], rel=1e-3)
    run = seasim.simulate(vessel, None, 5, 0.02, initial_position=np.eye(8)[7] / 10)
    bent = run.position[:, 6:] @ [np.cos(31 / 17), np.sin(-31 / 11)]
    np.testing.assert_allclose(
        run.signals["end.z"] - run.at_point((-31, 4, 2))[0][:, 2], bent, atol=1e-4
    )


def test_a_line_and_a_joint_hold_a_flexible_hull_where_it_has_bent_to():
    line = seasim.MooringLine((13, 0, 0), (13, 0, -50), 49.99, 1e-3, 0, 5e8)
    stiffness = (
        beam(forces=[seasim.Mooring([line])], mode_shapes=BENDING).restoring - beam().restoring
    )
    assert stiffness[6, [2, 6]] == pytest.approx(
        1e7 * np.cos(13 / 17) ** np.array([1, 2]), rel=2e-3
    )
    for large_angles in False, True:
        held = {"joints": [Joint("ball", [1], (13, 0, 0))], "points": [Point("foot", (13, 0, 0))]}
        vessel = beam(mode_shapes=BENDING, large_angles=large_angles, **held)
        run = seasim.simulate(vessel, None, 5, initial_velocity={"hog": 0.1})
        assert np.abs(run.signals["foot.z"]).max() < 1e-4 * np.abs(run.position[:, 6]).max()


def test_a_load_on_a_flexible_hull_without_shapes_warns():
    vessel, words = warned(lambda: beam(forces=[press(13)]))
    assert "No shape is known for hog, wriggle, so 'load' moves as if" in words
    assert not vessel.equilibrium[6:].any()
    assert not warned(lambda: beam(forces=[press(13)], mode_shapes=BENDING))[1]


def test_shapes_over_a_plane():
    grid = np.array([[x, y, 0] for x in range(-40, 41, 10) for y in (-8, 0, 8)])
    twist = ModeShapes(grid, (grid[:, 0] * grid[:, 1] / 320)[:, None], modes=["wriggle"])
    assert twist.at(np.array([13, 5, 3])) == pytest.approx(np.array([[0, 0, 65 / 320]]), abs=2e-3)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"mode_shapes": BENDING, "forces": [press(45)]}, r"\(45, 0, 0\) is 5 m outside the table"),
        ({"mode_shapes": ModeShapes([0, 1], [[0], [1]])}, "has 1 mode shapes, but they are for 2"),
        ({"mode_shapes": replace(BENDING, modes=["hog", "heave"])}, "mode_shapes.*heave"),
        ({"mode_shapes": [BENDING, BENDING]}, "hog has two shapes"),
    ],
)
def test_shapes_that_do_not_suit(options, words):
    with pytest.raises(seasim.InputError, match=words):
        beam(**options)


def test_a_load_at_a_point_of_the_flexible_barge():
    folder = shared("awkward/flexible-barge")
    hydro, table = seasim.read(folder / "barge.1", rho=1000), np.loadtxt(folder / "modes.txt")
    shapes = seasim.read_mode_shapes(folder / "modes.txt", scale=80, offset=(-40, 0, 0))
    empty = seasim.RadiationModel(np.zeros((0, 0)), np.zeros((0, 10)), np.zeros((10, 0)))
    vessel = seasim.Vessel(hydro, radiation=empty, forces=[press(-20, 10)], mode_shapes=shapes)
    load = seasim.drive(vessel, None, [0, 1], np.zeros((2, 10))).forces["load"][0]
    assert load[6:] == pytest.approx(-1e4 * table[20, 1:])
