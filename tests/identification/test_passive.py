from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seasim
from seasim.identification.passive import refinement
from seasim.identification.passive.oscillators import Oscillators
from tests.support import (
    OMEGA,
    example,
    from_response,
    hidden_resonances,
    measured_error,
    random_passive,
    real,
    response_of,
    toy,
    toy_response,
)


def assert_sound(model, hydro, top):
    assert model.certificate.passive
    assert np.linalg.eigvalsh(model.A + model.A.T).max() < 1e-12 * np.abs(model.A).max()
    assert np.array_equal(model.C, model.B.T)
    at_rest, peak = np.abs(response_of(model, [0.0, top / 3]))
    assert at_rest.max() < 1e-10 * peak.max()
    assert hidden_resonances(model, hydro.omega[hydro.omega <= top]).size == 0
    assert np.abs(model.poles).max() <= 5 * top


def test_toy_is_recovered_exactly():
    model = seasim.fit(toy())
    assert model.states == 2
    assert sorted(model.poles.imag) == pytest.approx([-np.sqrt(0.84), np.sqrt(0.84)], rel=1e-5)
    assert model.added_mass_inf[0, 0] == 2
    assert model.notes == ()


@pytest.mark.parametrize(
    ("name", "top", "error", "states"),
    [
        ("tanker", 2.5, 0.015, 44),
        ("fpso", 2.5, 0.04, 48),
        ("semisub", 1.41, 0.015, 72),
        ("sphere", 5, 0.015, 24),
        ("rm3", 3, 0.03, 64),
        ("spar", 2.5, 0.015, 28),
    ],
)
def test_real_data(name, top, error, states):
    hydro = real(name)
    model = seasim.fit(hydro, band=(0, top))
    found = measured_error(model, hydro, top)
    assert found <= error
    assert model.error == pytest.approx(found, rel=1e-3)
    assert model.states <= states
    assert_sound(model, hydro, top)
    assert measured_error(seasim.fit(hydro), hydro, top) <= found + 0.01


@pytest.mark.parametrize("name", ["ship", "semisub", "buoy"])
def test_example_data(name):
    hydro = example(name)
    model = seasim.fit(hydro)
    assert measured_error(model, hydro, model.band[1]) <= 0.01
    assert_sound(model, hydro, model.band[1])


@settings(max_examples=12)
@given(st.integers(0, 2**32 - 1), st.integers(1, 5), st.integers(1, 4))
def test_random_passive_systems(seed, n, oscillators):
    truth = seasim.RadiationModel(*random_passive(np.random.default_rng(seed), n, oscillators))
    hydro = from_response(OMEGA, response_of(truth, OMEGA), np.eye(n))
    model = seasim.fit(hydro, band=(0, 5))
    assert model.error <= 0.01
    assert_sound(model, hydro, 5)


def test_size_follows_tol_or_states():
    hydro = example("buoy")
    assert seasim.fit(hydro, tol=0.1).states < seasim.fit(hydro, tol=0.002).states
    assert seasim.fit(hydro, states=13).states == 12
    assert seasim.fit(toy(), states=8).states == 8


def test_missing_limit_is_estimated():
    with pytest.warns(seasim.SeasimWarning, match="estimated"):
        assert seasim.fit(toy(stated=False)).added_mass_inf[0, 0] == pytest.approx(2, rel=1e-5)
    ship = example("ship")
    estimate = seasim.fit(replace(ship, added_mass_inf=None)).added_mass_inf
    assert np.diag(estimate) == pytest.approx(np.diag(ship.added_mass_inf), rel=0.025)


@pytest.mark.parametrize("stated", [1.9, 2.1])
def test_wrong_limit_is_replaced_unless_forbidden(stated):
    hydro = replace(toy(), added_mass_inf=stated)
    with pytest.warns(seasim.SeasimWarning, match=f"2 is used, and {stated} is stated"):
        assert seasim.fit(hydro).added_mass_inf[0, 0] == pytest.approx(2, rel=1e-3)
    forbidden = seasim.fit(hydro, estimate_added_mass_inf=False)
    assert forbidden.added_mass_inf[0, 0] == stated
    assert_sound(forbidden, hydro, 5)


@pytest.mark.parametrize("sample", [8, 19, 30, 55])
def test_one_spike_gets_no_pole(sample):
    response = toy_response(OMEGA)
    response[sample] *= 10
    with pytest.warns(seasim.SeasimWarning, match=f"spike at {OMEGA[sample]:.3g}"):
        model = seasim.fit(from_response(OMEGA, response, 2.0))
    assert model.states == 2
    assert measured_error(model, toy(), 5) < 0.001


def test_active_data_gets_a_passive_model_and_a_reason():
    response = toy_response(OMEGA)[:, None, None] * np.array([[1, 1.3], [1.3, 1]])
    hydro = from_response(OMEGA, response, np.eye(2))
    with pytest.warns(seasim.SeasimWarning, match="mostly negative damping"):
        model = seasim.fit(hydro)
    assert model.certificate.passive
    assert model.error < 0.135  # dropping the active mode leaves 0.3/√(2.3² + 0.3²)


def test_a_resonance_narrower_than_the_samples_is_kept():
    s = 1j * OMEGA
    hydro = from_response(OMEGA, toy_response(OMEGA) + 0.03 * s / (s**2 + 0.02 * s + 1.51**2), 2.0)
    model = seasim.fit(hydro)
    assert model.error < 0.01
    assert model.poles.real.max() == pytest.approx(-0.01, rel=0.1)


def test_data_that_radiates_nothing():
    model = seasim.fit(from_response(OMEGA, 0 * toy_response(OMEGA), 2.0))
    assert (model.states, model.error, model.certificate.passive) == (0, 0, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "pasive"}, "Did you mean 'passive'"),
        ({"tol": 2}, "fraction"),
        ({"states": 4}, "at least 6"),
        ({"states": 7.5}, "whole number"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(seasim.InputError, match=message):
        seasim.fit(example("buoy"), **options)


def test_derivatives_match_finite_differences():
    rng = np.random.default_rng(0)
    parts = rng.uniform(0.5, 1, 3), np.tril(rng.random((3, 3))), rng.normal(size=(3, 2)), np.eye(2)
    model, s = Oscillators(*parts), 1j * np.linspace(0.1, 1, 7)
    values, h = model.parameters(), 1e-7
    moved = [model.with_parameters(values + h * step) for step in np.eye(values.size)]
    start = model.response(s, model.amplitudes(s))
    jacobian = np.array([(m.response(s, m.amplitudes(s)) - start).ravel() / h for m in moved])
    factors = model.derivative_factors(s, model.amplitudes(s))
    for gram in refinement._gram_of_few_ports, refinement._gram_of_many_ports:
        np.testing.assert_allclose(
            gram(*factors), (jacobian.conj() @ jacobian.T).real, rtol=1e-3, atol=1e-3
        )
    pole = model.poles()[0]
    shifts = [(m.poles()[np.abs(m.poles() - pole).argmin()] - pole) / h for m in moved]
    np.testing.assert_allclose(model.pole_derivative(pole), shifts, atol=1e-4)


def test_merged_grids_with_nearly_equal_frequencies():
    omega = np.union1d(np.arange(0.1, 5, 0.1), np.arange(0.8, 1.3, 0.02))
    assert seasim.fit(toy(omega)).error < 1e-4


@pytest.mark.parametrize(("name", "sizes"), [("buoy", (14, 16, 26, 28, 40)), ("ship", (40, 80))])
def test_more_states_are_never_worse(name, sizes):
    errors = [seasim.fit(example(name), states=states).error for states in sizes]
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 0.005
