from dataclasses import replace

import numpy as np
import pytest

import seasim
from seasim.hydro import froude_scaled, move_reference
from tests.support import example, real_vessel, ship, vessel_of, warned

SEA = seasim.Jonswap(4, 10, heading=150)


def doubts(vessel, sea=SEA, duration=600, **options):
    return warned(lambda: seasim.simulate(vessel, sea, duration, **options))[1]


def with_mass(mass=1.206e7, radii=(7, 30, 30), hydro=None):
    matrix = seasim.mass_matrix(mass, centre_of_gravity=(-2.202, 0, -0.5), radii_of_gyration=radii)
    return vessel_of("ship", hydro, mass=matrix, extra_damping=ship().extra_damping)


@pytest.mark.parametrize("hydro", [None, replace(example("ship"), volumes=None)])
@pytest.mark.parametrize(
    ("mass", "radii", "message"),
    [
        (1.206e4, (7, 30, 30), "is 1.206e+04 kg, but it displaces about"),
        (1.206e10, (7, 30, 30), "grams"),
        (1.206e7, np.array([7, 30, 30]) / 1000**0.5, "0.221 m in roll, 0.949 m in pitch"),
        (1.206e7, (0.35, 0.25, 0.25), "0.35 m in roll, 0.25 m in pitch, 0.25 m in yaw"),
        (1.206e7, (49, 900, 900), "squared"),
    ],
)
def test_a_slip_of_units_in_the_mass_is_named(hydro, mass, radii, message):
    assert message in doubts(with_mass(mass, radii, hydro))


@pytest.mark.parametrize(("factor", "message"), [(1e-3, "too long"), (1e3, "too short")])
def test_a_slip_of_units_in_the_stiffness_is_named(factor, message):
    for springs in None, [1e5, 1e5, 0, 0, 0, 1e8]:
        vessel = vessel_of(
            "ship", stiffness=factor * example("ship").stiffness, extra_stiffness=springs
        )
        assert message in doubts(vessel, None)


@pytest.mark.parametrize(
    ("sea", "message"),
    [
        (
            seasim.Jonswap(4000, 10),
            "break at Hs of about 13.3 m, but these have 4000 m. Is it in mm",
        ),
        (seasim.Jonswap(400, 10), "Is it in cm"),
        (seasim.Jonswap(1, 10) + seasim.Jonswap(4, 5), "Waves of 5 s break"),
        (seasim.RegularWave(3, 5), "a height of about 5.54 m, but these have 6 m"),
        (seasim.Tma(5, 12, depth=8), "in 8 m of water"),
    ],
)
def test_waves_that_would_break(sea, message):
    assert message in doubts(ship(), sea)
    assert message in warned(lambda: seasim.Stepper(ship(), sea, dt=0.1))[1]


def test_a_diverged_run_names_an_impossible_sea_first():
    vessel = vessel_of("ship", forces=[seasim.QuadraticDrag([1e5, 8e5, 1e6, 2e9, 1e11, 1e11])])
    with pytest.raises(seasim.DivergenceError, match=r"^Waves of 10 s break.*diverged"):
        seasim.simulate(vessel, seasim.Jonswap(4e4, 10, heading=150), 600)


def test_large_angles_are_named_though_they_are_not_kept():
    assert "roll reaches 28.65°" in doubts(
        ship(), None, initial_position=0.5 * np.eye(6)[3], channels=["heave"]
    )
    yawed = doubts(
        ship(), seasim.RegularWave(1, 12, 180), initial_position=np.radians(45) * np.eye(6)[5]
    )
    assert "yaw reaches 45" in yawed


def test_heave_is_judged_against_the_surface_at_the_hull():
    lifted, sunk = (np.array([0, 0, z, 0, 0, 0]) for z in (3.5, -1.2))
    assert "3.5 m from the water's surface, past its draught of about 3.27 m" in doubts(
        vessel_of("buoy"), None, 20, initial_position=lifted
    )
    assert not doubts(vessel_of("buoy", draught=4), None, 20, initial_position=lifted)
    assert "freeboard of 1 m" in doubts(
        vessel_of("buoy", freeboard=1), None, 20, initial_position=sunk
    )
    # A small buoy rides a long wave that is higher than it is deep, wherever it lies.
    buoy = example("buoy")
    phase = np.exp(-1j * np.outer(buoy.omega**2 / buoy.g, 150 * np.cos(np.radians(buoy.headings))))
    far = replace(buoy, origins=[[150, 0, 0]], excitation=buoy.excitation * phase[..., None])
    for hydro in buoy, far:
        assert not doubts(vessel_of("buoy", hydro, freeboard=1), seasim.RegularWave(5, 16), 300)


def test_a_hull_that_nothing_holds_is_not_let_go_silently():
    vessel = vessel_of("buoy", forces=[seasim.ConstantLoad([100, 0, 0, 0, 0, 0])])
    assert "nothing holds the hull" in doubts(vessel, None)


@pytest.mark.parametrize("scale", [1, 1 / 50])
@pytest.mark.parametrize("name", ["buoy", "ship", "semisub", "converter"])
def test_sound_hulls_raise_no_alarm_at_any_scale_or_reference(name, scale):
    from seasim.scenario.body import bare_vessel
    from seasim.simulation.theory_limits.hull import hull_breaches

    hydro = froude_scaled(move_reference(example(name), [30, 5, -40]), scale)
    vessel, text = warned(lambda: bare_vessel(hydro, {}))
    assert (hull_breaches(vessel), text) == ((), "")


def test_real_hulls_raise_no_alarm():
    for name in "tanker", "fpso", "semisub":
        assert not doubts(real_vessel(name), seasim.Jonswap(4, 13, heading=150), 1800), name
