"""What a vessel makes of its parts: joints, equilibrium, linear terms and instabilities."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.scenario.body import bare_vessel
from seasim.seakeeping.ship import coefficients_at
from tests.support import example, relative_rms, toy_vessel

triples = st.tuples(*[st.floats(-20, 20)] * 3).map(np.array)


@given(st.sampled_from(["slider", "hinge", "fixed"]), triples, triples, triples)
def test_a_joint_holds_its_point_on_bodies_that_have_their_own_origins(kind, first, second, point):
    hydro, axis = replace(example("converter"), origins=[first, second]), np.array([1, 2, -2]) / 3
    free = bare_vessel(hydro, {"joints": [seasim.Joint(kind, [1, 2], point, 5 * axis)]}).free
    assert free.shape[1] == 6 + (kind != "fixed")
    for a, b in free.T.reshape(-1, 2, 6):
        slip = a[:3] + np.cross(a[3:], point - first) - b[:3] - np.cross(b[3:], point - second)
        twist = a[3:] - b[3:]
        assert np.allclose(np.cross(slip, axis) if kind == "slider" else slip, 0, atol=1e-7)
        assert np.allclose(np.cross(twist, axis) if kind == "hinge" else twist, 0, atol=1e-7)


def test_a_run_starts_at_its_offset_from_the_equilibrium():
    vessel = toy_vessel(extra_stiffness=1.0, forces=[seasim.ConstantLoad(8.0)])
    assert seasim.simulate(vessel, None, 1, initial_position=0.5).position[0, 0] == pytest.approx(
        2.5
    )


def test_the_equilibrium_of_coupled_motions_of_very_different_mass():
    hydro, push = example("ship"), np.array([1e5, -2e5, 1e6, 3e6, 1e8, 1e6])
    springs = np.diag([1e5, 2e5, 0, 0, 0, 1e8])
    vessel = bare_vessel(hydro, {"extra_stiffness": springs, "forces": [seasim.ConstantLoad(push)]})
    assert vessel.equilibrium == pytest.approx(np.linalg.solve(hydro.stiffness + springs, push))


def test_forces_of_one_kind_get_names_of_their_own():
    loads = [seasim.ConstantLoad(1.0)] * 9 + [seasim.ConstantLoad(1.0, name="waves")]
    names = [force.name for force in toy_vessel(forces=loads).forces]
    assert names == ["load", *(f"load{k}" for k in range(2, 10)), "waves2"]


def test_the_natural_frequencies_are_those_of_the_pencil():
    vessel = bare_vessel(example("buoy"), {"extra_stiffness": [1e4, 1e4, 0, 0, 0, 1e4]})
    squares, shapes = vessel.static_modes
    modes = shapes / np.sqrt(np.diag(vessel.mass))[:, None]
    np.testing.assert_allclose(
        vessel.restoring @ modes, vessel.inertia @ modes * squares, atol=1e-6
    )


@cache
def ferry():
    pull = [seasim.ConstantLoad([0, 0, 1e6, 0, 1e8, 0]), seasim.PowerTakeOff("heave", 2e6, 1e6)]
    more = {"extra_damping": [0, 0, 0, 5e7, 0, 0], "extra_stiffness": [0, 0, 4e6, 0, 0, 0]}
    return seasim.Vessel(
        example("ferry").at_speed(6), forces=pull, locked=["surge", "sway", "yaw"], **more
    )


def test_under_way_the_speeds_own_terms_count_once():
    vessel, linear = ferry(), ferry().linearised()
    added = np.diag([0, 0, 1, 0, 0, 0])
    np.testing.assert_allclose(linear.extra_damping, vessel.extra_damping + 2e6 * added, atol=1e-3)
    np.testing.assert_allclose(linear.extra_stiffness, 5e6 * added, atol=1e-3)
    held = (vessel.stiffness + 5e6 * added + vessel.speed_stiffness) @ vessel.equilibrium
    assert held[2:5] == pytest.approx([1e6, 0, 1e8], abs=1)


def test_under_way_the_fluid_gives_the_solvers_force():
    vessel, time, w = ferry(), np.arange(0, 200, 0.1), 0.9
    motion = np.outer(np.exp(1j * w * time), [0, 0, 1, 0, 0.02j, 0])
    run = seasim.drive(vessel, None, time, motion.real)
    (A,), (B,) = coefficients_at(vessel.hydro, np.array([w]))
    expected = (motion @ (w**2 * A - 1j * w * B).T).real
    fluid = run.forces["radiation"] + run.forces["added_mass"]
    assert relative_rms(fluid[1500:, [2, 4]], expected[1500:, [2, 4]]).max() < 0.04


def test_an_instability_is_blamed_on_the_motion_that_causes_it():
    ship = example("ship")
    springs = np.diag([1e5, 1e5, 0, 0, 0, 1e8])
    springs[0, 5] = springs[5, 0] = 4e6
    springs[3, 3] = -1.5 * ship.stiffness[3, 3]
    with pytest.raises(seasim.InputError, match=r"unstable in roll and yaw:"):
        seasim.simulate(bare_vessel(ship, {"extra_stiffness": springs}), None, 10)
    # Two bodies, of which the heavy one moves less but holds the energy.
    pair = replace(example("converter"), stiffness=1e5 * np.eye(12))
    body = {
        "extra_damping": -3e5 * np.eye(12)[8],
        "locked": ["surge", "sway", "roll", "pitch", "yaw"],
    }
    with pytest.raises(seasim.DivergenceError, match=r"sphere.heave doubles"):
        seasim.simulate(bare_vessel(pair, body), None, 100)


def test_slow_growth_is_refused_with_its_doubling_time():
    vessel = toy_vessel(extra_damping=-1.5)
    doubling = (
        np.log(2)
        / np.roots(np.polyadd(np.polymul([3, -1.5, 3], [1, 0.8, 1]), [1, 0, 0])).real.max()
    )
    with pytest.raises(seasim.DivergenceError, match="doubles every") as caught:
        seasim.simulate(vessel, None, 120, 0.02, engine="convolution", initial_position=1e-9)
    assert float(str(caught.value).split("every ")[1].split()[0]) == pytest.approx(
        doubling, rel=0.25
    )
