"""Exact inertia on a floating hull."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

import seasim
from seasim.scenario.case import load_case
from tests import openfast_peer
from tests.simulation.bodies.support import spins
from tests.simulation.test_laws import gap
from tests.support import ROOT, harmonic, shared, toy, toy_model, toy_response, vessel_of, warned

# A spar, whose tilt gives it several times its own inertia in yaw.
MASS, CENTRE, INERTIA = 8e6, np.array([0.3, 0, -70]), np.diag([2.3e10, 2.2e10, 2e8])
ADDED = np.diag([8e6, 8e6, 2e5, 3.8e10, 3.8e10, 0])
ADDED[0, 4] = ADDED[4, 0] = -4.8e8
ADDED[1, 3] = ADDED[3, 1] = 4.8e8
SPRINGS, RIGHTING = np.array([4e4, 4e4, 0, 0, 0, 1e8]), np.array([0, 0, 3e5, 1.3e9, 1.3e9, 0])


def spar(*forces, **options):
    hydro = seasim.HydroData(np.arange(1, 9) / 4, [ADDED] * 8, np.zeros((8, 6, 6)), ADDED)
    mass = seasim.mass_matrix(MASS, centre_of_gravity=CENTRE, inertia=INERTIA)
    return seasim.Vessel(
        hydro, mass, stiffness=RIGHTING, extra_stiffness=SPRINGS, forces=forces, **options
    )


def exact(time, start):
    """The state is the position, and then the velocity and the angular velocity."""

    def rates(t, state):
        position, spin = state[:6], state[9:]
        turn = Rotation.from_euler("xyz", position[3:]).as_matrix()
        level = Rotation.from_euler("z", position[5]).as_matrix()
        hinges = np.column_stack([turn[:, 0], level[:, 1], [0, 0, 1]])
        arm, inertia = turn @ CENTRE, turn @ INERTIA @ turn.T
        load = -(SPRINGS + RIGHTING) * position
        load[3:] = np.linalg.solve(hinges.T, load[3:])
        inward = MASS * np.cross(spin, np.cross(spin, arm))
        load -= [*inward, *(np.cross(arm, inward) + np.cross(spin, inertia @ spin))]
        mass = seasim.mass_matrix(MASS, centre_of_gravity=arm, inertia=inertia) + ADDED
        return [*state[6:9], *np.linalg.solve(hinges, spin), *np.linalg.solve(mass, load)]

    span = time[[0, -1]]
    return solve_ivp(rates, span, [*start, *np.zeros(6)], t_eval=time, rtol=1e-8, atol=1e-9).y[:6].T


@pytest.mark.parametrize("engine", ["state-space", "convolution"])
def test_a_spar_that_is_tilted_and_turned(engine):
    start, weights = np.array([5, -3, 1, 0.08, 0.15, 0.2]), [1, 1, 1, 70, 70, 70]
    expected, options = (
        exact(np.arange(0, 80.1, 0.2), start),
        {"initial_position": start, "engine": engine},
    )
    for vessel in spar(large_angles=True), spar(seasim.FiniteRotation()):
        assert (
            gap(seasim.simulate(vessel, None, 80, 0.2, **options).position, expected, weights)
            < 1e-4
        )
    assert gap(seasim.simulate(spar(), None, 80, 0.2, **options).position, expected, weights) > 1


def test_with_large_yaw_too_a_round_hulls_terms_need_not_turn():
    start = {"initial_position": [5, -3, 1, 0.08, 0.15, 1.2]}
    both, fixed = (
        seasim.simulate(spar(seasim.FiniteRotation(), large_yaw=x), None, 80, 0.2, **start)
        for x in (True, False)
    )
    assert gap(both.position, fixed.position, [1, 1, 1, 70, 70, 70]) < 1e-4


def test_it_converges_quickly_under_forces_that_the_step_cannot_foresee():
    case = load_case(ROOT / "scenarios/turbine.toml")
    coarse, fine = (
        seasim.simulate(case.vessel, case.sea, 60, dt, output_step=0.5).position[:, 5]
        for dt in (0.05, 0.0125)
    )
    assert gap(coarse, fine) < 0.01


def slender_spar(off_axis, *forces):
    tube = seasim.Member(
        [0, 0, -40], [0, 0, 10], 4, 0.7, added_mass=1, end_drag=4, end_added_mass=1
    )
    mass = seasim.mass_matrix(
        5.15e5, centre_of_gravity=[off_axis, 0, -26], radii_of_gyration=[9, 9, 2]
    )
    held = {"extra_stiffness": [2e4, 2e4, 0, 0, 0, 1e6], "extra_damping": [0, 0, 0, 0, 0, 1e5]}
    return seasim.Members([tube]).vessel(mass, depth=150, forces=forces, **held)


def rms_yaw(vessel, hs=2, dt=None):
    sea = seasim.Jonswap(hs, 10, heading=45, seed=1) + seasim.Current(0.8, 90)
    return np.degrees(np.sqrt(np.mean(seasim.simulate(vessel, sea, 400, dt).position[:, 5] ** 2)))


def test_a_millimetre_hardly_changes_a_spars_yaw_and_a_round_one_has_little():
    assert rms_yaw(slender_spar(0.138)) == pytest.approx(rms_yaw(slender_spar(0.137)), rel=0.01)
    assert rms_yaw(slender_spar(0)) < 0.5


def test_a_spar_in_steep_waves_needs_no_shorter_step():
    vessel = slender_spar(0.05, seasim.FiniteRotation())
    assert rms_yaw(vessel, 4) == pytest.approx(rms_yaw(vessel, 4, 0.01), rel=0.01)


def test_the_exact_inertia_is_a_small_correction_to_a_driven_ship():
    time = np.arange(0, 60, 0.1)
    position = np.radians(5) * np.sin(np.outer(time, [0, 0, 0, 0.6, 0.8, 0]))
    vessel = vessel_of("ship", forces=[seasim.FiniteRotation()])
    run = seasim.drive(vessel, None, time, position)
    inertia = run.acceleration @ vessel.mass.T
    assert 1e-3 < np.abs(run.forces["rotation"]).max() / np.abs(inertia).max() < 0.1


def test_a_mode_with_added_mass_but_no_mass_runs():
    hydro = replace(toy(), dofs=("piston",))
    vessel = seasim.Vessel(hydro, 0.0, radiation=toy_model(), forces=[seasim.QuadraticDrag([1e-9])])
    found = harmonic(seasim.simulate(vessel, seasim.RegularWave(1, 6), 300, 0.02), 6, 240)[0]
    w = 2 * np.pi / 6
    assert found == pytest.approx((2 + 1j) / (3 - 2 * w**2 + 1j * w * toy_response(w)), rel=1e-3)
    assert seasim.validate(vessel).passed
    with pytest.raises(seasim.InputError, match="must be positive, but it is 0 in heave"):
        seasim.Vessel(replace(hydro, dofs=("heave",)), 0.0)


@pytest.mark.skipif(not openfast_peer.is_installed(), reason="OpenFAST 4.2 is not installed")
def test_volturnus_released_from_20_degrees_of_yaw_against_openfast(tmp_path):
    folder = openfast_peer.copied(shared("platforms/platform"), tmp_path)
    openfast_peer.edit(folder / "decay.fst", TMax=60)
    openfast_peer.edit(folder / "ElastoDyn-decay.dat", PtfmYaw=20)
    openfast_peer.edit(
        folder / "HydroDyn-first-order.dat", PtfmYMod=1, PtfmRefY=20, PtfmYCutOff=10, ExctnMod=0
    )
    theirs, model = (
        openfast_peer.run_openfast(folder / "decay.fst"),
        seasim.read_openfast(folder / "decay.fst"),
    )
    assert model.vessel.large_yaw
    run = seasim.simulate(model.vessel, model.sea, 60, initial_position=model.initial_position)
    for k, name in enumerate(["PtfmRoll", "PtfmPitch", "PtfmYaw"], 3):
        ours = np.degrees(np.interp(theirs["Time"], run.time, run.position[:, k]))
        assert np.sqrt(np.mean((ours - theirs[name]) ** 2)) < 0.15 * theirs[name].std()


def yawed_ship(*forces, **options):
    """Its roll and pitch in small head waves, while it is held at 5° of yaw."""
    turn = seasim.ConstantLoad([0, 0, 0, 0, 0, 1e9 * np.radians(5)])
    held = {
        "extra_stiffness": [1e5, 1e5, 0, 0, 0, 1e9],
        "extra_damping": [1e5, 1e5, 0, 3e7, 0, 1e9],
    }
    vessel = vessel_of("ship", forces=[turn, *forces], **held, **options)
    run, words = warned(lambda: seasim.simulate(vessel, seasim.RegularWave(0.1, 8, 180), 200, 0.1))
    return np.abs(harmonic(run, 8, 120)[3:5]), words


def test_bilge_keels_do_not_turn_a_yawed_ships_pitch_into_roll():
    keels = seasim.Members([seasim.Member([-30, y, -5], [30, y, -5], 0.5, 2) for y in (9, -9)])
    (found, words), (expected, _) = yawed_ship(keels), yawed_ship()
    np.testing.assert_allclose(found, expected, atol=0.03 * expected[1])
    assert "false roll" not in words


def test_large_angles_alone_do_that_and_name_large_yaw():
    (roll, pitch), words = yawed_ship(large_angles=True)
    assert roll > pitch and "into a false roll" in words and "Set large_yaw" in words
    (roll, pitch), words = yawed_ship(large_angles=True, large_yaw=True)
    assert roll < 0.2 * pitch and not words


def test_the_waves_do_not_turn_with_a_round_hull_that_has_members():
    tube = seasim.Members([seasim.Member([0, 0, -6], [0, 0, -2], 0.3, 1)])
    vessel, sea = vessel_of("buoy", forces=[tube]), seasim.RegularWave(0.1, 8)
    run = seasim.simulate(vessel, sea, 60, initial_position=[0, 0, 0, 0, 0, 1.0])
    assert run.velocity[:, 1].std() < 0.005 * run.velocity[:, 0].std()


def test_what_the_exact_inertia_adds_to_the_forces_is_eulers_moment():
    inertia = np.array([2.0, 3.0, 4.0])
    top = seasim.Vessel(None, bodies=[seasim.Body("top", 1, (0, 0, 0), inertia)], large_angles=True)
    time = np.arange(0, 4, 0.01)
    position = np.sin(np.outer(time, [0, 0, 0, 1, 1.7, 2.3])) * 0.6
    run, turn = seasim.drive(top, None, time, position), Rotation.from_euler("xyz", position[:, 3:])
    spin = spins(run)
    moment = turn.apply(inertia * np.gradient(spin, time, axis=0) + np.cross(spin, inertia * spin))
    port = Rotation.from_euler("z", position[:, 5:]).apply([0, 1, 0])
    on_angles = [np.sum(moment * axis, axis=1) for axis in (turn.apply([1, 0, 0]), port, [0, 0, 1])]
    expected = inertia * run.acceleration[:, 3:] - np.transpose(on_angles)
    np.testing.assert_allclose(run.forces["turning"][1:-1, 3:], expected[1:-1], atol=5e-3)


def test_members_bring_a_ship_no_drift_force_of_their_own():
    inertia = np.diag(vessel_of("turret").inertia)
    springs = inertia * [0.01, 0.01, 0, 0, 0, 0.04]
    held = {"extra_stiffness": springs, "extra_damping": inertia * [0.1, 0.1, 0, 0.1, 0, 0.2]}
    wire = seasim.Members([seasim.Member([0, 0, -3], [0, 0, -2], 0.001, 1)])
    found, drift = (
        seasim.simulate(
            vessel_of("turret", forces=[x], **held), seasim.RegularWave(2, 10, 135), 300, 0.1
        )
        .position[-1000:, [0, 1, 5]]
        .mean(axis=0)
        for x in (wire, seasim.SlowDrift())
    )
    assert np.abs(found / drift).max() < 0.1


def test_a_false_roll_warns_at_resonance_however_small_the_yaw():
    def said(degrees):
        turn = seasim.ConstantLoad([0, 0, 0, 0, 0, 2e8 * np.radians(degrees)])
        held = {
            "extra_stiffness": [5e4, 5e4, 0, 0, 0, 2e8],
            "extra_damping": [1e5, 3e5, 0, 3e7, 0, 3e8],
        }
        vessel = vessel_of("ship", forces=[turn], large_angles=True, **held)
        return warned(lambda: seasim.simulate(vessel, seasim.RegularWave(1, 13.5, 180), 200, 0.1))[
            1
        ]

    assert "false roll" in said(0.15) and "false roll" not in said(0)
