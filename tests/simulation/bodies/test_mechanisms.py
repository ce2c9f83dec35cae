"""Exact bodies and joints, against closed forms and the laws of conservation."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.special import ellipj, ellipk

import seasim
from seasim import Body, Joint, Member, Members, Point, PowerTakeOff
from seasim.hydro.rigid_body import weight_stiffness
from tests.simulation.bodies.support import (
    SKEW,
    G,
    Y,
    chain,
    dry,
    energy,
    four_bar,
    pendulum,
    spins,
    turns,
)
from tests.support import example, relative_rms, vessel_of, warned

OMEGA = np.sqrt(2 * G / 2.2)


@pytest.mark.parametrize("engine", ["state-space", "convolution"])
@pytest.mark.parametrize("start", [0.3, np.pi / 2, 3.0])
def test_a_pendulum_follows_jacobis_functions(start, engine):
    run = seasim.simulate(pendulum(), None, 20, initial_joints={"pivot": start}, engine=engine)
    size = np.sin(start / 2)
    angle = 2 * np.arcsin(size * ellipj(ellipk(size**2) - OMEGA * run.time, size**2)[0])
    np.testing.assert_allclose(run.signals["pivot.angle"], angle, atol=1e-3 * start)
    np.testing.assert_allclose(run.position[:, 4], run.signals["pivot.angle"], atol=1e-9)
    inward, onward = 2 * OMEGA**2 * (np.cos(angle) - np.cos(start)), -(OMEGA**2) * np.sin(angle)
    lift = 2 * (G + inward * np.cos(angle) + onward * np.sin(angle))
    np.testing.assert_allclose(run.signals["pivot.force_z"], lift, atol=1e-3 * lift.max())
    assert run.signals["pivot.moment"].max() < 1e-6


def test_a_pendulum_that_whirls_is_not_wrapped_and_does_not_drift():
    vessel = pendulum(forces=[PowerTakeOff("pivot", 0.0, 1e-9)])
    run = seasim.simulate(vessel, None, 300, initial_velocity={"pivot": 9.0}, output_step=2.0)
    period = 4 * ellipk((2 * OMEGA / 9) ** 2) / 9
    assert run.signals["pivot.angle"][-1] == pytest.approx(2 * np.pi * 300 / period, rel=1e-3)
    np.testing.assert_allclose(run.signals["pto.stroke"], run.signals["pivot.angle"], atol=1e-9)
    assert np.abs(run.at_point((0, 0, 1))[0]).max() < 1e-9


@pytest.mark.parametrize(
    ("centre", "rest"), [((1, 0, 0), 90), ((-0.6, 0, 0.8), -143.13), ((0, 0, 1), 180)]
)
def test_an_arm_swings_to_where_it_hangs(centre, rest):
    vessel = pendulum(centre)
    assert np.degrees(vessel.equilibrium[4]) == pytest.approx(rest, abs=0.01)
    assert vessel.linearised().fastest_mode == pytest.approx(OMEGA, rel=1e-4)
    assert np.abs(seasim.simulate(vessel, None, 5).velocity).max() < 1e-8


@pytest.mark.parametrize(
    ("vessel", "start"),
    [
        (pendulum, {"pivot": 3.0}),
        (lambda: chain(["hinge", "hinge"]), {"j0": 2.0, "j1": 1.0}),
        (lambda: chain(["ball", "universal"]), {"j0": (1.0, 0.8, 0.3), "j1": (0.5, -0.4)}),
        (four_bar, {"a": 2.4}),
    ],
    ids=["pendulum", "double pendulum", "ball and universal", "four-bar"],
)
def test_the_energy_is_kept_for_a_hundred_periods_at_the_default_step(vessel, start):
    vessel = vessel()
    squares = vessel.static_modes[0]
    slowest = np.sqrt(squares[squares > 1e-3 * squares.max()].min())
    run = seasim.simulate(vessel, None, 100 * 2 * np.pi / slowest, initial_joints=start)
    assert np.ptp(found := energy(vessel, run)) < 5e-3 * found[0]
    for joint in vessel.joints:
        ends = [
            run.at_point(joint.point - body.centre_of_gravity, body.name)[0]
            for body in vessel.bodies
            if body.name in joint.bodies
        ]
        assert np.abs(ends[0] - sum(ends[1:])).max() < 1e-7


@settings(max_examples=5, deadline=None, derandomize=True)
@given(st.tuples(st.floats(-3, 3), st.floats(1, 6), st.floats(-3, 3)))
def test_a_tumbling_body_keeps_its_angular_momentum_and_falls_freely(rates):
    vessel = dry([Body("top", 3.0, (1, 2, 3), SKEW)], [])
    run = seasim.simulate(vessel, None, 10, initial_velocity=[2, 0, 5, *rates])
    momentum = turns(run).apply(spins(run) @ SKEW)
    assert np.abs(momentum - momentum[0]).max() < 1e-4 * np.linalg.norm(momentum[0])
    path = np.outer(run.time, [2, 0, 5]) - np.outer(run.time**2, [0, 0, G / 2])
    np.testing.assert_allclose(run.position[:, :3], path, atol=1e-6)


def test_a_body_in_water_keeps_kirchhoffs_impulse():
    added = np.diag([1.0, 4, 9, 0.3, 0.5, 0.2])
    added[1, 5] = added[5, 1] = 0.4
    vessel = dry([Body("plate", 2.05, (0, 0, -9), SKEW, volume=0.002, added_mass=added)], [])
    run = seasim.simulate(vessel, None, 15, 0.05, initial_velocity=[1, 0.5, -0.3, 0.4, 0.2, 1])
    own = np.hstack([turns(run).inv().apply(run.velocity[:, :3]), spins(run)])
    momentum = own @ (vessel.mass + added)
    linear = turns(run).apply(momentum[:, :3])
    angular = turns(run).apply(momentum[:, 3:]) + np.cross(run.position[:, :3], linear)
    for kept in linear, angular, np.sum(own * momentum, axis=1):
        assert np.abs(kept - kept[0]).max() < 1e-3 * np.abs(kept[0]).max()


@pytest.mark.parametrize("option", ["large_angles", "large_yaw", None])
def test_a_spar_of_members_keeps_its_energy_with_their_added_mass(option):
    ends = ([0, 0, -40], [0, 0, 10]), ([0, 0, -30], [6, 2, -30])
    members = Members([Member(*two, 4, 0, added_mass=1) for two in ends])
    data, springs = members.data(150), np.diag([2e4, 2e4, 0, 0, 0, 1e6])
    centre = data.buoyancy_centres[0] - [0, 0, 6]
    mass = seasim.mass_matrix(
        1025 * data.volumes[0], centre_of_gravity=centre, radii_of_gyration=[9, 9, 3]
    )
    vessel = members.vessel(
        mass, depth=150, extra_stiffness=springs, **{option: True} if option else {}
    )
    run = seasim.simulate(vessel, None, 3000, initial_position=[2, -1, 1, 0.2, 0.3, 0.3])
    axes, spin = turns(run).as_matrix(), spins(run)
    own = np.hstack([turns(run).inv().apply(run.velocity[:, :3]), spin])
    found = np.einsum("ti,ij,tj->t", own, mass, own)
    found += np.einsum("ti,ij,tj->t", run.position, vessel.stiffness + springs, run.position)
    pointing = {"large_angles": axes, None: np.eye(3)[None]}.get(option)
    if pointing is None:
        pointing = type(turns(run)).from_euler("z", run.position[:, 5:]).as_matrix()
    for start, end in (([0, 0, -40], [0, 0, 0]), ends[1]):
        length = np.linalg.norm(np.subtract(end, start))
        axis = pointing @ np.subtract(end, start) / length
        for share in 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3):
            arm = start + share * np.subtract(end, start)
            speed = run.velocity[:, :3] + turns(run).apply(np.cross(spin, arm))
            found += 1025 * np.pi * 4 * length / 2 * np.sum(np.cross(speed, axis) ** 2, axis=1)
    assert np.ptp(found) < 5e-3 * found[0]


def test_a_ram_works_on_its_own_length():
    ends = Point("foot", (0.8, 0, 0.3), "ground"), Point("eye", (0, 0, -0.6), "arm")
    vessel = pendulum(forces=[PowerTakeOff(ends, 1.5, 12.0)])
    run = seasim.simulate(vessel, None, 6, 0.01, initial_joints={"pivot": 1.2}, record_forces=True)

    def ram(angle, rate):
        apart = np.array([-0.6 * np.sin(angle) - 0.8, -0.6 * np.cos(angle) - 0.3])
        length = np.hypot(*apart)
        lever = 0.6 * (apart[1] * np.sin(angle) - apart[0] * np.cos(angle)) / length
        stroke = length - np.hypot(0.8, 0.9)
        return stroke, -12 * stroke - 1.5 * lever * rate, lever

    def rates(_, state):
        _, force, lever = ram(*state)
        return state[1], (force * lever - 2 * G * np.sin(state[0])) / 2.2

    exact = solve_ivp(rates, (0, 6), [1.2, 0], t_eval=run.time, rtol=1e-10, atol=1e-10).y
    stroke, force, lever = ram(*exact)
    for name, expected in (
        ("stroke", stroke),
        ("force", force),
        ("power", -force * lever * exact[1]),
    ):
        assert relative_rms(run.signals[f"pto.{name}"], expected) < 1e-4
    assert run.energy["pto"] == pytest.approx(-np.trapezoid(run.signals["pto.power"], run.time))
    assert sum(run.energy.values()) == pytest.approx(0, abs=1e-3 * abs(run.energy["pto"]))


@pytest.mark.parametrize("large_angles", [False, True])
def test_a_heave_plate_has_its_buoyancy_its_added_mass_and_its_drag(large_angles):
    plate = Body(
        "plate",
        900.0,
        (0, 0, -20),
        (5e3,) * 3,
        volume=1.0,
        centre_of_buoyancy=(0, 0, -19),
        added_mass=(0, 0, 4e3, 0, 1e3, 0),
        drag=(300, 0, 800, 0, 0, 0),
    )
    held = {"extra_stiffness": [500, 500, 2e3, 0, 0, 100], "large_angles": large_angles}
    vessel = seasim.Vessel(None, bodies=[plate], rho=1000, g=10, **held)
    assert vessel.equilibrium == pytest.approx([0, 0, 0.5, 0, 0, 0], abs=1e-9)
    assert np.diag(vessel.restoring)[3:5] == pytest.approx([1e4, 1e4])
    assert vessel.in_current(seasim.Current(1.5)).equilibrium[0] == pytest.approx(300 * 2.25 / 500)
    run = seasim.simulate(vessel, None, 30, 0.02, initial_position=[0, 0, 2, 0, 0, 0])

    def rates(_, state):
        return state[1], -(2e3 * (state[0] - 0.5) + 800 * state[1] * abs(state[1])) / 4900

    exact = solve_ivp(rates, (0, 30), [2.5, 0], t_eval=run.time, rtol=1e-9).y[0]
    np.testing.assert_allclose(run.position[:, 2], exact, atol=1e-3)


@pytest.mark.parametrize("as_body", [False, True])
def test_members_float_with_no_data_as_they_do_with_their_table(as_body):
    tube = Member([0, 0, -40], [0, 0, 10], 4, 0.7, added_mass=1, end_drag=4, end_added_mass=1)
    size, centre, inertia = 1025 * np.pi * 160, [0, 0, -26], 5e5 * np.square([9, 9, 2])
    mass = seasim.mass_matrix(size, centre_of_gravity=centre, inertia=inertia)
    members, sea = Members([tube], follows=True), seasim.RegularWave(0.02, 9, 30)
    given = {"bodies": [Body("spar", size, centre, inertia)]} if as_body else {"mass": mass}
    alone = seasim.Vessel(None, forces=[members], water_depth=150, **given)
    found = seasim.simulate(alone, sea, 100, 0.1).at_point(np.multiply(centre, -1.0 * as_body))[1]
    expected = seasim.simulate(members.vessel(mass, depth=150), sea, 100, 0.1).velocity[:, :3]
    assert relative_rms(found, expected).max() < 5e-3


@pytest.mark.parametrize("options", [{}, {"large_angles": True}, {"large_yaw": True}])
def test_a_body_fixed_to_a_hull_is_one_body_with_it(options):
    hydro, (size, centre, inertia) = example("ship"), (2e5, (-20, 3, 6), (1e6, 2e6, 3e6))
    joined = {
        "bodies": [Body("cargo", size, centre, inertia)],
        "joints": [Joint("fixed", [1, "cargo"], centre, name="lashing")],
    }
    both = {
        "extra_stiffness": [4e5, 4e5, 0, 0, 0, 4e8],
        "volume": hydro.mass[0, 0] / hydro.rho,
        **options,
    }
    apart = vessel_of("ship", **joined, **both)
    cargo = seasim.mass_matrix(size, centre_of_gravity=centre, inertia=inertia)
    stiffness, points = hydro.stiffness + weight_stiffness(cargo, hydro.g), [Point("cargo", centre)]
    whole = vessel_of("ship", mass=hydro.mass + cargo, stiffness=stiffness, points=points, **both)
    sea = seasim.RegularWave(0.3, 9, 120)
    found, expected = (seasim.simulate(v, sea, 100, 0.05) for v in (apart, whole))
    assert found.dofs[6] == "cargo.surge"
    assert relative_rms(found.velocity[:, :6], expected.velocity).max() < 0.01
    felt = np.linalg.norm([expected.signals[f"cargo.felt_{axis}"] for axis in "xyz"], axis=0)
    np.testing.assert_allclose(found.signals["lashing.force"], size * felt, rtol=2e-3)


def test_a_linear_joint_that_turns_far_names_the_option():
    def said(start, **options):
        return warned(
            lambda: seasim.simulate(pendulum(**options), None, 5, initial_joints={"pivot": start})
        )

    run, words = said(0.17, large_angles=False)
    np.testing.assert_allclose(
        run.signals["pivot.angle"], 0.17 * np.cos(OMEGA * run.time), atol=1e-6
    )
    assert not words and not said(2.0)[1]
    assert not said(2.0, large_angles=False, large_yaw=True)[1]
    words = said(0.18, large_angles=False)[1]
    assert "The joint 'pivot' turns by 10.3°" in words and "Set large_angles" in words


def test_a_linear_joints_loads_are_those_of_the_exact_one_in_small_motions():
    start = {"initial_joints": {"pivot": 1e-3}}
    linear, exact = (
        seasim.simulate(pendulum(large_angles=x), None, 5, 0.02, **start).signals
        for x in (False, True)
    )
    for name in "pivot.force_x", "pivot.force_z":
        assert relative_rms(linear[name], exact[name]) < 1e-4


def rod(*kinds):
    ends = (0, 0, 0), (1, 0, 0)
    joints = [
        Joint(kind, ["rod"], end, Y, name=name)
        for kind, end, name in zip(kinds, ends, "ab", strict=False)
    ]
    return dry([Body("rod", 1.0, (0.5, 0, 0), (0, 0.1, 0.1))], joints)


def in_line():
    links = [Body(name, 1.0, (x, 0, 0), (0.1,) * 3) for name, x in (("left", 0.5), ("right", 1.5))]
    pairs = ["left"], ["left", "right"], ["right"]
    return dry(
        links, [Joint("hinge", two, (x, 0, 0), Y, name=f"at{x}") for x, two in enumerate(pairs)]
    )


def from_joints(vessel, **start):
    return seasim.simulate(vessel, None, 1, initial_joints=start)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rod("hinge", "hinge"), "nothing free to move.*the joint 'b'"),
        (lambda: rod("ball", "ball"), "rod.roll is left loose by the joint 'a' and the joint 'b'"),
        (in_line, "As it is drawn, the mechanism locks up at the joint 'at"),
        (lambda: from_joints(four_bar(), d=2.0), "cannot be assembled with the joint 'd' at 2"),
        (
            lambda: from_joints(four_bar(), a=0.5, b=0.5),
            "cannot be assembled with the joint '[ab]'",
        ),
        (lambda: from_joints(pendulum(), pivto=0.5), "no joint is named 'pivto'.*pivot"),
        (lambda: from_joints(chain(["ball"]), j0=0.5), "the joint 'j0' has shape"),
        (lambda: from_joints(chain(["hinge", "fixed"]), j1=0.5), "'j1' is fixed"),
        (lambda: chain(["ball"], forces=[PowerTakeOff("j0", 1)]), "'j0' has no one angle"),
        (
            lambda: pendulum(forces=[PowerTakeOff([Point("a", Y, 1), Point("b", (1, 0, 0))])]),
            "on one body",
        ),
        (lambda: pendulum(points=[Point("pivot", Y)]), "Two joints or points are named 'pivot'"),
        (lambda: pendulum(forces=[PowerTakeOff("pivot", name="pivot")]), "both named 'pivot'"),
        (lambda: Joint("universal", [1], axis=[(1, 0, 0), (1, 1, 0)]), "at right angles"),
        (lambda: Body("a.b", 1, Y), "no full stop"),
        (lambda: Body("a", 1, Y, (1, -1, 1)), "Body 'a': inertia must be symmetric, and negative"),
        (lambda: dry([Body("a", 1, Y)] * 2, []), "Two bodies are named 'a'"),
        (lambda: pendulum(volume=3.0), "volume is for a solver's hull"),
        (lambda: vessel_of("buoy", rho=1000), "for a vessel with no data"),
        (lambda: vessel_of("buoy", joints=[Joint("hinge", [1], name="pitch")]), "and a motion"),
        (lambda: Joint("hinge", [], name="Aft"), "The joint 'Aft' needs one or two"),
        (
            lambda: dry(
                [Body("can", 900, (0, 0, -3), (90,) * 3, volume=1)],
                [],
                forces=[Members([Member((0, 0, -4), (0, 0, -2), 0.8, 1, added_mass=1)])],
            ),
            "'can' has a volume, but its members",
        ),
        (
            lambda: from_joints(pendulum((0, 0, 1), large_angles=False)),
            "swing to rest on the joint 'pivot', set large_angles",
        ),
        (lambda: seasim.Vessel(None), "needs HydroData"),
    ],
)
def test_what_is_refused(call, words):
    with pytest.raises(seasim.InputError, match=words):
        call()


@pytest.mark.parametrize("large_angles", [False, True])
def test_a_body_that_nothing_holds_falls_with_a_warning_that_names_its_joint(large_angles):
    guide = Joint("slider", ["lift"], axis=(0.6, 0, 0.8), name="guide")
    vessel = dry([Body("lift", 5.0, (0, 0, 0))], [guide], large_angles=large_angles)
    run, words = warned(lambda: seasim.simulate(vessel, None, 2.0))
    assert "it is left loose on the joint 'guide'" in words
    assert run.signals["guide.travel"][-1] == pytest.approx(-0.8 * G * 2)
    np.testing.assert_allclose(run.signals["guide.force"], 0.6 * 5 * G)


@pytest.mark.parametrize("kind", ["fixed", "hinge", "ball", "slider"])
def test_a_linear_joint_on_a_hull_gives_its_loads_in_the_earth_fixed_axes(kind):
    box, axis = (
        Body("box", 1e5, (0, 5, 10), (1e6,) * 3),
        (0, 1, 0) if kind == "hinge" else (1, 0, 0),
    )
    vessel = vessel_of(
        "ship",
        bodies=[box],
        joints=[Joint(kind, [1, "box"], (0, 5, 14), axis, name="hook")],
        forces=[PowerTakeOff("hook", 0, 1e6)] if kind == "slider" else [],
        points=[Point("centre", box.centre_of_gravity, "box")],
        extra_stiffness=[1e5, 1e5, 0, 0, 0, 1e9],
    )
    assert abs(np.degrees(vessel.equilibrium[3])) > 1
    signals = seasim.simulate(vessel, seasim.RegularWave(0.1, 12, 90), 100, 0.1).signals
    sideways = box.mass * signals["centre.ay"]
    np.testing.assert_allclose(signals["hook.force_y"], sideways, atol=0.05 * sideways.max())


def test_a_linear_load_that_hangs_off_the_centreline_is_stable_and_swings_as_an_exact_one():
    crane = {
        "bodies": [Body("load", 1e4, (0, 12, 5), (1e4,) * 3)],
        "joints": [Joint("ball", [1, "load"], (0, 12, 25))],
    }
    linear, exact = (
        seasim.simulate(
            vessel_of("ship", **crane, large_angles=x), seasim.RegularWave(0.02, 7, 90), 60, 0.1
        )
        for x in (False, True)
    )
    assert relative_rms(linear.velocity[:, 7], exact.velocity[:, 7]) < 0.02


def test_a_tiny_body_does_not_change_how_a_hull_is_buoyed():
    hydro = example("buoy")
    tiny = {"bodies": [Body("flag", 1e-3, (0, 0, 0))], "joints": [Joint("fixed", [1, "flag"])]}
    spare = (hydro.volumes[0] * hydro.rho - 55e3) * hydro.g
    by_hand = [seasim.ConstantLoad(spare * np.eye(12)[2])]
    light = vessel_of("buoy", mass=hydro.mass * 55e3 / hydro.mass[0, 0], forces=by_hand, **tiny)
    assert light.equilibrium[2] == pytest.approx(spare / hydro.stiffness[2, 2], rel=1e-4)
    heavy = vessel_of("buoy", mass=1.1 * hydro.mass, **tiny)
    assert "deeper than it was drawn" in warned(lambda: seasim.simulate(heavy, None, 1))[1]


@pytest.mark.parametrize("place", [(30, 0, 0.01), (0, 0, -29.99)])
def test_a_body_feels_the_current_where_it_is_however_it_was_drawn(place):
    weight = Body("weight", 1000, place, (10,) * 3, drag=(300, 300, 300, 0, 0, 0))
    vessel = dry([weight], [Joint("ball", ["weight"], (0, 0, 0.01), name="top")], water_depth=40)
    run, words = warned(lambda: seasim.simulate(vessel, seasim.Current(2, 0, [[0, 1], [40, 0]]), 5))
    depth = -place[2] - run.position[-1, 2]
    lean = np.arccos((depth + 0.01) / 30)
    along, across = (2 - depth / 20) * np.array([np.cos(lean), np.sin(lean)])
    drag = 300 * (along**2 * np.cos(lean) + across**2 * np.sin(lean))
    assert run.signals["top.force_x"][-1] == pytest.approx(-drag, rel=1e-3) and not words


def test_a_body_that_is_towed_feels_the_ships_speed():
    fish = Body("fish", 1000, (0, 0, -20), (10,) * 3, drag=(5, 0, 0, 0, 0, 0))
    tow = Joint("hinge", [1, "fish"], (0, 0, 0), Y, name="tow")
    hydro = example("ferry")
    run = seasim.simulate(seasim.Vessel(hydro, bodies=[fish], joints=[tow]), None, 5)
    assert run.signals["tow.force_x"][-1] == pytest.approx(5 * hydro.speed**2, rel=0.02)
    assert run.position[-1, 10] == pytest.approx(5 * hydro.speed**2 / 1000 / hydro.g, rel=0.02)


def test_a_buoyant_body_that_leaves_the_water_warns():
    ball = Body("ball", 500, (0, 0, -5), (50,) * 3, volume=1)
    vessel = dry([ball], [], extra_stiffness=[1, 1, 2e3, 1, 1, 1])
    assert not warned(lambda: seasim.simulate(vessel, None, 5, initial_velocity={"ball.heave": 1}))[
        1
    ]
    words = warned(lambda: seasim.simulate(vessel, None, 5, initial_velocity={"ball.heave": 8}))[1]
    assert "'ball' rises 1.5" in words


def arm_of_members(degrees, stretching):
    top = np.array([0, 0, -2.0])
    down = np.array([np.sin(np.radians(degrees)), 0, -np.cos(np.radians(degrees))])
    tube = Member(top + down, top + 10 * down, 1, 0.7, added_mass=1)
    return dry(
        [Body("arm", 2e4, top + 5 * down, (1.6e5,) * 3)],
        [Joint("hinge", ["arm"], top, Y, name="hinge")],
        forces=[Members([tube], stretching=stretching), PowerTakeOff("hinge", 2e5)],
    )


def spar_of_members(lift, stretching):
    tube = Member([0, 0, lift - 20], [0, 0, lift + 6], 2, 0.7, added_mass=1)
    spar = Body("spar", 1025 * np.pi * 20, [0, 0, lift - 14], [2e6, 2e6, 4e4])
    held = {"extra_stiffness": [2e3, 2e3, 0, 0, 0, 1e4], "extra_damping": [2e4, 2e4, 1e4, 0, 0, 0]}
    return dry([spar], [], forces=[Members([tube], stretching=stretching)], **held)


@pytest.mark.parametrize("stretching", [None, "wheeler"])
@pytest.mark.parametrize(("make", "off"), [(arm_of_members, 85), (spar_of_members, 5)])
def test_a_body_of_members_moves_the_same_however_it_was_drawn(make, off, stretching):
    sea = seasim.RegularWave(0.2, 6)
    at_rest, elsewhere = make(0, stretching), make(off, stretching)
    for view in lambda vessel: vessel, seasim.Vessel.linearised:
        expected, found = (seasim.simulate(view(v), sea, 60, 0.1) for v in (at_rest, elsewhere))
        assert relative_rms(found.velocity[:, [0, 4]], expected.velocity[:, [0, 4]]).max() < 5e-3


def test_the_foot_of_a_tower_on_the_seabed_feels_the_waves_however_it_was_drawn():
    def lift(degrees):
        foot = np.array([0, 0, -20.0])
        up = np.array([np.sin(np.radians(degrees)), 0, np.cos(np.radians(degrees))])
        vessel = dry(
            [Body("tower", 3e4, foot + 10 * up, (1e6,) * 3)],
            [Joint("hinge", ["tower"], foot, Y, name="foot")],
            forces=[Members([Member(foot, foot + 24 * up, 2, 1, added_mass=1)])],
            water_depth=20,
        )
        run = seasim.simulate(vessel, seasim.RegularWave(0.5, 8, ramp=8), 20, 0.1)
        return np.ptp(run.signals["foot.force_z"])

    assert [lift(60), lift(80)] == pytest.approx([lift(0)] * 2, rel=0.01)


def test_a_member_that_comes_to_rest_below_the_seabed_warns():
    tube = Members([Member((0, -5, -19.95), (0, 5, -19.95), 2, 1)])
    weight = Body("weight", 1e3, (0, 0, -19.95), (1e3,) * 3)
    vessel = dry([weight], [], forces=[tube], extra_stiffness=[1e5] * 6, water_depth=20)
    assert "below the seabed is cut" in warned(lambda: seasim.simulate(vessel, None, 1))[1]
