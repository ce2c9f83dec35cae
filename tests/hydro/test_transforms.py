import numpy as np
import pytest

from seasim.hydro import transforms
from tests.hydro.test_ogilvie import exact_kernel
from tests.support import toy, toy_response

TIME = 0.1 * np.arange(801)


@pytest.mark.parametrize(
    "route",
    [
        lambda: transforms.kernel_from_damping(toy(), TIME),
        lambda: transforms.kernel_from_added_mass(toy(), TIME),
        lambda: transforms.kernel_by_inverse_fft(toy(), 0.1, 80.0),
    ],
    ids=["damping", "added mass", "inverse FFT"],
)
def test_each_route_gives_the_closed_form(route):
    error = np.abs(route()[:, 0, 0] - exact_kernel(TIME, 0.8))
    assert error.max() < 0.015
    assert error[TIME > 3].max() < 5e-4


def test_without_the_tail_the_start_is_too_low():
    assert transforms.kernel_from_damping(toy(), 0.0, tail=False)[0, 0, 0] == pytest.approx(
        0.896, abs=0.002
    )


def test_tail_and_limit():
    assert transforms.damping_tail(toy(), [8.0])[0, 0, 0] == pytest.approx(
        toy_response(8.0).real, rel=0.04
    )
    assert transforms.added_mass_inf(toy(stated=False))[0, 0] == pytest.approx(2, rel=1e-3)
