"""The pressure on a mesh, against closed forms, exact tables and other programs."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import seasim
from seasim.hydro import select
from seasim.scenario.case import load_case
from tests import shapes
from tests.airy import summed
from tests.support import ROOT, harmonic, real, relative_rms, shared, vessel_of, warned

RHO, G = 1025.0, 9.81
BUOY = shapes.buoy()


def bare(mesh, depth=np.inf, **options):
    """A vessel of that mesh, whose data only says where it is."""
    zeros, omega = np.zeros((9, 6, 6)), np.linspace(0.2, 3, 9)
    waves = {"headings": np.arange(0, 360, 30), "excitation": np.zeros((9, 12, 6))}
    hydro = seasim.HydroData(
        omega, zeros, zeros, zeros[0], **waves, rho=RHO, g=G, water_depth=depth
    )
    mass = options.pop("mass", seasim.mass_matrix(1e5, radii_of_gyration=[2, 2, 2]))
    return seasim.Vessel(hydro, mass, forces=[seasim.HullPressure(mesh)], **options)


def held_at(vessel, position):
    return seasim.drive(vessel, None, [0, 1], [position] * 2).forces


@cache
def ball():
    vertices, triangles = shapes.sphere(5)
    return bare((np.add(vertices, [1, 0, -2]), triangles))


@settings(max_examples=20, deadline=None, derandomize=True)
@given(st.floats(-8, 8), st.tuples(*[st.floats(-3, 3)] * 3))
def test_a_sphere_is_buoyed_through_its_centre_however_it_lies(heave, angles):
    force = held_at(ball(), [40, -7, heave, *angles])["pressure"][0]
    arm = Rotation.from_euler("xyz", angles).apply([1, 0, -2])
    sunk = np.clip(5 - heave - arm[2], 0, 10)
    lift = np.array([0, 0, RHO * G * np.pi * sunk**2 * (15 - sunk) / 3])
    assert force == pytest.approx([*lift, *np.cross(arm, lift)], rel=2e-3, abs=1.1e4)


def test_a_box_heels_by_the_wall_sided_formula():
    mass = seasim.mass_matrix(
        RHO * 1800, centre_of_gravity=[0, 0, 0.5], radii_of_gyration=[4, 9, 9]
    )
    vessel = bare(shapes.box([-20, 20], [-7.5, 7.5], [-3, 4]), mass=mass)
    radius, heel = 15**2 / 36, 0.3
    height = radius - 1.5 - 0.5
    forces = held_at(vessel, [0, 0, 0, heel, 0, 0])
    lever = np.sin(heel) * (height + radius * np.tan(heel) ** 2 / 2)
    total = sum(forces.values())[0]
    assert total == pytest.approx([0, 0, 0, -RHO * G * 1800 * lever, 0, 0], abs=1e-3)
    assert np.diag(vessel.restoring)[2:4] == pytest.approx(RHO * G * np.array([600, 1800 * height]))
    assert not forces["restoring"][:, :4].any()


def test_a_coarse_box_in_steep_crossing_waves_against_a_fine_quadrature():
    sea = seasim.WaveComponents([0.7, 1.0], [1.5, 0.6], [20, 100], [0, 50])
    time, (vertices, triangles) = np.arange(12) * 0.8, shapes.box([-20, 20], [-6, 6], [-3, 1.5])
    position = np.sin(np.outer(time, [0.2, 0.3, 0.5, 0.6, 0.7, 0.2])) * [30, 9, 1, 0.3, 0.1, 1]
    found = seasim.drive(bare((vertices, triangles), 18.0), sea, time, position).forces["pressure"]
    share, expected = (np.arange(90) + 0.5) / 90, np.zeros((12, 6))
    turns = Rotation.from_euler("xyz", position[:, 3:]).as_matrix()
    for a, b, _, d in vertices[shapes.BOX_FACES]:
        arms = (a + share[:, None, None] * (b - a) + share[:, None] * (d - a)).reshape(-1, 3)
        arms, area = arms @ turns.swapaxes(1, 2), turns @ np.cross(b - a, d - a) / 90**2
        places = arms + position[:, None, :3]
        surface, *_, head = summed(sea.components(9), time, places, 18.0, "wheeler", G)
        forces = (RHO * G * (places[..., 2] - head) * (places[..., 2] < surface))[..., None] * area[
            :, None
        ]
        expected += np.hstack([forces.sum(axis=1), np.cross(arms, forces).sum(axis=1)])
    assert np.all(
        np.linalg.norm(found - expected, axis=0) / (12**0.5 * expected.std(axis=0)) < 6e-3
    )


def test_in_tiny_waves_it_gives_the_linear_result():
    held = {
        "extra_stiffness": [8e3, 8e3, 0, 0, 0, 2e4],
        "extra_damping": [8e3, 8e3, 0, 9e4, 9e4, 0],
    }
    exact = vessel_of("buoy", forces=[seasim.HullPressure(BUOY)], **held)
    sea = seasim.Jonswap(1e-3, 6, heading=200, spreading=8)
    # The mesh is not quite the solver's, and a resonance magnifies that.
    for stiffness, within in (None, 0.02), (exact.hydrostatics, 0.004):
        pair = exact, vessel_of("buoy", stiffness=stiffness, **held)
        found, linear = (seasim.simulate(v, sea, 200, 0.05).position - v.equilibrium for v in pair)
        assert relative_rms(found, linear)[:5].max() < within


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"scale": 1.05}, "displaces 71.* m³, but"),
        ({"offset": [1, 0, 0]}, "its waterplane 1 m from"),
        ({"scale": 1000}, "displaces 6.*e\\+10 m³"),
        ({"offset": [0, 0, 9]}, "wholly above the water"),
    ],
)
def test_a_mesh_of_another_hull_is_named(options, words):
    force = seasim.HullPressure(BUOY, **options)
    with pytest.raises((seasim.InputError, seasim.SeasimWarning), match=words):
        raise seasim.SeasimWarning(warned(lambda: vessel_of("buoy", forces=[force]))[1])


def test_what_would_count_twice_or_be_out_of_step_is_named():
    force = seasim.HullPressure(BUOY)
    with pytest.raises(seasim.InputError, match="would both buoy the hull"):
        vessel_of("buoy", forces=[force, force])
    with pytest.raises(seasim.InputError, match="springs as extra_stiffness"):
        vessel_of("buoy", forces=[force], stiffness=np.ones(6))
    pushed = seasim.ConstantLoad([2e5, 0, -1.5e5, 0, 0, 0])
    vessel = vessel_of("buoy", forces=[force, pushed], extra_stiffness=[1e4, 1e4, 0, 0, 0, 1e4])
    said = warned(lambda: seasim.simulate(vessel, seasim.RegularWave(0.1, 6, ramp=0), 5))[1]
    assert "'pressure' is out of step" in said
    assert "m deeper than it was drawn" in said


def test_a_scenario_with_a_mesh(tmp_path):
    (tmp_path / "buoy.stl").write_bytes(shapes.binary_stl(1000 * BUOY[0], BUOY[1]))
    (tmp_path / "a.toml").write_text(
        f"hydro.file = '{ROOT}/scenarios/data/buoy.nc'\nvessel.locked = ['surge', 'sway', 'yaw']\n"
        f"[[pressure]]\nfile = 'buoy.stl'\nscale = 0.001\noffset = [0, 0, 0.0]\n"
    )
    vessel = load_case(tmp_path / "a.toml").vessel
    assert vessel.restoring[2, 2] == pytest.approx(RHO * vessel.hydro.g * np.pi * 2.5**2, rel=1e-5)
    assert seasim.validate(vessel).passed


@cache
def ellipsoid():
    hydro = seasim.read(shared("platforms/nonlinear/ellipsoid/ellipsoid.out"), rho=1025, g=9.81)
    pressure = seasim.HullPressure(shared("platforms/nonlinear/ellipsoid/ellipsoid.stl"))
    model = seasim.RadiationModel(np.zeros((0, 0)), np.zeros((0, 6)), np.zeros((6, 0)))
    return seasim.Vessel(hydro, np.full(6, 1.3e5), radiation=model, forces=[pressure])


def table(name):
    return np.genfromtxt(shared(f"platforms/nonlinear/{name}.csv"), delimiter=",", skip_header=1)


def test_the_exact_tables_of_the_ellipsoid():
    still, moved = table("ellipsoid/hydrostatics"), table("ellipsoid/wave-force")
    found = [held_at(ellipsoid(), [0, 0, *row[:3], 0])["pressure"][0, 2:5] for row in still]
    assert relative_rms(found, still[:, 3:]).max() < 0.01
    run = seasim.drive(ellipsoid(), seasim.RegularWave(2, 6, ramp=0), moved[:, 0], moved[:, 2:8])
    assert relative_rms(run.forces["pressure"][:, ::2], moved[:, 8::2]).max() < 0.01


@cache
def heaving_sphere():
    hydro = select(real("sphere"), ["heave"])
    path = shared("platforms/nonlinear/sphere/oes_task10_sphere.obj")
    pressure = seasim.HullPressure(path, offset=-hydro.origins[0])
    return replace(hydro, mass=261_800.0), seasim.fit(hydro), pressure


def test_the_sphere_that_is_dropped_from_five_metres():
    (hydro, model, pressure), rows = heaving_sphere(), table("sphere/decay-5m")
    vessel = seasim.Vessel(hydro, radiation=model, forces=[pressure])
    run = seasim.simulate(vessel, None, rows[-1, 0], 0.02, initial_position=5 - vessel.equilibrium)
    difference = np.interp(rows[:, 0], run.time, run.position[:, 0]) - rows[:, 4]
    assert np.sqrt(np.mean(difference**2)) < 0.03


def test_the_sphere_in_steep_waves():
    hydro, model, pressure = heaving_sphere()
    for period, height, damping, *others in table("sphere/rao-pto-steep"):
        vessel = seasim.Vessel(hydro, radiation=model, forces=[pressure], extra_damping=damping)
        run = seasim.simulate(
            vessel, seasim.RegularWave(height / 2, period), 14 * period, period / 60
        )
        rao = abs(harmonic(run, period, 10 * period)[0]) / (height / 2)
        assert rao == pytest.approx(others[3], rel=0.025)
