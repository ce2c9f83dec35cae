import numpy as np
import pytest
from scipy import signal

import seasim
from seasim.radiation import properties
from tests.support import toy_model, toy_response


@pytest.mark.parametrize(
    ("numerator", "denominator", "lacks"),
    [
        ([1, 0], [1, 0.8, 1], []),
        ([1, 0.1], [1, 0.8, 1], ["zero_at_rest"]),
        ([1, 2, 0], [1, 0.8, 1], ["strictly_proper", "relative_degree_one"]),
        ([1, 0], [1, 2, 2, 1], ["relative_degree_one", "passive"]),
        ([1, 0], [1, -0.8, 1], ["stable", "passive"]),
        ([-1, 0], [1, 0.8, 1], ["passive"]),
    ],
)
def test_five_properties(numerator, denominator, lacks):
    found = properties(signal.tf2ss(numerator, denominator)).as_dict()
    assert [name for name, holds in found.items() if not holds] == lacks


def adams_bashforth_moulton(pole, dt, steps):
    x = list(np.exp(pole * dt * np.arange(4)))
    for _ in range(steps):
        guess = x[-1] + pole * dt / 24 * (55 * x[-1] - 59 * x[-2] + 37 * x[-3] - 9 * x[-4])
        x.append(x[-1] + pole * dt / 24 * (9 * guess + 19 * x[-1] - 5 * x[-2] + x[-3]))
    return abs(x[-1])


@pytest.mark.parametrize("damping", [0.002, 0.01, 0.8])
def test_largest_step_against_the_integrator_itself(damping):
    model = toy_model(damping)
    step = model.largest_hydrodyn_step
    assert step <= 0.9 + 1e-12
    assert adams_bashforth_moulton(model.poles[0], step, 20_000) < 2
    assert (
        adams_bashforth_moulton(model.poles[0], 1.15 * step, 200 if damping > 0.5 else 20_000) > 2
    )


def test_exports(tmp_path):
    from scipy.io import loadmat

    model, expected = toy_model(), toy_response(1.3)
    numerator, denominator = signal.ss2tf(*(getattr(model.to_scipy(), name) for name in "ABCD"))
    assert np.polyval(numerator[0], 1.3j) / np.polyval(denominator, 1.3j) == pytest.approx(expected)
    seasim.save(model, tmp_path / "m.mat")
    stored = loadmat(tmp_path / "m.mat")
    assert (stored["A"].tolist(), stored["D"][0, 0], stored["added_mass_inf"][0, 0]) == (
        model.A.tolist(),
        0,
        2,
    )
    pytest.importorskip("control")
    assert model.to_control()(1.3j) == pytest.approx(expected)
