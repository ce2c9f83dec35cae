"""The small compiled loops, each against NumPy or SciPy."""

import logging

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import BSpline, CubicSpline

from seasim.arrays import largest_by_column
from seasim.compiled.cubics import evaluate_cubics
from seasim.compiled.jit import compiled
from seasim.compiled.lanes import LANES
from seasim.simulation.engines.between_knots import filled
from seasim.waves.kernels import SPLINE_TAPS, sample_channels, sample_one_channel

seeds = st.integers(0, 999).map(np.random.default_rng)


@given(seeds, st.integers(1, 9), st.floats(0.02, 3), st.floats(-40, 40), st.integers(1, 70))
def test_a_periodic_spline_is_sampled_as_scipy_does(rng, channels, stride, first, count):
    knots = 11
    period = rng.normal(size=(knots, channels))
    repeated = period[np.arange(knots + SPLINE_TAPS + LANES) % knots]
    spline = BSpline(np.arange(-5, knots + 6), period[np.arange(-2, knots + 3) % knots], 5)
    expected = spline((first + np.arange(count)) * stride % knots)
    for sample in [sample_channels] + [sample_one_channel] * (channels == 1):
        out = np.full((count + LANES, channels), np.nan)
        sample(repeated, knots, stride, first, out)
        np.testing.assert_allclose(out[:count], expected, atol=1e-11)


@given(seeds)
def test_cubics_are_scipys_at_points_in_any_order(rng):
    spline = CubicSpline(np.cumsum(rng.uniform(0.1, 1, 9)), rng.normal(size=(9, 3)))
    points, out = np.append(rng.uniform(0, 7, 30), spline.x), np.empty((39, 3))
    evaluate_cubics(np.array(spline.x), np.array(spline.c, order="C"), points, out)
    np.testing.assert_allclose(out, spline(points), atol=1e-9)


class Polynomials:
    """A motion of degree seven, which leaves its rest a knot before the start."""

    def __init__(self, rng, n, rows_a_block, spacing):
        self.n, self.rows_a_block, self.spacing, self.done = n, rows_a_block, spacing, 0
        self.each = [np.polynomial.Polynomial(rng.normal(size=8), (0, 9)) for _ in range(n)]

    def at(self, time):
        return [np.array([p.deriv(k)(time) for p in self.each]).T for k in range(2)]

    def fill(self, position, velocity):
        assert len(position) % self.rows_a_block == 0
        position[:], velocity[:] = self.at(self.spacing * (self.done + np.arange(len(position))))
        self.done += len(position)


@given(seeds, st.integers(1, 9), st.integers(1, 5), st.integers(2, 7), st.integers(1, 90))
def test_rows_between_knots_are_exact_for_degree_seven(rng, n, block, each, rows):
    motion, count = Polynomials(rng, n, block, 0.3), 61
    chunks = list(filled(motion, 0.3, each, count, rows))
    for name, exact in zip(
        ("position", "velocity"), motion.at(np.arange(count) * 0.3 / each), strict=True
    ):
        found = np.concatenate([getattr(chunk, name) for chunk in chunks])
        np.testing.assert_allclose(found[each:], exact[each:], atol=1e-9)
        np.testing.assert_allclose(found[0], exact[0], atol=1e-9)


@given(seeds, st.integers(1, 300), st.integers(1, 7))
def test_the_largest_of_each_column(rng, rows, columns):
    values = rng.normal(size=(rows, columns))
    assert np.array_equal(largest_by_column(values), np.abs(values).max(axis=0))


def test_compiling_is_announced_once(caplog, tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))

    @compiled("a doubling")
    def double(x):
        return 2 * x

    with caplog.at_level(logging.INFO, "seasim"):
        assert (double(1.5), double(2.5)) == pytest.approx((3, 5))
    assert caplog.messages == ["Compiling a doubling for this machine. Later runs skip this."]
