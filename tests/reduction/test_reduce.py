import json
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, signal

import seasim
from seasim.reduction import METHODS
from seasim.reduction.balancing import best_shares
from seasim.reduction.gramians import System, required_supply
from tests.support import ROOT, example, measured_error, random_passive, real, response_of

PASSIVE = [m for m in METHODS if m != "lyapunov" and "spectral" not in m]
SEEDS = st.integers(0, 2**32 - 1)


@cache
def full(name):
    hydro = real(name) if name == "tanker" else example(name)
    return hydro, seasim.fit(hydro, band=(0, 2.5), states=48)


def random_model(seed, n):
    return seasim.RadiationModel(*random_passive(np.random.default_rng(seed), n, 6), band=(0, 4))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", ["tanker", "ship"])
def test_from_48_states_to_26(name, method):
    hydro, model = full(name)
    small = seasim.reduce(model, states=26, method=method)
    assert small.states == 26
    assert small.poles.real.max() < 0
    limit = {"passive": 0.025, "riccati": 0.25 if name == "tanker" else 0.35}.get(method, 0.1)
    assert measured_error(small, hydro, 2.5) <= limit
    assert small.certificate.passive or method not in PASSIVE
    assert np.array_equal(small.added_mass_inf, model.added_mass_inf)


@pytest.mark.parametrize("method", ["weighted-input", "weighted-output"])
@pytest.mark.parametrize("name", ["tanker", "ship"])
def test_weighting_beats_riccati_in_its_band(name, method):
    model, band = full(name)[1], (0.3, 1.0)
    plain = seasim.reduce(model, states=20, method="riccati", band=band).change
    assert seasim.reduce(model, states=20, method=method, band=band).change < plain / 2
    for own in ([0.7, 0], [1, 0.7, 0.3]), signal.lti([0.7, 0], [1, 0.7, 0.3]):
        assert seasim.reduce(model, states=20, method=method, band=band, weight=own).change < plain


@settings(max_examples=60)
@given(SEEDS, st.integers(1, 3), st.integers(2, 11), st.sampled_from(METHODS))
def test_stability_and_the_passivity_that_theory_promises(seed, n, states, method):
    small = seasim.reduce(random_model(seed, n), states=states, method=method)
    assert 0 < small.states <= states
    assert small.poles.real.max() < 0
    if method in PASSIVE:
        response = response_of(small, np.geomspace(1e-3, 100, 200))
        lowest = np.linalg.eigvalsh(response + response.conj().swapaxes(1, 2)).min()
        assert lowest > -1e-10 * np.abs(response).max()


@given(SEEDS, st.integers(1, 3), st.integers(1, 11))
def test_lyapunov_bound(seed, n, states):
    model = random_model(seed, n)
    small = seasim.reduce(model, states=states, method="lyapunov")
    omega = np.linspace(0, 4, 161)
    before, after = (response_of(m, [*omega, 8, 30]) for m in (model, small))
    scale = np.abs(before[:161]).max(axis=0).diagonal() ** -0.5
    worst = np.linalg.norm((before - after) * np.outer(scale, scale), 2, axis=(1, 2)).max()
    assert worst <= small.error_bound * (1 + 1e-6) + 1e-9
    B, C = model.B * scale, scale[:, None] * model.C
    P, Q = (
        linalg.solve_continuous_lyapunov(model.A, -B @ B.T),
        linalg.solve_continuous_lyapunov(model.A.T, -C.T @ C),
    )
    np.testing.assert_allclose(
        small.singular_values, np.sort(np.abs(linalg.eigvals(P @ Q)) ** 0.5)[::-1], atol=1e-6
    )


@given(SEEDS, st.integers(1, 3))
def test_riccati_values_never_pass_one(seed, n):
    values = seasim.reduce(random_model(seed, n), states=8, method="riccati").singular_values
    assert 0.99 < values[0] <= 1 + 1e-6


def test_required_supply_of_a_first_order_lag():
    # −2R + (R − 1)²/(2ε) = 0
    found = required_supply(System(*np.array([[[-1.0]], [[1.0]], [[1.0]]])))[0, 0]
    assert found == pytest.approx(1 + 2e-7 - np.sqrt(4e-7 + 4e-14), rel=1e-9)


def test_the_spectral_factors_agree_for_one_motion():
    """Proposition 5.1 of the thesis."""
    left, right = (
        seasim.reduce(random_model(3, 1), states=4, method=f"{side}-spectral")
        for side in ("left", "right")
    )
    np.testing.assert_allclose(left.response([0.5, 2]), right.response([0.5, 2]), rtol=1e-6)


def test_states_go_where_they_gain_most():
    least, orders = best_shares([np.array([9, 8, 1, 0.9]), np.array([5, 2, np.inf, 0])])
    assert (least[3], orders[3], orders[1], orders[6]) == (3, [2, 1], [0, 1], [3, 3])


@pytest.mark.parametrize("method", ["passive", "lyapunov", "mixed"])
def test_size_from_tol(method):
    loose, tight = (seasim.reduce(full("ship")[1], tol=tol, method=method) for tol in (0.1, 0.01))
    assert loose.states < tight.states < 48
    assert (loose.change <= 0.1, tight.change <= 0.01) == (True, True)


def test_a_model_that_is_small_enough_stays():
    model = random_model(1, 2)
    assert np.array_equal(seasim.reduce(model, states=500).A, model.A)


def test_a_lost_zero_is_reported():
    with pytest.warns(seasim.SeasimWarning, match="false damping at rest"):
        small = seasim.reduce(full("ship")[1], states=20, method="mixed")
    assert small.properties.at_rest > 1e-3


@pytest.mark.parametrize("method", PASSIVE[1:])
def test_an_active_model_is_sent_to_repair(method):
    model = random_model(1, 2)
    with pytest.raises(seasim.InputError, match=r"active from.*seasim\.repair"):
        seasim.reduce(replace(model, C=model.C[::-1]), states=6, method=method)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"states": 4, "tol": 0.1}, "not both"),
        ({"states": 0}, "at least 1"),
        ({"method": "ricatti"}, "Did you mean"),
        ({"weight": ([1], [1, 1])}, "weighted methods"),
        ({"method": "weighted-input", "weight": ([1], [1, -1])}, "stable"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(seasim.InputError, match=message):
        seasim.reduce(random_model(1, 2), **options)


def test_command(cli, tmp_path):
    seasim.save(full("ship")[1], tmp_path / "m.h5")
    data = ROOT / "scenarios" / "data" / "ship.nc"
    status, out, _ = cli("reduce", "m.h5", "--states", 24, "--data", data, "--json")
    model, stored = json.loads(out)["model"], seasim.load(tmp_path / "m-reduced.h5")
    assert (status, model["states"], model["passive"]) == (0, 24, True)
    assert stored.error == pytest.approx(measured_error(stored, example("ship"), 2.5), rel=1e-3)
    assert stored.singular_values.tolist() == model["singular_values"]
    assert "Singular values" in (tmp_path / "m-reduced.html").read_text("utf-8")


def test_too_few_states_is_said_plainly(cli, tmp_path):
    seasim.save(full("ship")[1], tmp_path / "m.h5")
    assert cli("reduce", "m.h5", "--states", 2)[0] == 2
    status, out, _ = cli("reduce", "m.h5", "--states", 4)
    assert (status, "a different model" in " ".join(out.split())) == (1, True)
    assert cli("reduce", "m.h5", "--report", "m.h5")[0] == 2
