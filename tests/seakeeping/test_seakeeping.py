import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal
from scipy.interpolate import CubicSpline
from scipy.io import loadmat

import seasim
from seasim.seakeeping import WAYS, fit_cascade, ship_models, wave_responses
from seasim.seakeeping.comfort import sickness_incidence
from tests.support import OMEGA, ROOT, from_response, harmonic, relative_rms, shared, toy_response

W = np.linspace(0.2, 3, 80)
BAND = (0.39, 1.15)
KNOWN = [0.5, 0.2, 1.5, 2.0], np.polymul([1, 0.3, 0.64], [1, 0.5, 3.125])


def known(omega=W):
    return signal.freqs(*KNOWN, omega)[1]


@cache
def s175():
    return seasim.read(shared("mss/s175.mat")).at_speed(10.29)


@pytest.mark.parametrize("start", ["linear", "evolutionary"])
def test_a_known_system_and_its_advance_are_recovered(start):
    found = seasim.fit_transfer(W, known() * np.exp(1.7j * W), 4, advance="auto", start=start)
    assert found.advance == pytest.approx(1.7, rel=1e-4)
    assert [*found.numerator, *found.denominator] == pytest.approx([*KNOWN[0], *KNOWN[1]], rel=1e-3)


def test_low_frequency_constraints_of_either_sign():
    for gain in 0.0, 1.0:
        assert seasim.fit_transfer(W, known(), 3, dc_gain=gain).response(0.0) == pytest.approx(
            gain, abs=1e-12
        )
    flipped = seasim.fit_transfer(W, -known(), 4, dc_gain=1.0, either_sign=True)
    assert (flipped.response(0.0), flipped.error) == pytest.approx((-1, 0), abs=1e-6)


def test_aic_finds_the_order_and_whiteness_rejects_a_lower_one():
    orders = []
    for seed in range(5):
        noisy = known() + 0.02 * np.random.default_rng(seed).normal(size=(W.size, 2)) @ [1, 1j]
        orders.append(seasim.fit_transfer(W, noisy, "auto").order)
        assert seasim.fit_transfer(W, noisy, 4).white
        assert not seasim.fit_transfer(W, noisy, 3).white
    print(f"orders by AIC: {orders}")
    assert orders.count(4) >= 4
    lag = seasim.fit_transfer(W, signal.freqs([1], [1, 0.4, 1], W)[1], 2, relative_degree="auto")
    assert lag.numerator == pytest.approx([1])


@settings(max_examples=10)
@given(st.integers(0, 999), st.integers(1, 6))
def test_even_noise_gives_a_stable_model(seed, order):
    noise = np.random.default_rng(seed).normal(size=(20, 2)) @ [1, 1j]
    found = seasim.fit_transfer(np.linspace(0, 2, 20), noise, order)
    assert np.roots(found.denominator).real.max() < 0
    assert found.error == pytest.approx(relative_rms(found.response(np.linspace(0, 2, 20)), noise))


@pytest.mark.parametrize("way", WAYS)
def test_each_way_finds_force_to_motion(way):
    plant = signal.freqs([1], [2, 0.6, 3], W)[1]
    _, second = fit_cascade(
        W, known(), known() * plant, order=4, motion_order=2, way=way, advance=0.0
    )
    assert relative_rms(second.response(W), plant) < 0.002


@pytest.mark.parametrize(("heading", "dof"), [(180, "heave"), (180, "pitch"), (120, "roll")])
def test_s175_at_twenty_knots(heading, dof):
    (model,) = [m for m in ship_models(s175(), heading, band=BAND) if m.dof == dof]
    errors = []
    for function, data in (model.wave_to_motion, model.motion), (model.wave_to_force, model.force):
        errors.append(relative_rms(function.response(model.encounter), data))
        assert (function.order, np.roots(function.denominator).real.max() < 0) == (6, True)
    print(f"S-175 {dof} at {heading}: motion {errors[0]:.2%}, force {errors[1]:.2%}")
    assert errors[0] <= 0.025
    assert errors[1] <= 0.05


def test_s175_coefficients_reproduce_its_stored_raos():
    inside = s175().in_band(BAND)
    ours, theirs = (
        wave_responses(s175(), 180, stored=flag)[2][inside][:, [2, 4]] for flag in (False, True)
    )
    print(f"S-175 RAOs: {relative_rms(ours, theirs)}")
    assert relative_rms(ours, theirs).max() <= 0.01


