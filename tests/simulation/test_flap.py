"""A flap on a seabed hinge, to 45°, against other programs."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import seasim
from seasim.hydro import select
from tests.support import relative_rms, shared, warned

HINGE = seasim.Joint("hinge", [1], point=(0, 0, -8.9), axis=(0, 1, 0), name="pivot")
MASS = seasim.mass_matrix(127e3, inertia=[1.85e6] * 3)


@cache
def on_its_base():
    hydro = seasim.read(shared("awkward/flap-on-a-base/oswec_hydrodynamics.nc"))
    return select(replace(hydro, origins=[[0, 0, -3.9], [0, 0, -10.9]]), bodies=[1])


@cache
def alone():
    hydro = seasim.read(shared("platforms/nonlinear/oswec/flap.1"), rho=1000, g=9.81)
    return replace(hydro, origins=[[0, 0, -3.9]])


def flap(hydro, *forces, large_angles=True):
    options = {"joints": [HINGE], "volume": 297.376, "large_angles": large_angles}
    return seasim.Vessel(hydro, MASS, forces=forces, **options)


def table(name):
    return np.loadtxt(shared(f"converters/flap/{name}.csv"), delimiter=",", skiprows=1)


def test_it_swings_to_43_degrees_as_in_sea_stack():
    theirs, start = table("regular_wave"), {"pivot": np.radians(10)}
    sea = seasim.RegularWave(0.75, 7, ramp=0)
    run, words = warned(
        lambda: seasim.simulate(flap(on_its_base()), sea, theirs[-1, 0], initial_joints=start)
    )
    ours = np.degrees(np.interp(theirs[:, 0], run.time, run.signals["pivot.angle"]))
    assert relative_rms(ours, theirs[:, 1]) < 0.1 and "°" not in words


def absorbing(row, **options):
    period, amplitude, damping = row[:3]
    vessel = flap(on_its_base(), seasim.PowerTakeOff("pivot", damping), **options)
    run = seasim.simulate(vessel, seasim.RegularWave(amplitude, period, ramp=80), 240)
    return run.signals["pto.power"][run.time > 144].mean()


def test_its_power():
    rows = table("power")
    assert [absorbing(row) for row in rows] == pytest.approx(rows[:, 4], rel=0.03)
    assert "Set large_angles" in warned(lambda: absorbing(rows[-1], large_angles=False))[1]


@pytest.mark.parametrize(("column", "degrees"), [(2, 10), (5, 40)])
def test_its_decay(column, degrees):
    theirs, start = table("decay"), {"pivot": np.radians(degrees)}
    run = seasim.simulate(
        flap(alone()), None, theirs[-1, 0], 0.1, initial_joints=start, engine="convolution"
    )
    np.testing.assert_allclose(
        np.degrees(run.position[:, 4]), theirs[:, column], atol=0.01 * degrees
    )


@pytest.mark.parametrize(
    ("degrees", "moment"), [(2, 226), (10, 1191), (19, 2594), (30, 5345), (40, 8379)]
)
def test_the_righting_moment_of_its_mesh(degrees, moment):
    vessel = flap(alone(), seasim.HullPressure(shared("platforms/nonlinear/oswec/flap.stl")))
    start = {"initial_joints": {"pivot": np.radians(degrees)}, "record_forces": True}
    run = seasim.simulate(vessel, None, 0.1, 0.1, **start)
    x, _, z, _, about_centre, _ = run.forces["pressure"][0] + run.forces["weight"][0]
    lever = 5 * np.sin(np.radians(degrees)), 5 * np.cos(np.radians(degrees))
    assert about_centre + lever[1] * x - lever[0] * z == pytest.approx(-1e3 * moment, rel=0.02)
