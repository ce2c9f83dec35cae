"""Under way every motion stays free, and the ship is held on course only softly."""

import numpy as np
import pytest
from scipy.interpolate import CubicSpline

import seasim
from seasim.hydro import move_reference
from seasim.seakeeping import wave_responses
from tests.support import example, relative_rms, warned

ROLL = [0, 0, 0, 5e7, 0, 0]


def ferry(by=(0, 0, 0), speed=6, **options):
    return seasim.Vessel(
        move_reference(example("ferry").at_speed(speed), by), extra_damping=ROLL, **options
    )


@pytest.mark.parametrize(("speed", "by"), [(6, (0, 0, 0)), (6, (0, 0, -3)), (3, (10, 4, 2))])
def test_all_six_motions_against_the_frequency_domain(speed, by):
    vessel, sea, omega = (
        ferry(by, speed),
        seasim.Jonswap(3, 9, heading=150),
        np.linspace(0.25, 2.3, 999),
    )
    motion = CubicSpline(
        vessel.hydro.omega, wave_responses(vessel.hydro, 150, extra_damping=ROLL)[2]
    )(omega)
    expected = np.trapezoid(np.abs(motion.T) ** 2 * sea.spectrum(omega), omega) ** 0.5
    run, text = warned(lambda: seasim.simulate(vessel, sea, 10_800, 0.2))
    print(f"under way, over the frequency domain: {run.position.std(axis=0) / expected}")
    errors = np.abs(run.position.std(axis=0) / expected - 1)
    assert errors[:5].max() < 0.02
    assert errors[5] < 0.035  # the hold cancels Munk's moment
    assert not text
    if speed == 6:
        assert np.degrees(run.position[:, 3].std()) == pytest.approx(0.33, rel=0.03)


def test_the_ship_comes_back_to_its_course_and_the_hold_is_recorded():
    vessel = ferry()
    run = seasim.simulate(
        vessel, None, 3000, 0.5, initial_position=[0, 1, 0, 0, 0, 0.02], record_forces=True
    )
    assert np.abs(run.position[-1]).max() < 1e-3
    assert (
        relative_rms(sum(run.forces.values())[:, 5], (run.acceleration @ vessel.mass)[:, 5]) < 1e-9
    )
    assert run.forces["course_keeping"][0, 5] < 0


def test_a_users_own_stiffness_or_lock_replaces_the_hold():
    vessel = ferry(locked=["surge"], extra_stiffness=[0, 0, 0, 0, 0, 3e9])
    assert np.flatnonzero(np.diag(vessel.course_stiffness)).tolist() == [1]
    assert not ferry(locked=["surge", "sway", "yaw"]).course_frequency


def test_waves_that_are_met_as_slowly_as_the_ship_steers_warn():
    assert (
        "steering"
        in warned(lambda: seasim.simulate(ferry(), seasim.RegularWave(1, 18, 90), 600))[1]
    )


@pytest.mark.parametrize("heading", [120, 180])
def test_a_measured_record_is_met_as_its_waves_are_until_it_is_used_up(heading):
    vessel, time = ferry(), np.arange(0, 1200, 0.25)
    record = seasim.MeasuredWave(time, np.cos(2 * np.pi * time / 9), heading, ramp=45)
    expected = seasim.simulate(vessel, seasim.RegularWave(1, 9, heading), 500, 0.1)
    found, text = warned(lambda: seasim.simulate(vessel, record, 500, 0.1))
    assert np.abs(found.elevation - expected.elevation).max() < 2e-3
    assert relative_rms(found.position, expected.position)[[2, 4]].max() < 2e-3
    assert "record" not in text
    assert "after the wave record ends" in warned(lambda: seasim.simulate(vessel, record, 1000))[1]


def test_a_steady_load_on_the_hold_warns():
    pushed, heeled = (ferry(forces=[seasim.ConstantLoad(1e5 * np.eye(6)[k])]) for k in (1, 3))
    assert "mean sway means nothing" in warned(lambda: seasim.simulate(pushed, None, 60))[1]
    assert not warned(lambda: seasim.simulate(heeled, None, 60))[1]
