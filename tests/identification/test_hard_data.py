from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import seasim
from seasim.hydro.operations import with_origins
from seasim.hydro.quality import trusted_band
from seasim.identification.passive.oscillators import Oscillators
from seasim.identification.passive.slow_damping import SlowLimit
from seasim.radiation import fit_error, r_squared
from seasim.scenario.case import load_case
from seasim.validation.model import model_verdicts
from seasim.validation.modes import natural_modes
from seasim.validation.responses import force_to_motion
from tests.support import (
    OMEGA,
    ROOT,
    example,
    from_response,
    response_of,
    shared,
    toy,
    toy_response,
)

HINGE = seasim.Joint("hinge", [1], point=[0, 0, -6], axis=[0, 1, 0])
ABOUT_HINGE = np.array([6.0, 0, 0, 0, 1, 0])


def impedance(model, omega):
    return response_of(model, omega) + 1j * omega[:, None, None] * model.added_mass_inf


def hinged_buoy(**options):
    return seasim.Vessel(
        example("buoy"), joints=[HINGE], extra_stiffness=[0, 0, 0, 0, 2e6, 0], **options
    )


hinged = cache(hinged_buoy)


def test_a_vessel_fits_its_free_motions_alone():
    hydro, model = example("buoy"), hinged().radiation
    assert model.B.shape == (model.states, 6) == model.C.T.shape and model.dofs == hydro.dofs
    assert model.states <= 10 and all(model.properties.as_dict().values())
    found, stated = (
        ABOUT_HINGE @ z @ ABOUT_HINGE
        for z in (impedance(model, hydro.omega), hydro.radiation_response(0))
    )
    assert found[:40] == pytest.approx(stated[:40], rel=0.01)
    assert fit_error(model, hydro) == pytest.approx(model.error) and model.error < 0.01
    assert r_squared(model, hydro).count() == 1 and r_squared(model, hydro)[4, 4] > 0.999


@pytest.mark.parametrize("how", ["state-space", "convolution", "drive"])
def test_reactions_keep_the_radiation_into_the_held_motions(how):
    hydro, k = example("buoy"), 17
    w = hydro.omega[k]
    wave = seasim.RegularWave(0.1, 2 * np.pi / w, heading=0.0)
    engine = how.replace("drive", "state-space")
    vessel = hinged_buoy(radiation=hinged().radiation, extra_damping=[0, 0, 0, 0, 1e6, 0])
    run = seasim.simulate(vessel, wave, 150.0, 0.02, engine=engine, record_forces=True)
    if how == "drive":
        run = seasim.drive(vessel, wave, run.time, run.position)
    late = slice(-600, -10)
    waves = np.column_stack([np.cos(w * run.time[late]), -np.sin(w * run.time[late])])
    velocity, force = (
        [1, 1j] @ np.linalg.lstsq(waves, signal[late])[0]
        for signal in (run.velocity, run.forces["radiation"] + run.forces["added_mass"])
    )
    expected = -hydro.radiation_response(0)[k] @ velocity
    assert force[[0, 4]] == pytest.approx(expected[[0, 4]], rel=0.015)


@pytest.mark.parametrize("axis", [[0.3, 1, 0], [1e-4, 1, 0]])
def test_reactions_of_an_oblique_hinge_with_a_lopsided_limit(axis):
    ship, turn = example("ship"), np.eye(6)[2:3].T @ np.eye(6)[4:5]
    ship = replace(ship, added_mass_inf=ship.added_mass_inf + 1e8 * (turn - turn.T))
    vessel = seasim.Vessel(ship, joints=[seasim.Joint("hinge", [1], point=[50, 0, 3], axis=axis)])
    omega, stated = ship.omega[10:50], ship.radiation_response(0)[10:50]
    stated = (stated + stated.swapaxes(1, 2)) / 2 @ vessel.free[:, 0]
    found = impedance(vessel.with_reactions.radiation, omega) @ vessel.free[:, 0]
    size = np.abs(stated).max(axis=0)
    assert np.all(np.abs(found - stated) < 0.03 * size + 2e-5 * size.max())


def test_a_free_motion_that_radiates_nothing_gets_no_states_and_no_advice():
    locked = ["surge", "sway", "heave", "roll", "pitch"]
    model = seasim.Vessel(example("buoy"), locked=locked).radiation
    assert (model.states, model.notes) == (0, ())