@pytest.mark.parametrize(
    "data",
    [s175, lambda: seasim.read(ROOT / "scenarios/data/ferry.nc").at_speed(6)],
    ids=["s175", "ferry"],
)
def test_rms_in_an_irregular_sea(data):
    hydro, sea = data(), seasim.Jonswap(4, 10, heading=180, seed=1)
    omega = np.linspace(0.2, 2.4, 1500)
    met = omega + omega**2 * hydro.speed / hydro.g
    motion = CubicSpline(hydro.omega, wave_responses(hydro, 180, stored=False)[2])(omega)[:, [2, 4]]
    expected = np.trapezoid(np.abs(motion.T) ** 2 * sea.spectrum(omega), omega) ** 0.5
    fitted = [model.wave_to_motion.response(met) for model in ship_models(hydro, 180, band=BAND)]
    by_functions = np.trapezoid(np.abs(fitted) ** 2 * sea.spectrum(omega), omega) ** 0.5
    vessel = seasim.Vessel(hydro, extra_damping=[0, 0, 0, 1e8, 0, 0])
    in_time = seasim.simulate(vessel, sea, 10800, 0.1).position[:, [2, 4]].std(axis=0)
    print(f"RMS over spectral: functions {by_functions / expected}, Cummins {in_time / expected}")
    assert by_functions == pytest.approx(expected, rel=0.03)
    assert in_time == pytest.approx(expected, rel=0.1)


def under_way(speed):
    """A toy with a constant damping, a stiffness, and couplings that are not symmetric."""

    def impedance(omega):
        s = 1j * np.reshape(omega, (-1, 1, 1))
        return (
            toy_response(s.imag) * [[1, 0.3], [0.1, 1]]
            + [[0.2, 0.5], [-0.5, 0.2]]
            - 0.1 * np.eye(2) / s
        )

    forces = np.tile([1, 0.5j], (OMEGA.size, 2, 1))
    hydro = from_response(
        OMEGA,
        impedance(OMEGA),
        2 * np.eye(2),
        stiffness=[3, 5],
        headings=[0, 180],
        excitation=forces,
        speed=speed,
    )
    return seasim.Vessel(hydro, [1, 1]), impedance


@pytest.mark.parametrize(("heading", "speed"), [(180, 5.0), (0, 3.0), (0, 20.0)])
def test_a_regular_wave_is_met_at_its_encounter_frequency(heading, speed):
    vessel, impedance = under_way(speed)
    met = 1 - speed / 9.80665 * np.cos(np.radians(heading))
    run = seasim.simulate(vessel, seasim.RegularWave(1, 2 * np.pi, heading), 600, 0.05)
    expected = np.linalg.solve(
        np.diag([3, 5]) - 3 * met**2 * np.eye(2) + 1j * met * impedance(met)[0], [1, 0.5j]
    )
    assert harmonic(run, 2 * np.pi / met, 400) == pytest.approx(expected, rel=0.01)


def test_zero_encounter_frequency_is_finite_or_explained():
    vessel, _ = under_way(9.80665)
    with pytest.warns(seasim.SeasimWarning, match="encounter frequency near zero"):
        run = seasim.simulate(vessel, seasim.RegularWave(1, 2 * np.pi), 600, 0.05)
    assert run.position[-1] == pytest.approx([1 / 2.9, 0], abs=0.005)
    assert seasim.simulate(vessel, seasim.Jonswap(2, 7), 10800, 0.2).realised_hs == pytest.approx(
        2, rel=0.1
    )
    with pytest.raises(seasim.InputError, match="passes zero"):
        ship_models(replace(vessel.hydro, dofs=("heave", "pitch"), mass=[1, 1]), 0, band=(0.5, 2))


def test_half_are_sick_at_the_median_acceleration():
    assert sickness_incidence(9.81 * 10**-0.819, 1.0) == pytest.approx(0.5)


def test_command(cli, tmp_path):
    cli("example", "ferry")
    status, out, _ = cli(
        "seakeeping", "ferry.toml", "--speeds", 6, "--headings", 150, "--point", 50, 0, 0, "--json"
    )
    document = json.loads(out)
    assert (status, len(document["models"])) == (0, 9)
    assert (
        max(model["error"] for model in document["models"] if model["kind"] == "wave_to_motion")
        < 0.05
    )
    assert document["comfort"][-1]["acceleration"] > document["comfort"][0]["acceleration"]
    stored = loadmat(tmp_path / "ferry-seakeeping/models.mat", simplify_cells=True)["models"]
    assert stored[0]["denominator"].tolist() == document["models"][0]["denominator"]
    assert cli("run", "ferry.toml")[0] == 0
