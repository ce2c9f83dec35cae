from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import block_diag

import seasim
from seasim.simulation import ENGINES
from tests.support import example, harmonic, model_of, real, relative_rms, shared

MOORDYN = """--------- MoorDyn Input File ---------
A title
--------- LINE TYPES ---------
Name Diam MassDen EA BA/-zeta EI Cd Ca CdAx CaAx
(-) (m) (kg/m) (N) (N-s/-) (-) (-) (-) (-) (-)
chain 0.285 500.0 2.4E+09 -1.0 0 2.0 0.8 0.4 0.2
--------- POINTS ---------
ID Type X Y Z M V CdA CA
(-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
1 Vessel 40 0 -14 0 0 0 0
2 Fixed 820 0 -200 0 0 0 0
3 Vessel -20 35 -14 0 0 0 0
4 Fixed -410 710 -200 0 0 0 0
5 Vessel -20 -35 -14 0 0 0 0
6 Fixed -410 -710 -200 0 0 0 0
--------- LINES ---------
ID LineType AttachA AttachB UnstrLen NumSegs Outputs
(-) (-) (-) (-) (m) (-) (-)
1 chain 2 1 850 20 -
2 chain 4 3 850 20 -
3 chain 6 5 850 20 -
--------- OPTIONS ---------
0.001 dtM
--------- need this line ---------
"""


def pair(**options):
    return seasim.Vessel(example("converter"), radiation=model_of("converter"), **options)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", ["slider", "hinge", "fixed"])
def test_joints_against_the_frequency_domain(kind, engine):
    hydro, k = example("converter"), 11
    damping = 0.2 * np.diag(hydro.mass)
    joint = seasim.Joint(
        kind, ["buoy", "sphere"], point=(0, 0, -5), axis=(0, 1, 0) if kind == "hinge" else (0, 0, 1)
    )
    vessel = pair(joints=[joint], locked=["yaw"], extra_damping=damping)
    w = hydro.omega[k]
    run = seasim.simulate(
        vessel, seasim.RegularWave(1, 2 * np.pi / w, 30), 300, 0.02, engine=engine
    )
    shared_motions = np.vstack([np.eye(6)[:, :5]] * 2)
    own = {"slider": [0, 0, 1, 0, 0, 0], "hinge": [5, 0, 0, 0, 1, 0], "fixed": None}[kind]
    T = shared_motions if own is None else np.column_stack([shared_motions, [0] * 6 + own])
    dynamic = (
        -(w**2) * (hydro.mass + hydro.added_mass[k])
        + 1j * w * (hydro.damping[k] + np.diag(damping))
        + hydro.stiffness
    )
    expected = T @ np.linalg.solve(T.T @ dynamic @ T, T.T @ hydro.excitation[k, 2])
    assert (
        np.abs(harmonic(run, 2 * np.pi / w, 200) - expected).max() < 0.015 * np.abs(expected).max()
    )
    assert not run.position[:, [5, 11]].any()
    assert vessel.state_space().states == 2 * T.shape[1] + model_of("converter").states


def test_what_a_joint_forbids_is_refused():
    vessel = pair(joints=[seasim.Joint("fixed", [1, 2])])
    with pytest.raises(seasim.InputError, match="breaks a joint"):
        seasim.simulate(vessel, None, 10, initial_position=np.eye(12)[2])
    with pytest.raises(seasim.InputError, match="Did you mean 'sphere'"):
        pair(joints=[seasim.Joint("fixed", ["buoy", "spere"])])


@pytest.mark.parametrize("engine", ENGINES)
def test_rm3_decay_against_wec_sim(engine):
    table = np.loadtxt(shared("reference/rm3-heave-decay.txt"), skiprows=1)
    mass = block_diag(
        seasim.mass_matrix(725_834, inertia=(20_907_301, 21_306_091, 37_085_481)),
        seasim.mass_matrix(886_691, inertia=(94_419_615, 94_407_091, 28_542_225)),
    )
    vessel = seasim.Vessel(real("rm3"), mass, joints=[seasim.Joint("slider", [1, 2])])
    run = seasim.simulate(
        vessel, None, table[-1, 0], 0.02, engine=engine, initial_position=0.1 * np.eye(12)[2]
    )
    found = np.column_stack([np.interp(table[:, 0], run.time, run.position[:, k]) for k in (2, 8)])
    expected = table[:, 1:] + [0.72, 21.29]
    together = relative_rms(found.ravel(), expected.ravel())
    print(f"{engine}: float and spar {relative_rms(found, expected)}, together {together}")
    assert max(relative_rms(found, expected)[0], together) <= 0.03


