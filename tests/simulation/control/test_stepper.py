"""A `Stepper`'s signals, commands and result."""

from unittest import mock

import numpy as np
import pytest

import seasim
from seasim import Joint, Point, PowerTakeOff
from seasim.simulation import logbook
from tests.simulation.bodies.support import pendulum
from tests.support import relative_rms, vessel_of, warned

SEA = seasim.Jonswap(1, 7, heading=30, seed=3)
HINGED = {
    "joints": [Joint("hinge", [1], (-8, 0, 2), (0, 1, 0), name="pin")],
    "points": [Point("tip", (2, 0, 1))],
}
KINDS = [{}, HINGED, HINGED | {"large_angles": True}]


def buoy(damping=3e4, **options):
    return vessel_of("buoy", forces=[PowerTakeOff("heave", damping)], **options)


def advanced(stepper, steps, **given):
    for _ in range(steps):
        stepper.step(**given)
    return stepper


@pytest.mark.parametrize("options", KINDS)
def test_its_result_and_its_signals_are_those_of_simulate(options):
    expected = seasim.simulate(buoy(**options), SEA, 110, 0.05)
    stepper = advanced(seasim.Stepper(buoy(**options), SEA, 0.05, duration=110), 2200)
    found = stepper.result()
    assert list(found.signals) == list(stepper.signals) == list(expected.signals)
    for field in "time", "elevation", "position", "velocity":
        np.testing.assert_allclose(getattr(found, field), getattr(expected, field), atol=2e-3)
    for name, values in expected.signals.items():
        near = 2e-3 * np.abs(values).max() + 1e-6
        np.testing.assert_allclose(found.signals[name], values, atol=near, err_msg=name)
        assert stepper.signals[name] == pytest.approx(found.signals[name][-1], abs=1e-3 * near)


@pytest.mark.parametrize("options", KINDS)
def test_a_commanded_damping_holds_and_is_the_take_offs_own(options):
    expected = advanced(seasim.Stepper(buoy(**options), SEA, 0.02), 2000).result()
    stepper = seasim.Stepper(buoy(1e3, **options), SEA, 0.02)
    stepper.step(commands={"pto.damping": 3e4})
    found = advanced(stepper, 1999).result()
    assert relative_rms(found.signals["pto.power"], expected.signals["pto.power"]) < 1e-3


@pytest.mark.parametrize("large_angles", [False, True])
@pytest.mark.parametrize("way", ["force", "motion", "input"])
def test_a_force_acts_at_once_and_shows_in_the_joint(large_angles, way):
    vessel = pendulum(
        large_angles=large_angles, forces=[PowerTakeOff("pivot")], points=[Point("bob", (0, 0, -1))]
    )
    stepper = seasim.Stepper(vessel, None, 1e-3)
    given = {
        "force": {"force": 0.44 * np.eye(6)[4]},
        "motion": {"commands": {"arm.pitch.force": 0.44}},
        "input": {"commands": {"pto.force": 0.44}},
    }
    stepper.step(**given[way])
    assert stepper.velocity[4] == pytest.approx(0.44 / 2.2 * 1e-3, rel=1e-4)
    assert stepper.signals["bob.ax"] == pytest.approx(-0.2, rel=1e-4)
    assert stepper.signals["pivot.force_x"] == pytest.approx(-0.4, rel=1e-4)


@pytest.mark.parametrize("options", KINDS)
def test_the_result_and_the_commands_go_back_with_the_state(options):
    stepper, other = (seasim.Stepper(buoy(**options), SEA, 0.05) for _ in "ab")
    stepper.step(commands={"pto.force": 1e3, "pitch.force": 2e3})
    saved, signals = advanced(stepper, 1022).save_state(), stepper.signals
    expected = advanced(stepper, 60).result()
    advanced(stepper, 1100, commands={"pto.force": 0, "pitch.force": 0}).restore_state(saved)
    assert stepper.result().time.size == 1024
    np.testing.assert_allclose(
        advanced(stepper, 60).result().position, expected.position, atol=1e-12
    )
    other.restore_state(saved)
    assert other.signals["pto.force"] == pytest.approx(signals["pto.force"])
    found = advanced(other, 60).result()
    np.testing.assert_allclose(found.time, expected.time[1023:])
    np.testing.assert_allclose(found.position, expected.position[1023:], atol=1e-12)


def test_a_long_run_keeps_its_last_steps_and_says_so():
    with mock.patch.object(logbook, "_MOST_VALUES", 40_000):
        stepper = advanced(seasim.Stepper(buoy(), SEA, 0.05), 5000)
    result, words = warned(stepper.result)
    assert "keeps only its last steps" in words and 1024 < result.time.size < 2100
    assert result.time[-1] == pytest.approx(250) and np.all(result.position[-1] == stepper.position)


def hold(time, measured, commands, state, parameters):
    commands[0] = 1.0


@pytest.mark.parametrize(
    ("commands", "words"),
    [
        ({"pto.forse": 1}, "Did you mean 'pto.force'"),
        ({"pto.force": np.nan}, "The command 'pto.force'"),
        ({"pto.damping": 1}, "'controller' commands 'pto.damping'"),
        ([1], "a value for each name"),
    ],
)
def test_a_command_that_is_refused_takes_no_step(commands, words):
    stepper = seasim.Stepper(
        buoy(controllers=[seasim.Controller(hold, [], ["pto.damping"], 1)]), SEA, 0.1
    )
    with pytest.raises(seasim.InputError, match=words):
        stepper.step(commands=commands)
    assert stepper.time == 0 and "pto.damping" not in stepper.inputs
