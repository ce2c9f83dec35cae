from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal

import seasim
from seasim.simulation import ENGINES
from tests.support import (
    OMEGA,
    example,
    from_response,
    harmonic,
    model_of,
    random_passive,
    relative_rms,
    response_of,
    ship,
    toy,
    toy_model,
    toy_rao,
    toy_response,
    toy_vessel,
)


def exact_decay(time):
    """Q(s) = (3 s + K)/(3 s² + s K + 3) for the toy released from 1, by residues."""
    poles_of_k = [1, 0.8, 1]
    numerator = np.polyadd(np.polymul([3, 0], poles_of_k), [1, 0])
    denominator = np.polyadd(np.polymul([3, 0, 3], poles_of_k), [1, 0, 0])
    residues, poles, _ = signal.residue(numerator, denominator)
    return (np.exp(np.outer(time, poles)) @ residues).real


def decay(dt, **options):
    return seasim.simulate(toy_vessel(), None, 40.0, dt, initial_position=[1.0], **options)


@pytest.mark.parametrize("dt", [0.001, 0.1, 8.0])
def test_state_space_decay_is_exact_at_any_step(dt):
    result = decay(dt)
    np.testing.assert_allclose(result.position[:, 0], exact_decay(result.time), atol=1e-10)
    assert result.time[-1] == pytest.approx(40)
    assert not result.elevation.any()


def test_convolution_converges_at_second_order_to_the_same_curve():
    runs = [decay(dt, engine="convolution") for dt in (0.4, 0.2, 0.1, 0.01)]
    errors = [np.abs(run.position[:, 0] - exact_decay(run.time)).max() for run in runs]
    assert np.log2(np.divide(errors[:2], errors[1:3])) == pytest.approx([2, 2], abs=0.25)
    assert errors[-1] < 1e-3


@pytest.mark.parametrize("period", [2.0, 6.0, 20.0])
@pytest.mark.parametrize(
    ("engine", "dt", "tolerance"),
    [("state-space", 0.02, 1e-4), ("state-space", 1.3, 1e-4), ("convolution", 0.02, 3e-3)],
)
def test_regular_wave_against_the_closed_form(period, engine, dt, tolerance):
    result = seasim.simulate(toy_vessel(), seasim.RegularWave(0.5, period), 500, dt, engine=engine)
    expected = 0.5 * toy_rao(2 * np.pi / period)
    assert harmonic(result, period, 300)[0] == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize("dt", [0.05, 0.7, 3.0])
def test_irregular_sea_against_the_sum_of_its_components(dt):
    sea = seasim.Jonswap(2, 8, seed=5)
    result, waves = seasim.simulate(toy_vessel(), sea, 600, dt), sea.components(600)
    late = result.time > 250
    motion = (
        np.exp(1j * np.outer(result.time[late], waves.omega))
        * waves.amplitude
        * toy_rao(waves.omega)
    )
    assert relative_rms(result.position[late, 0], motion.sum(axis=1).real) < 1e-4
    assert relative_rms(result.velocity[late, 0], (motion @ (1j * waves.omega)).real) < 1e-4


def test_engines_agree_on_the_ship_and_it_does_not_drift_off():
    sea = seasim.Jonswap(4, 10, heading=210, seed=1)
    ours, theirs = (seasim.simulate(ship(), sea, 1800, 0.05, engine=engine) for engine in ENGINES)
    assert relative_rms(ours.velocity, theirs.velocity).max() < 0.01
    assert np.abs(ours.position[-6000:, :2].mean(axis=0)).max() < 0.05


def test_convolution_never_sees_the_model():
    wrong = seasim.Vessel(toy(), 1.0, radiation=replace(toy_model(5.0), added_mass_inf=9.0))
    run = seasim.simulate(wrong, None, 40.0, 0.1, initial_position=[1.0], engine="convolution")
    assert np.array_equal(run.position, decay(0.1, engine="convolution").position)


@pytest.mark.parametrize("engine", ENGINES)
def test_negative_damping_in_the_data_never_feeds_a_decay(engine):
    response = toy_response(OMEGA) - 0.9 * np.exp(-(((OMEGA - 1.8) / 0.08) ** 2))
    with pytest.warns(seasim.SeasimWarning, match="dof1 is negative from 1.7"):
        vessel = seasim.Vessel(from_response(OMEGA, response, 2.0), 1.0, extra_stiffness=9.1)
    result = seasim.simulate(vessel, None, 2000, 0.05, initial_position=[1.0], engine=engine)
    assert np.abs(result.position).max() <= 1
    assert np.abs(result.position[-2000:]).max() < 0.5


