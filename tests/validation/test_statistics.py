import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.validation import statistics
from seasim.validation.statistics import long_run
from tests.support import toy_vessel, vessel_of


def row_of(values, dt=0.2):
    time = dt * np.arange(len(values))
    return statistics(
        seasim.Result(time, values, np.zeros((time.size, 1)), np.zeros((time.size, 1)))
    )[0]


def gaussian(seed):
    return seasim.simulate(
        toy_vessel(), seasim.Jonswap(4, 8, seed=seed, ramp=0), 5000, 0.2
    ).elevation


@pytest.mark.parametrize(
    ("shape", "is_gaussian"),
    [
        (lambda x: x, True),
        (lambda x: x**2, False),
        (lambda x: x * np.abs(x), False),
        (lambda x: x + 0.1 * x**2, False),
        (np.tanh, False),
        (lambda x: np.clip(x, -2.8, 2.8), False),
    ],
)
def test_the_likeliest_maximum_of_a_function_of_a_gaussian_signal(shape, is_gaussian):
    ratios, verdicts = [], []
    for seed in range(15):
        signal = gaussian(seed)
        sides = 2 if shape(-1.0) == shape(1.0) else 1
        cycles = sides * np.sum((signal[:-1] < 0) & (signal[1:] >= 0))
        row = row_of(shape(signal))
        ratios.append(row.most_probable_maximum / shape(np.sqrt(2 * np.log(cycles))))
        verdicts.append(row.gaussian)
    assert np.median(ratios) == pytest.approx(1, abs=0.07)
    assert np.mean(verdicts) == pytest.approx(float(is_gaussian), abs=0.15)


def test_a_take_offs_limited_force_and_its_power():
    take_off = seasim.PowerTakeOff("heave", 1e5, force_limit=2e4)
    free = seasim.PowerTakeOff("heave", 1e5)
    sea = seasim.Jonswap(2, 7)
    force = statistics(seasim.simulate(vessel_of("buoy", forces=[take_off]), sea, 3600))[-2]
    assert [force.most_probable_maximum, force.highest_third] == pytest.approx([2e4, 2e4])
    run = seasim.simulate(vessel_of("buoy", forces=[free]), sea, 10_800)
    speed = run.velocity[run.settled, 2]
    cycles = np.count_nonzero(np.diff(np.sign(speed)))
    expected = 1e5 * speed.var() * 2 * np.log(cycles)
    assert statistics(run)[-1].most_probable_maximum == pytest.approx(expected, rel=0.2)


def test_a_sinusoids_significant_amplitude_and_maximum_are_its_amplitude():
    row = row_of(3 + 2 * np.sin(0.2 * np.arange(5000) * 0.7))
    assert [row.highest_third, row.most_probable_maximum, row.period] == pytest.approx(
        [2, 5, 2 * np.pi / 0.7], rel=2e-3
    )


@given(st.integers(2, 700), st.integers(0, 300))
def test_stretches_give_the_statistics_of_the_whole(size, settled):
    time = 0.2 * np.arange(3000)
    values = gaussian(0)[:3000, None] ** [1, 2]
    whole = seasim.Result(time, values[:, 0], values, values, ramp=time[settled])
    parts = [slice(first, first + size) for first in range(0, 3000, size)]
    stretches = [seasim.Result(time[k], values[k, 0], values[k], values[k]) for k in parts]
    for found, expected in zip(
        long_run(lambda: stretches, settled).statistics, statistics(whole), strict=True
    ):
        assert vars(found) == pytest.approx(vars(expected))
