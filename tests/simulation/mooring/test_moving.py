"""Lines that move, against closed forms and MoorDyn."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import seasim
from seasim import Mooring, MooringLine, MooringPoint
from tests.moordyn_peer import fairlead_tensions
from tests.simulation.mooring.support import CHAIN, WET, chains, driven, held, read, table
from tests.support import example, relative_rms, shared, vessel_of

PEER = """--- MoorDyn ---
--- LINE TYPES ---
Name Diam Mass EA BA EI Cd Ca CdAx CaAx
(-) (m) (kg/m) (N) (-) (-) (-) (-) (-) (-)
chain 0.18 200 8e8 -0.8 0 1.4 1.0 0.3 0.2
rope 0.1 12 5e7 2e5 0 1.1 0.9 0.05 0.1
--- POINTS ---
ID Type X Y Z M V CdA CA
(-) (-) (m) (m) (m) (kg) (m^3) (m^2) (-)
1 Coupled 0 0 -10 0 0 0 0
{}
--- LINES ---
ID Type A B L N Out
(-) (-) (-) (-) (m) (-) (-)
{}
--- OPTIONS ---
0.001 dtM
100 WtrDpth
9.81 g
{}
1 disableOutput
1 disableOutTime
0.00001 threshIC
300 TmaxIC
--- end ---
"""
FAR = "2 Fixed -385 0 -100 0 0 0 0"
BUOY_AND_CLUMP = "\n3 Free -150 0 -70 3000 20 9 0.8\n4 Free -60 0 -60 9000 1 2 1"
# The points, the lines and the options; then the fairlead's amplitudes in m, and its period.
CASES = {
    "snap": (FAR, "1 chain 2 1 400 20 -", "", [3.5, 0, 2], 6),
    "taut rope": ("2 Fixed -150 0 -100 0 0 0 0", "1 rope 2 1 174.5 12 -", "", [2.5, 1, 1], 4),
    "friction": (
        FAR,
        "1 chain 2 1 410 20 -",
        "0.8 FrictionCoefficient\n2e5 FricDamp",
        [3, 6, 0],
        12,
    ),
    "network": (
        FAR + BUOY_AND_CLUMP,
        "1 rope 4 1 75 5 -\n2 chain 2 3 240 12 -\n3 rope 3 4 90 5 -",
        "1 ICgenDynamic\n4 CdScaleIC",  # its other way to start leaves these points moving
        [2, 2, 1],
        8,
    ),
}


def ramped(time, amplitudes, period):
    ramp = (1 - np.cos(np.pi * np.minimum(time / 8, 1))) / 2
    return np.outer(ramp * np.sin(2 * np.pi * time / period), amplitudes)


@pytest.mark.parametrize("name", CASES)
def test_against_the_moordyn_package(tmp_path, name):
    pytest.importorskip("moordyn")
    *text, amplitudes, period = CASES[name]
    mooring = read(tmp_path, PEER.format(*text), dynamic=True)
    _, theirs, _ = fairlead_tensions(
        tmp_path / "lines.dat", [[0, 0, -10]], lambda t: ramped(t, amplitudes, period), 24, 0.001
    )
    time = np.arange(481) * 0.05
    ours = driven(mooring, time, ramped(time, [*amplitudes, 0, 0, 0], period))[0]["line1"][1:]
    assert ours.max() == pytest.approx(theirs.max(), rel=0.01)
    assert (
        np.sqrt(np.mean((ours - theirs[49::50, 0]) ** 2))
        < (0.04 if name == "network" else 0.02) * theirs.std()
    )
    if name == "snap":
        assert theirs.min() < 0.02 * theirs[0] < 0.005 * theirs.max()


@pytest.mark.parametrize("file", ["volturnus/MoorDyn.dat", "rm3-buoys/lines.txt"])
def test_real_moorings_against_moordyn(file):
    rows, positions = table(f"{file.split('/')[0]}/surge.csv")
    mooring = seasim.read_moordyn(shared(f"platforms/mooring/{file}"), dynamic=True, g=9.80665)
    signals, later = driven(mooring, rows["time_s"], positions)[0], slice(len(rows) // 2, None)
    for name in (name for name in rows.dtype.names if name.startswith("tension")):
        theirs, ours = rows[name][later], signals[f"line{name[7]}"][later]
        error, mesh = (
            np.sqrt(np.mean((x - theirs) ** 2)) for x in (ours, rows[f"fine_{name}"][later])
        )
        print(f"{file} {name}: {error / theirs.std():.2%}, the meshes {mesh / theirs.std():.2%}")
        assert error < (0.03 * theirs.std() if name == "tension1_N" else mesh)


def test_many_masses_at_rest_are_the_catenary():
    position = [12, -5, 1, 0.05, 0.02, 0.2]
    lines = [replace(line, segments=200 + k) for k, line in enumerate(chains())]
    lines += [replace(lines[0], length=length) for length in (803, 820, 840, 900)]
    (still, force), (moving, found) = (held(Mooring(lines, dynamic=x), position) for x in (0, 1))
    assert found == pytest.approx(force, rel=2e-3)
    for name, value in still.items():
        assert moving[name] == pytest.approx(value, rel=2e-3, abs=5 if "seabed" in name else 1e4)


def test_a_tendon_rings_as_a_rod_does():
    bare = dict.fromkeys(("drag", "axial_drag", "added_mass"), 0)
    tendon = MooringLine([0, 0, -10], [0, 0, -1010], 985, 100, 0.1, 1e8, damping_ratio=0.1, **bare)
    time, omega = np.arange(3001) * 0.02, 2.0
    heave = 0.1 * np.sin(omega * time) * np.sin(np.pi / 2 * np.minimum(time / 40, 1)) ** 4
    tension = driven(Mooring([tendon], dynamic=True), time, np.outer(heave, np.eye(6)[2]))[0]
    k = omega * np.sqrt(100 / 1e8)
    anchor = (tension["line1.anchor"] - tension["line1.anchor"][0])[2000:]
    assert anchor @ heave[2000:] / (heave[2000:] @ heave[2000:]) == pytest.approx(
        1e8 * k / np.sin(k * 985), rel=0.005
    )


def test_a_current_drags_a_tendon_and_a_float():
    middle = MooringPoint([0, 0, -60], drag_area=7.0)
    ends = ([0, 0, -10], middle), (middle, [0, 0, -110])
    lines = [MooringLine(*two, 49.8, 33, 0.2, 1e9, drag=1.1, segments=4) for two in ends]
    _, force = held(Mooring(lines, dynamic=True, current=[0.6, -0.8, 0]))
    drag = 1025 / 2 * (1.1 * 0.2 * 99.6 + 7)
    assert force[:2] == pytest.approx(drag / 2 * np.array([0.6, -0.8]), rel=5e-3)


def test_a_chain_that_is_towed_over_the_seabed_meets_coulombs_friction():
    tail = MooringPoint([-100, 0, -50])
    line = MooringLine([0, 0, -50.003], tail, 99.9, *CHAIN, axial_drag=0, segments=20)
    time = np.arange(201) * 0.1
    surge = np.outer(0.5 * (np.hypot(time, 2) - 2), np.eye(6)[0])
    force = driven(Mooring([line], dynamic=True, depth=50, friction=0.6), time, surge)[1]
    assert -force[-1, 0] == pytest.approx(0.6 * WET * 99.9 * 39 / 40, rel=0.01)


def test_a_turning_hull_moves_its_fairlead_as_a_sliding_one_does():
    line, time = chains(segments=10)[1], np.arange(400) * 0.05
    angles = ramped(time, [0.1, 0.15, 0.2], 7) + np.array([0.1, -0.2, 0.3])
    path = Rotation.from_euler("xyz", angles).apply(np.array(line.fairlead)) - line.fairlead
    turned, slid = (
        driven(Mooring([line], dynamic=True), time, np.hstack(motion))[0]["line1"]
        for motion in ((0 * path, angles), (path, 0 * path))
    )
    np.testing.assert_allclose(turned, slid, rtol=1e-4)


@pytest.mark.parametrize("dynamic", [False, True])
def test_a_stepper_goes_back_to_a_saved_state(dynamic):
    clump = MooringPoint([200, 0, -150], mass=2e4)
    first, *others = chains(segments=8)
    parts = replace(first, anchor=clump, length=200), replace(first, fairlead=clump, length=650)
    vessel = vessel_of("semisub", forces=[Mooring([*parts, *others], dynamic=dynamic)])
    stepper = seasim.Stepper(vessel, seasim.RegularWave(3, 12, ramp=5), 0.1)

    def go():
        for _ in range(60):
            stepper.step()
        return stepper.position

    start = stepper.save_state()
    early, middle, late = go(), stepper.save_state(), go()
    stepper.restore_state(middle)
    assert go() == pytest.approx(late, abs=1e-11)
    stepper.restore_state(start)
    assert go() == pytest.approx(early, abs=1e-11)


def test_a_drive_may_begin_late():
    mooring, time = Mooring(chains(segments=8), dynamic=True), np.arange(100) * 0.1
    surge = ramped(time, np.eye(6)[0], 9)
    early, late = (driven(mooring, time + begin, surge)[0]["line1"] for begin in (0, 500))
    np.testing.assert_allclose(late, early, rtol=1e-6)


def test_a_light_hull_survives_the_snap_of_a_heavy_chain():
    line = MooringLine([0, 0, -2], [-95, 0, -30], 100.5, *CHAIN, segments=10)
    push = seasim.ConstantLoad(2e4 * np.eye(6)[0])
    forces = [Mooring([line], dynamic=True, ballasted=True), push]
    damping = 0.1 * np.diag(example("buoy").mass)
    vessel = vessel_of("buoy", forces=forces, extra_damping=damping)
    coarse, fine = (
        seasim.simulate(vessel, seasim.RegularWave(1, 6, ramp=6), 30, dt, output_step=0.2)
        for dt in (0.2, 0.004)
    )
    ours, best = coarse.signals["mooring.line1"], fine.signals["mooring.line1"]
    assert np.sqrt(np.mean((ours - best) ** 2)) < 0.05 * best.std()


def test_tiny_waves_give_a_linear_response_near_that_of_the_linearised_vessel():
    vessel = vessel_of("semisub", forces=[Mooring(chains(), dynamic=True)])
    tiny, twice, linear = (
        seasim.simulate(v, seasim.RegularWave(size, 11, heading=30), 120, 0.1).position
        - v.equilibrium
        for v, size in ((vessel, 1e-4), (vessel, 2e-4), (vessel.linearised(), 1e-4))
    )
    assert relative_rms(twice, 2 * tiny).max() < 2e-3
    assert relative_rms(tiny, linear)[:3].max() < 0.03


def test_the_seabed_under_a_clump_weight_is_no_tension():
    clump, wire = MooringPoint([-300, 0, -100], mass=5e4), (20, 0.06, 4e8)
    ends = ([0, 0, -3], clump, 330), (clump, [-600, 0, -100], 300)
    still, moving = (
        held(Mooring([MooringLine(*x, *wire) for x in ends], dynamic=dynamic))[0]
        for dynamic in (False, True)
    )
    for name in "line1", "line2", "line1.anchor", "line2.anchor":
        assert moving[name] == pytest.approx(still[name], rel=0.05)


@pytest.mark.parametrize("radius", [0, 4])
@pytest.mark.parametrize("current", [(1.5, 0, 0), (0, 1.5, 0), (1, 1, 0)])
def test_a_turret_in_a_current_starts_at_rest(radius, current):
    turret, outs = np.array([40, 0, -5]), [line.anchor / 820 * [1, 1, 0] for line in chains()]
    ends = [(turret + radius * out, turret + 600 * out - [0, 0, 95]) for out in outs]
    lines = [MooringLine(*two, 630, 130, 0.15, 6e8) for two in ends]
    mooring = Mooring(lines, dynamic=True, ballasted=True, current=current)
    run = seasim.simulate(vessel_of("ship", forces=[mooring]), None, 20, 0.2)
    assert np.ptp(run.position, axis=0).max() < 1e-4