def test_the_reactions_change_no_motion():
    sea = seasim.Jonswap(hs=0.3, tp=5.0, heading=0.0)
    plain, recorded = (
        seasim.simulate(hinged(), sea, 60.0, 0.02, record_forces=flag) for flag in (False, True)
    )
    assert hinged().with_reactions.radiation.states > hinged().radiation.states
    assert recorded.position == pytest.approx(plain.position, abs=1e-3 * plain.position.std())


def test_a_model_of_some_motions_is_never_used_for_others(tmp_path):
    hydro = example("buoy")
    seasim.save(hinged().radiation, tmp_path / "model.h5")
    model = seasim.load(tmp_path / "model.h5")
    assert hinged_buoy(radiation=model).radiation is model
    for given in model, seasim.reduce(model, states=4):
        with pytest.warns(seasim.SeasimWarning, match="fewer free motions"):
            vessel = seasim.Vessel(
                hydro, radiation=given, locked=["surge", "sway", "roll", "pitch"]
            )
        assert vessel.radiation.response(2.0)[0, 2, 2].real == pytest.approx(
            hydro.damping[19, 2, 2], rel=0.03
        )
    with pytest.warns(seasim.SeasimWarning, match="cannot record"):
        seasim.save(model, tmp_path / "model.mat")


def test_driving_a_held_motion_still_radiates():
    time = np.arange(0, 40, 0.05)
    heave = np.outer(0.1 * np.sin(2 * time) * np.tanh(time / 5) ** 4, np.eye(6)[2])
    with pytest.warns(seasim.SeasimWarning, match="breaks a joint"):
        found, expected = (
            seasim.drive(hinged(), None, time, heave, engine=engine).forces
            for engine in ("state-space", "convolution")
        )
    found, expected = ((f["radiation"] + f["added_mass"])[:, 2] for f in (found, expected))
    assert found == pytest.approx(expected, abs=0.03 * expected.std())


def with_noisy_partner(size):
    """The toy, coupled to a motion with a large inertia whose radiation is noise."""
    rng, response = np.random.default_rng(2), np.zeros((OMEGA.size, 2, 2), complex)
    response[:, 0, 0] = toy_response(OMEGA)
    response[:, 1, 1] = size * rng.normal(size=OMEGA.size)
    response[:, 0, 1] = response[:, 1, 0] = np.sqrt(size) * 0.05 * rng.normal(size=OMEGA.size)
    return from_response(OMEGA, response, np.eye(2))


@pytest.mark.parametrize("size", [1e-6, 1e-4])
def test_noise_in_a_negligible_motion_does_not_spoil_the_others(size):
    model = seasim.fit(with_noisy_partner(size))
    assert model.band[1] > 3 and model.error < 0.03
    assert response_of(model, OMEGA)[:, 0, 0] == pytest.approx(toy_response(OMEGA), abs=0.01)


def test_a_lone_sample_does_not_set_the_band():
    hydro = toy(np.append(OMEGA[:40], 4.0))
    assert trusted_band(hydro)[1] == pytest.approx(2.0)
    assert any("lone samples" in finding.problem for finding in seasim.check(hydro))


def test_a_coarser_tail_is_not_lone_samples():
    assert trusted_band(toy(np.append(OMEGA[:24], [1.6, 2.0, 2.4])))[1] == pytest.approx(2.4)


def test_evenly_spaced_periods_are_not_lone_samples():
    assert trusted_band(toy(2 * np.pi / np.arange(40, 0.5, -1)))[1] == pytest.approx(2 * np.pi)


def test_the_distance_to_passive_data_is_the_negative_damping():
    response = toy_response(OMEGA) - 0.2 * toy_response(OMEGA / 3, 0.5)
    hydro = from_response(OMEGA, response[:, None, None], np.eye(1))
    model = seasim.fit(hydro, band=(0, 5))
    floor = np.linalg.norm(np.minimum(response.real, 0)) / np.linalg.norm(response)
    assert model.distance_to_passive == pytest.approx(floor) and model.error > floor
    verdict = model_verdicts(model, hydro)[-1]
    assert "nearest passive data is" in verdict.finding and "No passive model" in verdict.advice


def test_the_verdict_tells_a_poor_fit_from_noisy_data():
    clean = replace(example("ship"), mass=None)
    assert "Allow more states" in model_verdicts(seasim.fit(clean, states=8), clean)[-1].advice
    noise = [1, 1j] @ np.random.default_rng(1).normal(size=(2, OMEGA.size))
    response = toy_response(OMEGA) * (1 + 0.05 * noise)
    noisy = from_response(OMEGA, response[:, None, None], np.eye(1))
    advice = model_verdicts(seasim.fit(noisy, band=(0, 5)), noisy)[-1].advice
    assert float(advice.split("scatter by ")[1].split("%")[0]) == pytest.approx(7, abs=2)


