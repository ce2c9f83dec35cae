import numpy as np
import pytest

import seasim
from seasim.simulation import ENGINES
from seasim.simulation.run import Run
from tests.support import relative_rms, toy_vessel


@pytest.mark.parametrize(
    ("sea", "duration", "options", "dt"),
    [
        (None, 100, {}, 0.1),  # a fortieth of the natural period, 2π s, rounded down
        (seasim.RegularWave(1, 3.0), 100, {}, 0.05),
        (seasim.RegularWave(1, 2.0), 100, {}, 0.05),
        (seasim.RegularWave(1, 60.0), 1000, {}, 0.1),
        (None, 0.3, {}, 0.02),
        (None, 1.05, {}, 1.05 / 11),
        (None, 0.7, {"dt": 0.1}, 0.1),
        (None, 100, {"output_step": 0.25}, 0.25),
        (None, 99, {"dt": 0.1, "output_step": 0.1 + 0.2}, 0.3),
    ],
)
def test_rows_run_from_zero_to_the_duration(sea, duration, options, dt):
    run = seasim.simulate(toy_vessel(), sea, duration, **options)
    np.testing.assert_allclose(run.time, np.linspace(0, duration, round(duration / dt) + 1))
    assert run.dt == pytest.approx(dt)


def test_an_output_step_alone_is_cut_into_steps_no_longer_than_the_default():
    vessel, options = toy_vessel(forces=[seasim.QuadraticDrag(2)]), {"initial_position": 1}
    found = seasim.simulate(vessel, None, 20, output_step=0.25, **options)
    expected = seasim.simulate(vessel, None, 20, 0.25 / 3, **options)
    np.testing.assert_allclose(found.position, expected.position[::3], atol=1e-12)
    with pytest.raises(seasim.InputError, match="whole multiple"):
        seasim.simulate(vessel, None, 20, 0.1, output_step=0.25)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "limits",
    [
        {"stroke_limit": 0.3, "end_stop_stiffness": 3e4},
        {"stroke_limit": 0.3, "end_stop_stiffness": 30, "end_stop_damping": 600},
        {"force_limit": 0.5, "damping": 600},
        {"force_limit": 0.5, "damping": 0.5, "stiffness": 3e4},
    ],
)
def test_a_stiff_limit_cuts_a_coarse_step_as_finely_as_it_needs(limits, engine):
    vessel = toy_vessel(forces=[seasim.PowerTakeOff("dof1", **limits)])
    wave = seasim.RegularWave(0.5, 6, ramp=0)
    coarse, fine = (
        seasim.simulate(vessel, wave, 8, dt, output_step=0.2, engine=engine) for dt in (0.2, 2e-4)
    )
    assert relative_rms(coarse.position, fine.position) < 0.012


def test_rows_further_apart_than_the_buffer_of_forces():
    vessel, wave = toy_vessel(forces=[seasim.QuadraticDrag(2)]), seasim.RegularWave(1, 7)
    sparse = seasim.simulate(vessel, wave, 150, 0.01, output_step=50)
    np.testing.assert_allclose(
        sparse.position, seasim.simulate(vessel, wave, 150, 0.01).position[::5000]
    )


@pytest.mark.parametrize("forces", [False, True])
def test_the_size_of_a_result_is_known_beforehand(forces):
    run = Run(toy_vessel(forces=[seasim.QuadraticDrag(1)]), None, 10, 0.1, record_forces=forces)
    result = run.whole()
    arrays = [
        result.time,
        result.elevation,
        result.position,
        result.velocity,
        *result.forces.values(),
    ]
    assert run.values == pytest.approx(sum(x.size for x in arrays) + forces * 101, rel=0.1)
