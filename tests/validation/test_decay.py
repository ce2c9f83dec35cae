"""Decay tests, against records that SciPy integrates."""

import json
import shutil
import tomllib
from functools import cache

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import seasim
from tests.support import ROOT, model_of, toy_vessel, vessel_of, warned

TIME = np.arange(0, 200, 0.02)
PERIOD, LINEAR, QUADRATIC, START = 8.0, 0.03, 0.5, 0.2


@cache
def clean(rows=TIME.size):
    time = 0.02 * np.arange(rows)

    def rate(_, y):
        return y[1], -(LINEAR + QUADRATIC * abs(y[1])) * y[1] - (2 * np.pi / PERIOD) ** 2 * y[0]

    return solve_ivp(rate, (0, time[-1]), [START, 0], "DOP853", time, rtol=1e-10, atol=1e-12).y[0]


def noisy(values, seed):
    return values + np.random.default_rng(seed).normal(0, 0.01 * START, values.size)


def assert_recovered(decay, tolerance=0.03):
    assert decay.period == pytest.approx(PERIOD, rel=1e-3)
    assert [decay.linear, decay.quadratic] == pytest.approx([LINEAR, QUADRATIC], rel=tolerance)


@pytest.mark.parametrize("seed", range(5))
def test_known_damping_is_recovered_through_noise(seed):
    decay, warnings = warned(lambda: seasim.fit_decay(TIME, noisy(clean(), seed)))
    assert_recovered(decay)
    assert abs(decay.linear - LINEAR) < 4 * decay.linear_error < 0.03 * LINEAR
    assert not warnings


def test_rest_a_pull_a_hold_an_offset_and_a_long_tail():
    before = np.interp(np.arange(3000), [0, 500, 1000], [0, 0, START])
    values = 1.5 - noisy(np.r_[before, clean(30_000)], 1)
    decay = seasim.fit_decay(100 + 0.02 * np.arange(values.size), values)
    assert_recovered(decay)
    assert [decay.offset, decay.amplitude] == pytest.approx([1.5, -START], abs=2e-3)
    assert decay.release == pytest.approx(160, abs=0.05)


def test_filtered_noise_is_not_taken_for_a_second_mode():
    noise = np.convolve(noisy(0 * TIME, 0), np.ones(16) / 4, "same")
    assert not warned(lambda: seasim.fit_decay(TIME, clean() + noise))[1]


def test_a_tank_record_with_uneven_steps_goes_to_full_scale():
    rows = np.sort(np.random.default_rng(0).choice(TIME.size, 1500, replace=False))
    assert_recovered(seasim.fit_decay(TIME[rows] / 7, clean()[rows] / 49, scale=49), 1e-4)


def test_linear_damping_alone_is_the_closed_form():
    decay = seasim.fit_decay(TIME, np.exp(-0.1 * TIME) * np.cos(TIME))
    assert decay.damping_ratio == pytest.approx(0.1 / np.hypot(1, 0.1), rel=1e-3)
    assert 0 <= decay.quadratic < 1e-3


@pytest.mark.parametrize(
    "values",
    [
        0 * TIME,
        np.sin(TIME),
        np.exp(-TIME / 20),
        np.exp(TIME / 50) * np.sin(TIME),
        noisy(0 * TIME, 0),
        np.exp(-TIME / 50) * (np.cos(TIME) + np.cos(1.4 * TIME)),
    ],
    ids=["still", "steady", "creeping", "growing", "noise", "two modes"],
)
def test_what_is_no_decaying_mode_is_refused(values):
    with pytest.raises(seasim.InputError):
        seasim.fit_decay(TIME[:5000], values[:5000])


def test_a_second_mode_and_a_second_test_are_warned_of():
    other = 0.02 * np.exp(-TIME / 40) * np.cos(2 * TIME)
    assert "unexplained" in warned(lambda: seasim.fit_decay(TIME, clean() + other))[1]
    twice = np.r_[clean(30_000)[:15_000], clean()]
    decay, warnings = warned(lambda: seasim.fit_decay(0.02 * np.arange(twice.size), twice))
    assert "grows again at 300 s" in warnings
    assert_recovered(decay)


def test_an_inertia_gives_dimensions():
    decay = seasim.fit_decay(TIME, clean(), dof="body2.roll")
    keys = tomllib.loads(seasim.tune_damping(decay, inertia=1e6, radiation_damping=1e4).toml)
    assert keys["vessel"]["extra_damping"] == {"body2.roll": pytest.approx(2e4, rel=1e-3)}
    assert keys["drag"]["coefficients"] == {"body2.roll": pytest.approx(5e5, rel=1e-3)}
    assert "count again" in warned(lambda: seasim.tune_damping(decay, inertia=1e6))[1]


def test_a_model_that_damps_too_much_or_swings_too_fast_is_warned_of():
    decay = seasim.fit_decay(TIME, np.exp(-0.02 * TIME) * np.cos(TIME), dof="dof1")
    tuning, warnings = warned(lambda: seasim.tune_damping(decay, toy_vessel(extra_stiffness=30.0)))
    assert "The model's period" in warnings
    assert tuning.extra_damping > 0
    tuning, warnings = warned(lambda: seasim.tune_damping(decay, toy_vessel()))
    assert "decays faster" in warnings
    assert (tuning.extra_damping, tuning.drag) == (0, 0)