def by_moorpy(path, position, rho, g):
    moorpy = pytest.importorskip("moorpy")
    system = moorpy.System(depth=200, rho=rho, g=g)
    system.addBody(-1, np.zeros(6))
    for k, line in enumerate(seasim.read_moordyn(path).lines):
        weight = g * (line.mass_per_length - rho * np.pi / 4 * line.diameter**2)
        system.lineTypes[k] = {
            "name": k,
            "d_vol": line.diameter,
            "m": line.mass_per_length,
            "w": weight,
            "EA": line.axial_stiffness,
        }
        system.addPoint(1, line.anchor.copy())
        system.addPoint(1, line.fairlead.copy())
        system.bodyList[0].attachPoint(2 * k + 2, line.fairlead.copy())
        system.addLine(line.length, system.lineTypes[k], pointA=2 * k + 1, pointB=2 * k + 2)
    system.initialize()
    body = system.bodyList[0]
    body.setPosition(np.array(position, dtype=float))
    system.solveEquilibrium()
    return body.getForces(lines_only=True), [line.TB for line in system.lineList]


@pytest.fixture
def chains(tmp_path):
    pytest.importorskip("moorpy")
    (tmp_path / "lines.dat").write_text(MOORDYN)
    return tmp_path / "lines.dat"


@pytest.mark.parametrize("name", ["ours", "volturnus"])
def test_mooring_force_against_moorpy(chains, name):
    path = (
        chains
        if name == "ours"
        else shared("openfast/volturnus/IEA-15-240-RWT-UMaineSemi_MoorDyn.dat")
    )
    mooring, hydro, rng, worst = (
        seasim.read_moordyn(path),
        example("semisub"),
        np.random.default_rng(0),
        0,
    )
    vessel = seasim.Vessel(hydro, radiation=model_of("semisub"), forces=[mooring])
    if name == "volturnus":
        line = mooring.lines[1]
        assert [*line.fairlead, *line.anchor, line.length, line.mass_per_length] == [
            29,
            50.229,
            -14,
            418.8,
            725.383,
            -200,
            850,
            685,
        ]
    for offset, angle in zip(np.linspace(2, 30, 15), rng.uniform(0, 7, 15), strict=True):
        position = [
            offset * np.cos(angle),
            offset * np.sin(angle),
            *rng.uniform(-1, 1, 4) * [4, 0.1, 0.1, 0.2],
        ]
        expected, tensions = by_moorpy(path, position, 1025, 9.81)
        found = mooring.force(hydro, position)
        worst = max(
            worst, *(relative_rms(found[k], expected[k]) for k in (slice(2), slice(3), slice(3, 6)))
        )
        signals = seasim.drive(vessel, None, [0, 1], [position] * 2).signals
        assert [values[0] for values in signals.values()] == pytest.approx(tensions, rel=1e-3)
    print(f"{name}: mooring force within {worst:.4%} of MoorPy")
    assert worst < 0.01


@pytest.mark.parametrize("engine", ENGINES)
def test_a_run_starts_from_static_equilibrium(chains, engine):
    hydro, push = example("semisub"), np.array([1.5e6, 3e5, 0, 0, 0, 0])
    vessel = seasim.Vessel(
        hydro,
        radiation=model_of("semisub"),
        forces=[seasim.read_moordyn(chains), seasim.ConstantLoad(push)],
    )
    run = seasim.simulate(vessel, None, 500, engine=engine)
    assert np.ptp(run.position, axis=0).max() < 1e-6
    left = (
        by_moorpy(chains, run.position[0], 1025, 9.81)[0] + push - hydro.stiffness @ run.position[0]
    )
    assert np.abs(left[:3]).max() < 1e-3 * push[0]
    assert run.position[0, 2] < -0.5
    ballasted = seasim.Vessel(
        hydro, radiation=model_of("semisub"), forces=[seasim.read_moordyn(chains, ballasted=True)]
    )
    assert abs(ballasted.equilibrium[2]) < 1e-3


