"""Second-order forces, against the plain double sum and against HydroDyn."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import RegularGridInterpolator

import seasim
from seasim.scenario.case import load_case
from seasim.simulation.elements.context import context_of
from tests.support import example, relative_rms, shared, vessel_of, warned

OMEGA = np.array([0.3, 0.45, 0.7, 1.0, 1.6])
KINDS = {"difference": {}, "sum": {"difference": False, "sum": True}}


def table(kind, headings=(0, 30), seed=0):
    rng = np.random.default_rng(seed)
    values = 1e4 * rng.normal(size=(len(headings), 5, 5, 6, 2)) @ [1, 1j]
    other = values.swapaxes(1, 2)
    return seasim.QuadraticTransfer(
        OMEGA, headings, values + (other if kind == "sum" else other.conj())
    )


def force_in(sea, time, kind="difference", **options):
    hydro = replace(example("semisub"), **{f"{kind}_qtf": table(kind, **options)})
    vessel = vessel_of("semisub", hydro, forces=[seasim.SecondOrder(**KINDS[kind])])
    return seasim.drive(vessel, sea, time, np.zeros((time.size, 6))).forces["second_order"]


def double_sum(waves, time, kind):
    at_each = waves.amplitude * np.exp(1j * np.outer(time, waves.omega))
    at_each *= (waves.omega >= OMEGA[0]) & (waves.omega <= OMEGA[-1])
    pairs = np.stack(np.meshgrid(waves.omega, waves.omega, indexing="ij"), axis=-1)
    ends = [
        RegularGridInterpolator((OMEGA, OMEGA), x, bounds_error=False, fill_value=0)(pairs)
        for x in table(kind).values
    ]
    share = np.broadcast_to(waves.heading, waves.omega.shape) / 30
    mean = np.add.outer(share, share)[..., None] / 2
    other = at_each if kind == "sum" else at_each.conj()
    return np.einsum(
        "ti,ijn,tj->tn", at_each, (1 - mean) * ends[0] + mean * ends[1], other, optimize=True
    ).real


@pytest.mark.filterwarnings("ignore:Waves that cross")
@pytest.mark.parametrize("kind", KINDS)
@given(st.integers(0, 999), st.sampled_from([1, 2, 9, 300]), st.booleans(), st.floats(0.03, 3))
def test_it_is_the_double_sum(kind, seed, count, crossing, dt):
    rng, time = np.random.default_rng(seed), 7 + np.arange(40) * dt
    sea = seasim.WaveComponents(
        rng.uniform(0.3, 1.6, count),
        rng.uniform(0.1, 0.4, count) / np.sqrt(count),
        rng.uniform(0, 30, count if crossing else None),
        rng.uniform(0, 360, count),
    )
    expected = double_sum(sea.components(0), time, kind)
    np.testing.assert_allclose(force_in(sea, time, kind), expected, atol=1e-3 * abs(expected).max())


@pytest.mark.parametrize("kind", KINDS)
def test_a_sea_and_a_swell_act_on_each_other(kind):
    sea = seasim.Jonswap(3, 12, heading=10, ramp=0) + seasim.RegularWave(1, 16, 10, ramp=0)
    time = np.arange(1201) * 0.3
    expected = double_sum(sea.components(360), time[::20], kind)
    assert relative_rms(force_in(sea, time, kind)[::20], expected).max() < 1e-3


def test_a_regular_wave_gives_the_diagonal_once_it_has_ramped_in():
    force = force_in(seasim.RegularWave(2, 2 * np.pi / 0.7, ramp=40), np.arange(601) * 0.1)
    mean = 4 * table("difference").values[0, 2, 2].real
    assert force[[0, 200, 600]] == pytest.approx(
        np.outer([0, 0.25, 1], mean), abs=1e-5 * abs(mean).max()
    )


def test_a_symmetric_hull_is_mirrored():
    time = np.arange(30) * 0.5
    port, starboard = (force_in(seasim.WaveComponents([0.5, 0.8], 1, x), time) for x in (30, -30))
    assert starboard == pytest.approx(port * [1, -1, 1, -1, 1, -1], rel=1e-3)


def test_waves_outside_the_table_are_named():
    time = np.arange(9.0)
    with pytest.raises(seasim.InputError, match=r"100% .* headings of 0, 30, 330°"):
        force_in(seasim.RegularWave(1, 9, 90), time)
    with pytest.raises(seasim.InputError, match=r"periods from 3\.93 to 20\.9 s"):
        force_in(seasim.RegularWave(1, 23), time)
    text = warned(lambda: force_in(seasim.WaveComponents([0.27, 0.6], [1, 3]), time))[1]
    assert "10% of the sea's energy is outside" in text
    assert (
        "Waves that cross"
        in warned(lambda: force_in(seasim.WaveComponents([0.5, 0.6], 1, [0, 9]), time))[1]
    )


def test_the_mean_drift_is_never_counted_twice():
    hydro = example("semisub")
    hydro = replace(
        hydro,
        mean_drift=hydro.excitation.real,
        difference_qtf=table("difference"),
        sum_qtf=table("sum"),
    )
    with pytest.raises(seasim.InputError, match="both count the mean drift"):
        vessel_of("semisub", hydro, forces=[seasim.SlowDrift(), seasim.SecondOrder()])
    assert vessel_of(
        "semisub", hydro, forces=[seasim.SlowDrift(), seasim.SecondOrder(False, True)]
    ).n


ROWS = "WAMIT title\n" + "".join(
    f"{periods} 0 0 {mode} 0 0 {value}\n"
    for periods, value in (("10 10", "1 0"), ("5 10", "2 3"), ("5 5", "4 0"))
    for mode in (1, 5)
)


@pytest.fixture
def run(tmp_path):
    seasim.save(example("buoy"), tmp_path / "a.1")
    for suffix in ".12d", ".11s":
        (tmp_path / f"a{suffix}").write_text(ROWS)
    return tmp_path / "a.1"


def test_wamits_triangles_are_filled_and_scaled(run):
    hydro = warned(lambda: seasim.read(run, rho=1000, g=10, length=2))[0]
    assert hydro.sum_qtf.omega == pytest.approx([np.pi / 5, np.pi / 2.5])
    assert hydro.difference_qtf.values[0, ..., 0] == pytest.approx(
        2e4 * np.array([[1, 2 - 3j], [2 + 3j, 4]])
    )
    assert hydro.sum_qtf.values[0, ..., 4] == pytest.approx(
        4e4 * np.array([[1, 2 + 3j], [2 + 3j, 4]])
    )
    assert not hydro.sum_qtf.values[..., [1, 2, 3, 5]].any()


@pytest.mark.filterwarnings("ignore::seasim.SeasimWarning")
def test_a_cut_table_is_refused_only_by_the_force_that_needs_it(run):
    run.with_suffix(".12d").write_text(ROWS[: ROWS.index("5 5 0 0 5")])
    with pytest.raises(seasim.InputError, match=r"a\.12d has no row for mode 5 at 5 and 5 s"):
        seasim.SecondOrder().check(context_of(seasim.read(run)))


@pytest.mark.filterwarnings("ignore::seasim.SeasimWarning")
def test_from_a_scenario(run, scenario):
    scenario("omega height heading phase\n0.7 0.4 0 90\n1.1 0.2 0 0\n", "waves.Comp")
    text = "hydro.file = 'a.1'\nsea = { type = 'components', file = 'waves.Comp' }\n"
    text += (
        "vessel = { mass = 6e4, centre_of_gravity = [0, 0, -2], radii_of_gyration = [2, 2, 2] }\n"
    )
    case = load_case(scenario(text + "[second_order]\nsum = true"))
    time = np.arange(20.0)
    result = seasim.drive(case.vessel, case.sea, time, np.zeros((20, 6)))
    assert result.elevation == pytest.approx(0.1 * np.cos(1.1 * time) - 0.2 * np.sin(0.7 * time))
    assert result.forces["second_order"][:, 0].std() > 0


@pytest.mark.filterwarnings("ignore::seasim.SeasimWarning")
@pytest.mark.parametrize("name", ["bichromatic", "irregular"])
def test_against_hydrodyn(name):
    hydro = seasim.read(
        shared("platforms/platform/volturnus/HydroData/IEA-15-240-RWT-UMaineSemi.1")
    )
    rows = np.genfromtxt(shared(f"platforms/qtf/volturnus/{name}.csv"), delimiter=",", names=True)
    sea = seasim.read_wave_components(shared(f"platforms/qtf/volturnus/{name}.Comp"))
    forces = [seasim.SecondOrder(name="diff"), seasim.SecondOrder(False, True, name="sum")]
    vessel = vessel_of("semisub", hydro, mass=example("semisub").mass, forces=forces)
    result = seasim.drive(vessel, sea, rows["time_s"], np.zeros((len(rows), 6)))
    for kind in "diff", "sum":
        expected = np.column_stack([rows[f"{kind}_{x}"] for x in ("Fx_N", "Fz_N", "My_Nm")])
        error = relative_rms(result.forces[kind][:, ::2], expected).max()
        print(f"{name}, {kind}: {error:.4%} from HydroDyn")
        assert error < 1e-3


def test_missing_modes_and_triangles_that_disagree_are_named(run):
    run.with_suffix(".11s").write_text(ROWS + "10 5 0 0 1 0 0 0 0\n")
    notes = " ".join(warned(lambda: seasim.read(run))[0].notes)
    assert "a.12d lacks mode 3, so" in notes and "other order disagree" in notes


def test_a_tail_of_little_energy_and_much_force_is_warned_of():
    values = np.zeros((1, 5, 5, 6))
    values[0, ..., 0] = np.outer(OMEGA, OMEGA) ** 3
    hydro = replace(example("semisub"), difference_qtf=seasim.QuadraticTransfer(OMEGA, [0], values))
    vessel = vessel_of("semisub", hydro, forces=[seasim.SecondOrder()])
    text = warned(lambda: seasim.simulate(vessel, seasim.Jonswap(2, 13), 200, 0.2))[1]
    assert "ends at 1.6 rad/s" in text and "sea's energy" not in text


def test_rows_too_coarse_for_ringing_are_warned_of():
    hydro = replace(example("semisub"), sum_qtf=table("sum"))
    tendons = 9 * hydro.mass[2, 2] * np.eye(6)[2]
    vessel = vessel_of(
        "semisub", hydro, extra_stiffness=tendons, forces=[seasim.SecondOrder(False, True)]
    )
    assert (
        "too coarse"
        in warned(lambda: seasim.simulate(vessel, seasim.RegularWave(1, 9), 99, 0.6))[1]
    )


def test_both_triangles_may_be_given(run):
    run.with_suffix(".12d").write_text(ROWS + "10 5 0 0 1 0 0 2 -3\n")
    values = warned(lambda: seasim.read(run, rho=1000, g=10))[0].difference_qtf.values
    assert values[0, 0, 1, 0] == pytest.approx(2e4 - 3e4j)


def test_headings_are_interpolated_across_zero():
    time = np.arange(9.0)
    ahead, aside, between = (force_in(seasim.RegularWave(1, 9, x), time) for x in (0, -30, 350))
    assert between == pytest.approx((2 * ahead + aside) / 3)