def test_strong_fluid_memory_does_not_bias_the_tuning():
    heave = np.eye(6)[2]
    ship = vessel_of("ship", extra_damping=8e5 * heave, forces=[seasim.QuadraticDrag(2e6 * heave)])
    test = seasim.simulate(ship, None, 80.0, 0.05, initial_position=heave)
    tuning = seasim.tune_damping(seasim.fit_decay(test), vessel_of("ship"))
    assert [tuning.extra_damping, tuning.drag] == pytest.approx([8e5, 2e6], rel=0.01)
    assert tuning.misfit < 1e-3


@pytest.mark.parametrize(
    ("text", "options", "dof", "first"),
    [
        ("t;Roll (°);Roll rate (deg/s)\n0;1,5;0\n1;1;2\n", {}, "roll", np.radians(1.5)),
        ("time,heave_mm,pitch\n0,15,1\n1,1,2\n", {"dof": "heave"}, "heave", 0.015),
        ("Time\tPtfmSurge\tPtfmPitch\n(s)\t(m)\t(rad)\n0\t0\t.1\n1\t1\t0\n", {}, "pitch", 0.1),
        ("0 2.5\n1 1.5\n", {"dof": "roll"}, "roll", np.radians(2.5)),
        ("time,A,B\n0,1,2\n1,1,3\n", {"column": "B", "unit": "cm"}, "", 0.02),
    ],
)
def test_tables(tmp_path, text, options, dof, first):
    (tmp_path / "a.txt").write_text(text, encoding="utf-8")
    record = seasim.read_decay(tmp_path / "a.txt", **options)
    assert (record.dof, record.position[0]) == (dof, pytest.approx(first))


def test_a_choice_of_columns_is_not_guessed(tmp_path):
    (tmp_path / "a.csv").write_text("time,heave,pitch\n0,1,2\n1,1,3\n")
    for dof in None, "roll":
        with pytest.raises(seasim.InputError, match=r"a.csv, line 1: .*'heave', 'pitch'"):
            seasim.read_decay(tmp_path / "a.csv", dof)


@pytest.mark.parametrize(
    ("dof", "start", "linear", "drag", "file"),
    [("heave", 0.5, 3e3, 8e3, "results.h5"), ("pitch", 8.0, 1.5e4, 9e4, "results.csv")],
)
def test_pasting_reproduces_the_record(cli, tmp_path, dof, start, linear, drag, file):
    from seasim.scenario.case import load_case, simulate_options

    def run(name, keys):
        (tmp_path / name).write_text(
            '[hydro]\nfile = "buoy.nc"\n[radiation]\nfile = "model.h5"\n[simulation]\n'
            f"duration = 60.0\ndt = 0.02\ninitial_position = {{ {dof} = {start} }}\n{keys}"
        )
        case = load_case(tmp_path / name)
        return seasim.simulate(case.vessel, None, **simulate_options(case))

    shutil.copy(ROOT / "scenarios/data/buoy.nc", tmp_path)
    seasim.save(model_of("buoy"), "model.h5")
    keys = "[vessel]\nextra_damping = {{ roll = 7e3, {0} = {1} }}\n[drag]\ncoefficients.{0} = {2}\n"
    seasim.save(record := run("true.toml", keys.format(dof, linear, drag)), file)
    run("guess.toml", keys.format(dof, 5 * linear, 0.0))
    status, printed, _ = cli("decay", file, "--scenario", "guess.toml", "--json")
    tuning = json.loads(printed)["tuning"]
    assert status == 0
    assert [tuning["extra_damping"], tuning["drag"]] == pytest.approx([linear, drag], rel=0.01)
    assert tomllib.loads(tuning["toml"])["vessel"]["extra_damping"]["roll"] == 7e3
    gap = run("tuned.toml", tuning["toml"]).position - record.position
    assert np.abs(gap).max() < 2e-3 * np.abs(record.position).max()


@pytest.mark.parametrize(
    ("header", "step", "words"),
    [
        ("frame,roll (deg)", 1, "counts the rows"),
        ("time,heave (mm),roll (deg)", 0.1, "several columns"),
        ("time,rollrate", 0.1, "no column"),
        ("time,roll (rad)", 0.1, "more than a turn"),
    ],
)
def test_a_record_that_would_be_misread_is_refused(tmp_path, header, step, words):
    rows = np.arange(400)
    swing = 11 * np.exp(-rows / 150) * np.sin(rows / 4)
    table = np.column_stack([step * rows, *[swing + 0.1] * (header.count(",") - 1), swing])
    np.savetxt(tmp_path / "a.csv", table, "%g", ",", header=header, comments="")
    with pytest.raises(seasim.InputError, match=words):
        seasim.fit_decay(seasim.read_decay(tmp_path / "a.csv"))
