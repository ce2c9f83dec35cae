from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import seasim
from seasim.scenario.case import load_case, simulate_options
from seasim.simulation import ENGINES
from tests.support import ROOT, relative_rms, toy, toy_model, toy_response, toy_vessel


@pytest.mark.parametrize(("engine", "tolerance"), [("state-space", 2e-5), ("convolution", 0.01)])
@given(omega=st.floats(0.4, 1.6), begin=st.floats(0, 50), step=st.sampled_from([0.01, 0.1, 0.23]))
def test_forced_oscillation_gives_the_closed_form_forces(engine, tolerance, omega, begin, step):
    time = begin + np.arange(0, 120, step)
    motion, sea = 0.7 * np.exp(1j * omega * time), seasim.RegularWave(0.5, 7, ramp=0)
    vessel = toy_vessel(extra_damping=0.3, forces=[seasim.QuadraticDrag(2, 0.1)])
    run = seasim.drive(vessel, sea, time, motion.real[:, None], engine=engine)
    velocity, wave = 1j * omega * motion, 0.5 * np.exp(2j * np.pi * time / 7)
    expected = {
        "waves": (2 + 1j) * wave,
        "radiation": -toy_response(omega) * velocity,
        "restoring": -3 * motion,
        "damping": -0.3 * velocity,
        "drag": -2 * abs(velocity.real - 0.1) * (velocity.real - 0.1),
    }
    late = (time > begin + 50) & (time < time[-1] - 5)
    for name, force in expected.items():
        assert relative_rms(run.forces[name][late, 0], force.real[late]) < tolerance, name
    assert relative_rms(run.acceleration[late, 0], -(omega**2) * motion.real[late]) < 1e-4
    np.testing.assert_allclose([run.time, run.elevation], [time, wave.real], atol=1e-9)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_memory_of_a_sudden_tow_starts_empty(engine):
    time, w = np.linspace(0, 10, 101), np.sqrt(0.84)
    run = seasim.drive(toy_vessel(), None, time, 2 * time[:, None], engine=engine)
    expected = -2 * np.exp(-0.4 * time) * np.sin(w * time) / w
    assert np.abs(run.forces["radiation"][:, 0] - expected).max() < 0.01


@pytest.mark.parametrize("name", ["buoy", "converter", "ferry", "semisub", "ship", "storm"])
def test_a_results_own_motion_gives_its_forces_back(name):
    case = load_case(ROOT / "scenarios" / f"{name}.toml")
    options = simulate_options(case) | {"record_forces": True}
    run = seasim.simulate(
        case.vessel, case.sea, **options | {"duration": min(options["duration"], 900)}
    )
    driven = seasim.drive(case.vessel, case.sea, run.time, run.position)
    weight = np.diag(case.vessel.mass) ** -0.5
    errors = [relative_rms(driven.signals[key], x) for key, x in run.signals.items() if x.any()]
    for key, force in run.forces.items():
        gap, size = (
            np.linalg.norm(x * weight, axis=0) for x in (driven.forces[key] - force, force)
        )
        errors.append((gap / np.maximum(size, 1e-3 * size.max() + 1e-300)).max())
    print(f"{name}: drive within {max(errors):.3%} of the recorded forces")
    assert max(errors) < (0.01 if name == "storm" else 0.005)  # its lines move between the rows


def test_it_needs_no_equilibrium_and_no_stability():
    hydro = replace(toy(), stiffness=-3.0)
    forces = [seasim.ConstantLoad(5.0), seasim.LoadSeries([0, 10], [[0], [20]])]
    vessel = seasim.Vessel(hydro, 1, radiation=toy_model(), extra_damping=-9, forces=forces)
    run = seasim.drive(vessel, None, [1.25, 3.25], [[2], [2]])
    found = [run.forces[name][:, 0] for name in ("restoring", "load", "series")]
    np.testing.assert_allclose(found, [[6, 6], [5, 5], [2.5, 6.5]])


def test_duration_fixes_the_sea_as_in_simulate():
    sea = seasim.Jonswap(1, 8, seed=3)
    run = seasim.simulate(toy_vessel(), sea, 500, 0.1, record_forces=True)
    part = seasim.drive(toy_vessel(), sea, run.time[303:900], run.position[303:900], duration=500)
    np.testing.assert_allclose(part.forces["waves"], run.forces["waves"][303:900], atol=1e-9)


@pytest.mark.parametrize(
    ("time", "position", "message"),
    [
        ([0, 1, 2, 4, 5], np.zeros((5, 1)), "goes from 2 to 4"),
        ([0, 2, 4, 5, 7], np.zeros((5, 1)), "goes from 4 to 5"),
        ([0], [[0]], "two or more"),
        ([-1, 0, 1], np.zeros((3, 1)), "from zero or later"),
        ([0, 1], np.zeros((3, 1)), "shape"),
        ([0, 1], [[0], [np.nan]], "finite"),
    ],
)
def test_bad_motion(time, position, message):
    with pytest.raises(seasim.InputError, match=message):
        seasim.drive(toy_vessel(), None, time, position)


def test_a_force_that_is_not_finite_is_never_returned():
    vessel = toy_vessel(forces=[seasim.CustomForce(lambda t, q, v: np.sqrt(1 - q))])
    with pytest.raises(seasim.InputError, match="'custom' is not finite at 2 s"):
        seasim.drive(vessel, None, [0, 1, 2], [[0], [0.9], [1.8]])


def test_doubtful_motion_warns(recwarn):
    time = np.arange(200.0)
    seasim.drive(toy_vessel(), None, time, np.sin(0.8 * time)[:, None])
    seasim.drive(toy_vessel(), None, time, np.full((200, 1), 0.3))
    assert not recwarn
    with pytest.warns(seasim.SeasimWarning, match="dof1 is too rough"):
        seasim.drive(toy_vessel(), None, time, np.sin(2 * time)[:, None])
