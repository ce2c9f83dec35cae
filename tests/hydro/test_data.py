import numpy as np
import pytest

import seasim
from seasim.hydro.rigid_body import weight_stiffness
from tests.support import toy

ONES = np.ones((3, 1, 1))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"omega": [1, 3, 2]}, "ascending"),
        ({"omega": [0, 1, 2]}, "above zero"),
        ({"damping": ONES * [[[1]], [[np.nan]], [[1]]]}, r"damping\[1, 0, 0\] is nan"),
        ({"damping": np.ones((3, 2, 2))}, "damping has shape"),
        ({"added_mass": ONES * 1j}, "real numbers"),
        ({"added_mass": np.ones((3, 1, 2))}, "nf, n, n"),
        ({"added_mass_inf": np.eye(2)}, "added_mass_inf has shape"),
        ({"headings": [0]}, "together"),
    ],
)
def test_bad_arrays_are_refused(changes, message):
    with pytest.raises(seasim.InputError, match=message):
        seasim.HydroData(**{"omega": [1, 2, 3], "added_mass": ONES, "damping": ONES} | changes)


def test_data_is_a_frozen_copy():
    source = ONES.copy()
    hydro = seasim.HydroData([1, 2, 3], source, source)
    source[:] = 7
    assert hydro.damping.max() == 1
    with pytest.raises(ValueError, match="read-only"):
        hydro.damping[0] = 2


@pytest.mark.parametrize("band", [(2, 1), (-1, 2), 3, (7, 9), (1.0, 1.06)])
def test_bad_band(band):
    with pytest.raises(seasim.InputError, match="band"):
        toy().checked_band(band)


def test_mass_matrix_gives_the_kinetic_energy_of_point_masses():
    rng = np.random.default_rng(1)
    masses, points, motion = rng.uniform(1, 2, 9), rng.normal(size=(9, 3)), rng.normal(size=6)
    centre = masses @ points / masses.sum()
    arms = points - centre
    inertia = sum(
        m * (r @ r * np.eye(3) - np.outer(r, r)) for m, r in zip(masses, arms, strict=True)
    )
    matrix = seasim.mass_matrix(masses.sum(), centre_of_gravity=centre, inertia=inertia)
    speeds = motion[:3] + np.cross(motion[3:], points)
    assert motion @ matrix @ motion == pytest.approx(masses @ (speeds**2).sum(axis=1))


def test_weight_below_the_origin_restores_like_a_pendulum():
    matrix = seasim.mass_matrix(2.0, centre_of_gravity=(0, 0, -3), radii_of_gyration=(1, 1, 1))
    assert np.diag(weight_stiffness(matrix, 10.0)) == pytest.approx([0, 0, 0, 60, 60, 0])
