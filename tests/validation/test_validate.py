from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import seasim
from seasim.validation import force_to_motion, natural_modes, raos, statistics
from tests.support import (
    OMEGA,
    example,
    real_vessel,
    ship,
    toy,
    toy_model,
    toy_rao,
    toy_response,
    toy_vessel,
)


def statuses(validation):
    return {verdict.name: verdict.status for verdict in validation.verdicts}


def test_responses_match_the_closed_form():
    np.testing.assert_allclose(raos(toy_vessel(), 0)[:, 0], toy_rao(OMEGA))
    response = force_to_motion(toy_vessel())
    for values in response.data, response.model:
        np.testing.assert_allclose(values[:, 0, 0], toy_rao(OMEGA) / (2 + 1j))
    found = seasim.validate(toy_vessel()).raos
    np.testing.assert_allclose(found.time_domain[:, 0], toy_rao(found.omega), rtol=1e-3)


def test_natural_period_and_damping_ratio():
    omega = brentq(lambda w: 3 * w**2 + w * toy_response(w).imag - 9, 1.2, 3)
    ratio = (toy_response(omega).real + 0.1) * omega / (2 * 9)
    (mode,) = natural_modes(toy_vessel(extra_stiffness=6, extra_damping=0.1))
    assert [mode.period, mode.model_period] == pytest.approx([2 * np.pi / omega] * 2, rel=1e-4)
    assert [mode.damping_ratio, mode.model_damping_ratio] == pytest.approx([ratio] * 2, rel=1e-3)


def test_a_good_model_passes_every_check():
    assert list(statuses(seasim.validate(ship())).values()) == ["pass"] * 7


def test_a_wrong_model_fails_each_check_with_advice():
    validation = seasim.validate(
        seasim.Vessel(toy(), 1, radiation=replace(toy_model(2.0), added_mass_inf=3))
    )
    failed = [verdict for verdict in validation.verdicts if verdict.status == "fail"]
    assert [v.name for v in failed] == [
        "Fit",
        "Force to motion",
        "Natural periods",
        "RAOs",
        "Engines",
    ]
    assert all(verdict.advice for verdict in failed)
    assert not validation.passed


def test_an_active_model_fails():
    vessel = seasim.Vessel(toy(), 1, radiation=replace(toy_model(), C=[[0, -1]]))
    found = statuses(seasim.validate(vessel))
    assert found["Passivity"] == found["Stability"] == "fail"


@pytest.mark.parametrize(
    "vessel", [lambda: seasim.Vessel(example("semisub")), lambda: real_vessel("semisub")]
)
def test_undamped_modes_warn_and_the_fit_is_judged_on_the_rest(vessel):
    validation = seasim.validate(vessel())
    (damping,) = [verdict for verdict in validation.verdicts if verdict.name == "Damping"]
    assert damping.status == "warn"
    assert "heave" in damping.finding
    assert "viscous" in damping.advice
    assert validation.passed


def test_without_wave_forces_the_engines_are_compared_in_a_decay():
    hydro = replace(toy(), headings=None, excitation=None)
    validation = seasim.validate(seasim.Vessel(hydro, 1))
    assert validation.raos is None
    assert 0 < validation.engines.errors[0] < 0.01


def test_statistics_of_a_cosine():
    row = statistics(seasim.simulate(toy_vessel(), seasim.RegularWave(2, 8), 840, 0.05))[0]
    found = row.std, row.significant, row.minimum, row.maximum, row.period
    assert found == pytest.approx((2**0.5, 2**1.5, -2, 2, 8), rel=1e-3)


def test_a_steady_offset_does_not_hide_a_difference_between_the_engines():
    def difference(load):
        vessel = seasim.Vessel(
            toy(), 1, radiation=toy_model(1.0), forces=[seasim.ConstantLoad(load)]
        )
        return seasim.validate(vessel, seasim.Jonswap(1, 8), duration=300).engines.errors[0]

    assert difference(300.0) == pytest.approx(difference(0.0), rel=0.01)
