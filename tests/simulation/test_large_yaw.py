"""A hull that turns by any angle."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

import seasim
from seasim.hydro import select
from seasim.validation.omissions import omissions
from tests import shapes
from tests.airy import wavenumbers
from tests.simulation.test_laws import gap
from tests.simulation.views import data_and_model
from tests.support import example, real, relative_rms, vessel_of, warned

ROLL = {"extra_damping": [0, 0, 0, 5e7, 0, 0]}
DRAG = seasim.QuadraticDrag([2e4, 3e5, 0, 0, 0, 8e9])
SPECTRUM = [0.35, 0.6, 0.9, 1.5, 2.4], [0, 3, 0.7, 0.05, 0]
TURRET = np.array([45.0, 0, 0])


def in_own_axes(values, yaw):
    values = np.array(values)
    values[:, :3] = Rotation.from_euler("z", np.reshape(-yaw, (-1, 1))).apply(values[:, :3])
    return values


@pytest.mark.parametrize(
    ("degrees", "sea"),
    [
        (45, lambda size, heading: seasim.RegularWave(size, 12, heading=heading)),
        (-200, lambda size, heading: seasim.Jonswap(2 * size, 9, heading=heading)),
        (45, lambda size, heading: seasim.Jonswap(2 * size, 9, heading=heading, spreading=6)),
    ],
)
@pytest.mark.parametrize(("size", "large_yaw"), [(1.0, True), (0.02, False)])
def test_a_turned_ship_moves_as_one_in_turned_waves(degrees, sea, size, large_yaw):
    """A linear ship lacks the products of the rotations, so that one needs small waves."""
    yaw = np.radians(degrees)
    free = vessel_of("ship", large_yaw=True, **ROLL)
    found = seasim.simulate(free, sea(size, 180), 300, 0.1, initial_position=yaw * np.eye(6)[5])
    unturned = vessel_of("ship", large_yaw=large_yaw, **ROLL)
    expected = seasim.simulate(unturned, sea(size, 180 - degrees), 300, 0.1)
    assert relative_rms(in_own_axes(found.velocity, yaw), expected.velocity).max() < 0.01
    assert relative_rms(found.position[:, 2:5], expected.position[:, 2:5]).max() < 0.01


def test_the_tanker_that_is_released_at_45_degrees():
    vessel, sea = seasim.Vessel(real("tanker"), large_yaw=True), seasim.RegularWave(1, 12, 180)
    run = seasim.simulate(vessel, sea, 300, initial_position=np.radians([0, 0, 0, 0, 0, 45]))
    assert np.abs(run.position[-300:, 2]).max() == pytest.approx(0.45, abs=0.005)


def ship_with(*forces, **options):
    hydro, model = data_and_model("ship")
    return seasim.Vessel(hydro, radiation=model, forces=forces, **options)


@pytest.mark.parametrize(
    "sea",
    [
        seasim.WaveComponents([0.5, 0.7, 1.1], [1, 2, 0.5], [150, 100, 190]),
        seasim.TabulatedSpectrum(*SPECTRUM, heading=150, ramp=0),
        seasim.TabulatedSpectrum(*SPECTRUM, heading=150, spreading=8, ramp=0),
    ],
)
@pytest.mark.parametrize("drift", [seasim.SlowDrift(), seasim.SecondOrder(name="drift")])
def test_the_waves_and_the_drift_act_where_the_hull_lies(drift, sea):
    time, (x, y, yaw) = np.arange(0, 160, 0.5), (131.0, -77.0, 2.3)
    there = np.tile([x, y, 0, 0, 0, yaw], (time.size, 1))
    found = seasim.drive(ship_with(drift, large_yaw=True), sea, time, there).forces
    waves = sea.components(time[-1])
    angle, k = np.radians(waves.heading), wavenumbers(waves.omega, np.inf, 9.81)
    phase = np.angle(waves.amplitude) - k * (x * np.cos(angle) + y * np.sin(angle))
    seen = np.abs(waves.amplitude), waves.heading - np.degrees(yaw), np.degrees(phase)
    expected = seasim.drive(
        ship_with(drift), seasim.WaveComponents(waves.omega, *seen), time, 0 * there
    )
    for name, kept, most in ("waves", 6, 0.003), ("drift", 2, 0.015):
        own = in_own_axes(found[name], yaw)[:, :kept]
        assert relative_rms(own, expected.forces[name][:, :kept]).max() < most


def test_a_hull_that_drifts_and_turns_meets_the_waves_at_their_encounter_frequency():
    time, sea = np.arange(0, 900, 0.5), seasim.RegularWave(1, 8, ramp=0)
    path = np.outer(time, [1.5, 0, 0, 0, 0, 0.02])
    lift = seasim.drive(vessel_of("buoy", large_yaw=True), sea, time, path).forces["waves"][400:, 2]
    omega = 2 * np.pi / 8 - (2 * np.pi / 8) ** 2 / 9.81 * 1.5
    basis = np.column_stack([np.cos(omega * time[400:]), np.sin(omega * time[400:])])
    assert relative_rms(basis @ np.linalg.lstsq(basis, lift)[0], lift) < 1e-3


def turret_lines(**options):
    outs = [np.array([np.cos(a), np.sin(a), 0]) for a in np.radians([0, 120, 240])]
    ends = [(TURRET - [0, 0, 5], TURRET + 600 * out - [0, 0, 100]) for out in outs]
    lines = [seasim.MooringLine(*two, 620, 130, 0.15, 6e8, segments=8) for two in ends]
    return seasim.Mooring(lines, ballasted=True, **options)


def pull(degrees, point=(-20, 0, 0)):
    angle = np.radians(degrees)
    return seasim.ConstantLoad([2e5 * np.cos(angle), 2e5 * np.sin(angle), 0, 0, 0, 0], point=point)


@pytest.mark.parametrize("hinged", [False, True])
@pytest.mark.parametrize("degrees", [185, 90, 300, 10, 0])
def test_a_turret_ship_comes_about_and_stays_upright(degrees, hinged):
    held = {"joints": [seasim.Joint("hinge", [1], TURRET)] * hinged}
    forces = [pull(degrees), DRAG] + [turret_lines()] * (not hinged)
    damping = [3e5, 5e5, 0, 5e7, 0, 1e9]
    vessel = vessel_of("ship", forces=forces, extra_damping=damping, large_yaw=True, **held)
    astern = -np.exp(1j * np.radians(degrees))
    assert np.exp(1j * vessel.equilibrium[5]) == pytest.approx(astern, abs=1e-4)
    start = 0.01 * np.eye(6)[5] - vessel.equilibrium * (np.eye(6)[5] if hinged else 1)
    run = seasim.simulate(vessel, None, 2500, 0.5, initial_position=start)
    assert run.position[0, 5] == pytest.approx(0.01)
    assert run.position[-1] == pytest.approx(vessel.equilibrium, abs=0.02)
    assert np.degrees(np.abs(run.position[:, 3:5]).max()) < 0.6
    assert np.abs(run.position[-1, 3]) < 1e-4
    if hinged:
        assert np.abs(run.at_point(TURRET)[0]).max() < 1e-3


def rigid(**options):
    """A hull that makes no waves, so that its equations are Kirchhoff's."""
    omega, added = np.linspace(0.1, 3, 9), np.diag([1e6, 9e6, 1e7, 1e8, 1e10, 6e9])
    added[1, 5] = added[5, 1] = 3e7
    stiffness = [0, 0, 2e7, 1e8, 1e10, 0]
    hydro = seasim.HydroData(omega, [added] * 9, np.zeros((9, 6, 6)), added, stiffness=stiffness)
    mass = seasim.mass_matrix(1e7, centre_of_gravity=[4, 0, 0], radii_of_gyration=[7, 30, 30])
    return seasim.Vessel(hydro, mass, large_yaw=True, **options)


