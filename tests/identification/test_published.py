from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import seasim
from seasim.identification import METHODS
from seasim.radiation import r_squared
from tests.support import (
    OMEGA,
    container_ship,
    example,
    from_response,
    hidden_resonances,
    measured_error,
    random_passive,
    real,
    response_of,
    toy,
)

PUBLISHED = METHODS[1:]


@pytest.mark.parametrize("method", METHODS)
def test_container_ship_is_recovered(method):
    model = seasim.fit(container_ship(), method=method, band=(0, 3))
    assert measured_error(model, container_ship(), 3) < 0.002
    assert np.poly(model.A) == pytest.approx([1, 0.6258, 0.2088], rel=0.005)


@pytest.mark.parametrize("method", PUBLISHED)
@pytest.mark.parametrize(
    "data", [lambda: real("tanker"), lambda: example("ship")], ids=["tanker", "ship"]
)
def test_ships(method, data):
    hydro = data()
    model = seasim.fit(hydro, method=method, band=(0, 2.5), tol=0.02)
    assert model.properties.stable
    assert hidden_resonances(model, hydro.omega).size == 0
    assert measured_error(model, hydro, 2.5) <= (
        0.03 if method in ("iterative", "nonlinear") else 0.05
    )
    if method in ("levy", "iterative", "nonlinear", "damping-only"):
        assert model.properties.zero_at_rest
        assert model.properties.relative_degree_one


def test_levy_equals_the_textbook_linear_problem():
    hydro = example("buoy")
    heave = seasim.HydroData(
        hydro.omega,
        *(m[..., 2:3, 2:3] for m in (hydro.added_mass, hydro.damping, hydro.added_mass_inf)),
    )
    s = 1j * heave.omega[:40]
    y = heave.radiation_response(heave.added_mass_inf)[:40, 0, 0] / s / 1e4
    # (s⁴ + q3 s³ + … + q0)·y = p2 s² + p1 s + p0
    design = np.hstack([y[:, None] * np.vander(s, 4), -np.vander(s, 3)])
    found = np.linalg.lstsq(*(np.concatenate([m.real, m.imag]) for m in (design, -y * s**4)))[0]
    expected = 1e4 * s * np.polyval(found[4:], s) / np.polyval([1, *found[:4]], s)
    model = seasim.fit(heave, method="levy", order=4, band=(0, 4))
    np.testing.assert_allclose(model.response(s.imag)[:, 0, 0], expected, rtol=1e-6)


def test_damping_only_never_looks_at_the_added_mass():
    hydro = replace(toy(), added_mass=toy().added_mass * (1 + 0.02 * np.sin(OMEGA))[:, None, None])
    model = seasim.fit(hydro, method="damping-only", order=2)
    assert np.poly(model.A) == pytest.approx([1, 0.8, 1], rel=1e-8)


@pytest.mark.parametrize("method", PUBLISHED)
def test_missing_limit_is_estimated(method):
    assert seasim.fit(toy(stated=False), method=method).added_mass_inf[0, 0] == pytest.approx(
        2, rel=2e-3
    )


@pytest.mark.parametrize("method", ["passive", "iterative"])
def test_withheld_limits_of_the_papers_vessels(method):
    errors = []
    for hydro in real("fpso"), real("semisub"):
        model = seasim.fit(replace(hydro, added_mass_inf=None), method=method)
        errors += list(np.abs(np.diag(model.added_mass_inf) / np.diag(hydro.added_mass_inf) - 1))
    assert np.mean(errors) <= 0.01
    assert np.max(errors) <= 0.03


@settings(max_examples=16)
@given(st.sampled_from(PUBLISHED), st.integers(0, 2**32 - 1), st.integers(1, 3))
def test_random_systems(method, seed, n):
    truth = seasim.RadiationModel(*random_passive(np.random.default_rng(seed), n, 2))
    omega = np.arange(1, 161) * 0.05
    model = seasim.fit(
        from_response(omega, response_of(truth, omega), np.eye(n)), method=method, band=(0, 8)
    )
    assert model.properties.stable
    assert model.error < 0.02


@pytest.mark.parametrize("method", ["iterative", "realization-mimo"])
def test_each_way_to_set_the_size(method):
    hydro = example("buoy")
    assert seasim.fit(hydro, method=method, order=4).states == (36 if method == "iterative" else 12)
    assert 24 < seasim.fit(hydro, method=method, states=30).states <= 30
    loose, tight = (seasim.fit(hydro, method=method, r_squared=goal) for goal in (0.9, 0.9995))
    assert loose.states < tight.states


def test_r_squared_by_its_definition():
    model = seasim.fit(example("buoy"), method="levy", order=2)
    data = example("buoy").radiation_response(model.added_mass_inf)[:, 2, 2]
    misfit = np.abs(response_of(model, example("buoy").omega)[:, 2, 2] - data) ** 2
    found = r_squared(model, example("buoy"))
    assert found[2, 2] == pytest.approx(1 - misfit.mean() / data.var())
    assert found.mask[0, 2]


@pytest.mark.parametrize(
    ("method", "size"), [("nonlinear", {"order": 2}), ("passive", {"states": 6})]
)
def test_weights_move_the_error_out_of_their_range(method, size):
    hydro = example("buoy")
    plain = seasim.fit(hydro, method=method, **size)
    weighted = seasim.fit(
        hydro, method=method, weights=lambda w: np.where(w < 1.5, 1, 1e-3), **size
    )
    assert measured_error(weighted, hydro, 1.45) < 0.7 * measured_error(plain, hydro, 1.45)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": 4}, "published methods"),
        ({"method": "levy", "order": 4, "states": 9}, "one of states and order"),
        ({"method": "levy", "order": 99}, "allow only 2 to"),
        ({"weights": [1, 2]}, "shape"),
        ({"weights": -np.ones(100)}, "negative"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(seasim.InputError, match=message):
        seasim.fit(toy(), **options)


def test_a_model_that_lacks_a_property_says_so_when_simulated():
    vessel = seasim.Vessel(toy(), 1, radiation=seasim.fit(toy(), method="realization"))
    with pytest.warns(seasim.SeasimWarning, match="false damping at rest"):
        seasim.simulate(vessel, None, 10)
