from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import block_diag

import seasim
from seasim.identification.passive.residues import _least_above
from seasim.radiation import partial_fractions, passivity
from seasim.radiation.partial_fractions import PartialFractions
from seasim.simulation.engines import large_memory
from tests.exact_array import exact_array
from tests.support import example, measured_error, response_of

SEA = seasim.Jonswap(hs=2.0, tp=7.0, heading=0.0, seed=3)


@cache
def nine():
    hydro = exact_array(9)
    return hydro, seasim.fit(hydro)


def farm(**options):
    hydro, model = nine()
    return seasim.Vessel(hydro, **{"radiation": model, "extra_damping": np.full(9, 1e5)} | options)


def test_nine_buoys_are_fitted_within_one_percent_and_are_passive():
    hydro, model = nine()
    assert measured_error(model, hydro, 3.0) < 0.01
    assert all(model.properties.as_dict().values())
    poles, shapes = np.linalg.eig(model.A)
    omega = np.geomspace(1e-3, 1e3, 4000)
    states = np.linalg.solve(shapes, model.B) / (1j * omega[:, None] - poles)[..., None]
    response = model.C @ shapes @ states
    assert response == pytest.approx(response.swapaxes(1, 2), abs=1e-3)
    assert np.linalg.eigvalsh(response.real).min() > 0


def test_an_array_without_a_stated_limit_gets_its_own():
    hydro = replace(exact_array(7), added_mass_inf=None)
    model = seasim.fit(hydro)
    assert model.error < 0.01 and model.certificate.passive
    assert model.added_mass_inf == pytest.approx(2e5 * np.eye(7), abs=4e3)


def test_more_states_never_fit_an_array_worse():
    hydro = nine()[0]
    models = [seasim.fit(hydro, states=states) for states in (16, 20, 240, 280)]
    assert [model.states for model in models] == [16, 20, 234, 270]
    assert np.all(np.diff([model.error for model in models]) < 0)
    assert all(model.certificate.passive for model in models)


def test_the_shortest_vector_above_a_floor():
    rows = np.array([[1.0, 0.0], [0.6, 0.8], [0.0, 1.0]])
    assert _least_above(rows, np.array([-1.0, 5.0, 1.0])) == pytest.approx([3.0, 4.0])


def with_notch(centre, width, depth):
    """s/(s² + s + 1), less a resonance that takes `depth` times its damping at `centre`."""
    there = centre**2 / ((1 - centre**2) ** 2 + centre**2)
    A = block_diag([[0, 1], [-1, -1]], [[0, centre], [-centre, -width]])
    B = np.array([[0.0], [1.0], [0.0], [1.0]])
    return A, B, np.array([[0, 1, 0, -depth * there * width]])


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.floats(-1.5, 1.5), st.floats(-6, -2), st.sampled_from([0.99, 1.01]))
def test_the_bound_finds_a_dip_of_any_width_anywhere(log_centre, log_width, depth):
    centre = 10.0**log_centre
    fractions = PartialFractions.of(
        *with_notch(centre, centre * 10.0**log_width, depth), np.zeros((1, 1))
    )
    omega, lowest = fractions.probes(-1e-9)
    assert (lowest.min() < -1e-9) == (depth > 1)
    assert omega[lowest < -1e-9] == pytest.approx(centre, rel=0.01)
    assert lowest == pytest.approx(fractions.lowest(omega), abs=1e-9)


def test_the_bound_and_the_pencil_find_the_same_active_bands(monkeypatch):
    rng = np.random.default_rng(5)
    A = block_diag(*([[-0.1, w], [-w, -0.1]] for w in np.linspace(0.3, 3, 12)))
    B = rng.normal(size=(24, 3))
    model = A, B, B.T + 0.4 * rng.normal(size=(3, 24))
    by_pencil = seasim.certify(model)
    monkeypatch.setattr(passivity, "_MOST_FOR_A_PENCIL", 0)
    monkeypatch.setattr(passivity._Part, "_probes_by_pencil", None)
    monkeypatch.setattr(partial_fractions, "_AT_ONCE", 500)
    by_bound = seasim.certify(model)
    assert by_bound.active_bands and by_bound.margin == pytest.approx(by_pencil.margin, rel=1e-4)
    assert np.array(by_bound.active_bands) == pytest.approx(np.array(by_pencil.active_bands))


