from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.waves.continuation import continuation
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


def test_spreading_follows_its_law_and_keeps_the_height():
    waves = seasim.Jonswap(4, 10, heading=30, spreading=6).components(10800)
    variance = np.abs(waves.amplitude) ** 2 / 2
    # The first circular moment of cos²ˢ(θ/2) is s/(s + 1).
    moment = np.average(np.exp(1j * np.radians(waves.heading - 30)), weights=variance)
    assert (moment, variance.sum()) == pytest.approx((6 / 7, 1), abs=0.01)


def test_a_spread_head_sea_rolls_the_ship_as_the_spectral_integral_says():
    from seasim.validation import raos
    from tests.support import ship

    sea, angles = seasim.Jonswap(4, 10, heading=180, spreading=10), np.arange(0, 181, 15)
    spread = np.cos(np.radians(angles - 180) / 2) ** 20 * np.where(angles == 180, 1, 2)
    omega = ship().hydro.omega
    variances = [
        np.trapezoid(abs(raos(ship(), a)[:, 3]) ** 2 * sea.spectrum(omega), omega) for a in angles
    ]
    roll = seasim.simulate(ship(), sea, 40_000, 0.5).position[:, 3]
    assert roll.std() == pytest.approx(np.sqrt(np.average(variances, weights=spread)), rel=0.03)


def test_swell_and_wind_sea_add_and_are_independent():
    assert elevation(
        seasim.Jonswap(3, 8) + seasim.Jonswap(4, 8), 10800, 0.5
    ).realised_hs == pytest.approx(5, rel=0.03)
    a, b = seasim.Jonswap(1, 7, ramp=50), seasim.RegularWave(1, 15, ramp=50)
    parts = [elevation(sea, 400, 0.1).position for sea in (a, b, a + b)]
    np.testing.assert_allclose(parts[0] + parts[1], parts[2], atol=1e-3)


def test_tma_tends_to_jonswap_and_falls_as_the_cube_in_shallow_water():
    omega = np.array([0.6, 1.0, 2.0])
    assert seasim.Tma(2, 10, depth=3000).spectrum(omega) == pytest.approx(
        seasim.Jonswap(2, 10).spectrum(omega), rel=1e-3
    )
    low, high = seasim.Tma(1, 60, depth=0.2).spectrum([1.0, 2.0])
    assert low / high == pytest.approx(8, rel=0.01)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("f (Hz);S\n0,05;0\n0,10;5\n0,15;0\n", {}),
        (
            "#YY MM DD hh mm .05 .10 .15\n2024 01 31 11 40 0 1 0\n"
            "2024 01 31 12 40 0 5 0\n2024 01 31 13 40 999 999 999\n",
            {},
        ),
        (
            "#YY MM DD hh mm Sep_Freq\n2024 01 31 12 40 9.99 0 (0.05) 5 (0.10) 0 (0.15)\n",
            {"time": "2024-01-31 12:40"},
        ),
    ],
)
def test_spectra_from_files(tmp_path, text, options):
    (tmp_path / "s.txt").write_text(text)
    sea = seasim.read_spectrum(tmp_path / "s.txt", **options)
    assert (sea.hs, sea.peak_period) == pytest.approx((2, 10))
    assert elevation(sea, 10800, 0.5).realised_hs == pytest.approx(2, rel=0.01)


def test_records_that_cannot_be_used(tmp_path):
    (tmp_path / "r.csv").write_text(
        "t,eta\n" + "".join(f"{t},{np.sin(t)}\n" for t in [*range(20), *range(25, 40)])
    )
    with pytest.raises(seasim.InputError, match=r"r\.csv.*from 19 to 25 s"):
        seasim.read_wave_record(tmp_path / "r.csv")
    with pytest.raises(seasim.InputError, match="lasts 99 s"):
        elevation(seasim.MeasuredWave(np.arange(100), np.sin(np.arange(100))), 200, 0.1)


@given(st.integers(0, 1000), st.floats(-2, 2))
def test_a_record_at_encounter_frequencies_is_the_sum_of_its_cosines(seed, speed):
    waves = seasim.Jonswap(4, 10, seed=seed).components(400)
    met, time = replace(waves, omega=waves.omega + speed * waves.omega**2), np.arange(401.0)
    direct = (np.exp(1j * np.outer(time, met.omega)) @ met.amplitude).real
    assert np.abs(Record(met, 0.0).sample(1.0, 0, time.size)[:, 0] - direct).max() < 5e-3


@pytest.mark.parametrize(("growth", "expected"), [(0.0, 1.0), (0.02, 1.5)])
def test_a_record_is_continued_but_never_made_to_grow(growth, expected):
    k = np.arange(-300, 200)
    wave = np.exp(growth * k) * np.cos(k / 3)
    found = continuation(wave[:300], 6 * np.pi, 200)
    assert np.abs(found).max() <= expected + 1e-6
    assert growth or np.allclose(found, wave[300:], atol=1e-6)


def test_mean_periods_give_the_peak_period():
    # The closed forms of the Pierson-Moskowitz spectrum, and the fit of DNV-RP-C205 for JONSWAP.
    assert seasim.PiersonMoskowitz(2, tz=1).tp == pytest.approx((1.25 * np.pi) ** 0.25, rel=1e-5)
    assert 1 / seasim.PiersonMoskowitz(2, te=1).tp == pytest.approx(
        0.9064025 / 1.25**0.25, rel=1e-5
    )
    for gamma in 2, 3.3, 6:
        ratio = np.polyval([0.0003341, -0.006230, 0.05037, 0.6673], gamma)
        assert seasim.Jonswap(2, gamma=gamma, tz=8).tp == pytest.approx(8 / ratio, rel=0.003)
    omega = np.linspace(0.05, 8, 4000)
    density = seasim.Tma(2, te=9, depth=10).spectrum(omega)
    assert 2 * np.pi * np.average(1 / omega, weights=density) == pytest.approx(9, rel=0.002)
    with pytest.raises(seasim.InputError, match="tp and tz are given"):
        seasim.Jonswap(2, 8, tz=6)
