"""Morison's members, against HydroDyn and against integrals of the formulas."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import seasim
from seasim import Member, Members
from seasim.errors import collected_warnings
from seasim.scenario.case import load_case
from seasim.simulation.elements.context import context_of
from tests import hydrodyn_peer
from tests.airy import G, summed
from tests.simulation.bodies.support import spins
from tests.support import harmonic, relative_rms, shared, vessel_of, warned

RHO, MASS = 1025.0, seasim.mass_matrix(1e6, radii_of_gyration=[9, 9, 9])
TIME = np.arange(0, 24, 0.1)


def force_on(members, sea, time=TIME, position=None, depth=50.0):
    position = np.zeros((len(time), 6)) if position is None else position
    bare = Members([Member([0, 0, -1], [0, 0, 1], 1, 0, added_mass=0)]).data(depth)
    vessel = seasim.Vessel(bare, MASS, forces=[members])
    return seasim.drive(vessel, sea, time, position).forces["members"]


def gaps(found, expected):
    size = np.linalg.norm(expected, axis=0).reshape(2, 3)
    floor = np.maximum(size, 1e-3 * size.max(axis=1, keepdims=True)).ravel()
    return np.linalg.norm(found - expected, axis=0) / floor


@pytest.mark.parametrize(
    ("case", "stretching", "within"),
    [
        ("oc4/fixed", None, 1e-3),
        ("oc4/fixed-vertical", "vertical", 1e-3),
        ("oc4/fixed-wheeler", "wheeler", 1e-3),
        ("oc4/moved", None, 1e-3),
        ("cylinder/fixed", None, 2e-3),
        ("cylinder/fixed-wheeler", "wheeler", 2e-3),
        ("cylinder/moved", None, 7e-3),
    ],
)
def test_hydrodyns_tables(case, stretching, within):
    path = shared(f"platforms/morison/{case}.csv")
    table, sea = np.loadtxt(path, delimiter=",", skiprows=1), None
    if case != "oc4/moved":
        sea = seasim.read_wave_components(path.with_name("waves.Comp"))
        sea += seasim.Current(0.6 * case.startswith("oc4"), 50)
    members = seasim.read_members(path.with_name("HydroDyn.dat"), stretching=stretching)
    position, depth = table[:, 2:8] * case.endswith("moved"), 200 if "oc4" in case else 50
    assert gaps(force_on(members, sea, table[:, 0], position, depth), table[:, -6:]).max() < within


def by_quadrature(member, sea, position, stretching, follows, depth=50.0):
    """The formulas at 600 points along one member, whose added mass is that below z = 0 at rest."""
    share = (np.arange(600) + 0.5) / 600
    rest, axis = member.start + np.outer(share, member.end - member.start), member.axis
    turns = Rotation.from_euler("xyz", position[:, 3:]).as_matrix()
    arms = rest @ turns.swapaxes(1, 2)
    places = arms + position[:, None, :3]
    speed = np.gradient(places, TIME, axis=0, edge_order=2)
    gaining = np.gradient(speed, TIME, axis=0, edge_order=2) * (rest[:, 2:] <= 0)
    places = places if follows else np.broadcast_to(rest, places.shape).copy()
    places[..., 2] = places[..., 2] if stretching else rest[:, 2]
    surface, water, rate, head = summed(sea.components(24), TIME, places, depth, stretching)
    wet = (places[..., 2] <= (surface if stretching else 0))[..., None]

    def of(pair):
        return np.interp(share, [0, 1], pair)[:, None]

    def split(vectors):
        along = (vectors @ axis)[..., None] * axis
        return vectors - along, along

    r, taper = of(member.diameter) / 2, np.diff(member.diameter) / 2 / member.length
    across, along = (w * np.linalg.norm(w, axis=-1, keepdims=True) for w in split(water - speed))
    force = (
        of(member.drag) * r * across + of(member.axial_drag) * np.pi / 2 * r * abs(taper) * along
    )
    across, along = split(rate)
    force += np.pi * r**2 * of(member.added_mass + member.pressure) * across
    force += np.pi * r**2 * 2 * of(member.axial_added_mass) * abs(taper) * along
    force += 2 * np.pi * r * taper * of(member.axial_pressure) * G * head[..., None] * axis
    across, along = split(gaining)
    added = of(member.added_mass) * across + 2 * of(member.axial_added_mass) * abs(taper) * along
    force = RHO * (wet * force - np.pi * r**2 * added) * member.length / 600
    return np.hstack([force.sum(axis=1), np.cross(arms, force).sum(axis=1)])


@pytest.mark.parametrize("follows", [False, True])
@pytest.mark.parametrize("stretching", [None, "vertical", "wheeler"])
def test_a_tapered_brace_in_crossing_waves(stretching, follows):
    axial = {"axial_drag": 3.0, "axial_added_mass": [0.5, 0.9], "axial_pressure": 0.8}
    more = {"added_mass": [0.9, 0.6], "pressure": 0.95, "end_pressure": 0, **axial}
    brace = Member([-4, 3, -21], [11, 9, 8], [4.0, 1.0], [2.5, 1.5], **more)
    members = Members([brace], stretching=stretching, follows=follows)
    sea = seasim.WaveComponents([0.55, 0.8, 1.3], [2.0, 1.0, 0.3], [10, 60, -40], [0, 70, 200])
    position = np.sin(np.outer(TIME, [0.2, 0.3, 0.5, 0.3, 0.4, 0.2])) * [9, 4, 1, 0.05, 0.06, 0.1]
    found = force_on(members, sea, TIME, position)
    assert gaps(found, by_quadrature(brace, sea, position, stretching, follows)).max() < 4e-3


def test_the_added_mass_of_a_cone_with_a_plate():
    more = {"added_mass": 0.9, "axial_added_mass": 0.5, "end_added_mass": 0.8}
    members = Members([Member([0, 0, -12], [0, 0, 6], [6, 0], 0, **more)])
    found = members.describe(context_of(members.data())).added_mass
    volume = np.pi * 12 * (9 + 3 + 1) / 3
    moment = -np.pi * (12**4 / 4 + 4 * 12**3 + 18 * 12**2) / 36
    assert found[0, [0, 4]] == pytest.approx(0.9 * RHO * np.array([volume, moment]))
    assert found[2, 2] == pytest.approx(RHO * (2 * 0.5 / 6 * volume + 0.8 * 2 / 3 * np.pi * 27))


@pytest.mark.parametrize("one_sided", [False, True])
def test_a_step_leaves_its_ring_to_the_flow(one_sided):
    more = {"added_mass": 0, "pressure": 0, "end_drag": [0, 3.0], "one_sided": [0, one_sided]}
    plate = Member([2, 0, -11], [2, 0, -10], 10, 0, end_pressure=[0, 0.9], **more)
    column = Member([2, 0, -10], [2, 0, 5], 4, 0, added_mass=0, pressure=0, end_pressure=0)
    sea = seasim.RegularWave(2, 8, ramp=0)
    _, water, _, head = summed(sea.components(24), TIME, [[[2, 0, -10]]], 50)
    up, ring = water[:, 0, 2], np.pi * (25 - 4)
    drag = 2 * up * np.maximum(up, 0) if one_sided else up * np.abs(up)
    expected = RHO * ring * (3.0 / 4 * drag - 0.9 * G * head[:, 0])
    found = force_on(Members([plate, column]), sea)
    assert relative_rms(found[:, [2, 4]], np.outer(expected, [1, -2])).max() < 1e-3


def test_a_member_that_a_solver_covers_adds_its_drag_alone():
    members = Members([Member([0, 0, -20], [0, 0, 5], 6, 0.7, end_drag=2)])
    force = force_on(members, seasim.Current(1.5, 90, [[0, 1], [20, 0]]))[0]
    pull = RHO / 2 * 0.7 * 6 * 1.5**2 * 20 / 3
    assert force == pytest.approx([0, pull, 0, 5 * pull, 0, 0], rel=1e-4, abs=1e-6)
    assert not vessel_of("semisub", forces=[members]).extra_added_mass.any()
    still = Members([replace(members.members[0], drag=0, end_drag=0)])
    assert not force_on(still, seasim.RegularWave(1, 8)).any()
    with pytest.raises(seasim.InputError, match="Member 1 leaves its inertia to a solver's files"):
        members.vessel(MASS)


SPAR = Member([0, 0, -40], [0, 0, 10], 4, 0.0, added_mass=1.0, end_added_mass=1.0)
DISPLACED, PLATE = RHO * np.pi * 4 * 40, RHO * 2 / 3 * np.pi * 8


def test_a_spar_of_one_member_floats_and_heaves_as_theory_has_it():
    mass = seasim.mass_matrix(DISPLACED, centre_of_gravity=[0, 0, -26], radii_of_gyration=[9, 9, 2])
    vessel = Members([SPAR]).vessel(mass, depth=np.inf, extra_damping=[0, 0, 5e4, 0, 0, 0])
    stiffness = RHO * G * np.pi * 4
    tilt = DISPLACED * G * (26 - 20) + RHO * G * np.pi * 16 / 4
    assert np.diag(vessel.restoring)[2:5] == pytest.approx([stiffness, tilt, tilt], rel=1e-5)
    omega, run = 2 * np.pi / 15, seasim.simulate(vessel, seasim.RegularWave(0.5, 15), 600, 0.1)
    force = (stiffness - omega**2 * PLATE) * np.exp(-40 * omega**2 / G)
    rao = force / (stiffness - omega**2 * (DISPLACED + PLATE) + 5e4j * omega)
    assert harmonic(run, 15, 400)[2] == pytest.approx(0.5 * rao, rel=2e-3)


def test_the_hydrostatics_of_a_leaning_member():
    leaning = Member([0, 2, -8], [12, 2, 8], 1, 0, added_mass=1)
    data = Members([leaning]).data(g=10, rho=100)
    area = np.pi / 4 / 0.8
    assert data.volumes == pytest.approx([np.pi / 4 * 10])
    assert data.buoyancy_centres[0] == pytest.approx([3, 2, -4], abs=0.01)
    assert data.stiffness[2, 2:5] == pytest.approx(1000 * area * np.array([1, 2, -6]))
    turning = leaning.mesh().hydrostatics(np.zeros(3))[2][3:5, 5]
    assert turning == pytest.approx(-2.5 * np.pi * np.array([3, 2]), rel=3e-3)


def spar_at(x, **options):
    spar = Member([x, 0, -40], [x, 0, 10], 4, 0.7, added_mass=1, end_drag=4, end_added_mass=1)
    mass = seasim.mass_matrix(5.15e5, centre_of_gravity=[x, 0, -26], radii_of_gyration=[9, 9, 2])
    return Members([spar]).vessel(mass, depth=150, **options)


def test_a_spar_moves_the_same_wherever_it_is_drawn():
    options = {"extra_stiffness": [2e4, 0, 0, 0, 0, 0], "locked": ["sway", "roll", "yaw"]}
    near, far = (
        seasim.simulate(spar_at(x, **options), seasim.RegularWave(1, 7), 100).position[:, 4]
        for x in (0, 7**2 * 9.80665 / (2 * np.pi))
    )
    assert relative_rms(far, near) < 0.01


@pytest.mark.parametrize("large_yaw", [False, True])
def test_nothing_turns_a_round_spar_that_tilts(large_yaw):
    vessel = spar_at(0, extra_stiffness=[2e4, 2e4, 0, 0, 0, 0], large_yaw=large_yaw)
    run = seasim.simulate(vessel, seasim.Jonswap(2, 10) + seasim.Current(0.5, 90), 300)
    roll, pitch, _ = np.degrees(np.abs(run.position[:, 3:]).max(axis=0))
    assert (
        roll > 1 and pitch > 3 and np.abs(spins(run)[:, 2]).max() < 0.05 * np.abs(spins(run)).max()
    )


@pytest.mark.parametrize(
    ("ends", "stretching", "warns"),
    [
        (([0, 0, -10], [0, 0, 3]), None, False),
        (([0, 0, -10], [0, 0, 0]), None, False),
        (([0, 0, -10], [0, 0, 0]), "wheeler", True),
        (([-5, 0, -10], [4, 0, 8]), None, True),
        (([-9, 0, -0.2], [9, 0, -0.2]), None, True),
    ],
)
def test_a_body_of_members_rides_a_long_wave_or_warns(ends, stretching, warns):
    members = Members([Member(*ends, 2, 0.7, added_mass=1)], stretching=stretching)
    mass = 1025 * members.data().volumes[0] * np.diag([1, 1, 1, 99, 99, 99])
    held = {"locked": ["surge", "sway", "roll", "pitch", "yaw"], "extra_damping": mass / 3}
    with collected_warnings() as said:
        vessel = members.vessel(mass, depth=np.inf, **held)
        run = seasim.simulate(vessel, seasim.RegularWave(0.1, 80, ramp=20), 200, 0.1)
    assert any("its heave in waves is wrong" in words for words in said) == warns
    assert (abs(abs(harmonic(run, 80, 40)[2]) / 0.1 - 1) > 0.05) == warns


SCENARIO = """
[hydro]
depth = 80.0
[vessel]
mass = 5.1e5
centre_of_gravity = [0, 0, -26]
radii_of_gyration = [9, 9, 2]
extra_stiffness = [2e4, 2e4, 0, 0, 0, 1e6]
[members]
stretching = "wheeler"
[[members.tubes]]
start = [0, 0, -40]
end = [0, 0, 10]
diameter = 4
drag = 0.7
added_mass = 1
end_drag = [4, 0]
[current]
speed = 0.5
profile = "power"
[sea]
type = "jonswap"
hs = 3.0
tp = 9.0
[[air_gaps]]
point = [0, 0, 10]
[[probes]]
point = [-30, 0]
[simulation]
duration = 200.0
"""


def test_a_scenario_of_members_alone(tmp_path):
    (tmp_path / "spar.toml").write_text(SCENARIO)
    case = load_case(tmp_path / "spar.toml")
    pull = RHO / 2 * 0.7 * 4 * 0.25 * 80 * 7 / 9 * (1 - 0.5 ** (9 / 7))
    expected = [pull / 2e4, 0, (DISPLACED - 5.1e5) / (RHO * np.pi * 4)]
    assert case.vessel.equilibrium[:3] == pytest.approx(expected, rel=2e-3, abs=1e-9)
    assert seasim.validate(case.vessel, case.sea, duration=200).passed
    run = seasim.simulate(case.vessel, case.sea, 200)
    assert set(run.signals) == {"air_gap.clearance", "probe.elevation"}


@pytest.mark.parametrize(
    ("member", "words"),
    [
        (Member([0, 0, 1], [0, 0, 9], 2, 1), "No part of 'members' is under water"),
        (Member([0, 0, -70], [0, 0, 9], 2, 1), "below the seabed"),
        (Member([0, 0, -30], [0, 0, 9], 25, 1, added_mass=1), "25 m wide scatters waves"),
    ],
)
def test_doubtful_members_warn(member, words):
    assert words in warned(lambda: force_on(Members([member]), seasim.RegularWave(1, 7)))[1]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"diameter": 0}, "above zero"),
        ({"drag": [1, -1]}, "drag must be zero or more"),
        ({"end": [0, 0, -40]}, "same point"),
        ({"added_mass": None}, "other added masses would be lost"),
    ],
)
def test_bad_members(changes, words):
    with pytest.raises(seasim.InputError, match=words):
        replace(SPAR, **changes)


@pytest.mark.skipif(not hydrodyn_peer.DRIVER, reason="OpenFAST 5 is not installed")
@pytest.mark.parametrize(("switch", "stretching"), [(0, None), (3, "wheeler")])
def test_a_leaning_cone_that_the_flow_follows_against_hydrodyn(tmp_path, switch, stretching):
    folder = shared("platforms/morison/cylinder")
    text = hydrodyn_peer.with_values(
        (folder / "HydroDyn.dat").read_text(), WaveDisp=1, NPropSetsCyl=2
    )
    text = text.replace("2  0  0  12  1", "2  9  4  12  1").replace(
        "1  8.0  0.05", "1 8 0.05\n2 3 0.05"
    )
    text = text.replace("2  2.0  0.8  1.0  0", "2  2.0  0.8  1.0  1")
    text = text.replace("1.0  " + "0  " * 12, "1.0 " + "2 " * 4 + "0.5 " * 4 + "1 " * 4)
    text = re.sub(r"(?m)^1  1  2  1  1  1  0  \S+", "1 1 2 1 2 1 0 0.25", text)
    grid = {"X_HalfWidth": 24, "Y_HalfWidth": 24, "NX": 25, "NY": 3, "Z_Depth": 26}
    sea = (folder / "SeaState-fixed.dat").read_text()
    sea = hydrodyn_peer.with_values(
        sea, WaveStMod=switch, WvKinFile=f'"{folder}/waves.Comp"', **grid
    )
    rates, sizes = np.array([0.2, 0.3, 0.5, 0.3, 0.4, 0.2]), np.array([9, 2, 1, 0.05, 0.06, 0.1])
    motion = [sizes * rates**k * np.sin(np.outer(TIME, rates) + k * np.pi / 2) for k in range(3)]
    _, expected = hydrodyn_peer.run_driver(
        tmp_path, text, sea, 50, 0.1, TIME.size, np.hstack(motion)
    )
    members = seasim.read_members(tmp_path / "HydroDyn.dat", stretching)
    found = force_on(members, seasim.read_wave_components(folder / "waves.Comp"), TIME, motion[0])
    assert gaps(found, expected).max() < 0.01
