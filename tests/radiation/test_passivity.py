import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal
from scipy.linalg import block_diag

import seasim
from tests.support import random_passive, response_of, toy_model

SEEDS = st.integers(0, 2**32 - 1)


def minus_resonance(omega, damping, depth):
    """The toy, less a resonance whose real part peaks at `depth`."""
    toy = toy_model()
    A = block_diag(toy.A, [[0, omega], [-omega, -damping]])
    return seasim.RadiationModel(A, [[0], [1], [0], [1]], [[0, 1, 0, -depth * damping]])


def test_printed_container_ship_models():
    """Perez and Fossen (2008): the frequency-domain fit is passive, the time-domain one is not."""
    assert seasim.certify(signal.tf2ss([3.124e7, 0], [1, 0.6258, 0.2088])).passive
    found = seasim.certify(signal.tf2ss([3.4522e7, -0.0524e7], [1, 0.7212, 0.2]))
    edge = np.sqrt(0.0524 * 0.2 / (0.0524 + 3.4522 * 0.7212))
    assert not found.passive
    assert found.active_bands == (pytest.approx((0, edge), abs=1e-7),)
    assert found.worst_omega == pytest.approx(0, abs=1e-6)


def test_a_band_far_narrower_than_any_grid():
    ((low, high),) = minus_resonance(1.2345, 2e-6, 2.0).certificate.active_bands
    assert 1.2345 - 1e-5 < low < 1.2345 < high < 1.2345 + 1e-5


def test_activity_far_above_the_data():
    ((low, high),) = minus_resonance(300.0, 0.01, 1e-3).certificate.active_bands
    assert 299 < low < 300 < high < 301


def test_activity_that_goes_on_for_ever():
    ((low, high),) = seasim.certify(signal.tf2ss([1], [1, 0.8, 1])).active_bands
    assert (low, high) == (pytest.approx(1.0), np.inf)


def test_the_matrix_is_tested_and_not_its_diagonal():
    toy = toy_model()
    coupling = np.array([[1, 1.1], [1.1, 1]])
    model = np.kron(np.eye(2), toy.A), np.kron(np.eye(2), toy.B), np.kron(coupling, toy.C)
    assert seasim.certify(model).margin == pytest.approx(-0.1, rel=1e-3)


def test_feedthrough_counts_and_instability_fails():
    active = minus_resonance(2.0, 0.1, 1.0)
    assert seasim.certify((active.A, active.B, active.C, [[1.0]])).passive
    unstable = toy_model(damping=-0.1).certificate
    assert not unstable.stable
    assert not unstable.passive


@given(SEEDS, st.integers(1, 4), st.integers(1, 6))
def test_passive_in_any_coordinates_and_units(seed, n, oscillators):
    rng = np.random.default_rng(seed)
    A, B, C = random_passive(rng, n, oscillators)
    T = np.diag(10 ** rng.uniform(-3, 3, len(A))) @ np.linalg.qr(rng.normal(size=A.shape))[0]
    units, rate = np.diag(10 ** rng.uniform(2, 5, n)), 10 ** rng.uniform(-1, 1)
    assert seasim.certify(
        (rate * T @ A @ np.linalg.inv(T), T @ B @ units, units @ C @ np.linalg.inv(T))
    ).passive


@given(SEEDS, st.integers(1, 3))
def test_bands_agree_with_a_dense_grid(seed, n):
    rng = np.random.default_rng(seed)
    A, B, C = random_passive(rng, n, 3)
    model = seasim.RadiationModel(A, B, C + 0.3 * rng.normal(size=C.shape))
    omega = np.geomspace(0.01, 30, 700)
    response = response_of(model, omega)
    lowest = np.linalg.eigvalsh(response + response.conj().swapaxes(1, 2))[:, 0]
    claimed = np.zeros(omega.size, dtype=bool)
    for low, high in model.certificate.active_bands:
        claimed |= (omega >= low) & (omega <= high)
    clear = np.abs(lowest) > 1e-6
    assert np.array_equal(claimed[clear], lowest[clear] < 0)
    np.testing.assert_allclose(model.response(omega), response, atol=1e-10)