@given(st.integers(0, 2**32 - 1), st.integers(1, 4), st.floats(0.01, 5))
def test_a_passive_vessel_never_gains_energy(seed, n, dt):
    rng = np.random.default_rng(seed)
    model = seasim.RadiationModel(*random_passive(rng, n, 3), np.eye(n))
    hydro = from_response(OMEGA, response_of(model, OMEGA), np.eye(n))
    stiffness = rng.uniform(0.5, 5, n)
    vessel = seasim.Vessel(hydro, np.ones(n), radiation=model, extra_stiffness=stiffness)
    run = seasim.simulate(vessel, None, 100, dt, initial_position=rng.normal(size=n))
    energy = (2 * run.velocity**2 + stiffness * run.position**2).sum(axis=1)
    assert energy.max() <= energy[0] * (1 + 1e-12)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_tank_model_gives_the_same_states_error_and_motions(engine):
    full, scale = example("buoy"), 1 / 50
    arm, clock = np.array([1, 1, 1, scale, scale, scale]), np.sqrt(scale)
    mass = scale**3 * np.outer(arm, arm)
    tank = seasim.HydroData(
        full.omega / clock,
        full.added_mass * mass,
        full.damping * mass / clock,
        full.added_mass_inf * mass,
        stiffness=full.stiffness * mass / scale,
        mass=full.mass * mass,
        headings=full.headings,
        excitation=full.excitation * scale**2 * arm,
    )
    large, small = seasim.Vessel(full), seasim.Vessel(tank)
    assert small.radiation.states == large.radiation.states
    assert small.radiation.error == pytest.approx(large.radiation.error, rel=1e-4)
    expected = seasim.simulate(large, seasim.Jonswap(1, 6, heading=30), 300, 0.05, engine=engine)
    sea = seasim.Jonswap(scale, 6 * clock, heading=30)
    found = seasim.simulate(small, sea, 300 * clock, 0.05 * clock, engine=engine)
    assert relative_rms(found.position * arm / scale, expected.position)[:5].max() < 1e-4


@pytest.mark.parametrize("engine", ENGINES)
def test_bodies_a_quarter_wavelength_apart_lag_by_ninety_degrees(engine):
    force = np.tile([1, -1j], (OMEGA.size, 1, 1))
    response = toy_response(OMEGA)[:, None, None] * np.eye(2)
    hydro = from_response(
        OMEGA, response, 2 * np.eye(2), stiffness=[3, 3], headings=[0], excitation=force
    )
    run = seasim.simulate(
        seasim.Vessel(hydro, [1, 1]), seasim.RegularWave(1, 5), 300, engine=engine
    )
    first, second = harmonic(run, 5, 200)
    assert second / first == pytest.approx(-1j, abs=1e-6)


def test_motions_that_only_a_joint_couples_move_together():
    hydro = example("converter")
    twist = seasim.LoadSeries([0, 5, 10], np.outer([0, 1e4, 0], np.eye(12)[5]))
    vessel = seasim.Vessel(
        hydro,
        radiation=model_of("converter"),
        joints=[seasim.Joint("slider", [1, 2])],
        locked=["surge", "sway", "heave", "roll", "pitch"],
        forces=[twist],
    )
    expected = 5e4 * 5 / (hydro.mass[5, 5] + hydro.mass[11, 11])  # the impulse, for five seconds
    yaws = seasim.simulate(vessel, None, 10, 0.05).position[-1, [5, 11]]
    assert yaws == pytest.approx([expected] * 2, rel=1e-3)


@pytest.mark.parametrize("omega", [5.0, 7.6, 8.8, 16.0])
def test_a_stiff_mode_is_not_shaken_by_the_knots_of_the_force(omega):
    vessel = toy_vessel(extra_stiffness=3 * omega**2 - 3)
    sea = seasim.Jonswap(1, 14, seed=1)
    found, fine = (
        seasim.simulate(vessel, sea, 420, dt, output_step=0.05, record_forces=forces)
        for dt, forces in ((0.05, False), (0.0025, True))
    )
    assert relative_rms(found.velocity, fine.velocity) < 5e-3