@pytest.mark.parametrize("engine", ["state-space", "convolution"])
def test_against_the_laws_of_momentum_in_the_fixed_axes(engine):
    kick = seasim.LoadSeries([0, 20, 40], np.outer([1, 1, 0], [4e5, 3e5, 0, 0, 0, 2e7]))
    drag = seasim.QuadraticDrag([2e4, 1e5, 0, 0, 0, 2e9])
    springs, damping = np.array([2e3, 5e3, 0, 0, 0, 0]), np.array([1e4, 6e4, 0, 0, 0, 0])
    vessel = rigid(forces=[kick, drag], extra_stiffness=springs, extra_damping=damping)
    run, level = (
        seasim.simulate(vessel, seasim.Current(0.7, 60), 300, 0.1, engine=engine),
        [0, 1, 5],
    )
    inertia, current = vessel.inertia[np.ix_(level, level)], 0.7 * np.array([0.5, 0.75**0.5, 0])

    def rates(t, state):
        turn = Rotation.from_euler("z", state[2]).as_matrix()
        past = np.linalg.solve(inertia, turn.T @ state[3:])  # all is as in water that is still
        force = -turn @ (drag.matrix(6)[level, level] * past * np.abs(past) + damping[level] * past)
        force += (
            np.interp(t, kick.time, [1, 1, 0]) * kick.force[0, level] - springs[level] * state[:3]
        )
        force[2] -= np.cross(turn @ past, state[3:])[2]  # the moment is about a moving point
        return [*(turn @ past + current), *force]

    first = Rotation.from_euler("z", run.position[0, 5]).as_matrix()
    start = [*run.position[0, level], *(-first @ inertia @ first.T @ current)]
    expected = solve_ivp(rates, (0, 300), start, t_eval=run.time, rtol=1e-9, atol=1e-9).y[:3].T
    assert np.ptp(expected[:, 2]) > 1.5
    assert gap(run.position[:, level], expected, [1, 1, 30]) < 2e-4


