import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.waves.record import Record
from tests.support import toy_vessel


def elevation(sea, duration, dt):
    return seasim.simulate(toy_vessel(), sea, duration, dt)


def test_pierson_moskowitz_closed_form():
    omega, peak = np.linspace(0.3, 3, 50), 2 * np.pi / 10
    expected = 5 / 16 * 4**2 * peak**4 / omega**5 * np.exp(-1.25 * (peak / omega) ** 4)
    np.testing.assert_allclose(seasim.PiersonMoskowitz(4, 10).spectrum(omega), expected)


def test_jonswap_has_its_height_and_the_known_zero_crossing_period():
    omega = np.linspace(0, 60, 60001)
    density = seasim.Jonswap(4, 10, 3.3).spectrum(omega)
    m0, m2 = (np.trapezoid(density * omega**k, omega) for k in (0, 2))
    assert 4 * np.sqrt(m0) == pytest.approx(4, rel=1e-4)
    assert 10 / (2 * np.pi * np.sqrt(m0 / m2)) == pytest.approx(1.286, abs=0.002)


@given(st.integers(0, 1000), st.floats(0.013, 0.9), st.floats(50, 900))
def test_record_is_the_sum_of_its_cosines(seed, dt, duration):
    waves = seasim.Jonswap(4, 10, seed=seed).components(duration)
    time = dt * np.arange(-3, 400)
    direct = (np.exp(1j * np.outer(time, waves.omega)) @ waves.amplitude).real
    assert np.abs(Record(waves, 0.0).sample(dt, -3, time.size)[:, 0] - direct).max() < 1e-3


def test_same_seed_same_sea_at_any_step():
    sea = seasim.Jonswap(2, 8, seed=3)
    fine, coarse = elevation(sea, 601, 0.01), elevation(sea, 601, 0.37)
    np.testing.assert_allclose(coarse.elevation, fine.elevation[::37], atol=1e-10)
    other = elevation(seasim.Jonswap(2, 8, seed=4), 601, 0.37)
    assert abs(np.corrcoef(other.elevation, coarse.elevation)[0, 1]) < 0.4


@pytest.mark.parametrize(("duration", "spread"), [(400, 0.2), (10800, 0.005)])
def test_realised_height_over_ten_seeds(duration, spread):
    heights = [
        elevation(seasim.Jonswap(4, 10, seed=k), duration, 0.5).realised_hs for k in range(10)
    ]
    assert heights == pytest.approx([4] * 10, rel=spread)


def test_three_hours_never_repeat():
    eta = elevation(seasim.Jonswap(4, 10), 10800, 0.5).elevation
    correlation = np.fft.irfft(np.abs(np.fft.rfft(eta, 2 * eta.size)) ** 2)[: eta.size]
    assert np.abs(correlation[200:]).max() < 0.15 * correlation[0]


def test_regular_wave_is_a_cosine_once_ramped_in():
    result = elevation(seasim.RegularWave(1.5, 7.0), 3000, 0.1)
    assert result.elevation[0] == 0
    expected = 1.5 * np.cos(2 * np.pi * result.time / 7)
    np.testing.assert_allclose(
        result.elevation[result.settled], expected[result.settled], atol=1e-9
    )


@pytest.mark.parametrize(
    "bad", [{"hs": 0}, {"tp": -1}, {"gamma": 0.5}, {"seed": -1}, {"seed": 1.5}, {"heading": np.nan}]
)
def test_bad_sea(bad):
    with pytest.raises(seasim.InputError, match=next(iter(bad))):
        seasim.Jonswap(**{"hs": 1, "tp": 8} | bad)
