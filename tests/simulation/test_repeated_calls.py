"""What one call leaves for the next must never change an answer."""

import gc
import weakref
from dataclasses import replace

import numpy as np

import seasim
from seasim.memo import once_for_each
from seasim.studies.bench.timing import reseeded
from tests.support import toy_vessel, vessel_of, warned


def test_a_used_vessel_moves_as_a_new_one_does():
    used = vessel_of("ship")
    for seed, heading, tp, dt in (
        (1, 150, 9, 0.05),
        (2, 150, 9, 0.05),
        (2, 60, 9, 0.2),
        (2, 60, 13, 0.2),
    ):
        sea = seasim.Jonswap(3, tp, heading=heading, seed=seed)
        again, first = (seasim.simulate(v, sea, 300, dt) for v in (used, vessel_of("ship")))
        assert np.array_equal(again.position, first.position)


def test_rows_between_knots_are_those_of_the_exact_steps():
    sea = seasim.Jonswap(1, 8, seed=3)
    between = seasim.simulate(toy_vessel(), sea, 300, 0.05)
    exact = seasim.simulate(toy_vessel(), sea, 300, 0.05, initial_position=[1e-30])
    assert not np.array_equal(between.position, exact.position)
    np.testing.assert_allclose(between.position, exact.position, atol=2e-6)
    np.testing.assert_allclose(between.velocity, exact.velocity, atol=2e-5)


def test_a_wide_gap_in_headings_is_warned_of_at_each_call():
    vessel, sea = vessel_of("ship"), seasim.Jonswap(1, 9, heading=150)
    hydro = vessel.hydro
    kept = np.isin(hydro.headings, [0, 90, 180])
    coarse = replace(hydro, headings=hydro.headings[kept], excitation=hydro.excitation[:, kept])
    vessel = vessel_of("ship", coarse)
    for _ in range(2):
        assert "across 90°" in warned(lambda: seasim.simulate(vessel, sea, 100, 0.2))[1]


def test_a_memory_is_by_settings_and_goes_with_its_owner():
    class Owner:
        pass

    calls, owner = [], Owner()
    work = once_for_each(lambda owner, k: calls.append(k) or k * 2)
    assert [work(owner, 1), work(owner, 2), work(owner, 1), work(Owner(), 1)] == [2, 4, 2, 2]
    assert calls == [1, 2, 1]
    gone = weakref.ref(owner)
    del owner
    gc.collect()
    assert gone() is None


def test_the_benchmark_changes_every_seed():
    sea = seasim.Jonswap(1, 8, seed=3) + seasim.Jonswap(2, 14, seed=5)
    assert [part.seed for part in reseeded(sea, 10).parts] == [13, 15]
