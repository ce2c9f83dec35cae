"""A hull's place, its reference point and its plane of symmetry change nothing physical."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.hydro import move_reference, select
from seasim.hydro.excitation import excitation_at, excitation_from
from seasim.scenario.body import bare_vessel
from tests.support import example, vessel_of, warned


def travel(hydro, omega, heading, x, y):
    angle = np.radians(heading)
    return np.exp(-1j * omega**2 / hydro.g * (x * np.cos(angle) + y * np.sin(angle)))


def placed(hydro, x, y, **changes):
    turned = hydro.excitation * travel(hydro, hydro.omega[:, None], hydro.headings, x, y)[..., None]
    return replace(hydro, excitation=turned, **{"origins": [[x, y, 0]]} | changes)


def test_a_buoy_60_m_from_the_origin_heaves_as_much():
    sea = seasim.Jonswap(1, 6, heading=82)
    here, there = (
        seasim.simulate(vessel_of("buoy", hydro), sea, 3600, 0.2).position[:, 2].std()
        for hydro in (example("buoy"), placed(example("buoy"), 60, 0))
    )
    assert there == pytest.approx(here, rel=0.01)


@given(st.floats(-500, 500), st.floats(-500, 500), st.floats(0, 360), st.floats(-15, 15))
def test_the_wave_force_anywhere_is_that_at_the_origin_delayed(x, y, heading, aside):
    ship, omega = example("ship"), np.linspace(0.3, 1.7, 23)
    expected = excitation_at(ship, omega, heading) * travel(ship, omega, heading, x, y)[:, None]
    expected[:, 3:] -= np.cross([2, aside, -3], expected[:, :3])
    found = excitation_at(move_reference(placed(ship, x, y), [2, aside, -3]), omega, heading)
    assert np.abs(found - expected).max() < 1e-6 * np.abs(expected).max()


@pytest.mark.parametrize("origins", [None, [[0, 0, 0]]])
def test_a_hull_whose_files_do_not_tell_its_place_is_found_from_its_forces(origins):
    buoy, omega = example("buoy"), np.linspace(0.4, 2.5, 30)
    far = placed(buoy, 80, -45, origins=origins, buoyancy_centres=None)
    for heading in 82, 283:
        expected = (
            excitation_at(buoy, omega, heading) * travel(buoy, omega, heading, 80, -45)[:, None]
        )
        assert (
            np.abs(excitation_at(far, omega, heading) - expected).max()
            < 0.02 * np.abs(expected).max()
        )
    if origins is None:
        with pytest.warns(seasim.SeasimWarning, match="near x = 80 m, y = -45 m.*give origins"):
            bare_vessel(far, {"joints": [seasim.Joint("hinge", [1])]})


def test_a_solver_run_about_a_point_beside_the_hull_is_mirrored_in_the_hulls_own_plane():
    moved = move_reference(example("ship"), [0, 6, 0])
    found, expected = (excitation_from(h, 240) for h in (replace(moved, moved_by=None), moved))
    assert np.all(np.abs(found - expected).max(axis=0) < 2e-3 * np.abs(expected).max(axis=0))


def test_bodies_abreast_are_not_mirrored_but_those_in_line_to_within_rounding_are():
    def pair(aside):
        heaving = select(example("converter"), ["heave"])
        return replace(heaving, origins=[[0, 0, 0], [0, aside, 0]], symmetric=None)

    with pytest.raises(seasim.InputError, match="not symmetric"):
        excitation_from(pair(0.5), 270)
    np.testing.assert_allclose(
        excitation_from(pair(0.02), 270), excitation_from(pair(0.02), 90), rtol=0.1
    )


def chains(**options):
    corners = [(1, 1), (-1, 1), (-1, -1), (1, -1)]
    ends = [([40 * a, 35 * b, -14], [590 * a, 585 * b, -200]) for a, b in corners]
    return seasim.Mooring(
        [seasim.MooringLine(*two, 850, 500, 0.285, 2.4e9) for two in ends], **options
    )


@pytest.mark.parametrize("ballasted", [False, True])
@pytest.mark.parametrize("origins", [None, [[0, 0, 0]]])
def test_a_moored_platform_under_thrust_pitches_the_same_about_any_reference(origins, ballasted):
    def rest(depth):
        hydro = move_reference(replace(example("semisub"), origins=origins), [0, 0, -depth])
        thrust = seasim.ConstantLoad([2e6, 0, 0, 0, 2e6 * depth, 0])
        return bare_vessel(hydro, {"forces": [chains(ballasted=ballasted), thrust]}).equilibrium

    high, low = rest(0), rest(14)
    assert np.degrees(high[4]) < -0.5
    assert low == pytest.approx(high - 14 * high[4] * np.eye(6)[0], abs=1e-7)


def test_a_hinge_stays_where_it_was_asked_for_when_the_reference_moves():
    hydro = move_reference(replace(example("semisub"), origins=None), [0, 0, -14])
    hinge = seasim.Joint("hinge", [1], point=(0, 0, -30), axis=(0, 1, 0))
    (motion,) = bare_vessel(hydro, {"joints": [hinge]}).free.T
    assert motion[0] / motion[4] == pytest.approx(16)


def test_a_hinge_made_by_dropping_motions_says_what_it_cannot_know():
    hydro = select(move_reference(example("buoy"), [0, 0, -6]), ["pitch"])
    assert "preload is not known" in warned(lambda: bare_vessel(hydro, {}))[1]
