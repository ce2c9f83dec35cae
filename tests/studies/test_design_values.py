import csv
import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq
from scipy.special import gamma, gammainc, gammaincc

import seasim
from seasim import FatigueCurve
from seasim.studies.sweep import run_sweep
from seasim.validation.design.gumbel import fit_gumbel
from seasim.validation.fatigue import binned_cycles, equivalent_of_cycles
from seasim.validation.sweep import Sweep, SweptCase
from seasim.validation.sweep_summary import design_values, sweep_verdicts
from tests.support import ROOT

YEAR = 365.25 * 86400
DAMPING = 2e4
BUOY = f"""
[hydro]
file = "{(ROOT / "scenarios/data/buoy.nc").as_posix()}"
dofs = ["heave"]
[[pto]]
between = "heave"
damping = {DAMPING}
[sea]
type = "jonswap"
hs = 1.0
tp = 6.0
[simulation]
duration = 1800.0
dt = 0.1
"""
SITE = [(1.0, 6.0, 0.9), (2.0, 8.0, 0.1)]
CURVE = "[[sweep.curves]]\nchannels = ['heave']\nslope = 4\nintercept = 1e7\n"


def written(folder, table):
    (folder / "site.csv").write_text("hs,tp,hours\n1,6,900\n2,8,100\n")
    (folder / "case.toml").write_text(f"{BUOY}[sweep]\n{table}", encoding="utf-8")
    return folder / "case.toml"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    table = f"scatter = 'site.csv'\ngrid.seed = {list(range(50))}\n{CURVE}"
    path = written(tmp_path_factory.mktemp("site"), table)
    return seasim.load_sweep(run_sweep(path, workers=1, report=False)[1][0])


@pytest.fixture(scope="module")
def moments():
    """The heave's standard deviation and rate of up-crossing, from the frequency domain."""
    hydro, omega = seasim.read(ROOT / "scenarios/data/buoy.nc"), np.linspace(0.3, 3, 2000)
    k, w = hydro.dofs.index("heave"), hydro.omega
    impedance = hydro.stiffness[k, k] - w**2 * (hydro.mass[k, k] + hydro.added_mass[:, k, k])
    impedance = impedance + 1j * w * (hydro.damping[:, k, k] + DAMPING)
    force = np.interp(omega, w, np.abs(hydro.excitation[:, 0, k]))
    gain = force / np.abs(CubicSpline(w, impedance)(omega))
    found = []
    for hs, tp, _ in SITE:
        density = gain**2 * seasim.Jonswap(hs, tp).spectrum(omega)
        m0, m2 = np.trapezoid(density, omega), np.trapezoid(density * omega**2, omega)
        found.append((math.sqrt(m0), math.sqrt(m2 / m0) / (2 * math.pi)))
    return np.array(found).T


SHARES = np.array([share for *_, share in SITE])


@pytest.mark.parametrize("duration", [None, 10800])
def test_maxima_over_fifty_seeds_are_rayleighs(site, moments, duration):
    highs, lows = (site.short_term("heave", duration, minima=flag) for flag in (False, True))
    for high, low, std, rate in zip(highs, lows, *moments, strict=True):
        cycles = rate * high.duration
        expected = std * math.sqrt(2 * math.log(cycles))
        assert high.most_probable.value == pytest.approx(expected, rel=0.05)
        assert low.most_probable.value == pytest.approx(-expected, rel=0.05)
        if duration is None:
            p90 = std * math.sqrt(2 * math.log(cycles / -math.log(0.9)))
            assert high.p90.value == pytest.approx(p90, rel=0.05)
            assert high.mean.value == pytest.approx(np.mean(high.observed))


def test_the_long_term_value_is_that_of_rices_formula(site, moments):
    std, rate = moments
    expected = brentq(
        lambda x: 50 * YEAR * SHARES @ (rate * np.exp(-((x / std) ** 2) / 2)) - 1, 0, 20
    )
    [found] = site.long_term("heave", 50)
    assert found.value == pytest.approx(expected, rel=0.01)
    assert (found.law, found.governing) == ("rayleigh", {"sea.hs": 2, "sea.tp": 8})
    assert site.long_term("heave", 50, minima=True)[0].value == pytest.approx(-expected, rel=0.01)
    assert site.long_term("pto.power", 50)[0].law == "gumbel"


def test_fatigue_and_energy_are_those_of_the_narrow_band_formulas(site, moments):
    std, rate = moments
    damage = YEAR * SHARES @ (rate * (math.sqrt(8) * std) ** 4) * gamma(3) / 1e7
    assert site.fatigue_life("heave")[0].years == pytest.approx(1 / damage, rel=0.06)
    power = SHARES @ (DAMPING * (2 * math.pi * rate * std) ** 2)
    assert site.yearly_energy()[0].megawatt_hours == pytest.approx(power * 8766e-6, rel=0.01)


