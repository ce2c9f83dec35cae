from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.hydro import add_weight, froude_scaled, move_reference, select
from seasim.hydro.dispersion import wavenumber
from seasim.hydro.rigid_body import weight_stiffness
from seasim.scenario.case import load_case
from tests.support import OMEGA, example, from_response, real, toy_response


def motions(hydro):
    w = hydro.omega[:, None, None]
    dynamic = -(w**2) * (hydro.mass + hydro.added_mass) + 1j * w * hydro.damping + hydro.stiffness
    return np.linalg.solve(dynamic, hydro.excitation[:, 10, :, None])[..., 0]


@given(st.tuples(*[st.floats(-30, 30)] * 3))
def test_a_moved_reference_moves_as_that_point_of_the_hull(by):
    ship = replace(example("ship"), raos=np.repeat(motions(example("ship"))[:, None], 13, axis=1))
    before, moved = motions(ship), move_reference(ship, by)
    expected = np.hstack([before[:, :3] + np.cross(before[:, 3:], by), before[:, 3:]])
    for found in motions(moved), moved.raos[:, 0]:
        np.testing.assert_allclose(found, expected, atol=1e-7)


def test_a_sphere_about_its_centre_has_no_pitch_damping():
    centred = move_reference(real("sphere"), [0, 0, 2])
    assert np.abs(centred.damping[:, 4, 4]).max() < 1e-3 * real("sphere").damping[:, 4, 4].max()


def test_a_froude_model_has_the_same_slopes_at_scaled_periods():
    ship, model = example("ship"), froude_scaled(example("ship"), 0.04, rho=1000)
    assert model.omega == pytest.approx(5 * ship.omega)
    assert model.mass[0, 0] == pytest.approx(ship.mass[0, 0] / 25**3 / 1.025)
    np.testing.assert_allclose(motions(model), motions(ship) * [1, 1, 1, 25, 25, 25], rtol=1e-9)


def test_select_bodies_and_motions():
    response = toy_response(OMEGA)[:, None, None] * np.diag(np.arange(1.0, 13))
    pair = from_response(OMEGA, response, np.eye(12), stiffness=np.arange(12))
    assert select(pair, ["heave"]).dofs == ("body1.heave", "body2.heave")
    second = select(pair, ["pitch", "heave"], bodies=[2])
    assert (second.dofs, np.diag(second.stiffness).tolist()) == (("heave", "pitch"), [8, 10])
    with pytest.raises(seasim.InputError, match="Did you mean 'body2'"):
        select(pair, bodies=["bdy2"])


def test_add_weight():
    buoy = example("buoy")
    without = replace(buoy, stiffness=buoy.stiffness - weight_stiffness(buoy.mass, buoy.g))
    assert [(f.kind, f.dofs) for f in seasim.check(without)] == [
        ("static-instability", ("roll", "pitch"))
    ]
    assert seasim.check(add_weight(without)) == []


def test_operations_from_a_scenario(scenario):
    text = '[hydro]\nfile = "data/buoy.nc"\nmove_reference = [0, 0, -2.2]\n'
    text += 'dofs = ["pitch"]\nscale = 0.5'
    vessel = load_case(scenario(text)).vessel
    assert vessel.mass[0, 0] == pytest.approx(example("buoy").mass[0, 0] * 1.5**2 / 32)


@given(st.floats(0.01, 20), st.floats(0.1, 5000))
def test_dispersion(omega, depth):
    k = wavenumber(np.array(omega), 9.81, depth)
    assert 9.81 * k * np.tanh(k * depth) == pytest.approx(omega**2, rel=1e-12)


def test_the_weight_is_the_same_before_or_after_a_move():
    buoy = example("buoy")
    without = replace(buoy, stiffness=buoy.stiffness - weight_stiffness(buoy.mass, buoy.g))
    by = (1, 2, -3)
    np.testing.assert_allclose(
        add_weight(move_reference(without, by)).stiffness,
        move_reference(buoy, by).stiffness,
        atol=1e-6,
    )


def test_keeping_one_motion_does_not_make_a_hull_symmetric():
    from seasim.hydro.symmetry import is_symmetric

    assert is_symmetric(select(example("ship"), ["roll"]))
    assert not is_symmetric(select(move_reference(example("ship"), [0, 10, 0]), ["roll"]))
    abreast = from_response(
        OMEGA,
        toy_response(OMEGA)[:, None, None] * np.eye(2),
        np.eye(2),
        dofs=("a.heave", "b.heave"),
    )
    assert not is_symmetric(abreast)


def test_files_of_a_few_motions_can_be_used_again(tmp_path):
    part = select(example("converter"), ["heave"])
    seasim.save(part, tmp_path / "a.1")
    back = seasim.read(tmp_path / "a.1")
    assert back.dofs == ("body1.heave", "body2.heave")
    seasim.save(model := seasim.fit(back, estimate_added_mass_inf=False), tmp_path / "a.ss")
    assert np.array_equal(
        seasim.Vessel(back, radiation=seasim.load(tmp_path / "a.ss")).radiation.B, model.B
    )
    with pytest.raises(seasim.InputError, match="Fit a model to this data"):
        seasim.Vessel(select(example("ship"), ["heave", "roll"]), radiation=model)
