"""A rotor's thrust, against its table and a closed form."""

from dataclasses import replace

import numpy as np
import pytest

import seasim
from seasim.formats.tables.wind import read_wind
from tests.support import example, model_of, vessel_of

TABLE = [[0, 0], [10, 1e4], [20, 3e4], [25, 2e4]]


def buoy(wind, **options):
    rotor = seasim.RotorThrust(TABLE, wind, [0, 0, 8], **options)
    return vessel_of("buoy", extra_stiffness=[1e4, 1e4, 0, 0, 0, 1e4], forces=[rotor])


def test_the_thrust_is_that_of_the_wind_which_the_hub_meets():
    time = np.arange(0, 10, 0.02)
    sway, roll = 0.3 * time, 0.01 * time
    position = np.outer(sway, np.eye(6)[1]) + np.outer(roll, np.eye(6)[3])
    vessel = buoy([[0, 8], [10, 18]], heading=90, tilt=5)
    force = seasim.drive(vessel, None, time, position).forces["rotor"]
    thrust = np.interp(8 + time - 0.3 + 0.08 * np.cos(roll), *np.transpose(TABLE))
    rise = roll - np.radians(5)
    assert force[:, 1] == pytest.approx(thrust * np.cos(rise))
    assert force[:, 2] == pytest.approx(thrust * np.sin(rise), abs=1e-3)
    assert force[:, 3] == pytest.approx(-8 * thrust * np.cos(np.radians(5)))


def test_the_hub_is_in_the_global_axes():
    hull = replace(example("buoy"), origins=[[30, 0, 0]])
    rotor = seasim.RotorThrust(TABLE, 10, [32, 0, 8], heading=90)
    vessel = seasim.Vessel(hull, radiation=model_of("buoy"), forces=[rotor])
    force = seasim.drive(vessel, None, [0, 1], np.zeros((2, 6))).forces["rotor"][0]
    assert force == pytest.approx([0, 1e4, 0, -8e4, 0, 2e4], abs=1e-6)


def test_the_slope_of_the_table_is_a_damper_at_the_hub():
    vessel, levers = buoy(15), np.array([1, 8])
    assert vessel.equilibrium[0] == pytest.approx(2 * np.cos(vessel.equilibrium[4]), rel=1e-3)
    damping = vessel.linearised().extra_damping[::4, ::4]
    assert damping == pytest.approx(2e3 * np.outer(levers, levers), rel=0.07)


@pytest.mark.parametrize(
    ("wind", "words"), [(22, "takes damping"), (30, "leaves the thrust table")]
)
def test_a_doubtful_wind_warns(wind, words):
    with pytest.warns(seasim.SeasimWarning, match=words):
        buoy(wind)


def test_a_record_must_span_the_run():
    with pytest.raises(seasim.InputError, match="does not span the run"):
        seasim.simulate(buoy([[0, 8], [10, 9]]), None, 20)


def test_a_record_in_a_file(tmp_path):
    (tmp_path / "a.csv").write_text(
        "time (min);direction;wind speed (kt)\n1;270;10,0\n2;280;20,0\n"
    )
    time, speed = read_wind(tmp_path / "a.csv")
    assert time.tolist() == [0, 60] and speed == pytest.approx([5.144, 10.289], abs=1e-3)
