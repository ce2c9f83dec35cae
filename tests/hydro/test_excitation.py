from dataclasses import replace

import numpy as np
import pytest

import seasim
from seasim.hydro.excitation import excitation_at, excitation_from
from tests.support import example, real, toy


def with_headings(hydro, keep):
    return replace(hydro, headings=hydro.headings[keep], excitation=hydro.excitation[:, keep])


def test_headings_between_and_mirrored_follow_the_buoys_axial_symmetry():
    buoy = example("buoy")
    ahead = buoy.excitation[:, 0]
    for heading in 22.0, 173.0, 200.0, -4.0, 721.0:
        c, s = np.cos(np.radians(heading)), np.sin(np.radians(heading))
        surge, heave, pitch = ahead[:, 0], ahead[:, 2], ahead[:, 4]
        expected = np.column_stack([c * surge, s * surge, heave, -s * pitch, c * pitch, 0 * heave])
        assert np.abs(excitation_from(buoy, heading) - expected).max() < 2e-3 * np.abs(ahead).max()


def test_frequencies_between_match_samples_left_out():
    ship = example("ship")
    arrays = "omega", "added_mass", "damping", "excitation"
    coarse = replace(ship, **{name: getattr(ship, name)[::2] for name in arrays})
    found = excitation_at(coarse, ship.omega[1:40:2], 150.0)
    expected = ship.excitation[1:40:2, 10]
    assert np.all(np.abs(found - expected).max(axis=0) < 0.02 * np.abs(expected).max(axis=0))


def test_mirror_matches_wamits_own_other_side():
    barge = real("barge")
    half = with_headings(barge, barge.headings >= 0)
    expected = barge.excitation[:40, list(barge.headings).index(-50)]
    np.testing.assert_allclose(excitation_from(half, 310)[:40], expected, rtol=1e-3, atol=10)


@pytest.mark.parametrize(("keep", "heading"), [([0], 10), ([2], 0), ([0, 12], 90), ([0, 1, 2], 45)])
def test_heading_outside_the_data(keep, heading):
    with pytest.raises(seasim.InputError, match=f"heading is {heading}°, outside"):
        excitation_from(with_headings(example("ship"), keep), heading)


def test_an_asymmetric_hull_is_not_mirrored():
    ship = example("ship")
    added_mass = ship.added_mass.copy()
    added_mass[:, 1, 2] = added_mass[:, 2, 1] = 0.1 * added_mass[:, 2, 2]
    with pytest.raises(seasim.InputError, match="not symmetric"):
        excitation_from(replace(ship, added_mass=added_mass), 270)


def test_wide_gap_warns_and_no_forces_is_explained():
    with pytest.warns(seasim.SeasimWarning, match="across 90°"):
        excitation_from(with_headings(example("ship"), [0, 6, 12]), 40)
    with pytest.raises(seasim.InputError, match="no wave forces"):
        excitation_from(replace(toy(), headings=None, excitation=None), 0)