@pytest.mark.parametrize(("mass", "status"), [(1.0, "warn"), (30.0, "pass")])
def test_the_verdict_goes_by_the_motions(mass, status):
    hydro = replace(toy(), mass=[mass], stiffness=[mass + 1], extra_damping=[0.2 * mass])
    model = seasim.fit(hydro)
    verdict = model_verdicts(replace(model, C=1.1 * model.C), hydro)[-1]
    assert (verdict.status, verdict.value) == (status, pytest.approx(0.1, rel=0.01))


def test_the_storm_s_surge_gets_no_invented_damping():
    vessel = load_case(ROOT / "scenarios" / "storm.toml").vessel.linearised()
    for mode in natural_modes(vessel):
        if mode.period > 50:
            assert abs(mode.model_damping_ratio - mode.damping_ratio) < 2e-4, mode


def test_the_slow_limit_is_a_ten_thousandth_of_critical():
    damping = OMEGA**8 * np.exp(-4 * OMEGA)  # flat at rest, and highest at 2 rad/s
    (root,) = SlowLimit.of(OMEGA, damping[:, None, None] + 0j, np.array([300.0])).roots
    assert (root * 0.1) ** 2 / (2 * 300.0 * 0.1) == pytest.approx(1e-4)


def test_the_slow_limit_is_on_the_damping_at_rest_and_has_the_right_slope():
    rng = np.random.default_rng(0)
    model = Oscillators(
        rng.uniform(0.5, 2, 3), np.tril(rng.normal(size=(3, 3))), rng.normal(size=(3, 2))
    )
    s = np.array([1e-4j])
    root = np.sqrt(model.response(s, model.amplitudes(s))[0, 1, 1].real) / 1e-4
    limit = SlowLimit(np.array([1]), np.array([root / 4]), 2.0)
    assert limit.cost(model) == pytest.approx((2 * 3) ** 2, rel=1e-4)
    ((excess, jacobian),) = limit.linearised(model)
    at = model.parameters()
    slopes = [
        (limit.cost(model.with_parameters(at + step)) - limit.cost(model)) / 1e-7
        for step in 1e-7 * np.eye(at.size)
    ]
    assert 2 * jacobian @ excess == pytest.approx(slopes, rel=1e-3, abs=1e-4)


def test_a_real_flap_on_a_fixed_base():
    hydro = seasim.read(shared("awkward/flap-on-a-base/oswec_hydrodynamics.nc"))
    hydro = with_origins(hydro, [[0, 0, -3.9], [0, 0, -10.9]])
    joints = [replace(HINGE, point=[0, 0, -8.9]), seasim.Joint("fixed", [2])]
    model = seasim.Vessel(hydro, joints=joints).radiation
    turn, inside = np.pad([5.0, 0, 0, 0, 1], (0, 7)), hydro.in_band((0.3, 2.0))
    found = turn @ impedance(model, hydro.omega[inside]) @ turn
    assert found == pytest.approx(turn @ hydro.radiation_response(0)[inside] @ turn, rel=0.01)
    assert model.certificate.passive


def test_a_real_ship_with_a_lone_sample():
    hydro = seasim.read(shared("awkward/lone-sample/cheetah.nc"))
    found = response_of(seasim.fit(hydro), hydro.omega[:-1]).real
    error, size = (
        np.linalg.norm(x, axis=0) for x in (found - hydro.damping[:-1], hydro.damping[:-1])
    )
    assert np.all(np.diag(error) < 0.1 * np.diag(size))


@pytest.mark.parametrize("name", ["capytaine/rm3.nc", "awkward/irregular-frequencies"])
def test_the_heave_of_a_real_converter_with_rough_data(name):
    hydro = seasim.read(shared(name))
    mass = [7.26e5] * 3 + [2.1e7, 2.1e7, 3.7e7] + [8.87e5] * 3 + [9.4e7, 9.4e7, 2.9e7]
    motion = force_to_motion(seasim.Vessel(hydro, mass))
    force = hydro.excitation[np.isin(hydro.omega, motion.omega), 0, :, None]
    found, stated = ((each @ force)[:, [2, 8], 0] for each in (motion.model, motion.data))
    assert np.all(np.abs(found - stated) < 0.05 * np.abs(stated).max(axis=0))
