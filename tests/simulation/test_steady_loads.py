"""Weight, buoyancy and preload, against closed forms and published values."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import seasim
from seasim.hydro import move_reference
from seasim.scenario.body import bare_vessel
from seasim.simulation import ENGINES
from seasim.simulation.bodies.assembly import Assembly
from seasim.validation import natural_modes
from tests.simulation.test_places import chains
from tests.support import (
    OMEGA,
    example,
    from_response,
    relative_rms,
    shared,
    toy_response,
    toy_vessel,
    vessel_of,
    warned,
)

HINGE = seasim.Joint("hinge", [1], point=(0, 0, -8.9), axis=(0, 1, 0))
FLAP = seasim.mass_matrix(127e3, inertia=[1.85e6] * 3)
UPRIGHT = -1.9335e6 + (297_376 - 127e3) * 9.81 * 5


def flap(**changes):
    response = 1e5 * toy_response(OMEGA)[:, None, None] * np.eye(6)
    stated = {"stiffness": [0, 0, 3.2e5, 6.5e6, -1.9335e6, 0], "origins": [[0, 0, -3.9]]}
    stated |= {"volumes": [297.376], "rho": 1000, "g": 9.81, "mass": FLAP}
    return from_response(OMEGA, response, 1e5 * np.eye(6), **stated | changes)


def about_the_hinge(vessel):
    (motion,) = (vessel.free / vessel.free[4]).T
    return motion @ vessel.restoring @ motion


@pytest.mark.parametrize("spring", [0, 5e6])
def test_spare_buoyancy_holds_a_flap_up(spring):
    body = {"joints": [HINGE], "extra_stiffness": [0, 0, 0, 0, spring, 0]}
    assert pytest.approx(6.42e6, rel=1e-3) == UPRIGHT
    locks = {"locked": ["surge", "sway", "heave", "roll", "yaw"], "joints": []}
    for hydro, more in [
        (flap(), {}),
        (flap(volumes=None), {"volume": 297.376}),
        (move_reference(flap(), [1, 2, 3]), {}),
        (move_reference(flap(), [0, 0, -5]), locks),
    ]:
        vessel = bare_vessel(hydro, body | more)
        assert about_the_hinge(vessel) == pytest.approx(UPRIGHT + spring)
        assert about_the_hinge(vessel.linearised()) == pytest.approx(UPRIGHT + spring)


def test_a_flap_of_unknown_volume_asks_for_it():
    vessel, text = warned(lambda: bare_vessel(flap(volumes=None), {"joints": [HINGE]}))
    assert "volume of the hull is not known" in text
    with pytest.raises(seasim.InputError, match=r"unstable.*give the vessel's volume"):
        seasim.simulate(vessel, None, 10)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_flap_leans_under_a_load_and_its_hinge_carries_the_buoyancy(engine):
    vessel = seasim.Vessel(
        flap(), joints=[HINGE], forces=[seasim.ConstantLoad([1e4, 0, 0, 0, 0, 0])]
    )
    run = seasim.simulate(vessel, None, 20, engine=engine, record_forces=True)
    assert run.position[:, 4] == pytest.approx(5e4 / UPRIGHT, rel=1e-3)
    assert run.forces["joints"][-1, :3] == pytest.approx([-1e4, 0, -170_376 * 9.81], rel=1e-6)


def test_wec_sims_flap_decays_with_its_period():
    hydro = seasim.read(shared("platforms/nonlinear/oswec/flap.1"), rho=1000, g=9.81)
    hydro = replace(hydro, origins=[[0, 0, -3.9]])
    vessel = seasim.Vessel(hydro, FLAP, joints=[HINGE], volume=297.376)
    assert natural_modes(vessel)[0].period == pytest.approx(19.34, rel=0.01)


@given(st.sampled_from(["slider", "hinge", "fixed"]), st.integers(0, 2**32 - 1))
def test_a_joints_constraints_hold_to_second_order_in_a_finite_motion(kind, seed):
    rng = np.random.default_rng(seed)
    origins, (point, axis) = rng.normal(size=(2, 2, 3)) * 5
    hydro = replace(example("converter"), origins=origins)
    held = Assembly(hydro, joints=(seasim.Joint(kind, [1, 2], point, axis),)).constraints
    whole, slide, own = rng.normal(size=3), rng.normal(size=3), rng.normal(size=())

    def excess(size):
        turn = Rotation.from_rotvec(size * whole)
        hinged = turn * Rotation.from_rotvec(size * own * axis / 5 * (kind == "hinge"))
        slid = turn.apply(size * own * axis) * (kind == "slider")
        q = np.concatenate(
            [
                [
                    *(size * slide + more + R.apply(origin - point) - origin + point),
                    *R.as_euler("xyz"),
                ]
                for R, more, origin in zip((hinged, turn), (slid, 0), origins, strict=True)
            ]
        )
        return np.abs(held.rows @ q + held.curvature @ q @ q / 2).max()

    assert excess(1e-3) < excess(4e-3) / 50 + 1e-12


def test_volturnus_rests_where_its_weight_and_its_lines_put_it():
    folder = shared("platforms/platform/volturnus")
    body = json.loads((folder / "rigid-body.json").read_text())
    hydro = seasim.read(folder / "HydroData/IEA-15-240-RWT-UMaineSemi.1", rho=1025, g=9.81)
    mass = seasim.mass_matrix(
        body["mass_kg"],
        centre_of_gravity=body["centre_of_gravity_m"],
        inertia=body["inertia_about_cg_kg_m2"],
    )
    lines = seasim.read_moordyn(folder / "IEA-15-240-RWT-UMaineSemi_MoorDyn.dat")
    parts = {"mass": mass, "add_weight": True, "forces": [lines]}
    for data, more in (hydro, {"volume": 20206.35}), (replace(hydro, volumes=[20206.35]), {}):
        rest = bare_vessel(data, parts | more).equilibrium
        assert [rest[0], rest[2], np.degrees(rest[4])] == pytest.approx(
            [0.40, -0.35, -1.45], rel=0.03
        )
    text = warned(lambda: bare_vessel(hydro, parts))[1]
    assert "sinks under its lines" in text
    assert "change pitch by -1.6" in text


def light(share=0.97, x=0.0):
    return seasim.mass_matrix(
        share * 1025 * 28812.5, centre_of_gravity=(x, 0, 0), radii_of_gyration=(28, 27, 33)
    )


@pytest.mark.parametrize("engine", ENGINES)
def test_a_stated_volume_sets_the_draught_and_the_trim(engine):
    stiffness = np.diag(example("semisub").stiffness)
    vessel = vessel_of("semisub", mass=light(x=0.3), volume=28812.5)
    weight = 1025 * 28812.5 * 9.81
    expected = [0, 0, 0.03 * weight / stiffness[2], 0, 0.97 * weight * 0.3 / stiffness[4], 0]
    run = seasim.simulate(vessel, None, 100, engine=engine)
    np.testing.assert_allclose(run.position, np.tile(expected, (len(run.time), 1)), atol=1e-6)
    assert not vessel.linearised().equilibrium.any()


def test_the_files_volume_acts_only_where_something_carries_the_difference():
    def heave(*forces):
        vessel, text = warned(
            lambda: bare_vessel(example("semisub"), {"mass": light(), "forces": forces})
        )
        return vessel.equilibrium[2], text

    free, text = heave()
    assert free == 0
    assert "buoyancy is 8.69e+06 N more than" in text
    spare = seasim.ConstantLoad([0, 0, 0.03 * 1025 * 28812.5 * 9.81, 0, 0, 0])
    (moored, first), (by_hand, second) = heave(chains()), heave(chains(), spare)
    assert moored == pytest.approx(by_hand)
    assert moored > 0.3
    ballasted, third = heave(chains(ballasted=True))
    assert ballasted == pytest.approx(0, abs=1e-3)
    assert first + second + third == ""


def turret(radius=3.0, ballasted=True):
    lines = []
    for angle in np.radians(np.arange(0, 360, 60)):
        out = np.array([np.cos(angle), np.sin(angle), 0])
        ends = [45, 0, -7] + radius * out, [45, 0, -200] + 775 * out
        lines.append(seasim.MooringLine(*ends, 850, 300, 0.22, 1.5e9))
    return seasim.Mooring(lines, ballasted=ballasted)


def pull(heading, size=5e5):
    return [size * np.cos(np.radians(heading)), size * np.sin(np.radians(heading)), 0, 0, 0, 0]


@pytest.mark.parametrize("ballasted", [False, True])
@pytest.mark.parametrize("heading", [185, 150])
def test_a_ship_on_a_turret_lies_upright_along_the_pull(heading, ballasted):
    forces = [turret(0.0, ballasted), seasim.ConstantLoad(pull(heading))]
    vessel = vessel_of("ship", forces=forces, extra_damping=[0, 0, 0, 3e7, 0, 0])
    run = seasim.simulate(vessel, None, 200)
    assert np.degrees(run.position[-1, [3, 5]]) == pytest.approx([0, heading - 180], abs=0.03)


def test_a_turret_as_a_hinge_and_a_tow_at_the_bow_both_restore_the_yaw():
    hinge = seasim.Joint("hinge", [1], point=(45, 0, 0))
    vessel = bare_vessel(
        example("ship"), {"joints": [hinge], "forces": [seasim.ConstantLoad(pull(185))]}
    )
    assert np.degrees(vessel.equilibrium[5]) == pytest.approx(5, rel=0.01)
    tow = seasim.ConstantLoad(pull(5), point=(60, 0, 0))
    vessel = bare_vessel(
        example("ship"), {"extra_stiffness": [1e5, 1e5, 0, 0, 0, 0], "forces": [tow]}
    )
    assert np.degrees(vessel.equilibrium[5]) == pytest.approx(5)
    assert vessel.restoring[5, 5] == pytest.approx(5e5 * 60, rel=1e-6)


def test_a_pull_towards_the_turret_is_refused_as_swinging_the_ship_round():
    vessel = vessel_of("ship", forces=[turret(0.0), seasim.ConstantLoad(pull(0))])
    with pytest.raises(seasim.InputError, match="swing it round"):
        seasim.simulate(vessel, None, 10)


def test_drag_in_a_current_damps():
    vessel = vessel_of("ship", forces=[seasim.QuadraticDrag([5e5, 7e5, 0, 0, 0, 0], np.eye(6)[0])])
    assert np.diag(vessel.damping) == pytest.approx([1e6, 0, 0, 0, 0, 0])
    by_speed = seasim.QuadraticDrag([5e5, 7e5, 0, 0, 0, 0], -2 * np.eye(6)[0], by_speed=True)
    assert np.diag(vessel_of("ship", forces=[by_speed]).damping)[:2] == pytest.approx([2e6, 1.4e6])


@given(st.floats(0, 360))
def test_drag_by_speed_gives_the_same_offset_in_any_current(heading):
    drag = seasim.QuadraticDrag([4e3, 4e3, 0, 0, 0, 0], pull(heading, 1.5), by_speed=True)
    vessel = bare_vessel(
        example("buoy"), {"extra_stiffness": [1e3, 1e3, 0, 0, 0, 0], "forces": [drag]}
    )
    assert vessel.equilibrium == pytest.approx(pull(heading, 9.0), abs=1e-6)


def test_a_take_off_is_linearised_where_it_rests():
    stops = seasim.PowerTakeOff(
        "dof1", 1, 2, stroke_limit=0.5, end_stop_stiffness=40, end_stop_damping=3
    )
    limited = seasim.PowerTakeOff("dof1", 1, 2, force_limit=0.5)
    for take_off, expected in (stops, [45, 4]), (limited, [3, 0]):
        vessel = toy_vessel(forces=[take_off, seasim.ConstantLoad(-9.0)])
        assert [vessel.restoring.item(), vessel.damping.item()] == pytest.approx(expected)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_forces_on_a_heaving_buoy_sum_to_its_mass_times_its_acceleration(engine):
    vessel = vessel_of("buoy")
    run = seasim.simulate(
        vessel, seasim.RegularWave(1, 6), 200, 0.02, engine=engine, record_forces=True
    )
    expected = -vessel.mass[2, 2] * (2 * np.pi / 6) ** 2 * run.position[6000:, 2]
    assert relative_rms(sum(run.forces.values())[6000:, 2], expected) < 0.005


def test_a_mass_matrix_whose_centre_is_off_the_buoyancys_warns_of_the_heel():
    hydro = example("ship")
    mass = seasim.mass_matrix(
        hydro.mass[0, 0], centre_of_gravity=(-2.202, 0.1, -0.5), radii_of_gyration=(7, 30, 30)
    )
    heel = -np.degrees(hydro.mass[0, 0] * 9.81 * 0.1 / hydro.stiffness[3, 3])
    assert f"change roll by {heel:.2f}°" in warned(lambda: bare_vessel(hydro, {"mass": mass}))[1]
    rest = bare_vessel(hydro, {"mass": mass, "volume": hydro.volumes}).equilibrium
    assert np.degrees(rest[3]) == pytest.approx(heel, rel=1e-3)