def coasting(vessel, kick, seconds=400):
    stepper, rows = seasim.Stepper(vessel, dt=0.05), []
    for k in range(20 * seconds):
        stepper.step(vessel.mass @ kick if k < 20 else None)
        rows.append([stepper.position, stepper.velocity])
    return np.swapaxes(rows[20:], 0, 1)


@settings(max_examples=4, deadline=None, derandomize=True)
@given(st.tuples(st.floats(0.5, 3), st.floats(-3, 3), st.floats(0.03, 0.3)))
def test_a_free_body_that_spins_and_drifts_gains_no_energy(kick):
    for vessel in rigid(), vessel_of("ship", large_yaw=True):
        position, velocity = coasting(vessel, np.array([*kick[:2], 0, 0, 0, kick[2]]), 200)
        own = in_own_axes(velocity, position[:, 5])
        stored = np.einsum(
            "ti,ij,tj->t", position[:, 2:5], vessel.stiffness[2:5, 2:5], position[:, 2:5]
        )
        energy = np.einsum("ti,ij,tj->t", own, vessel.inertia, own) + stored
        assert energy.max() < (1 + 1e-4) * energy[0]


def test_a_round_body_that_spins_drifts_in_a_straight_line():
    vessel = vessel_of("buoy", large_yaw=True, locked=["roll", "pitch"])
    position, _ = coasting(vessel, np.array([1, 0, 0, 0, 0, 0.05]))
    assert position[-1, 5] > 15
    assert abs(position[-1, 1]) < 0.005 * position[-1, 0]


def adrift(*forces):
    drag = seasim.QuadraticDrag([5e4, 5e4, 0, 0, 0, 0], by_speed=True)
    damping = [0, 0, 0, 1e5, 1e5, 0]
    return vessel_of("buoy", extra_damping=damping, forces=[drag, *forces], large_yaw=True)


def test_a_round_body_that_drifts_across_the_waves_does_not_spin():
    sea, start = seasim.RegularWave(0.3, 8, heading=90) + seasim.Current(1, 0), {"surge": 1.0}
    run = seasim.simulate(adrift(), sea, 300, initial_velocity=start)
    # The sudden start pitches it for a while, and pitch with roll shows as a little yaw.
    assert np.degrees(np.abs(run.position[run.time > 100, 5]).max()) < 0.05


def test_a_hull_that_is_held_in_a_current_has_munks_moment_and_one_that_drifts_has_none():
    vessel, time, yaw = vessel_of("ship", large_yaw=True), np.arange(0, 600.0, 2), np.radians(45)
    added = (
        vessel.hydro.added_mass[0]
        if vessel.hydro.added_mass_zero is None
        else vessel.hydro.added_mass_zero
    )
    munk = (added[1, 1] - added[0, 0]) * np.sin(yaw) * np.cos(yaw)
    for speed, expected in (0, munk), (1, 0):
        path = np.outer(time, np.eye(6)[0]) * speed + yaw * np.eye(6)[5]
        forces = seasim.drive(vessel, seasim.Current(1.0), time, path).forces
        assert sum(forces.values())[-1, 5] == pytest.approx(expected, abs=0.03 * munk)