def test_leaving_the_moorings_table_stops_the_run(chains):
    gale = seasim.LoadSeries([0, 1000], np.outer([0, 3e7], np.eye(6)[0]))
    vessel = seasim.Vessel(
        example("semisub"),
        radiation=model_of("semisub"),
        forces=[seasim.read_moordyn(chains, reach=20), gale],
    )
    with pytest.raises(seasim.DivergenceError, match=r"stopped at [\d.]+ s, with surge at.*reach"):
        seasim.simulate(vessel, None, 1000)


def test_moordyn_1_and_lines_that_cannot_be_read(tmp_path):
    first = MOORDYN.replace("LINES -", "LINE PROPERTIES -").replace(
        "AttachA AttachB UnstrLen NumSegs", "UnstrLen NumSegs NodeAnch NodeFair"
    )
    for ends in "2 1", "4 3", "6 5":
        first = first.replace(f"{ends} 850 20", f"850 20 {ends}")
    (tmp_path / "a.dat").write_text(first)
    assert seasim.read_moordyn(tmp_path / "a.dat").lines[2].anchor.tolist() == [-410, -710, -200]
    (tmp_path / "a.dat").write_text(MOORDYN.replace("4 Fixed", "4 Free"))
    with pytest.raises(seasim.InputError, match="line 20: only single lines"):
        seasim.read_moordyn(tmp_path / "a.dat")


def test_ballast_carries_the_pull_and_its_moment_of_lines_that_are_not_symmetric(chains):
    hydro, lines = example("semisub"), seasim.read_moordyn(chains).lines[:2]
    plain, ballasted = (
        seasim.Mooring(lines, ballasted=b).force(hydro, np.zeros(6)) for b in (0, 1)
    )
    pulls = [seasim.Mooring([line]).force(hydro, np.zeros(6))[2] for line in lines]
    lift = -sum(
        np.r_[0, 0, z, np.cross(line.fairlead, [0, 0, z])]
        for z, line in zip(pulls, lines, strict=True)
    )
    assert ballasted - plain == pytest.approx(lift, rel=1e-4)


def test_lines_of_different_shapes_on_a_body_away_from_the_origin(chains):
    from moorpy.Catenary import catenary

    hydro = replace(example("semisub"), origins=[[30, -20, -5]])
    shapes = [([70, -20, -14], [850, -20, -200], 850), ([30, 10, -9], [30, 610, -150], 630)]
    mooring = seasim.Mooring(
        [seasim.MooringLine(*shape, 300, 0.2, 1e9) for shape in shapes], reach=20
    )
    weight, expected = 9.81 * (300 - 1025 * np.pi * 0.01), np.zeros(6)
    for fairlead, anchor, length in shapes:
        run = np.add(fairlead, [3, -2, 1]) - anchor
        *_, horizontal, vertical, _ = catenary(
            span := np.hypot(*run[:2]), run[2], length, 1e9, weight
        )
        pull = np.array([*(horizontal * run[:2] / span), vertical])
        expected += [*pull, *np.cross(np.subtract(fairlead, [30, -20, -5]), pull)]
    assert mooring.force(hydro, [3, -2, 1, 0, 0, 0]) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("reach", "sideways", "up"), [(20, 20, 8), (None, 74.4, 29.76), (400, 400, 130.2)]
)
def test_a_fairlead_may_move_as_far_as_its_reach(chains, reach, sideways, up):
    line = seasim.read_moordyn(chains).lines[0]
    mooring, hydro = seasim.Mooring([line], reach=reach), example("semisub")
    for limit in np.array([[sideways, 0, 0], [-sideways, 0, 0], [0, 0, up], [0, 0, -up]]):
        assert mooring.force(hydro, [*(0.999 * limit), 0, 0, 0])[2] < 0
        with pytest.raises(seasim.InputError, match="beyond its reach"):
            mooring.force(hydro, [*(1.001 * limit), 0, 0, 0])
