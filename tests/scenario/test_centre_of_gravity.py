"""A new centre of gravity gives one hull, from TOML and from Python."""

import numpy as np
import pytest

import seasim
from seasim.hydro import select
from seasim.hydro.rigid_body import centre_of_gravity
from seasim.scenario.body import described_data
from seasim.scenario.case import load_case
from tests.support import example, model_of

RISE = 0.5  # m


@pytest.fixture
def raised(scenario):
    hydro = example("ship")
    centre = (centre_of_gravity(hydro.mass) + np.array([0, 0, RISE])).tolist()
    text = '[hydro]\nfile = "data/ship.nc"\n[radiation]\nstates = 12\n[vessel]\n'
    text += f"centre_of_gravity = {centre}\nradii_of_gyration = [7, 30, 30]\n"
    mass = seasim.mass_matrix(
        hydro.mass[0, 0], centre_of_gravity=centre, radii_of_gyration=(7, 30, 30)
    )
    expected = hydro.stiffness - np.diag([0, 0, 0, 1, 1, 0]) * hydro.mass[0, 0] * hydro.g * RISE
    return text, mass, expected


def test_the_metacentric_height_falls_by_the_rise_of_the_centre(scenario, raised):
    text, mass, expected = raised
    case, hydro = load_case(scenario(text)), example("ship")
    vessel = seasim.Vessel(hydro, mass, radiation=case.vessel.radiation)
    assert vessel.stiffness == pytest.approx(expected, abs=1e-3)
    assert np.array_equal(case.vessel.stiffness, vessel.stiffness)
    assert np.array_equal(described_data(case.scenario.vessel, hydro).stiffness, vessel.stiffness)


def test_a_stiffness_that_is_given_stands_and_the_other_terms_follow(scenario, raised):
    text, _, expected = raised
    expected[3, 3] = 1e8
    vessel = load_case(scenario(text + "stiffness = { roll = 1e8 }")).vessel
    assert vessel.stiffness == pytest.approx(expected, abs=1e-3)


def test_a_centre_that_is_left_out_or_cannot_be_followed_is_warned_of(raised):
    hydro, mass = example("ship"), raised[1]
    with pytest.warns(seasim.SeasimWarning, match="without a centre"):
        seasim.Vessel(hydro, np.diag(np.diag(hydro.mass)), radiation=model_of("ship"))
    kept = [1, 3, 5]
    part = select(hydro, [hydro.dofs[k] for k in kept])
    with pytest.warns(seasim.SeasimWarning, match="used unchanged"):
        seasim.Vessel(part, mass[np.ix_(kept, kept)])