def made_up(maxima, weights=(1.0,), **row):
    """A sweep of a channel `x`, with `maxima` by sea state and seed."""
    row = {"unit": "N", "mean": 0.0, "std": 1.0, "period": 1.0, "gaussian": False} | row
    cases = []
    for hs, (own, weight) in enumerate(zip(maxima, weights, strict=True)):
        for seed, top in enumerate(own):
            channels = {"x": row | {"maximum": top, "minimum": -top}}
            values = {"sea.hs": hs, "sea.seed": seed}
            cases.append(SweptCase(len(cases), values, weight, channels, duration=1e4, breaches=[]))
    return Sweep("", "", len(cases), {}, 3.0, cases, over=["sea.hs"])


def test_the_long_term_value_of_gumbel_maxima():
    standard = -np.log(-np.log((np.arange(400) + 0.5) / 400))
    sweep = made_up([20 + 2 * standard, 25 + 2 * standard], [9, 1])
    expected = 2 * math.log(100 * YEAR / 1e4 * (0.9 * math.exp(10) + 0.1 * math.exp(12.5)))
    assert sweep.long_term("x", 100)[0].value == pytest.approx(expected, rel=0.005)


def test_a_long_term_value_stops_at_a_limit_and_says_when_it_is_rough():
    assert made_up([[3, 4, 5, 6, 6]]).long_term("x", 100)[0].value == 6
    [found] = made_up([[9.0]]).long_term("x", 100)
    assert found.value > 9
    assert "seeds" in found.notes[0]


@pytest.mark.parametrize("second", [3, 5])
def test_a_bent_curve_matches_the_closed_form_for_rayleigh_ranges(second):
    ranges = 3e4 * np.sqrt(-np.log((np.arange(100_000) + 0.5) / 100_000))
    counts = np.full(ranges.size, 0.01)
    row = {"equivalent_range": equivalent_of_cycles(ranges, counts, 1e4, 3)}
    sweep = made_up([[1]], cycles=binned_cycles(ranges, counts), **row)
    curve = FatigueCurve(3, log_intercept=12, second_slope=second, stress_per_unit=1e-3)
    knee = 1e5 ** (1 / 3) / 30
    above = gamma(2.5) * gammaincc(2.5, knee**2) / knee**3
    below = gamma(1 + second / 2) * gammainc(1 + second / 2, knee**2) / knee**second
    expected = 0.1 * YEAR * (above + below) / 1e7
    assert sweep.fatigue_life("x", curve)[0].yearly_damage == pytest.approx(expected, rel=0.005)


def test_a_tension_curve_divides_by_the_breaking_load():
    sweep = made_up([[1]], equivalent_range=1e5)
    [life] = sweep.fatigue_life("x", FatigueCurve(3, 316, breaking_load=1e7))
    assert life.years == pytest.approx(316 / 0.01**3 / YEAR)


@pytest.mark.parametrize("seeds", [3, 20, 400])
def test_the_confidence_limits_hold_95_times_in_100(seeds):
    samples = np.random.default_rng(0).gumbel(7, 2, (2000, seeds))
    found = [fit_gumbel(sample).at(2.25) for sample in samples]
    assert np.mean([x.low < 11.5 < x.high for x in found]) == pytest.approx(0.95, abs=0.015)


@given(st.lists(st.floats(1, 100), min_size=3, max_size=8), st.floats(1e-3, 1e6))
def test_design_values_are_ordered_and_follow_the_unit(maxima, factor):
    sweep, scaled = made_up([maxima]), made_up([[factor * x for x in maxima]], std=factor)
    [one], [other] = sweep.short_term("x"), scaled.short_term("x")
    assert one.most_probable.value <= one.mean.value <= one.p90.value
    assert one.p90.low <= one.p90.value <= one.p90.high
    assert other.p90.high == pytest.approx(factor * one.p90.high)
    assert sweep.short_term("x", minima=True)[0].p90 == one.p90.negated()
    short, long = (sweep.long_term("x", years)[0].value for years in (1, 100))
    assert short <= long == pytest.approx(scaled.long_term("x", 100)[0].value / factor)


