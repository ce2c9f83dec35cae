"""Lines at rest, against closed forms, integration along the line, and MoorPy."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import seasim
from seasim import Mooring, MooringLine, MooringPoint
from seasim.simulation import ENGINES
from seasim.simulation.elements.context import OperatingPoint, context_of
from tests.simulation.mooring.support import CHAIN, WET, chains, driven, held, table
from tests.support import example, shared, vessel_of, warned

seeds = st.integers(0, 9999).map(np.random.default_rng)
ZERO = np.zeros(6)


def pull(mooring, position=ZERO):
    return mooring.force(example("semisub"), position)[..., :3]


@pytest.mark.parametrize("seed", range(40))
def test_random_lines_from_slack_to_taut_against_moorpy(seed):
    catenary = pytest.importorskip("moorpy.Catenary").catenary
    rng = np.random.default_rng(seed)
    span, rise, mass = rng.uniform(50, 900), rng.uniform(30, 300), rng.uniform(40, 700)
    length = np.hypot(span, rise) + (span + rise - np.hypot(span, rise)) * rng.uniform(-0.1, 1.1)
    clear, friction = (rng.uniform(1, 60), 0) if seed % 4 == 0 else (0, 0.7 * (seed % 2))
    weight, stiffness = 9.81 * (mass - 1025 * np.pi / 400), mass * 10 ** rng.uniform(5.5, 7)
    line = MooringLine([0, 0, -5], [span, 0, -5 - rise], length, mass, 0.1, stiffness)
    signals, force = held(Mooring([line], depth=5 + rise + clear, friction=friction))
    bed = -clear if clear else friction
    ax, az, x, z, more = catenary(span, rise, length, stiffness, weight, CB=bed, Tol=1e-8)
    close = {"abs": 2e-4 * np.hypot(x, z)}
    assert force[[0, 2]] == pytest.approx([-x, z], **close)
    assert signals["line1"] == pytest.approx(np.hypot(x, z), **close)
    assert signals["line1.anchor"] == pytest.approx(np.hypot(ax, az), **close)
    assert signals["line1.uplift"] == pytest.approx(max(az, 0), **close)
    assert signals["line1.on_seabed"] == pytest.approx(more["LBot"], abs=1e-3 * length)


@given(seeds, st.sampled_from([10.0, 32.3, 300.0]), st.floats(0.98, 1.3))
def test_a_floating_light_or_heavy_line_ends_where_its_tension_leads(rng, mass, slack):
    anchor = np.array([rng.uniform(20, 300), 0, -500 + rng.uniform(-150, 150)])
    top = MooringPoint([0, 0, -500], body=1)
    length = slack * np.linalg.norm(anchor - top.position)
    mooring = Mooring([MooringLine(top, anchor, length, mass, 0.2, 2e7)], depth=5000)
    along = (np.arange(20000) + 0.5) * length / 20000
    weight = 9.81 * (mass - 1025 * np.pi * 0.01)
    tension = pull(mooring) + np.outer(along, [0, 0, weight])
    slope = tension * (1 / np.linalg.norm(tension, axis=1, keepdims=True) + 1 / 2e7)
    path = top.position + np.cumsum(slope, axis=0) * length / 20000
    assert path[-1] == pytest.approx(anchor, abs=1e-4 * length)
    shape = mooring.rest(example("semisub"), ZERO).shape(0, 4)
    assert shape[1:4] == pytest.approx(path[[14999, 9999, 4999]], abs=1e-3 * length)


def test_a_tendon_is_as_stiff_as_its_steel():
    tendon = Mooring([MooringLine([0, 0, -47.89], [0, 0, -200], 151.73, 116.03, 0.127, 1.5e9)])
    weight = 9.81 * (116.03 - 1025 * np.pi / 4 * 0.127**2) * 151.73
    stiffness = tendon.linearise(OperatingPoint(context_of(example("semisub")), ZERO)).stiffness
    assert stiffness[2, 2] == pytest.approx(1.5e9 / 151.73)
    assert stiffness[0, 0] == pytest.approx(1.5e9 * 0.38 / 151.73 / 152.11, rel=1e-3)
    lowered = -pull(tendon, [0, 0, -0.2, 0, 0, 0])[2]
    assert lowered == pytest.approx(1.5e9 * 0.18 / 151.73 + weight / 2)
    assert -pull(tendon, [0, 0, -2, 0, 0, 0])[2] == pytest.approx(weight * 150.11 / 151.73, 1e-4)


@given(seeds, st.lists(st.floats(0.1, 1), min_size=2, max_size=4))
def test_cutting_a_line_into_parts_changes_nothing(rng, shares):
    whole = replace(chains()[0], length=rng.uniform(800, 950))
    joints = [MooringPoint(rng.uniform(-300, 300, 3)) for _ in shares[1:]]
    ends, lengths = [whole.fairlead, *joints, whole.anchor], np.divide(shares, sum(shares))
    parts = [MooringLine(*ends[k : k + 2], whole.length * x, *CHAIN) for k, x in enumerate(lengths)]
    path = np.cumsum(rng.normal(size=(12, 6)) * [3, 3, 1, 0.02, 0.02, 0.02], axis=0)
    expected = pull(Mooring([whole]), path)
    np.testing.assert_allclose(
        pull(Mooring(parts), path), expected, atol=1e-5 * abs(expected).max()
    )


@pytest.mark.parametrize("dynamic", [False, True])
def test_a_bridle_shares_a_clump_weight_by_its_angles(dynamic):
    clump = MooringPoint([3, 8, -20], mass=5e4, volume=4.0)
    legs = [([-30, 0, -5], 50.0), ([30, 0, -5], 50.0)]
    lines = [MooringLine(top, clump, length, 1e-3, 0, 1e11, segments=2) for top, length in legs]
    signals, force = held(Mooring(lines, dynamic=dynamic))
    weight = 9.81 * (5e4 - 4100)
    assert force[:3] == pytest.approx([0, 0, -weight], abs=1e-5 * weight)
    assert signals["line1"] == pytest.approx(weight / 2 / 0.8, rel=1e-5)


@pytest.mark.parametrize("dynamic", [False, True])
def test_a_buoy_stops_at_the_surface(dynamic):
    buoy = MooringPoint([100, 0, -20], mass=2e3, volume=125.0)
    riser = MooringLine(buoy, [100, 0, -50], 70, *CHAIN, segments=70)
    signals, _ = held(Mooring([riser, *chains()], dynamic=dynamic))
    dry = 5 * (1 - (2e3 * 9.81 + 54.4 * WET) / (1025 * 9.81 * 125))
    assert signals["line1"] == pytest.approx((50 + dry) * WET, rel=0.012 if dynamic else 1e-3)


@pytest.mark.parametrize("dynamic", [False, True])
def test_a_line_between_two_bodies_pulls_them_equally(dynamic):
    hydro = example("converter")
    ends = [2, 1, -1], MooringPoint([2, 1, -11], body=2)
    rope = Mooring([MooringLine(*ends, 9.9, 1e-3, 0, 1e6, segments=3)], dynamic=dynamic)
    _, force = held(rope, 0.05 * np.eye(12)[2], hull="converter")
    tension = np.array([0, 0, 1e6 * 0.15 / 9.9])
    arms = [2, 1, 0] - hydro.origins
    expected = [-tension, np.cross(arms[0], -tension), tension, np.cross(arms[1], tension)]
    assert force == pytest.approx(np.concatenate(expected), abs=0.2)


def test_a_turned_body_away_from_the_origin_carries_its_fairleads():
    hydro, line = replace(example("semisub"), origins=[[30, -20, -5]]), chains()[1]
    position = np.array([3, -2, 1, 0.1, -0.2, 0.3])
    arm = Rotation.from_euler("xyz", position[3:]).apply(line.fairlead - [30, -20, -5])
    force = pull(Mooring([replace(line, fairlead=arm + position[:3] + [30, -20, -5])]))
    assert Mooring([line]).force(hydro, position) == pytest.approx([*force, *np.cross(arm, force)])


@pytest.mark.parametrize("file", ["rm3-buoys/lines.txt", "chain-polyester/MoorDyn.dat"])
def test_real_networks_against_moorpy(file):
    rows, positions = table(f"{file.split('/')[0]}/static.csv")
    mooring = seasim.read_moordyn(shared(f"platforms/mooring/{file}"))
    for row, position in zip(rows, positions, strict=True):
        signals, force = held(mooring, position)
        for name in (name for name in rows.dtype.names if name.startswith("tension")):
            assert signals[f"line{name[7]}"] == pytest.approx(row[name], rel=1e-3)
        expected = np.array([row[name] for name in rows.dtype.names if name[0] in "FM"])
        assert force == pytest.approx(expected, rel=1e-3, abs=1e-3 * abs(expected[2]))


@pytest.mark.parametrize("dynamic", [False, True])
@pytest.mark.parametrize("engine", ENGINES)
def test_a_run_starts_at_rest(engine, dynamic):
    push = seasim.ConstantLoad([1.5e6, 3e5, 0, 0, 0, 0])
    mooring = Mooring(chains(segments=12), dynamic=dynamic, current=[0.5, 0.5, 0])
    run = seasim.simulate(vessel_of("semisub", forces=[mooring, push]), None, 200, engine=engine)
    assert np.ptp(run.position, axis=0).max() < 1e-5
    assert run.position[0, 2] < -0.3
    ballasted = replace(mooring, ballasted=True, current=[0, 0, 0])
    assert abs(vessel_of("semisub", forces=[ballasted]).equilibrium[2]) < 1e-5


def test_ballast_carries_the_pull_and_its_moment_of_lines_that_are_not_symmetric():
    hydro, lines = example("semisub"), chains()[:2]
    plain, ballasted = (Mooring(lines, ballasted=b).force(hydro, ZERO) for b in (0, 1))
    lifts = [[0, 0, -pull(Mooring([line]))[2]] for line in lines]
    moments = np.cross([line.fairlead for line in lines], lifts)
    assert ballasted - plain == pytest.approx(np.hstack([lifts, moments]).sum(axis=0), abs=1e-3)


def test_reach_is_accepted_and_is_no_limit():
    far = [-150, 0, 0, 0, 0, 0]
    assert np.array_equal(pull(Mooring(chains(), reach=20), far), pull(Mooring(chains()), far))


@pytest.mark.parametrize("dynamic", [False, True])
def test_a_broken_line_pulls_no_more(dynamic):
    first, *others = chains(segments=10)
    time, still = np.arange(101) * 0.1, np.zeros((101, 6))
    signals, force = driven(
        Mooring([replace(first, breaks_at=4.95), *others], dynamic=dynamic), time, still
    )
    assert signals["line1"][:50] == pytest.approx(signals["line2"][:50], rel=1e-6)
    assert not signals["line1"][50:].any()
    assert force[-1] == pytest.approx(held(Mooring(others, dynamic=dynamic))[1], abs=10)


LOOSE = MooringPoint([0, 0, -50], mass=10, name="A"), MooringPoint([9, 0, -50], name="B")
LIFTED = MooringPoint([0, 0, -50], force=[0, 0, 1e5], name="C")


@pytest.mark.parametrize(
    ("line", "options", "message"),
    [
        (replace(chains()[0], length=600), {}, "Line 2 is too short to reach"),
        (replace(chains()[0], mass_per_length=20), {}, "Line 2 floats"),
        (MooringLine(*LOOSE, 20, *CHAIN), {}, "Point B is joined to no anchor and no body"),
        (replace(chains()[0], anchor=[820, 0, -230]), {"depth": 200}, "Line 2 ends at z = -230"),
        (replace(chains()[0], number=1), {}, "the same number"),
    ],
)
def test_bad_input_names_the_line_or_the_point(line, options, message):
    with pytest.raises(seasim.InputError, match=message):
        vessel_of("semisub", forces=[Mooring([chains()[1], line], **options)])


def test_a_point_that_nothing_holds_stops_the_run():
    mooring = Mooring([MooringLine([0, 0, -5], LIFTED, 20, *CHAIN, breaks_at=1)])
    with pytest.raises(seasim.InputError, match=r"stopped at 1 s.*Point C finds no equilibrium"):
        driven(mooring, np.arange(5) / 2, np.zeros((5, 6)))


def test_another_depth_in_the_coefficients_only_warns():
    shallow = replace(example("semisub"), water_depth=120.0)
    (_, force), text = warned(lambda: held(Mooring(chains()), hydro=shallow))
    assert "200 m down, but the coefficients are for 120 m" in text
    assert force == pytest.approx(held(Mooring(chains()))[1])


JOINT = MooringPoint([770, 0, -200])
PARTS = [
    replace(chains()[0], anchor=JOINT, length=800),
    replace(chains()[0], fairlead=JOINT, length=50),
]


@pytest.mark.parametrize(
    ("lines", "options", "message"),
    [
        (PARTS, {"friction": 1}, "Line 1 lies on the seabed, but a still line has friction"),
        ([MooringLine([0, 0, -3], [-100, 0, -10], 130, *CHAIN)], {}, "seabed at its anchor, 10 m"),
        ([MooringLine([0, 0, -20], [99, 0, -50], 103, 5, 0.1, 2e7)], {}, "can reach the surface"),
        ([], {"current": [1, 0, 0]}, "no effect, unless dynamic"),
    ],
)
def test_what_the_lines_leave_out_is_warned_of(lines, options, message):
    mooring = Mooring([*lines, *chains()], **options)
    assert message in warned(lambda: mooring.check(context_of(example("semisub"))))[1]
