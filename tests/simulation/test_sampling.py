"""Nothing is lost between directions, past the ends of a record, or between steps."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.simulation import ENGINES
from seasim.validation import raos
from tests.simulation.test_places import placed
from tests.support import example, real_vessel, relative_rms, ship, toy_vessel, vessel_of, warned


@pytest.mark.parametrize("vessel", [ship, lambda: real_vessel("tanker")], ids=["ship", "tanker"])
@pytest.mark.parametrize("spreading", [2, 10])
def test_a_spread_head_sea_against_the_integral_over_frequency_and_heading(vessel, spreading):
    vessel, angles = vessel(), np.arange(0, 360, 5.0)
    sea = seasim.Jonswap(4, 10, heading=180, spreading=spreading)
    omega = vessel.hydro.omega
    variances = [
        np.trapezoid(abs(raos(vessel, a).T) ** 2 * sea.spectrum(omega), omega) for a in angles
    ]
    weights = np.cos(np.radians(angles - 180) / 2) ** (2 * spreading)
    expected = np.sqrt(np.average(variances, axis=0, weights=weights))
    for seed in range(3):
        run = seasim.simulate(vessel, replace(sea, seed=seed), 10_800, 0.5)
        print(f"spread sea over the integral: {run.position[run.settled].std(axis=0) / expected}")
        assert run.position[run.settled].std(axis=0) == pytest.approx(expected, rel=0.04)


def test_a_spread_sea_may_reach_a_little_past_the_solvers_headings():
    hydro = example("ship")
    bow = vessel_of(
        "ship", replace(hydro, headings=hydro.headings[8:], excitation=hydro.excitation[:, 8:])
    )
    text = warned(
        lambda: seasim.simulate(bow, seasim.Jonswap(2, 9, heading=180, spreading=10), 900)
    )[1]
    assert "% of the energy of the spread sea travels outside" in text
    with pytest.raises(seasim.InputError, match=r"% of the spread sea travels where.*120, 135"):
        seasim.simulate(bow, seasim.Jonswap(2, 9, heading=150, spreading=10), 900)


@pytest.mark.parametrize(("period", "step"), [(10, 0.05), (7.3, 0.4)])
@pytest.mark.parametrize("ramp", [0, 50])
def test_a_regular_wave_replayed_from_its_first_sample_to_its_last(period, step, ramp):
    time = np.arange(0, 400.01, step)
    record = seasim.MeasuredWave(time, np.cos(2 * np.pi * time / period), 150, ramp=ramp)
    expected = seasim.simulate(
        ship(), seasim.RegularWave(1, period, 150, ramp=ramp), 400, 0.1, record_forces=True
    )
    found, text = warned(lambda: seasim.simulate(ship(), record, 400, 0.1, record_forces=True))
    assert "wave record" not in text
    for ours, theirs in (
        (found.position, expected.position),
        (found.forces["waves"], expected.forces["waves"]),
    ):
        assert np.all(np.abs(ours - theirs) < 0.005 * theirs.std(axis=0))


def test_the_ends_of_an_irregular_record_come_with_their_error():
    whole = seasim.simulate(
        ship(), seasim.Jonswap(4, 10, heading=150), 2000, 0.25, record_forces=True
    )
    rows = slice(2000, 6001)

    def replayed(ramp, duration):
        record = seasim.MeasuredWave(whole.time[rows], whole.elevation[rows], 150, ramp=ramp)
        return warned(lambda: seasim.simulate(ship(), record, duration, 0.25, record_forces=True))

    run, text = replayed(0, 1000)
    assert "In the first" in text
    assert "In the last" in text
    error = np.abs(run.forces["waves"] - whole.forces["waves"][rows]) / whole.forces["waves"].std(
        axis=0
    )
    assert error[80:-80].max() < 0.1
    assert "wave record" not in replayed(None, 970)[1]


@pytest.mark.parametrize("engine", ENGINES)
@given(start=st.floats(0, 2), dt=st.sampled_from([None, 0.1, 0.004]))
def test_a_blow_keeps_its_impulse_wherever_the_steps_fall(engine, start, dt):
    blow = seasim.LoadSeries(start + np.array([0, 0.02, 0.04]), np.outer([0, 1e6, 0], np.eye(6)[2]))
    run = seasim.simulate(vessel_of("buoy", forces=[blow]), None, 6, dt, engine=engine)
    assert run.position[:, 2].max() == pytest.approx(0.154, rel=0.01)


@pytest.mark.parametrize("dt", [0.05, 2.0])
def test_a_load_that_is_fast_or_starts_with_a_jump_moves_the_hull_as_on_a_fine_step(dt):
    time = 1.013 + np.arange(0, 9, 0.005)
    load = seasim.LoadSeries(time, (1 + 30 * np.cos(2 * np.pi * 20 * time))[:, None])
    coarse, fine = (
        seasim.simulate(toy_vessel(forces=[load]), None, 30, h, output_step=2) for h in (dt, 0.001)
    )
    assert relative_rms(coarse.position, fine.position) < 0.005


def test_a_load_outside_the_run_says_so():
    late = seasim.LoadSeries([1000, 1010], [[1], [1]])
    with pytest.warns(seasim.SeasimWarning, match="outside the run"):
        seasim.simulate(toy_vessel(forces=[late]), None, 30)


def test_drag_in_calm_water_does_not_depend_on_a_coarse_step():
    vessel = toy_vessel(forces=[seasim.QuadraticDrag(1.5)])
    coarse, fine = (
        seasim.simulate(vessel, None, 30, dt, output_step=3, initial_position=1) for dt in (3, 0.01)
    )
    assert relative_rms(coarse.position, fine.position) < 0.02


@pytest.mark.parametrize("options", [{"dt": 10}, {"dt": 0.1, "output_step": 5}])
def test_coarse_rows_warn(options):
    with pytest.warns(seasim.SeasimWarning, match="too coarse for a period of 10 s"):
        seasim.simulate(ship(), seasim.RegularWave(1, 10, 150), 600, **options)
    assert (
        "coarse"
        not in warned(lambda: seasim.simulate(ship(), seasim.RegularWave(1, 10, 150), 600, 1))[1]
    )


@pytest.mark.parametrize(
    ("engine", "drag", "blow"),
    [("state-space", 1e6, 2e7), ("state-space", 3e6, 1e7), ("convolution", 1e6, 5e6)],
)
def test_heavy_drag_is_resolved_at_the_default_step(engine, drag, blow):
    load = seasim.LoadSeries([1, 1.02, 1.04], np.outer([0, blow, 0], np.eye(6)[2]))
    vessel = vessel_of("buoy", forces=[seasim.QuadraticDrag(drag * np.eye(6)[2]), load])
    expected = seasim.simulate(vessel, None, 5, 2e-4).position[:, 2].max()
    run, text = warned(lambda: seasim.simulate(vessel, None, 5, engine=engine))
    assert "too fast" not in text
    assert run.position[:, 2].max() == pytest.approx(expected, rel=0.03)


def test_a_stepper_warns_of_drag_that_is_too_heavy_for_its_step():
    def text(drag):
        stepper = seasim.Stepper(
            toy_vessel(forces=[seasim.QuadraticDrag(drag)]), seasim.RegularWave(1, 6), dt=0.1
        )
        return warned(lambda: [stepper.step() for _ in range(600)])[1]

    assert "dof1 changes too fast" in text(250)
    assert not text(5)


def test_forces_that_miss_a_blow_between_rows_say_so():
    blow = seasim.LoadSeries([1.01, 1.02, 1.04], np.outer([0, 1e6, 0], np.eye(6)[2]))
    vessel = vessel_of("buoy", forces=[blow])
    for dt in 0.1, 0.002:
        text = warned(partial(seasim.simulate, vessel, None, 20, dt, record_forces=True))[1]
        assert ("unaccounted" in text) == (dt == 0.1)


def test_a_record_warns_of_too_few_samples_and_of_the_way_to_a_far_hull():
    time = np.arange(0, 1200, 0.5)
    record = seasim.MeasuredWave(time, np.cos(time) + np.cos(1.1 * time))
    for x, message in (1500, "first 40. s .* before"), (-1500, "last 40. s .* after"):
        with pytest.warns(seasim.SeasimWarning, match=message):
            seasim.simulate(vessel_of("buoy", placed(example("buoy"), x, 0)), record, time[-1])
    with pytest.warns(seasim.SeasimWarning, match="only 2.5 samples"):
        seasim.simulate(
            vessel_of("buoy"), seasim.MeasuredWave(time[::5], record.elevation[::5]), 900
        )
