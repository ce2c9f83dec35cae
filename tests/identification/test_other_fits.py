from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

import seasim
from seasim.validation import force_to_motion
from tests.support import (
    OMEGA,
    REAL,
    example,
    read_as_hydrodyn,
    real,
    response_of,
    shared,
    ship,
    toy,
    toy_model,
    toy_rao,
)


@pytest.mark.parametrize("name", ["spar", "barge", "volturnus"])
def test_repair_of_the_shipped_models(name):
    shipped = seasim.load(shared(REAL[name][0]).with_suffix(".ss"))
    mended = seasim.repair(shipped)
    assert not shipped.certificate.passive
    assert all(mended.properties.as_dict().values())
    assert mended.change < -shipped.certificate.margin


def test_repair_of_the_printed_time_domain_fit():
    printed = seasim.RadiationModel(*signal.tf2ss([3.4522e7, -0.0524e7], [1, 0.7212, 0.2])[:3], 5.0)
    mended = seasim.repair(printed, band=(0, 3))
    omega = np.linspace(0, 3, 161)[1:]
    before, after = (response_of(model, omega) for model in (printed, mended))
    assert mended.change == pytest.approx(np.linalg.norm(after - before) / np.linalg.norm(before))
    # Just dropping the constant term is one passive model; the nearest can be no further.
    assert mended.change < np.linalg.norm(
        0.0524e7 / (0.2 - omega**2 + 0.7212j * omega)
    ) / np.linalg.norm(before)
    assert (mended.certificate.passive, mended.added_mass_inf[0, 0]) == (True, 5)


def test_repair_removes_a_narrow_band_and_leaves_a_sound_model_alone():
    A = np.array([[0, 1, 0, 0], [-1, -0.8, 0, 0], [0, 0, 0, 2], [0, 0, -2, -1e-4]])
    mended = seasim.repair(seasim.RadiationModel(A, [[0], [1], [0], [1]], [[0, 1, 0, -5e-5]]))
    assert mended.certificate.passive
    assert mended.change < 0.01
    sound = seasim.repair(toy_model())
    assert (sound.change, sound.A.tolist()) == (0, toy_model().A.tolist())


def test_repair_of_an_unstable_model_is_stable():
    A = np.array([[0, 1, 0], [-1, -0.8, 0], [0, 0, 3]])
    assert seasim.repair(
        seasim.RadiationModel(A, [[0], [1], [1]], [[0, 1, 0.01]])
    ).certificate.passive


def test_a_force_that_comes_early_needs_its_offset():
    s = 1j * OMEGA
    force = (s + 2) / (s**2 + s + 1.5) * np.exp(4 * s)
    hydro = replace(toy(), excitation=force[:, None, None])
    exact = seasim.fit_excitation(hydro, time_offset=4.0, band=(0, 5))
    assert np.poly(exact.A) == pytest.approx([1, 1, 1.5], rel=0.01)
    assert seasim.fit_excitation(hydro, time_offset=0.0, states=8).error > 0.3
    assert seasim.fit_excitation(hydro).error <= 0.02


def test_written_excitation_gives_the_force_in_time(tmp_path):
    hydro = example("ship")
    seasim.save(seasim.fit_excitation(hydro, 150.0), tmp_path / "a.ssexctn")
    ((heading,), (offset,), *_), model = read_as_hydrodyn(tmp_path / "a.ssexctn", 5)
    omega, time = hydro.omega[22], np.arange(0, 600, 0.05)
    force = signal.lsim(
        (model.A, model.B, model.C, np.zeros((6, 1))), np.cos(omega * (time + offset)), time
    )[1]
    expected = (hydro.excitation[22, 10] * np.exp(1j * omega * time[:, None])).real
    assert heading == 150
    assert np.all(
        np.abs(force - expected)[-500:].max(axis=0)
        < 0.03 * np.abs(hydro.excitation[:, 10]).max(axis=0)
    )


@pytest.mark.parametrize(("offset", "limit"), [(12.0, 0.2), (None, 0.05)])
def test_volturnus_excitation(tmp_path, offset, limit):
    hydro = real("volturnus")
    fitted = seasim.fit_excitation(hydro, 0.0, band=(0, 2.5), states=38, time_offset=offset)
    seasim.save(fitted, tmp_path / "v.ssexctn")
    (_, (written,), (states,), _), model = read_as_hydrodyn(tmp_path / "v.ssexctn", 5)
    omega, data = hydro.omega[:50], hydro.excitation[:50, list(hydro.headings).index(0), ::2]
    found = response_of(model, omega)[:, ::2, 0] * np.exp(1j * omega * written)[:, None]
    peak = np.abs(data).max(axis=0)
    assert (states, written) == (38, offset or written)
    assert np.linalg.norm((found - data) / peak) <= limit * np.linalg.norm(data / peak)
    # Nothing hides between the samples or above the band.
    assert np.all(np.abs(response_of(model, np.linspace(0, 10, 1000))[:, ::2, 0]) < 1.3 * peak)


def test_force_to_motion_of_the_toy_is_exact_without_a_limit():
    model = seasim.fit_force_to_motion(toy(stated=False), 1.0, tol=1e-4)
    assert model.states == 4
    np.testing.assert_allclose(
        model.response(OMEGA)[:, 0, 0], 1j * OMEGA * toy_rao(OMEGA) / (2 + 1j), rtol=1e-5
    )


def test_force_to_motion_of_a_free_ship_keeps_its_integrators():
    model = seasim.fit_force_to_motion(example("ship"), extra_damping=ship().extra_damping)
    assert (model.poles == 0).sum() == 3
    assert model.poles.real.max() == 0
    response = force_to_motion(ship())
    found = replace(
        response, model=model.response(response.omega) / (1j * response.omega[:, None, None])
    )
    assert found.errors(ship().mass, response.omega > 0, velocity=True).max() < 0.015