def test_munks_moment_is_listed_as_left_out_of_a_hull_that_does_not_follow_its_heading():
    def listed(hull, **options):
        held = {"extra_stiffness": [4e5, 4e5, 0, 0, 0, 4e9], "forces": [DRAG], **options}
        vessel = vessel_of(hull, **held).in_current(seasim.Current(0.5, 45))
        return any("Munk moment" in each.missing for each in omissions(vessel, None))

    assert listed("ship") and not listed("ship", large_yaw=True) and not listed("buoy")


def test_a_push_on_a_drifting_hull_does_not_spoil_its_equilibrium():
    vessel = adrift(seasim.HullPressure(shapes.buoy())).in_current(seasim.Current(2, 0))
    assert np.abs(vessel.equilibrium).max() < 0.1


def test_a_gauge_that_outruns_the_wave_force_warns():
    with pytest.warns(seasim.SeasimWarning, match="lags, so 'air_gap' is out of step"):
        sea = seasim.RegularWave(0.1, 8) + seasim.Current(1, 0)
        seasim.simulate(adrift(seasim.AirGap([0, 0, 2])), sea, 200)


def test_a_stepper_goes_back_with_moving_lines_and_drift():
    vessel = ship_with(turret_lines(dynamic=True), seasim.SlowDrift(), DRAG, large_yaw=True, **ROLL)
    stepper = seasim.Stepper(vessel, seasim.Jonswap(4, 9, heading=100), 0.2, duration=600)
    saved, ends = stepper.save_state(), []
    for _ in range(2):
        stepper.restore_state(saved)
        for _ in range(1000):
            stepper.step([0, 0, 0, 0, 0, 2e7])
        ends.append(stepper.position)
    assert ends[0][5] > 0.5
    assert np.array_equal(*ends)


def test_the_linearised_ship_lies_at_its_resting_heading():
    vessel = vessel_of("ship", forces=[pull(60), turret_lines()], large_yaw=True, **ROLL)
    sea = seasim.Jonswap(1e-3, 9, heading=20)
    found, expected = (seasim.simulate(v, sea, 200, 0.1) for v in (vessel, vessel.linearised()))
    assert relative_rms(found.position - vessel.equilibrium, expected.position).max() < 0.01
    assert "large_yaw" not in warned(lambda: seasim.simulate(vessel, sea, 200))[1]
    assert seasim.validate(vessel, sea, duration=200).passed


@pytest.mark.parametrize(
    ("hydro", "options", "words"),
    [
        (example("converter"), {}, "one rigid body at rest"),
        (example("ferry"), {}, "one rigid body at rest"),
        (select(example("ship"), ["surge", "sway", "yaw"]), {}, "all six motions"),
    ],
)
def test_what_cannot_turn_is_refused(hydro, options, words):
    with pytest.raises(seasim.InputError, match=words):
        seasim.Vessel(hydro, large_yaw=True, **options)


def test_wave_forces_are_needed_from_every_side():
    ship = example("ship")
    ahead = replace(ship, headings=ship.headings[6:], excitation=ship.excitation[:, 6:])
    with pytest.raises(seasim.InputError, match="large_yaw needs wave forces from every side"):
        seasim.simulate(vessel_of("ship", ahead, large_yaw=True), seasim.RegularWave(1, 9, 180), 60)


def test_tiny_waves_leave_a_slow_turn_as_it_is_in_calm_water():
    hydro = example("ship")
    mass = seasim.mass_matrix(
        hydro.mass[0, 0], centre_of_gravity=[8, 0, 0], radii_of_gyration=[7, 25, 25]
    )
    vessel = vessel_of("ship", mass=mass, large_yaw=True, locked=["heave", "roll", "pitch"])
    time = np.arange(0, 200.0, 0.5)
    path = np.outer(time, [0.2, 0, 0, 0, 0, 0.02])
    path[:, 1] = 0.005 * np.sin(1.2 * time)  # whose products with itself are too small to show
    calm, in_waves = (
        seasim.drive(vessel, sea, time, path).forces["turning"][200:, [0, 1, 5]]
        for sea in (None, seasim.RegularWave(1e-9, 8))
    )
    assert relative_rms(in_waves, calm).max() < 1e-3
