"""A regular wave's phase, IEC's gamma, white noise, and seas that are cut to a band."""

import numpy as np
import pytest

import seasim


def test_a_phase_leads():
    waves = seasim.RegularWave(2, 8, phase=90).components(100)
    assert waves.amplitude == pytest.approx([2j])


@pytest.mark.parametrize(("tp", "gamma"), [(7, 5), (8, np.exp(1.15)), (10.5, 1)])
def test_iec_gamma_goes_by_the_steepness(tp, gamma):
    assert seasim.Jonswap(4, tp, "iec").gamma == pytest.approx(gamma, abs=1e-3)


def test_iec_gamma_agrees_with_the_peak_period_that_tz_gives():
    sea = seasim.Jonswap(4, gamma="iec", tz=6.5)
    assert 1 < sea.gamma == seasim.Jonswap(4, sea.tp, "iec").gamma < 5
    assert sea.tp == pytest.approx(seasim.Jonswap(4, gamma=sea.gamma, tz=6.5).tp)


def test_half_of_white_noise_has_half_its_variance():
    noise = seasim.TabulatedSpectrum.white_noise(2, (0.5, 1.5))
    assert noise.hs == pytest.approx(2)
    assert noise.cut_to((0.75, 1.25)).hs == pytest.approx(np.sqrt(2))


def test_what_cannot_be_cut_is_refused():
    with pytest.raises(seasim.InputError, match="leaves out the peak"):
        seasim.Jonswap(2, 8).cut_to((1, 2))
    with pytest.raises(seasim.InputError, match="Only a spectrum"):
        seasim.RegularWave(2, 8).cut_to((0, 2))