def test_designs_are_kept_apart_and_reach_the_json_and_the_page(tmp_path, cli):
    grid = "grid = {seed = [1, 2, 3], 'pto.1.damping' = [1e4, 2e4]}\n"
    path = written(tmp_path, f"scatter = 'site.csv'\n{grid}")
    before = run_sweep(path, workers=1, report=False)[0]
    written(tmp_path, f"scatter = 'site.csv'\nreturn_periods = [50]\n{grid}{CURVE}")
    status, out, _ = cli("sweep", path, "--json", "--workers", 1)  # which resumes
    found = json.loads(out)["design_values"]
    assert status == 0
    assert "cycles of heave were not counted" in found["missing"][0]
    assert {len(each["observed"]) for each in found["short_term"]} == {3}
    own = [case for case in before.cases if case.values["pto.1.damping"] == 2e4]
    alone = replace(before, cases=own, total=6)
    assert found["yearly_energy"][1]["design"] == {"pto.1.damping": 2e4}
    assert found["yearly_energy"][1]["mean_power"] == pytest.approx(alone.mean_power)
    values = [x["value"] for x in found["long_term"] if x["channel"] == "heave" and not x["minima"]]
    assert values[0] > values[1] == alone.long_term("heave", 50)[0].value
    page = (tmp_path / "case-sweep/report.html").read_text("utf-8")
    assert all(title in page for title in ("Long-term values", "Extremes over the seeds"))


def test_cases_past_the_theorys_limits_are_marked(tmp_path, cli):
    path = written(tmp_path, "equally_likely = ['hs']\ngrid.hs = [0.5, 5.5, 50.0]")
    status, out, _ = cli("sweep", path, "--no-report", "--workers", 1)
    assert (status, "2 of 3 cases" in out, "Yearly energy" in out) == (1, True, True)
    with (tmp_path / "case-sweep/cases.csv").open(encoding="utf-8-sig") as file:
        assert [row["theory"] for row in csv.DictReader(file)] == ["pass", "warn", "fail"]
    sweep = seasim.load_sweep(tmp_path / "case-sweep/sweep.jsonl")
    assert "break" in sweep.past_limits[0].breaches[0].finding
    assert "past the theory's limits" in sweep.yearly_energy()[0].notes[0]


def test_a_lost_sea_state_or_an_unfinished_sweep_gives_no_sum(site):
    cases = [
        replace(c, channels={}, error="x") if c.values["sea.hs"] > 1 else c for c in site.cases
    ]
    lost = replace(site, cases=cases)
    assert lost.long_term("heave", 50)[0].value is lost.fatigue_life("heave")[0].years is None
    assert "10% of the time" in lost.yearly_energy()[0].notes[-1]
    with pytest.raises(seasim.InputError, match="only 60 of 100"):
        replace(site, cases=site.cases[:60]).yearly_energy()


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("return_periods = [50]\ngrid.hs = [1]", "how often each sea state"),
        ("equally_likely = ['tp']\ngrid.hs = [1]", "equally_likely"),
        (f"scatter = 'site.csv'\n{CURVE}log_intercept = 7", "curve 1: give one of"),
        (f"scatter = 'site.csv'\n{CURVE}{CURVE}", "has a curve already"),
        (f"scatter = 'site.csv'\n{CURVE.replace('heave', 'heav')}", "Did you mean 'heave'"),
    ],
)
def test_slips(tmp_path, table, message):
    with pytest.raises(seasim.InputError, match=message):
        run_sweep(written(tmp_path, table))


def test_a_sweep_of_format_version_1_gives_what_it_can_and_says_what_it_lacks():
    old = seasim.load_sweep(ROOT / "tests/stored/sweep-v1.jsonl")
    assert "earlier release" in sweep_verdicts(old)[1].finding
    old = replace(old, cases=old.cases[1:], total=2)
    assert old.yearly_energy(over=["hs"])[0].mean_power == pytest.approx(old.mean_power)
    assert old.long_term("heave", 1, method="rayleigh", over=["hs"])[0].value > 2
    [life] = old.fatigue_life("pto.force", FatigueCurve(3, 1e20), over=["hs"])
    assert life.years == pytest.approx(1e20 / old.fatigue["pto.force"] ** 3 / YEAR)
    for lacking in (
        old.yearly_energy,
        lambda: old.long_term("heave", 1, over=["hs"]),
        lambda: old.fatigue_life("pto.force", FatigueCurve(4, 1e20), over=["hs"]),
    ):
        with pytest.raises(seasim.InputError, match="earlier release"):
            lacking()


def test_seeds_of_an_earlier_release_among_new_ones_are_noticed(site):
    mixed = replace(site, cases=[*site.cases[:-1], replace(site.cases[-1], duration=None)])
    with pytest.raises(seasim.InputError, match="earlier release"):
        mixed.long_term("heave", 50)


def test_a_sweep_of_format_version_2_opens():
    sweep = seasim.load_sweep(ROOT / "tests/stored/sweep-v2.jsonl")
    found = design_values(sweep)
    assert (len(sweep.past_limits), found.missing) == (3, [])
    assert all([found.short_term, found.long_term, found.fatigue_life, found.yearly_energy])
