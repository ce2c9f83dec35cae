"""The flow under a sea, the current, and the gauges."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import seasim
from tests.airy import G, summed
from tests.simulation.mooring.support import chains
from tests.support import example, vessel_of, warned

POINTS = np.array([[0, 0, 0], [31, -12, -0.7], [-25, 20, -6], [8, 40, -19], [3, 4, 1.0]])
RANDOM = np.random.default_rng(4)
RECORD = np.arange(0, 700, 0.1)
SEAS = {
    "regular": seasim.RegularWave(2, 7, heading=20, ramp=0),
    "long-crested": seasim.Jonswap(5, 9, heading=200, ramp=0),
    "spread": seasim.Jonswap(5, 9, heading=200, spreading=4, ramp=0),
    "two": seasim.Jonswap(2, 6, ramp=0) + seasim.RegularWave(1, 15, heading=70, ramp=0),
    "many": seasim.WaveComponents(
        RANDOM.uniform(0.3, 1.6, 500), 0.07, *RANDOM.uniform(-180, 180, (2, 500))
    ),
    "measured": seasim.MeasuredWave(RECORD, np.sin(0.6 * RECORD) * np.cos(0.11 * RECORD), ramp=0),
}


def error(found, expected):
    return np.linalg.norm(found - expected) / np.linalg.norm(expected)


@pytest.mark.parametrize("name", SEAS)
@pytest.mark.parametrize(
    ("depth", "stretching"),
    [(np.inf, None), (25, "vertical"), (40, "wheeler"), (np.inf, "wheeler")],
)
def test_the_flow_is_the_sum_of_its_waves(name, depth, stretching):
    time, sea = np.arange(0.3, 600, 7.77), SEAS[name]
    flow = seasim.flow_at(sea, POINTS, time, depth=depth, stretching=stretching, duration=600)
    expected = summed(sea.components(600), time, POINTS[None], depth, stretching)
    found = flow.elevation, flow.velocity, flow.acceleration, flow.pressure / (1025 * G)
    for ours, exact in zip(found, expected, strict=True):
        assert error(ours, exact) < 3e-3
        assert error(ours[:, 3], exact[:, 3]) < 3e-3


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(0.3, 20), st.floats(0.02, 5), st.floats(0, 360), st.floats(0, 1))
def test_a_regular_wave_obeys_eulers_equation_at_any_scale(period, depth, heading, down):
    length, nudges = 1.56 * period**2, np.vstack([np.zeros(3), np.eye(3), -np.eye(3)])
    z = -length * (2e-3 + 0.9 * down * min(depth, 0.3))
    sea = seasim.RegularWave(1e-3 * length, period, heading, ramp=0)
    points = [0.3 * length, 0, z] + 1e-4 * length * nudges
    flow = seasim.flow_at(sea, points, period * np.arange(7) / 7, depth=depth * length)
    gradient = (flow.pressure[:, 1:4] - flow.pressure[:, 4:]) / (2e-4 * length)
    assert error(-gradient / 1025, flow.acceleration[:, 0]) < 3e-3


def test_the_flow_ramps_in_with_the_elevation_of_a_run():
    sea = seasim.Jonswap(3, 8, heading=180)
    run = seasim.simulate(vessel_of("ship"), sea, 300, 0.5)
    flow = seasim.flow_at(sea, [[0, 0, 0]], run.time)
    np.testing.assert_allclose(flow.elevation[:, 0], run.elevation, atol=2e-3)


def test_currents_add_and_are_stretched_with_the_waves():
    table = seasim.Current(0.5, 90, [[0, 2.0], [20, 1.0], [30, -1.0]])
    sea, z = seasim.Current(0.9, 0, "power") + table, np.array([0, -10, -25, -45])
    flow = seasim.flow_at(sea, np.outer(z, [0, 0, 1]), 0, depth=50).velocity[0]
    np.testing.assert_allclose(flow[:, 0], 0.9 * (1 + z / 50) ** (1 / 7), rtol=1e-5)
    np.testing.assert_allclose(flow[:, 1], [0.5, 0.375, 0, -0.25], atol=1e-6)
    crest = seasim.RegularWave(5, 12, ramp=0) + table
    flow = seasim.flow_at(crest, [[0, 0, -6]], 0, depth=50, stretching="wheeler")
    assert flow.velocity[0, 0, 1] == pytest.approx(0.375, rel=1e-3)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: seasim.Current(-1), "speed"),
        (lambda: seasim.Current(1, profile="log"), "profile"),
        (lambda: seasim.Current(1, profile=[[0, 1], [-10, 0.5]]), "below the surface"),
        (lambda: seasim.Current(1, profile=[[0, 0], [10, 0.5]]), "above zero"),
        (lambda: seasim.flow_at(seasim.Current(1, 0, "power"), POINTS, 0), "needs the water's"),
        (lambda: seasim.flow_at(SEAS["regular"], POINTS, 0, depth=10), "below the seabed"),
        (lambda: seasim.flow_at(SEAS["regular"], POINTS, 0, stretching="delta"), "wheeler"),
    ],
)
def test_bad_input(make, words):
    with pytest.raises(seasim.InputError, match=words):
        make()


def held_buoy(*forces):
    return vessel_of("buoy", extra_stiffness=[1e4, 1e4, 0, 0, 0, 1e4], forces=forces)


def test_drag_feels_the_seas_current_and_a_run_starts_at_rest_in_it():
    drag = seasim.QuadraticDrag([8e3, 8e3, 0, 0, 0, 0], by_speed=True)
    vessel, current = held_buoy(drag), seasim.Current(1.5, 30)
    offset = 8e3 * 1.5**2 / 1e4 * np.array([np.sqrt(0.75), 0.5])
    run = seasim.simulate(vessel, current, 20, 0.1)
    np.testing.assert_allclose(run.position[:, :2], np.tile(offset, (201, 1)), rtol=1e-6)
    assert run.sea == "Calm water + Current 1.5 m/s, heading 30°"
    assert seasim.Stepper(vessel, SEAS["regular"] + current, 0.1).position[:2] == pytest.approx(
        offset
    )
    assert not vessel.equilibrium.any()
    assert seasim.validate(vessel, current).passed
    with pytest.raises(seasim.InputError, match="Both 'drag' and the sea"):
        seasim.simulate(held_buoy(replace(drag, current=np.eye(6)[0])), current, 20)
    assert "no effect" in warned(lambda: seasim.simulate(held_buoy(), current, 20))[1]


def test_moving_lines_feel_the_current_at_their_own_depth():
    tendon = seasim.MooringLine(
        [0, 0, -10], [0, 0, -110], 99.6, 33, 0.2, 1e9, drag=1.1, segments=40
    )
    vessel = vessel_of("semisub", forces=[seasim.Mooring([tendon], dynamic=True)])
    sheared = seasim.Current(1.1, 90, [[0, 1.1], [110, 0]])
    force = seasim.drive(vessel, sheared, [0, 0.1], np.zeros((2, 6))).forces["mooring"]
    # A load that grows as s² from the anchor leaves a quarter of its top value at the fairlead.
    assert force[:, 1] == pytest.approx(1025 / 2 * 1.1 * 0.2 * 99.6 / 4, rel=0.01)
    moored = vessel_of("semisub", forces=[seasim.Mooring(chains(), dynamic=True, ballasted=True)])
    run = seasim.simulate(moored, seasim.Current(1.5, 40, "power"), 20, 0.2)
    assert run.position[0, 0] > 0.1
    assert np.ptp(run.position, axis=0).max() < 1e-3


@pytest.mark.parametrize("name", SEAS)
def test_the_gauges_follow_a_hull_that_goes_far(name):
    time, point, sea = (
        np.arange(0, 60 if name == "many" else 400, 2.0),
        np.array([20, -9, 12.0]),
        SEAS[name],
    )
    angles = np.outer(np.sin(0.05 * time), [0.1, -0.2, 2.0])
    position = np.hstack([np.outer(time, [1.3, -0.6, 0.005]), angles])
    gauges = seasim.AirGap(point), seasim.WaveProbe([300, 50])
    hydro = replace(example("semisub"), water_depth=60.0)
    signals = seasim.drive(vessel_of("semisub", hydro, forces=gauges), sea, time, position).signals
    path = position[:, :3] + Rotation.from_euler("xyz", angles).apply(point)
    places = np.stack([path, 0 * path + [300, 50, 0]], axis=1)
    surface = summed(sea.components(time[-1]), time, places, 60.0, g=hydro.g)[0]
    assert error(path[:, 2] - signals["air_gap.clearance"], surface[:, 0]) < 4e-3
    assert error(signals["probe.elevation"], surface[:, 1]) < 1e-3


def test_an_interrupt_while_the_flow_is_refilled_reaches_the_caller(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("seasim.waves.local.LocalSea.amplitudes", interrupt)
    with pytest.raises(KeyboardInterrupt):
        seasim.simulate(held_buoy(seasim.WaveProbe([5, 0])), SEAS["regular"], 20)


def test_places_far_apart():
    sea, points = seasim.Jonswap(1, 9, ramp=0), np.array([[0, 0, -1.0], [5e3, 0, -1]])
    together, alone = (seasim.flow_at(sea, each, RECORD[:600]) for each in (points, points[1:]))
    assert np.array_equal(together.velocity[:, 1], alone.velocity[:, 0])


def test_a_flow_that_would_fill_the_memory_is_refused():
    grid = np.stack(np.meshgrid(*[np.linspace(0, 50, 200)] * 2, [-2.0]), -1).reshape(-1, 3)
    with pytest.raises(seasim.InputError, match=r"fewer or closer places|too short to follow"):
        seasim.flow_at(seasim.Jonswap(2, 8, spreading=10), grid, RECORD[:9], duration=600)