def test_a_large_model_with_one_fault_is_not_certified():
    _, model = nine()
    A = block_diag(model.A, [[0, 40.0], [-40.0, -1e-4]])
    B = np.vstack([model.B, np.zeros(9), np.eye(9)[4]])
    certificate = seasim.certify((A, B, np.hstack([model.C, -0.5 * B[-2:].T])))
    assert np.ravel(certificate.active_bands) == pytest.approx([40.0, 40.0], rel=1e-3)


def test_an_array_in_a_regular_wave_matches_the_frequency_domain():
    vessel, k = farm(), 43
    hydro, w = vessel.hydro, vessel.hydro.omega[k]
    assert large_memory.longest_step_apart(vessel.radiation) < 1
    wave = seasim.RegularWave(1.0, 2 * np.pi / w, heading=0.0)
    result = seasim.simulate(vessel, wave, duration=400.0, dt=0.1)
    memory = response_of(vessel.radiation, np.array([w]))[0]
    dynamic = -(w**2) * vessel.inertia + 1j * w * (memory + vessel.damping) + hydro.stiffness
    exact = np.linalg.solve(dynamic, hydro.excitation[k, 0]) * np.exp(
        1j * w * result.time[-200:, None]
    )
    assert result.position[-200:] == pytest.approx(exact.real, abs=1e-4)


@pytest.mark.parametrize(
    ("options", "forces"),
    [
        ({"sea": SEA, "dt": 0.05}, []),
        ({"sea": SEA, "dt": 1.0}, []),
        ({"dt": 0.1, "initial_position": np.linspace(-1, 1, 9)}, []),
        ({"sea": SEA, "dt": 0.1, "record_forces": True}, [seasim.QuadraticDrag(np.full(9, 3e4))]),
        ({"sea": SEA, "dt": 0.1}, [seasim.PowerTakeOff("buoy2.heave", 1e6, 1e12)]),
    ],
)
def test_stepping_the_memory_apart_changes_nothing(monkeypatch, options, forces):
    apart = seasim.simulate(farm(forces=forces), duration=200.0, **options)
    monkeypatch.setattr(large_memory, "_FEWEST_STATES", 10**6)
    whole = seasim.simulate(
        farm(forces=forces, radiation=replace(nine()[1])), duration=200.0, **options
    )
    assert not np.array_equal(apart.velocity, whole.velocity)
    assert apart.position == pytest.approx(whole.position, abs=1e-6)
    for name, force in whole.forces.items():
        assert apart.forces[name] == pytest.approx(force, abs=1.0)


def test_a_stepper_saves_the_large_memory_too():
    stepper = seasim.Stepper(farm(), SEA, dt=0.1, duration=100.0)

    def onward():
        for _ in range(200):
            stepper.step(np.full(9, 1e4))
        return stepper.position.copy()

    onward()
    saved = stepper.save_state()
    first = onward()
    stepper.restore_state(saved)
    assert np.array_equal(onward(), first)


def test_driving_an_array_gives_the_recorded_memory():
    run = seasim.simulate(farm(), SEA, duration=200.0, dt=0.05, record_forces=True)
    driven = seasim.drive(farm(), SEA, run.time, run.position).forces["radiation"]
    assert driven == pytest.approx(run.forces["radiation"], abs=1e-3 * driven.std())


def test_a_large_vessel_that_gains_energy_is_still_refused():
    assert farm().only_loses_energy
    with pytest.raises(seasim.DivergenceError, match="would diverge"):
        seasim.simulate(farm(extra_damping=np.full(9, -2e5)), SEA, duration=200.0)


def test_the_array_example_passes_every_check():
    hydro = example("array")
    vessel = seasim.Vessel(hydro, extra_damping=np.full(9, 2e5))
    validation = seasim.validate(vessel, replace(SEA, heading=180.0), duration=200.0)
    assert validation.status == "pass"
    assert {verdict.name: verdict.value for verdict in validation.verdicts}["RAOs"] < 0.02
