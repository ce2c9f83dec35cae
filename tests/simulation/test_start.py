"""Where and how fast a run starts."""

import inspect

import numpy as np
import pytest
from scipy.linalg import expm

import seasim
from seasim import Body, Joint
from tests.simulation.bodies.support import Y, chain, pendulum
from tests.support import toy_vessel, vessel_of

DRAG = seasim.QuadraticDrag([1e-12])


@pytest.mark.parametrize("forces", [[], [DRAG]])
@pytest.mark.parametrize("engine", ["state-space", "convolution"])
def test_a_first_velocity_starts_with_an_empty_memory(engine, forces):
    start = {"initial_position": 0.2, "initial_velocity": -0.7}
    run = seasim.simulate(toy_vessel(forces=forces), None, 20, 0.01, engine=engine, **start)
    A = np.array([[0, 1, 0, 0], [-1, 0, 0, -1 / 3], [0, 0, 0, 1], [0, 1, -1, -0.8]])
    expected = [(expm(A * t) @ [0.2, -0.7, 0, 0])[0] for t in run.time[::100]]
    assert run.position[::100, 0] == pytest.approx(
        expected, abs=1e-8 if engine == "state-space" else 4e-3
    )


@pytest.mark.parametrize("engine", ["state-space", "convolution"])
def test_an_exact_hull_starts_as_the_linear_one_does(engine):
    runs = [
        seasim.simulate(
            vessel_of("buoy", large_angles=x),
            None,
            20,
            0.02,
            initial_velocity={"heave": 1.0},
            engine=engine,
        )
        for x in (False, True)
    ]
    np.testing.assert_allclose(runs[0].position[:, 2], runs[1].position[:, 2], atol=1e-3)
    assert runs[1].velocity[0] == pytest.approx(np.eye(6)[2])


@pytest.mark.parametrize("large_angles", [False, True])
def test_a_joints_start_leaves_the_hull_and_the_other_joints_alone(large_angles):
    bodies = [Body("wire", 10, (0, 0, -7), (9, 9, 1)), Body("load", 500, (0, 0, -10), (50,) * 3)]
    joints = [
        Joint("hinge", [1, "wire"], (0, 0, -5), Y, name="top"),
        Joint("ball", ["wire", "load"], (0, 0, -9), name="hook"),
    ]
    vessel = vessel_of("buoy", bodies=bodies, joints=joints, large_angles=large_angles)
    start = {"initial_joints": {"top": 0.1}, "initial_velocity": {"top": 0.2}}
    stepper, run = (
        seasim.Stepper(vessel, dt=0.1, **start),
        seasim.simulate(vessel, None, 1, **start),
    )
    for position, velocity in (
        (run.position[0], run.velocity[0]),
        (stepper.position, stepper.velocity),
    ):
        assert position[:6] == pytest.approx(vessel.equilibrium[:6], abs=1e-9)
        assert velocity[[0, 4, 10, 16]] == pytest.approx([0, 0, 0.2, 0.2], abs=1e-6)
        assert position[12] == pytest.approx(-5 * (np.sin(0.1) if large_angles else 0.1), abs=1e-4)
    assert run.signals["hook.angle"][0] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize(
    "offset", [[0, 0, 0, 0, 0.5, 0], [-0.5, 0, 0, 0, 0.5, 0], [-0.4794, 0, 0.1224, 0, 0.5, 0]]
)
def test_an_offset_on_an_exact_hinge_keeps_its_turn(offset):
    start = seasim.simulate(pendulum(), None, 1, initial_position=offset).position[0]
    assert start == pytest.approx([-np.sin(0.5), 0, 1 - np.cos(0.5), 0, 0.5, 0])


@pytest.mark.parametrize("large_angles", [False, True])
@pytest.mark.parametrize(
    ("start", "words"),
    [
        ({"initial_position": [1, 0, 0, 0, 0.5, 0]}, "initial_position breaks.*the joint 'pivot'"),
        ({"initial_velocity": [0, 0, 0, 0, 1, 0]}, "initial_velocity breaks.*the joint 'pivot'"),
        ({"initial_velocity": {"arm.sway": 1}}, "cannot be met at arm.sway"),
        ({"initial_velocity": {"arm.pitch": 1, "pivot": 2}}, "cannot be met at"),
        ({"initial_velocity": [1, 2]}, "initial_velocity has shape"),
        ({"initial_joints": [0.3]}, "a value for each name"),
    ],
)
def test_a_start_that_cannot_be(start, words, large_angles):
    with pytest.raises(seasim.InputError, match=words):
        seasim.simulate(pendulum(large_angles=large_angles), None, 1, **start)


def test_a_stepper_of_exact_bodies_goes_back_and_takes_its_force():
    stepper, ends = (
        seasim.Stepper(chain(["hinge", "ball"]), dt=0.05, initial_joints={"j0": 7.0}),
        [],
    )
    saved = stepper.save_state()
    for _ in range(2):
        stepper.restore_state(saved)
        for k in range(100):
            stepper.step(np.sin(k / 9) * np.eye(12)[6])
        ends.append(stepper.position)
    assert np.array_equal(*ends)
    stepper = seasim.Stepper(pendulum(extra_damping=[0, 0, 0, 0, 8, 0]), dt=0.05)
    for _ in range(600):
        stepper.step([0, 0, 0, 0, 2 * 9.80665 * np.sin(1.0), 0])
    assert stepper.position[4] == pytest.approx(1.0, abs=1e-6)


def test_simulate_has_a_signature_of_its_own():
    assert "initial_velocity" in inspect.getfullargspec(seasim.simulate).kwonlyargs
    assert "__signature__" not in vars(seasim.simulate)
